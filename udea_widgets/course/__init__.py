"""The course: exercises, their marking, and the pictures and widgets of the tutorials."""
