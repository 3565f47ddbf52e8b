"""The columns of a batch's programs, and the search for the one that improves each most."""

import numpy as np

from .arrays import Floats, Ints
from .program import SUM_BOUNDS, Reference

BLOCK = 60_000
"""Reduced costs held at a time: 480 kB, which stays in a core's own cache."""

LENIENCY = 1e-11
"""Each cell is priced as this much worse than it is, so that rounding never looks like a gain."""


class Columns:
    """The units of a `Reference`, then a slack for each row, then one for Σλ if it has any.

    The last row holds Σλ. Under constant returns it binds no unit, and only keeps the
    simplex's artificial variable at or below 1.
    """

    def __init__(self, reference: Reference, sigma: Floats) -> None:
        self.reference = reference
        tracks = reference.tracks[reference.units]
        self.moving = bool(sigma.min() < sigma.max())
        points = tracks.base if self.moving else tracks.at(sigma[0])
        self.count, d = points.shape
        self.sizes = reference.sizes

        least, most = SUM_BOUNDS[reference.rts]
        slacks = np.diag([*self.sizes, 1.0 if least == 0 else -1.0])[:, : d + (least < most)]
        sums = np.full(self.count, float(reference.rts != "crs"))
        self.matrix = np.hstack([np.vstack([points.T, sums]), slacks])
        lengths = np.linalg.norm(self.matrix / np.append(self.sizes, 1.0)[:, None], axis=0)
        self._weights = 1 / np.where(lengths > 0, lengths, 1.0)

        priced = self.matrix
        self._floored = []
        if self.moving:
            self._rate, self._stop = np.zeros(priced.shape), np.full(priced.shape, np.inf)
            self._rate[:d, : self.count] = tracks.rate.T
            self._stop[:d, : self.count] = tracks.stop.T
            priced = np.vstack([priced, self._rate[:d]])
            stopped = self._stop < sigma.max()
            self._floored = [(i, np.flatnonzero(row)) for i, row in enumerate(stopped) if row.any()]
        lenient = priced + LENIENCY * np.abs(priced)
        lenient[d] = priced[d]
        self._priced = lenient * self._weights

    def take(self, columns: Ints, sigma: Floats) -> Floats:
        """Return the `columns` (..., B), each at its program's σ, as (d + 1, ..., B)."""
        cells = self.matrix.take(columns, axis=1)
        if self.moving:
            cells += sigma * self._rate.take(columns, axis=1)
            if self._floored:
                cells[sigma >= self._stop.take(columns, axis=1)] = 0.0
        return cells

    def cheapest(self, duals: Floats, sigma: Floats, skip: Ints) -> tuple[Ints, Floats]:
        """Return each program's column of least reduced cost, and that cost.

        `duals` is (B, d + 1), and `skip` holds a column to pass over, or −1.
        """
        if self.moving:
            duals = np.hstack([duals, duals[:, :-1] * sigma[:, None]])
        width = self._priced.shape[1]
        height = min(len(duals), max(4, BLOCK // width))
        buffer, places = np.empty((height, width)), np.arange(height)
        best, cost = np.empty(len(duals), np.intp), np.empty(len(duals))
        skipping = skip.max() >= 0
        for first in range(0, len(duals), height):
            rows = slice(first, first + height)
            block = duals[rows]
            costs = np.matmul(block, self._priced, out=buffer[: len(block)])
            for i, cells in self._floored:
                overshoot = np.maximum(sigma[rows, None] - self._stop[i, cells], 0.0)
                overshoot *= self._rate[i, cells] * self._weights[cells]
                costs[:, cells] -= block[:, i, None] * overshoot
            if skipping:
                barred = np.flatnonzero(skip[rows] >= 0)
                costs[barred, skip[rows][barred]] = 0.0
            costs.argmin(axis=1, out=best[rows])
            cost[rows] = costs[places[: len(block)], best[rows]]
        return best, cost
