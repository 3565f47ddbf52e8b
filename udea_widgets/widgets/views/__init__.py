"""The views of a state, a file each. No view knows another."""
