"""The analysis, which computes each result once as an array, and `Model`, which labels them."""

from .model import Model

__all__ = ["Model"]
