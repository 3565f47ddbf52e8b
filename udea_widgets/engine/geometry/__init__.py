"""The frontier's facets, and its slices."""
