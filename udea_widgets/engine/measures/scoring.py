"""Scores at any σ, at either end of the box. Each is proved, in floats or else in fractions."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...progress import track
from ..arrays import Flags, Floats, Ints, column_sizes, ratio
from ..lp.batches import solve, solve_unchecked
from ..lp.certificate import beta_bounds, dual_bound, primal_bound, uses_no_input
from ..lp.exact import ExactProblem, ExactProgram
from ..lp.extreme_units import find_frame, sift, two_layers
from ..lp.pricing import Columns
from ..lp.program import COLD, Batch, Reference, Solution
from ..technology import Technology
from ..tolerances import NEARLY, ROUNDING, SMALL_SCORE_ERROR, VISIBLE
from ..uncertainty.box import Box

FEW = 200
"""For this few programs, pricing every unit is quicker than finding a frame for them."""

FEW_DOUBTS = 3
"""For this few programs, the exact solver is quicker than a second batch in floating point."""


def is_one(scores: Floats) -> Flags:
    """The one definition of "efficient"."""
    return scores >= 1 - NEARLY


@dataclass(frozen=True)
class Rating:
    scores: Floats  # (B,)
    answer: Solution  # the mix and the prices behind each


class Problem:
    """A box of data, and the model that rates its units.

    `oriented` (d,) marks the columns that the score scales: all inputs, or all outputs. A problem
    with the `same_values` and model shares its frame and its scores as measured.
    """

    def __init__(
        self,
        box: Box,
        technology: Technology,
        oriented: Flags,
        same_values: "Problem | None" = None,
    ) -> None:
        self.box, self.technology, self.oriented = box, technology, oriented
        self.everyone = np.arange(len(box.values))
        self.shrinks_inputs = bool(box.is_input[oriented].all())
        self.sizes = column_sizes(np.where(box.values.any(axis=0), box.values, box.widths))
        self._same_values = same_values
        self._exact = ExactProblem(box, technology, oriented)
        self._last_bases: dict[bool, Ints] = {}  # by `worst`: a good start at the next σ

    def without_floor(self) -> "Problem":
        return Problem(replace(self.box, floor=False), self.technology, self.oriented, self)

    def with_sizes(self, sizes: Floats, own_only: bool = False) -> "Problem":
        """Return the problem whose σ = 1 gives each column its own σ, from `sizes` (d,)."""
        if (sizes == 1).all() and not own_only:
            return self
        box = replace(self.box, widths=self.box.widths * sizes, own_only=own_only)
        return Problem(box, self.technology, self.oriented, self)

    def plain_score(self, unit: int, points: Floats) -> float:
        """Return one unit's score on other `points` (n, d), taken as exact."""
        box = Box(points * self.box.sign, np.zeros_like(points), self.box.is_input, floor=False)
        other = Problem(box, self.technology, self.oriented)
        # Pricing every unit once is quicker than finding the frame.
        other.sifted = self.everyone, np.full((len(points), points.shape[1] + 1), COLD)
        return float(other.rate(np.array([unit]), 0.0).scores[0])

    @cached_property
    def sifted(self) -> tuple[Ints, Ints]:
        """The frame, and the basis that finding it left for each unit."""
        if self._same_values:
            return self._same_values.sifted
        return sift(self.box.points, self.oriented)

    @property
    def frame(self) -> Ints:
        return self.sifted[0]

    @cached_property
    def layers(self) -> Ints:
        """Enough peers as measured, when any one unit is left out."""
        if self._same_values:
            return self._same_values.layers
        return two_layers(self.box.points, self.frame)

    @cached_property
    def _frame_for_any_sigma(self) -> Ints:
        """A mix with better values and smaller widths dominates a unit at every σ."""
        box = self.box
        return find_frame(np.hstack([box.points, box.widths[:, ~box.constant]]))

    def reference(self, sigma: Floats, worst: bool) -> Reference:
        """Return enough of the others to rate a unit at each σ in `sigma`."""
        others = self.box.sides(worst)[1]
        highest = sigma.max(initial=0.0)
        if highest == 0 or highest <= self.box.keeps_frame_until(worst):
            units = self.layers if worst else self.frame
        elif not worst:
            units = self._frame_for_any_sigma
        elif len(sigma) > FEW and sigma.min() == highest:
            points = others.at(highest)
            units = two_layers(points, find_frame(points))
        else:
            units = self.everyone
        return Reference(others, units, self.technology, self.sizes)

    def columns(self, sigma: Floats, worst: bool) -> Columns:
        return Columns(self.reference(sigma, worst), sigma)

    def direction(self, points: Floats) -> Floats:
        """Return g for the score of each point: its oriented values."""
        return np.where(self.oriented, np.maximum(points * self.box.sign, 0.0), 0.0)

    def radial_batch(self, units: Ints, sigma: Floats, worst: bool) -> Batch:
        """Return the programs for the β by which each unit falls short: θ = 1 − β, or φ = 1 + β.

        At its best a unit is favoured, and meets all units made adverse. At its worst it is
        adverse, and meets all other units favoured. Where none can match it, β is 0. With nothing
        to scale, the program only asks whether β reaches 0, and its `least` is −1. Then a unit
        with no output scores 0. One with no input scores 1, the limit as its inputs fall to 0,
        unless the others match it.
        """
        b = self.box.sides(worst)[0][units].at(sigma)
        g = self.direction(b)
        empty = ~g.any(axis=1)
        g[empty, 0] = self.sizes[0]
        start = None if worst else self.sifted[1][units]
        return Batch.of(g, b, sigma, -1.0 * empty, units if worst else -1, start)

    def exact_program(
        self, unit: int, sigma: float, worst: bool, own_peer: bool = False
    ) -> ExactProgram:
        """Return a unit's program in fractions. At its worst it is left out, unless `own_peer`."""
        units = self.reference(np.array([sigma]), worst).units
        if worst:
            needed = own_peer and self.needs_own_column(np.array([sigma]), worst)[0]
            units = np.union1d(units, [unit]) if needed else units[units != unit]
        return self._exact.program(unit, units, sigma, worst)

    def needs_own_column(self, sigma: Floats, worst: bool) -> Flags:
        """Say at which σ a unit that the others cannot match may still score below 1.

        That takes a mix of the others that uses no input, added to the unit itself. Only the
        exact solver has the unit's own column, so floating point proves no score of 1 there.
        """
        box = self.box
        if not (worst and self.technology.scales_up) or (box.floor and self.shrinks_inputs):
            return np.zeros(len(sigma), bool)
        first = self._no_input_from.min() if box.floor else box.runs_out[:, box.is_input].min()
        return sigma >= first * (1 - VISIBLE)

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
            answer[rows], proved[rows] = self._with_room(columns, batch[rows], answer[rows])
        if warm:
            self._last_bases[worst][units] = answer.basis
        proved &= ~self.has_cancellation(units, sigma, answer)

        empty = batch.least < 0
        scores_zero = (answer.beta[empty] >= -ROUNDING) | (not self.shrinks_inputs)
        answer.beta[empty] = np.where(scores_zero, np.inf, 0.0)
        answer.duals[empty] = 0.0
        proved &= (answer.beta > NEARLY) | ~self.needs_own_column(sigma, worst)
        return Rating(self.score_of(answer.beta), answer), proved

    def _with_room(self, columns: Columns, batch: Batch, first: Solution) -> tuple[Solution, Flags]:
        """Solve again for mixes that clear each constraint by more than rounding could hide."""
        room = np.where(batch.g == 0, 5 * ROUNDING * np.abs(batch.b), 0.0)
        tighter = replace(batch, b=batch.b - room, start=first.basis)
        answer = solve_unchecked(columns, tighter, "Scoring")
        proved = self.proves_score(columns, batch, answer)
        answer[~proved] = first[~proved]
        return answer, proved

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

    def has_cancellation(self, units: Ints, sigma: Floats, answer: Solution) -> Flags:
        """Say where value − σ·width has lost its digits to cancellation, in the unit or a peer."""
        if sigma.max(initial=0.0) < self.box.first_zero_sigma * (1 - VISIBLE):
            return np.zeros(len(units), bool)
        involved = np.column_stack(
            [units, np.where(answer.shares > 0, answer.peers, units[:, None])]
        )
        at = sigma[:, None, None]
        ahead = self.box.runs_out[involved] - at
        # With no floor to hold it there, a value is 0 only if the subtraction leaves nothing.
        cancels = np.abs(self.box.values[involved]) == at * self.box.widths[involved]
        is_zero = (ahead <= ROUNDING * at) & self.box.floored | cancels
        return np.asarray(((np.abs(ahead) < VISIBLE * at) & ~is_zero).any(axis=(1, 2)))

    def scores(self, units: Ints, sigma: Floats | float, worst: bool = False) -> Floats:
        """Return each unit's score at `sigma`: one number, or one for each unit."""
        sigma, scores = np.full(len(units), sigma, float), np.zeros(len(units))
        rated = sigma < self.scores_zero_from(units) if worst else np.ones(len(units), bool)
        scores[rated] = self.rate(units[rated], sigma[rated], worst, warm=True).scores
        return scores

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
    def _no_input_from(self) -> Floats:
        """The σ from which each favoured unit has no input."""
        box = self.box
        lasts = np.inf if box.own_only else box.runs_out
        return np.where(box.values > 0, lasts, 0.0)[:, box.is_input].max(axis=1)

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

    @cached_property
    def nominal(self) -> Rating:
        return self._same_values.nominal if self._same_values else self.rate(self.everyone, 0.0)
