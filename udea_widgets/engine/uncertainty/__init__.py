"""The sets in which the true values lie, and random draws from them."""
