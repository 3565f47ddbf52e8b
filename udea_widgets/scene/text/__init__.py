"""Sentences, numbers and tables, as text and as HTML."""
