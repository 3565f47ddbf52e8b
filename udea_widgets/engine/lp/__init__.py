"""The one linear program: a batch simplex in floats, its proof, and an exact solver."""
