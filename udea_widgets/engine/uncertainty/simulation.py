"""Scores under random errors: each cell is drawn uniformly from its box, and all units are rated.

The programs of many draws are one batch. Each sees the columns of its own draw, and each answer is
proved like any other.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...progress import silently, track
from ..arrays import Flags, Floats, Ints
from ..lp.batches import solve, solve_unchecked
from ..lp.exact import ExactProblem
from ..lp.pricing import BLOCK, Columns, with_rounding_error
from ..lp.program import Batch, Reference, Solution
from ..measures.scoring import Problem, is_one
from ..tolerances import NEARLY, PERTURBATION, ROUNDING
from .box import Box, Tracks

CELLS, PROGRAMS = 1_000_000, 25_000
"""The most cells of drawn data, and programs, that are held at a time."""

MOST_SCORES = 100_000_000
"""The limit on draws × units. Exact percentiles keep each score and its rank, in 12 bytes."""

PERCENTILES = (0.05, 0.5, 0.95)


@dataclass(frozen=True)
class Chances:
    """What random errors do to some units."""

    draws: int
    efficient: Ints  # (B,): in how many draws
    scores: Floats  # (3, B): the PERCENTILES
    ranks: Ints  # (2, B): the outer two, among these units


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


@dataclass(frozen=True)
class Simulation:
    problem: Problem
    sigma: float
    surely_efficient: Flags  # (n,): these need no program
    surely_beaten: Flags  # (n,): these are nobody's peers

    def draws(self, count: int, seed: int, rated: int = 1) -> Iterator[Floats]:
        """Yield the drawn values (draws, n, d) in pieces. They depend on the seed alone."""
        box, generator = self.problem.box, np.random.default_rng(seed)
        piece = max(1, min(CELLS // box.values.size, PROGRAMS // rated))
        for first in range(0, count, piece):
            errors = generator.uniform(-1, 1, (min(piece, count - first), *box.values.shape))
            values = box.values + errors * (self.sigma * box.widths)
            yield np.where(box.floored, np.maximum(values, 0.0), values)

    def scores(self, values: Floats, units: Ints) -> Floats:
        """Return the scores (draws, B) of some `units` in each draw of `values`."""
        problem = self.problem
        scores = np.ones((len(values), len(units)))
        rated = np.flatnonzero(~self.surely_efficient[units])
        if not rated.size:
            return scores
        points, peers = values * problem.box.sign, np.flatnonzero(~self.surely_beaten)
        reference = Reference(
            Tracks.stationary(problem.box.points), peers, problem.technology, problem.sizes
        )
        draw, unit = (
            np.repeat(np.arange(len(values)), len(rated)),
            np.tile(units[rated], len(values)),
        )
        b = points[draw, unit]
        g = problem.direction(b)
        scalable = g.any(axis=1)
        g[~scalable, 0] = problem.sizes[0]
        batch = Batch.of(g, b, draw.astype(float), start=problem.nominal.answer.basis[unit])
        columns = DrawnColumns(reference, points[:, peers])
        answer, proved = solve(columns, batch, problem.proves_score, "Simulating")
        if (doubtful := np.flatnonzero(~proved)).size:
            answer[doubtful], proved[doubtful] = self._with_margin(columns, batch[doubtful])
        found = problem.score_of(answer.beta)
        # A unit with no input is rated against the others alone, as it is for its best score.
        no_input = ~(b[:, problem.box.is_input] > 0).any(axis=1) & problem.technology.scales_up
        no_input |= ~scalable & problem.shrinks_inputs
        if problem.technology.scales_up and len(problem.technology.trade_offs):
            # Without the floor, it may also trade its inputs away against one that is below 0.
            no_input |= (b[:, problem.box.is_input] < 0).any(axis=1) & ((found == 0) | ~proved)
        found[~scalable] = 0.0
        for row in np.flatnonzero(no_input | scalable & ~proved):
            others = np.delete(problem.everyone, unit[row]) if no_input[row] else peers
            found[row] = self._in_fractions(values[draw[row]], unit[row], others)
        scores[:, rated] = np.where(is_one(found), 1.0, found).reshape(len(values), -1)
        return scores

    def _with_margin(self, columns: Columns, batch: Batch) -> tuple[Solution, Flags]:
        """Solve with slightly tightened constraints, and prove the mixes on the true programs.

        A tight constraint may be impossible to prove in floats, and fractions are slow.
        """
        harder = batch.b - PERTURBATION * np.abs(batch.b) * (batch.g == 0)
        answer = solve_unchecked(columns, replace(batch, b=harder), "Simulating")
        return answer, self.problem.proves_score(columns, batch, answer)

    def _in_fractions(self, values: Floats, unit: int, others: Ints) -> float:
        problem = self.problem
        box = Box(values, np.zeros_like(values), problem.box.is_input, floor=False)
        exact = ExactProblem(box, problem.technology, problem.oriented)
        program = exact.program(unit, others, 0.0, worst=False)
        return float(program.score(program.radial()))

    def run(self, units: Ints, draws: int, seed: int) -> Chances:
        scores = np.empty((draws, len(units)))
        for row, drawn in enumerate(
            track(self._each_draw(units, draws, seed), draws, "Simulating")
        ):
            scores[row] = drawn
        efficient, outer = (scores == 1).sum(axis=0), PERCENTILES[::2]
        ranks = np.quantile(ranks_of(scores), outer, 0, overwrite_input=True, method="nearest")
        percentiles = np.quantile(scores, PERCENTILES, axis=0, overwrite_input=True)
        return Chances(draws, efficient, percentiles, ranks.astype(int))

    def _each_draw(self, units: Ints, draws: int, seed: int) -> Iterator[Floats]:
        for values in self.draws(draws, seed, len(units)):
            with silently():
                scores = self.scores(values, units)
            yield from scores


def ranks_of(scores: Floats) -> Ints:
    """Return 1 + the number of higher scores in the same row. Rounding makes none higher."""
    ranks = np.empty(scores.shape, np.int32)
    for row, ascending in enumerate(map(np.sort, scores)):
        not_higher = ascending.searchsorted(scores[row] * (1 + 2 * NEARLY) + ROUNDING, "right")
        ranks[row] = 1 + len(ascending) - not_higher
    return ranks
