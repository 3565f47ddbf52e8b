"""What ties a view to its state, its page and its kernel."""
