"""From bytes to a `Sheet` of cells."""
