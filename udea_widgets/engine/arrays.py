"""Names for the kinds of array that the engine passes about."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[Any]
Ints = NDArray[Any]
Flags = NDArray[Any]


def ratio(top: Floats | float, bottom: Floats, otherwise: float = np.inf) -> Floats:
    """Return top / bottom where bottom is positive, and `otherwise` elsewhere."""
    out = np.full(np.broadcast(top, bottom).shape, otherwise)
    return np.divide(top, bottom, out=out, where=bottom > 0)


def dot(a: Floats, b: Floats) -> Floats:
    """Return the dot product of each row of `a` with the same row of `b`."""
    return np.einsum("bi,bi->b", a, b)


def mean_magnitudes(points: Floats) -> Floats:
    """Return each column's mean magnitude, or 1 for a column of zeros."""
    scales = np.abs(points).mean(axis=0)
    return np.where(scales > 0, scales, 1.0)
