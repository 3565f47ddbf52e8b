"""The `udea` command, and the Jupyter settings that it starts with."""
