"""Datasets: checked once at the door, so that the engine needs no checks."""
