"""Data Envelopment Analysis under uncertainty: exact, instant, and it shows you why."""

from .data.bundled import datasets, load
from .data.dataset import Dataset
from .errors import DataError, DataWarning
from .model import Model

__all__ = ["DataError", "DataWarning", "Dataset", "Model", "datasets", "load"]
