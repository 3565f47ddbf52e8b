"""`Window`: the part of a plane that a plot shows, and on which scale."""

from dataclasses import dataclass

import numpy as np

from ...engine.arrays import Floats, Ints
from ..text.numerals import number, tick_text
from .layers import Axis

ASPECT = 1.65
"""The main plot's width over its height. The style sheet and the exports keep to it."""

MOST_STRETCH = 10
"""Giving both axes one scale may widen one of them by this much. Past it the data are a line."""


@dataclass(frozen=True)
class Window:
    """`low` and `high` are as the axes show them: as logarithms, if there is a `log_floor`."""

    low: Floats  # (2,)
    high: Floats
    log_floor: Floats | None = None  # smaller values, 0 among them, are drawn here

    @classmethod
    def around(
        cls, places: Floats, margin: float, log_floor: Floats | None = None, one_scale: bool = False
    ) -> "Window":
        if log_floor is not None:
            places = np.log10(np.where(places > log_floor, places, 500 * log_floor))
        low, high = places.min(axis=0), places.max(axis=0)
        extent = np.where(high > low, high - low, np.where(high != 0, 0.5 * np.abs(high), 1.0))
        padded = extent * (1 + 2 * margin)
        if one_scale:
            square = np.array([ASPECT, 1.0]) * (padded / [ASPECT, 1.0]).max()
            if ((square <= MOST_STRETCH * padded) | (high == low)).all():
                padded = square
        start = (low + high - padded) / 2
        if log_floor is None:  # Room below 0 is of no use to values that cannot go there.
            least = np.minimum(low - margin * padded / 2, 0)
            start = np.where(low >= 0, np.maximum(start, least), start)
        return cls(start, start + padded, log_floor)

    def warp(self, places: Floats) -> Floats:
        """Return places in the plane as the axes show them."""
        return places if self.log_floor is None else np.log10(np.maximum(places, self.log_floor))

    def unwarp(self, shown: Floats) -> Floats:
        return shown if self.log_floor is None else 10**shown

    @property
    def limits(self) -> tuple[Floats, Floats]:
        """The two corners, in the units of the data."""
        return self.unwarp(self.low), self.unwarp(self.high)

    def shares(self, shown: Floats) -> Floats:
        """Return points with the window as the unit square."""
        return (shown - self.low) / (self.high - self.low)

    def at(self, shares: Floats) -> Floats:
        return self.low + shares * (self.high - self.low)

    def thinned(self, shown: Floats, most: int) -> Ints:
        """Return all the points or, past `most`, one of them in each cell of a fine grid."""
        shares, kept, cells = self.shares(shown).clip(-1, 2), np.arange(len(shown)), 320.0
        while len(kept) > most:
            codes = np.floor(shares * [cells, cells / ASPECT]) @ [10_000, 1]
            kept, cells = np.sort(np.unique(codes, return_index=True)[1]), cells / 1.3
        return kept

    def axes(self, across: str, up: str) -> tuple[Axis, Axis]:
        return self._axis(across, 0), self._axis(up, 1)

    def _axis(self, label: str, side: int) -> Axis:
        low, high = float(self.low[side]), float(self.high[side])
        if self.log_floor is None:
            return Axis(label, low, high)
        leading = [1] if high - low > 2.5 else [1, 2, 5] if high - low > 1 else range(1, 10)
        values = [m * 10.0**e for e in range(int(low) - 1, int(high) + 2) for m in leading]
        values = [value for value in values if low <= np.log10(value) <= high]
        if len(values) < 3:
            values = [float(number(v).replace(",", "")) for v in np.logspace(low, high, 6)[1:-1]]
        values = values[:: 1 + len(values) // 12]
        ticks = {round(float(np.log10(value)), 6): tick_text(value) for value in values}
        return Axis(f"{label}, log scale", low, high, ticks)


def log_floor_of(places: Floats) -> Floats:
    smallest = np.where(places > 0, places, np.inf).min(axis=0)
    return np.where(np.isfinite(smallest), smallest, 1.0) / 1000
