"""From a `Sheet` to a `Table`: its header, its bounds and its totals."""
