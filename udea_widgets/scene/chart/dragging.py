"""From a unit that is dragged in the plane or the isoquant to its what-if values."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from ...data.measurements import Measurements
from ...engine.arrays import Floats
from ..plots.isoquant import isoquant_columns
from .viewport import Window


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
        places, divisor = [0, 1], 1.0
        if len(data.columns) == 3:
            places, by = isoquant_columns(data)
            divisor = data.values[self.row, by]
        before = data.values[self.row, places]
        values = before + (end - start) * divisor
        # A pointer cannot place a unit more finely than about a pixel.
        span = (window.high - window.low) * divisor if window.log_floor is None else values
        digits = 2 - np.floor(np.log10(np.where(span > 0, span, 1.0))).astype(int)
        rounded = np.array(list(map(round, values.tolist(), digits.tolist())))
        # It stops just short of an axis, since a unit that uses nothing cannot be rated.
        edge = np.minimum(before, [float(f"1e{-each}") for each in digits])
        edge[(data.values[:, places] < 0).any(axis=0)] = -np.inf
        return dict(zip(data.columns[places], np.maximum(rounded, edge).tolist(), strict=True))
