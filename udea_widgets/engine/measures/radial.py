"""The radial measure: the factor by which all inputs could shrink, or all outputs could grow.

Each score is proved, in floats or else in fractions.
"""

from dataclasses import replace
from functools import cached_property
from typing import get_args

import numpy as np

from ...progress import track
from ..arrays import Flags, Floats, Ints, ratio
from ..lp.batches import solve, solve_tightened
from ..lp.certificate import beta_bounds, dual_bound, primal_bound, uses_no_input
from ..lp.pricing import Columns
from ..lp.program import COLD, Batch, Solution
from ..problem import Rating, is_one
from ..tolerances import NEARLY, PERTURBATION, ROUNDING, SMALL_SCORE_ERROR
from .measure import Feature, Measure
from .targets import Targets, find_targets

FEW_DOUBTS = 3
"""For this few programs, the exact solver is quicker than a second batch in floating point."""


class Radial(Measure):
    name = "radial"
    supports = frozenset(get_args(Feature))

    def rate(
        self, units: Ints, sigma: Floats | float, worst: bool = False, warm: bool = False
    ) -> Rating:
        """Return proved scores. Unless the start is `warm`, no earlier call affects their mixes."""
        sigma = np.full(len(units), sigma, float)
        rating, proved = self.rate_in_floats(units, sigma, worst, warm)
        doubtful = np.flatnonzero(~proved)
        for row in track(doubtful, len(doubtful), "Scoring in fractions"):
            program = self.exact_program(units[row], sigma[row], worst, own_peer=True)
            optimum = program.radial(rating.answer.basis[row])
            rating.scores[row] = float(program.score(optimum))
            rating.answer[row : row + 1] = program.in_floats(optimum)
        rating.scores[is_one(rating.scores)] = 1.0
        return rating

    def targets(self, units: Ints, sigma: float, worst: bool) -> Targets:
        return find_targets(self, units, sigma, worst, self.rate(units, sigma, worst))

    def drawn_scores(self, tables: Floats, units: Ints, peers: Ints) -> Floats:
        draw, unit = np.repeat(np.arange(len(tables)), len(units)), np.tile(units, len(tables))
        b = tables[draw, unit] * self.box.sign
        g, empty = self.nonzero_direction(b)
        batch = Batch.of(g, b, draw, start=self.nominal.answer.basis[unit])
        columns = self.drawn_columns(tables, peers)
        answer, proved = solve(columns, batch, self.proves_score, "Simulating")
        if (rows := np.flatnonzero(~proved)).size:
            answer[rows], proved[rows] = solve_tightened(
                columns, batch[rows], self.proves_score, PERTURBATION
            )
        found = self.score_of(answer.beta)
        # A unit with no input is rated against the others alone, as it is for its best score.
        no_input = ~(b[:, self.box.is_input] > 0).any(axis=1) & self.technology.scales_up
        no_input |= empty & self.shrinks_inputs
        if self.technology.scales_up and len(self.technology.trade_offs):
            # Without the floor, it may also trade its inputs away against one that is below 0.
            no_input |= (b[:, self.box.is_input] < 0).any(axis=1) & ((found == 0) | ~proved)
        found[empty] = 0.0
        for row in np.flatnonzero(no_input | ~empty & ~proved):
            others = np.delete(self.everyone, unit[row]) if no_input[row] else peers
            program = self.exact_program_on(tables[draw[row]], unit[row], others)
            found[row] = float(program.score(program.radial()))
        return np.where(is_one(found), 1.0, found).reshape(len(tables), -1)

    def scores(self, units: Ints, sigma: Floats | float, worst: bool = False) -> Floats:
        """Return each unit's score at `sigma`: one number, or one for each unit."""
        sigma, scores = np.full(len(units), sigma, float), np.zeros(len(units))
        rated = sigma < self.scores_zero_from(units) if worst else np.ones(len(units), bool)
        scores[rated] = self.rate(units[rated], sigma[rated], worst, warm=True).scores
        return scores

    def plain_score(self, unit: int, points: Floats) -> float:
        """Return one unit's score on other `points` (n, d), taken as exact."""
        other = Radial(self.box.certain(points * self.box.sign), self.technology, self.oriented)
        # Pricing every unit once is quicker than finding the extreme ones.
        other.sifted = self.everyone, np.full((len(points), points.shape[1] + 1), COLD)
        return float(other.rate(np.array([unit]), 0.0).scores[0])

    def radial_batch(self, units: Ints, sigma: Floats, worst: bool) -> Batch:
        """Return the programs for the β by which each unit falls short: θ = 1 − β, or φ = 1 + β.

        At its best a unit is favoured, and meets all units made adverse. At its worst it is
        adverse, and meets all other units favoured. Where none can match it, β is 0. With nothing
        to scale, the program only asks whether β reaches 0, and its `least` is −1. Then a unit
        with no output scores 0. One with no input scores 1, the limit as its inputs fall to 0,
        unless the others match it.
        """
        b = self.box.sides(worst)[0][units].at(sigma)
        g, empty = self.nonzero_direction(b)
        start = None if worst else self.sifted[1][units]
        return Batch.of(g, b, sigma, -1.0 * empty, units if worst else -1, start)

    def rate_in_floats(
        self, units: Ints, sigma: Floats, worst: bool, warm: bool = False
    ) -> tuple[Rating, Flags]:
        """Return scores, and which of them floating point could prove."""
        batch = self.radial_batch(units, sigma, worst)
        if warm:
            if worst not in self._last_bases:
                sifted = self.sifted[1]
                self._last_bases[worst] = np.full_like(sifted, COLD) if worst else sifted.copy()
            batch.start = self._last_bases[worst][units]
        columns = self.columns(sigma, worst)
        answer, proved = solve(columns, batch, self.proves_score, "Scoring")
        rows = np.flatnonzero(~proved & (answer.beta > NEARLY) & (batch.least == 0))
        if rows.size > FEW_DOUBTS:
            again = replace(batch[rows], start=answer.basis[rows])
            second, passed = solve_tightened(columns, again, self.proves_score, 5 * ROUNDING)
            answer[rows[passed]], proved[rows] = second[passed], passed
        if warm:
            self._last_bases[worst][units] = answer.basis
        proved &= ~self.has_cancellation(units, sigma, answer)

        empty = batch.least < 0
        scores_zero = (answer.beta[empty] >= -ROUNDING) | (not self.shrinks_inputs)
        answer.beta[empty] = np.where(scores_zero, np.inf, 0.0)
        answer.duals[empty] = 0.0
        proved &= (answer.beta > NEARLY) | ~self.needs_own_column(sigma, worst)
        return Rating(self.score_of(answer.beta), answer), proved

    def score_of(self, beta: Floats) -> Floats:
        scores = (1 - beta).clip(0, 1) if self.shrinks_inputs else ratio(1.0, 1 + beta, 1.0)
        return np.where(is_one(scores), 1.0, np.where(scores < ROUNDING, 0.0, scores))

    def proves_score(self, columns: Columns, batch: Batch, answer: Solution) -> Flags:
        """Say which answers to a `radial_batch` give the score beyond doubt."""
        low, high = beta_bounds(columns, batch, answer)
        with np.errstate(all="ignore"):
            error = np.maximum(high, answer.beta) - np.minimum(low, answer.beta)
            if self.shrinks_inputs:
                close = error <= np.minimum(NEARLY, SMALL_SCORE_ERROR * (1 - high))
                rows = np.flatnonzero((low > 0.5) & (answer.beta > 1 - ROUNDING))
                if rows.size:
                    close[rows] |= uses_no_input(columns, batch[rows], answer[rows])
            else:
                close = (error <= NEARLY * (1 + low)) & (low < 1 / ROUNDING)
            proved = np.where(answer.beta <= NEARLY, high <= NEARLY, close & (low > NEARLY))

        rows = np.flatnonzero(batch.least < 0)
        if rows.size:
            asked, given = replace(batch[rows], g=np.zeros_like(batch.g[rows])), answer[rows]
            matched = primal_bound(columns, asked, given) > 0
            unmatched = dual_bound(columns, asked, given) < 0
            proved[rows] = np.where(given.beta >= -ROUNDING, matched, unmatched)
        return proved

    def scores_zero_from(self, units: Ints) -> Floats:
        """Return a σ from which each unit's worst score is 0, with no program to solve."""
        sigma = self.no_output_from(units)
        if self.technology.scales_up and len(self.everyone) > 1:
            # Another unit makes every output from no input, and may be scaled up without end.
            productive = (self.box.values + self.box.widths)[:, ~self.box.is_input].all(axis=1)
            free = np.where(productive, self._no_input_from, np.inf)
            first, second = free.argpartition(1)[:2]
            sigma = np.minimum(sigma, free[np.where(units == first, second, first)])
        return sigma

    @cached_property
    def never_produces(self) -> Flags:
        """The units that score 0 at every σ, as each output to be scaled is certainly 0."""
        box = self.box
        is_zero = (box.values + box.widths)[:, self.oriented] == 0
        return np.asarray(is_zero.all(axis=1) & (not self.shrinks_inputs))

    def no_output_from(self, units: Ints) -> Floats:
        """Return the σ from which an adverse unit has no output left to scale, and so scores 0."""
        if self.shrinks_inputs:
            return np.full(len(units), np.inf)
        ends = np.where(self.box.values[units] > 0, self.box.runs_out[units], 0.0)
        return ends[:, self.oriented].max(axis=1) * (1 - ROUNDING)
