"""The analysis, which finds each result once, as an array, and `Model`, which names them."""

from .model import Model

__all__ = ["Model"]
