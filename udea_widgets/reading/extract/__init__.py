"""From a `Table` to measurements: which rows are units, their names, and their values."""
