"""What the units' mixes are subject to: the bounds on Σλ, and the rays.

The engine decodes returns to scale only here. A new constraint on the duals goes here too.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .arrays import Floats

SUM_BOUNDS = {"vrs": (1.0, 1.0), "crs": (0.0, np.inf), "nirs": (0.0, 1.0), "ndrs": (1.0, np.inf)}
"""The least and the greatest Σλ under each returns to scale."""


@dataclass(frozen=True)
class Technology:
    """The production set is Zλ plus any multiples of the `rays`, with Σλ within its bounds.

    A ray t has no uncertainty, and puts the condition u·t ≥ 0 on the duals. Each row's slack is
    a ray. Any others are `trade_offs`, which is how a weight restriction enters. The caller must
    see to it that they allow some duals that are all above 0.
    """

    least_sum: float
    most_sum: float
    trade_offs: Floats  # (t, d), in terms of z = (x, −y)
    fractions: Floats | None = None  # the trade-offs exactly, if they were given so

    def __post_init__(self) -> None:
        if (self.least_sum, self.most_sum) not in SUM_BOUNDS.values():
            raise NotImplementedError("The solvers can bound Σλ only at 1.")

    @classmethod
    def of(cls, rts: str, d: int, trade_offs: Floats | None = None) -> "Technology":
        """Make one from `trade_offs` in floats, or in fractions, which the exact solver keeps."""
        rays = np.empty((0, d)) if trade_offs is None else trade_offs
        return cls(*SUM_BOUNDS[rts], rays.astype(float), rays if rays.dtype == object else None)

    @property
    def scales_down(self) -> bool:
        return self.least_sum < 1

    @property
    def scales_up(self) -> bool:
        return self.most_sum > 1

    @property
    def sum_coefficient(self) -> int:
        """A unit's entry in the row for Σλ. It is 0 if Σλ has no bound."""
        return int(not (self.scales_down and self.scales_up))

    @property
    def rays(self) -> Floats:
        """The slacks, and then the trade-offs: (d + t, d)."""
        return np.vstack([np.eye(self.trade_offs.shape[1], dtype=int), self.trade_offs])

    @cached_property
    def columns(self) -> Floats:
        """Each column (·, d + 1) that is not a unit: the rays, then the slack of Σλ if any."""
        count, d = self.rays.shape
        columns = np.zeros((count + 1, d + 1), self.rays.dtype)
        columns[:count, :d], columns[count, d] = self.rays, 1 if self.scales_down else -1
        return columns[: count + (self.least_sum < self.most_sum)]

    @property
    def offset_bounds(self) -> tuple[float, float]:
        """The bounds on u₀. Σλ has no price on a side where it has no bound."""
        return 0.0 if self.scales_down else -np.inf, 0.0 if self.scales_up else np.inf

    def offset(self, levels: Floats) -> float:
        """Return the least u₀ with u·z + u₀ ≥ 0 for all `levels` u·z, within its own bounds."""
        return float(np.clip(-levels.min(), *self.offset_bounds))

    def with_trade_offs(self, more: Floats) -> "Technology":
        return replace(self, trade_offs=np.vstack([self.trade_offs, more]), fractions=None)

    def with_rows(self, rows: Floats) -> "Technology":
        """Return this for a program with more `rows`, as in `with_rows`."""
        return replace(self, trade_offs=with_rows(self.trade_offs, rows), fractions=None)


def with_rows(points: Floats, rows: Floats) -> Floats:
    """Append to `points` (..., d) their entries in new `rows` (r, d), each a linear combination."""
    return np.concatenate([points, points @ rows.T], axis=-1)
