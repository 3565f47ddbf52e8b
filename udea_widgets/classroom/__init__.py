"""Exercises: small seeded problems, their marking, and worksheets for a class."""
