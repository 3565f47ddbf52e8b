"""From a unit that is dragged in the plane to its what-if values."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from ..data.measurements import Measurements
from ..engine.arrays import Floats
from .window import Window


@dataclass(frozen=True)
class Drag:
    """The data and the window as they were when the drag began. Places are shares of the window."""

    data: Measurements
    row: int
    window: Window
    grasped_at: list[float]

    @property
    def unit(self) -> Hashable:
        return self.data.unit_at(self.row)

    def values_at(self, place: Floats) -> dict[Hashable, float]:
        data, window = self.data, self.window
        start, end = window.unwarp(window.at(np.array([self.grasped_at, place])))
        values = data.values[self.row] + end - start
        values = np.where((data.values < 0).any(axis=0), values, np.maximum(values, 0.0))
        # A pointer cannot place a unit more finely than about a pixel.
        span = window.high - window.low if window.log_floor is None else values
        digits = 2 - np.floor(np.log10(np.where(span > 0, span, 1.0))).astype(int)
        return dict(zip(data.columns, map(round, values.tolist(), digits.tolist()), strict=True))
