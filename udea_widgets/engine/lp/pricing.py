"""The columns of a batch's programs, and the search for the one that improves each most."""

import numpy as np

from ..arrays import Floats, Ints
from ..tolerances import ROUNDING
from ..uncertainty.box import Tracks
from .program import Reference

BLOCK = 60_000
"""Reduced costs held at a time: 480 kB, which stays in a core's own cache."""


def with_rounding_error(cells: Floats) -> Floats:
    """Return cells raised by their rounding error, so that it gives no negative reduced cost."""
    return cells + ROUNDING * np.abs(cells)


def _constraint_matrix(points: Floats, reference: Reference) -> tuple[Floats, Floats]:
    """Return the columns (d + 1, ·) for `points` (n, d) and the rays, and 1 over their lengths."""
    count, d = points.shape
    technology = reference.technology
    sums = np.full(count, technology.sum_coefficient)
    matrix = np.hstack([np.vstack([points.T, sums]), technology.columns.T])
    matrix[:d, count : count + d] *= reference.column_scales  # Slacks take the scale of their rows.
    with np.errstate(over="ignore"):
        lengths = np.linalg.norm(matrix / np.append(reference.column_scales, 1.0)[:, None], axis=0)
    return matrix, 1 / np.where((lengths > 0) & np.isfinite(lengths), lengths, 1.0)


class Columns:
    """The constraint matrix of a `Reference`: its units, then `Technology.columns`.

    The last row holds Σλ. Under constant returns it binds no unit, and only keeps the
    simplex's artificial variable at or below 1.
    """

    def __init__(self, reference: Reference, sigma: Floats) -> None:
        self.reference = reference
        tracks = reference.tracks[reference.units]
        highest = sigma.max(initial=0.0)
        lowest = sigma.min(initial=highest)
        self._moving = bool(lowest < highest)
        if self._moving:
            on = tracks.stop * (1 - ROUNDING) > lowest  # The other cells stay on the floor.
            tracks = Tracks(tracks.base * on, tracks.rate * on, np.where(on, tracks.stop, np.inf))
        self.count, d = tracks.base.shape
        points = tracks.base if self._moving else tracks.at(highest)
        self._matrix, self._weights = _constraint_matrix(points, reference)

        priced = with_rounding_error(self._matrix)
        priced[d] = self._matrix[d]
        self._near_zero = []
        if self._moving:
            self._rate, self._stop = np.zeros(priced.shape), np.full(priced.shape, np.inf)
            self._rate[:d, : self.count] = tracks.rate.T
            self._stop[:d, : self.count] = tracks.stop.T * (1 - ROUNDING)
            # Cells that come near 0 are priced one by one: in a sum, their two terms would cancel.
            near_zero = (self._stop <= highest) | (np.sign(self._matrix) * self._rate < 0) & (
                np.abs(self._matrix) < 1.1 * highest * np.abs(self._rate)
            )
            self._near_zero = [(i, np.flatnonzero(r)) for i, r in enumerate(near_zero) if r.any()]
            priced = np.vstack(
                [priced * ~near_zero, (with_rounding_error(self._rate) * ~near_zero)[:d]]
            )
        self._priced = priced * self._weights

    def narrowed(self, sigma: Floats) -> "Columns":
        """Return the columns for some of the programs, in whose range fewer cells come near 0."""
        return Columns(self.reference, sigma) if self._near_zero else self

    def take(self, columns: Ints, sigma: Floats) -> Floats:
        """Return the `columns` (..., B), each at its program's σ, as (d + 1, ..., B)."""
        cells = self._matrix.take(columns, axis=1)
        if self._moving:
            cells += sigma * self._rate.take(columns, axis=1)
            if self._near_zero:
                cells[sigma >= self._stop.take(columns, axis=1)] = 0.0
        return cells

    def cheapest(self, duals: Floats, sigma: Floats, skip: Ints) -> tuple[Ints, Floats]:
        """Return each program's column of least reduced cost, and that cost.

        `duals` is (B, d + 1), and `skip` holds a column to pass over, or −1.
        """
        if self._moving:
            duals = np.hstack([duals, duals[:, :-1] * sigma[:, None]])
        width = self._priced.shape[1]
        height = max(1, min(len(duals), max(4, BLOCK // width)))
        buffer, places = np.empty((height, width)), np.arange(height)
        best, cost = np.empty(len(duals), np.intp), np.empty(len(duals))
        skipping = skip.max(initial=-1) >= 0
        for first in range(0, len(duals), height):
            rows = slice(first, first + height)
            block = duals[rows]
            costs = np.matmul(block, self._priced, out=buffer[: len(block)])
            for i, cells in self._near_zero:
                moved = self._matrix[i, cells] + sigma[rows, None] * self._rate[i, cells]
                moved[sigma[rows, None] >= self._stop[i, cells]] = 0.0
                costs[:, cells] += (
                    block[:, i, None] * self._weights[cells] * with_rounding_error(moved)
                )
            if skipping:
                barred = np.flatnonzero(skip[rows] >= 0)
                costs[barred, skip[rows][barred]] = 0.0
            costs.argmin(axis=1, out=best[rows])
            cost[rows] = costs[places[: len(block)], best[rows]]
        return best, cost


class DrawnColumns(Columns):
    """The same units' columns in several draws. A program's `sigma` is its draw's number."""

    def __init__(self, reference: Reference, points: Floats) -> None:
        super().__init__(reference, np.zeros(1))
        draws, _, d = points.shape
        self._width = self._matrix.shape[1]
        matrices = np.tile(self._matrix, (draws, 1, 1))
        matrices[:, :d, : self.count] = points.transpose(0, 2, 1)
        self._drawn = np.ascontiguousarray(matrices.transpose(1, 0, 2)).reshape(d + 1, -1)
        matrices[:, :d] = with_rounding_error(matrices[:, :d])
        self._drawn_priced = matrices * self._weights

    def take(self, columns: Ints, sigma: Floats) -> Floats:
        return self._drawn.take(columns + self._width * sigma.astype(np.intp), axis=1)

    def cheapest(self, duals: Floats, sigma: Floats, skip: Ints) -> tuple[Ints, Floats]:
        """As for `Columns`. The programs come in the order of their draws, and skip nothing."""
        best, cost = np.empty(len(duals), np.intp), np.empty(len(duals))
        if not len(duals):
            return best, cost
        draws, starts, group, counts = _runs(sigma.astype(np.intp))
        slot, slots = np.arange(len(duals)) - starts[group], int(counts.max())
        padded = np.zeros((len(draws), slots, duals.shape[1]))
        padded[group, slot] = duals
        all_best, all_cost = np.empty(padded.shape[:2], np.intp), np.empty(padded.shape[:2])
        rows = max(4, BLOCK // self._width)
        together = max(1, rows // slots)
        for first in range(0, len(draws), together):
            some = slice(first, first + together)
            priced = self._drawn_priced[draws[some]]
            for start in range(0, int(counts[some].max()), rows):
                block = some, slice(start, start + rows)
                costs = padded[block] @ priced
                all_best[block] = costs.argmin(axis=2)
                all_cost[block] = np.take_along_axis(costs, all_best[block][..., None], 2)[..., 0]
        return all_best[group, slot], all_cost[group, slot]


def _runs(numbers: Ints) -> tuple[Ints, Ints, Ints, Ints]:
    """Return each run of equal numbers: its number, its start, each place's run, and its length."""
    is_start = np.append(True, numbers[1:] != numbers[:-1])
    starts = np.flatnonzero(is_start)
    return numbers[starts], starts, is_start.cumsum() - 1, np.diff(starts, append=len(numbers))
