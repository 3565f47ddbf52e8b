"""What a table's columns hold: roles, numbers and error bars."""
