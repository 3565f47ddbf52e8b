"""The analysis that a user has open: how it is loaded, changed, stored and restored."""
