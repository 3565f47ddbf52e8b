"""Worksheets for a class, and their marks."""
