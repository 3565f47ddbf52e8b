"""The state, the views of it, and the explorer that puts them together."""
