"""What to draw and say, as plain values. The widgets and the report both show these."""
