"""The analysis, whose results are arrays that are kept once found, and `Model`, which names them."""

from .model import Model

__all__ = ["Model"]
