"""The box of uncertainty, and the tracks along which it moves the units."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Flags, Floats, Ints, ratio
from ..tolerances import NEGLIGIBLE_SIGMA, NEVER, ROUNDING


@dataclass(frozen=True)
class Tracks:
    """Points that move with σ: each cell is base + σ·rate until σ = stop, and 0 from there on."""

    base: Floats  # (n, d)
    rate: Floats
    stop: Floats

    @classmethod
    def stationary(cls, points: Floats) -> "Tracks":
        return cls(points, np.zeros_like(points), np.full(points.shape, np.inf))

    def __getitem__(self, units: Ints) -> "Tracks":
        return Tracks(*(np.take(a, units, axis=0) for a in (self.base, self.rate, self.stop)))

    def at(self, sigma: Floats | float) -> Floats:
        """Return the points at `sigma`: one number, or one for each point."""
        sigma = np.asarray(sigma)[..., None]
        return np.where(sigma >= self.stop * (1 - ROUNDING), 0.0, self.base + sigma * self.rate)

    def speed(self, sigma: Floats, rising: bool = True) -> Floats:
        """Return how fast each cell moves just above `sigma`, or just below it."""
        edge = self.stop * (1 - ROUNDING if rising else 1 + ROUNDING)
        return np.where(sigma[..., None] >= edge, 0.0, np.abs(self.rate))


@dataclass(frozen=True)
class Box:
    """Values (n, d) that are each known to within ±σ·width."""

    values: Floats
    widths: Floats
    is_input: Flags  # (d,)
    floor: bool
    own_only: bool = False  # whether only the unit that is rated may err

    def certain(self, values: Floats) -> "Box":
        """Return other `values` of the same columns, with no uncertainty."""
        return Box(values, np.zeros_like(values), self.is_input, floor=False)

    @cached_property
    def sign(self) -> Floats:
        return np.where(self.is_input, 1.0, -1.0)

    @cached_property
    def points(self) -> Floats:
        return self.values * self.sign

    @cached_property
    def floored(self) -> Flags:
        """The columns that stop at 0. One that holds negative values has no floor."""
        return np.asarray((self.values >= 0).all(axis=0) & self.floor)

    @cached_property
    def runs_out(self) -> Floats:
        """The σ at which each cell's box touches 0."""
        return ratio(np.abs(self.values), self.widths)

    @cached_property
    def first_zero_sigma(self) -> float:
        return float(self.runs_out[self.values != 0].min(initial=np.inf))

    @cached_property
    def favoured(self) -> Tracks:
        stop = np.where(self.is_input & self.floored, self.runs_out, np.inf)
        return Tracks(self.points, -self.widths, stop)

    @cached_property
    def adverse(self) -> Tracks:
        stop = np.where(~self.is_input & self.floored, self.runs_out, np.inf)
        return Tracks(self.points, self.widths, stop)

    def sides(self, worst: bool) -> tuple[Tracks, Tracks]:
        """Return the tracks of the unit that is rated, and those of the others."""
        own, others = (self.adverse, self.favoured) if worst else (self.favoured, self.adverse)
        return own, self._measured if self.own_only else others

    @cached_property
    def _measured(self) -> Tracks:
        return Tracks.stationary(self.points)

    def corner(self, unit: int, sigma: float, worst: bool = False) -> Floats:
        """Return all points (n, d) where the box suits one unit best, or worst."""
        own, others = self.sides(worst)
        points = others.at(sigma)
        points[unit] = own[np.array([unit])].at(sigma)[0]
        return points

    @cached_property
    def constant(self) -> Flags:
        """The columns whose width is the same for all units."""
        return np.asarray((self.widths == self.widths[0]).all(axis=0))

    @cached_property
    def share(self) -> Floats:
        """Width over value, in the columns where that is one number and the width is not."""
        share = ratio(self.widths.max(axis=0), self.values.max(axis=0), 0.0)
        fits = np.isclose(self.widths, share * self.values, rtol=ROUNDING, atol=0).all(axis=0)
        return np.where(fits & ~self.constant, share, 0.0)

    @cached_property
    def per_cell(self) -> Flags:
        """The columns whose widths follow no rule."""
        return ~self.constant & (self.share == 0)

    @cached_property
    def reach(self) -> float:
        """A σ at which a typical box is as large as its value: the natural scale of σ."""
        spans = self.runs_out[np.isfinite(self.runs_out) & (self.values != 0)]
        return float(np.median(spans)) if spans.size else 1.0

    @cached_property
    def far(self) -> float:
        """A σ at which each uncertain cell's box is far larger than any value in its column."""
        spans = ratio(np.abs(self.values).max(axis=0), self.widths, 0.0)
        return 1e3 * max(float(spans.max()), self.reach)

    @property
    def sigma_range(self) -> tuple[float, float]:
        """The σ below which a threshold is 0, and the one above which it is infinite."""
        return NEGLIGIBLE_SIGMA * min(self.first_zero_sigma, self.reach), NEVER * self.far

    def keeps_peers_until(self, worst: bool) -> float:
        """Return the σ up to which the extreme units of the data stay the only possible peers.

        Moving a column by an increasing, concave function keeps every mix of units that beats
        another. The floor under adverse outputs is concave. The one under favoured inputs is not.
        """
        if self.own_only:
            return np.inf
        if self.per_cell.any():
            return 0.0
        shrinking = self.is_input == worst
        on_floor = self.runs_out.min(axis=0) if worst else np.inf
        limits = np.where(self.floored, on_floor, ratio(1.0, self.share))
        return float(limits[shrinking].min())
