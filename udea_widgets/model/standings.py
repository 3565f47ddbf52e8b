"""The part of an `Analysis` that finds σ* and stability, and the standings that follow."""

from functools import cached_property

import numpy as np

from ..engine.arrays import Flags, Floats, Ints
from ..engine.thresholds import search
from ..engine.thresholds.search import Thresholds
from ..engine.thresholds.stepping import step_through
from ..engine.tolerances import BRACKET, NEARLY
from ..errors import DataError
from .scores import Mix, Scores

MOST_STEPS = 1_000_000

STANDINGS = ("surely efficient", "undecided", "surely inefficient")


class Standings(Scores):
    knows_stability = False
    _min_sigma: Thresholds | None = None

    @property
    def min_sigma(self) -> Thresholds:
        if self._min_sigma is None:
            self._min_sigma = search.min_sigma(self._radial("thresholds"))
        return self._min_sigma

    @cached_property
    def stability(self) -> Thresholds:
        return search.stability(self._radial("thresholds"))

    @cached_property
    def min_sigma_without_floor(self) -> Floats:
        return search.without_floor(self._radial("thresholds"), self.min_sigma)

    @cached_property
    def floor_matters(self) -> Flags:
        free, floored = self.min_sigma_without_floor, self.min_sigma.sigma
        return ~np.isclose(free, floored, rtol=10 * BRACKET, atol=0)

    @cached_property
    def _own_stability(self) -> dict[int, float]:
        """The stabilities that were found one unit at a time, by row."""
        return {}

    def threshold(self, row: int) -> float:
        """Return the σ at which a unit's standing changes: its stability, or its σ*."""
        if not self.efficient[row]:
            return float(self.min_sigma.sigma[row])
        if row not in self._own_stability:
            if self.knows_stability:
                return float(self.stability.sigma[row])
            found = search.stability(self._radial("thresholds"), np.array([row]))
            self._own_stability[row] = float(found.sigma[0])
        return self._own_stability[row]

    def mix_at_min_sigma(self, row: int) -> Mix:
        """Return the peers of an inefficient unit when it reaches the frontier, if it ever does."""
        if self.efficient[row] or np.isinf(self.min_sigma.sigma[row]):
            return {}
        mix = self._mixes(self.min_sigma.last[np.array([row])])[0]
        return {peer: share for peer, share in mix.items() if peer != row}

    @cached_property
    def can_be_efficient_from(self) -> Floats:
        """Each unit's σ*, moved to the end of its bracket at which `attained` puts it."""
        return np.where(self.min_sigma.attained, *self.min_sigma.bracket(self._problem))

    @cached_property
    def undecided_from(self) -> Floats:
        """The σ from which each unit is undecided, to within the bracket of its threshold."""
        falls = self.stability
        can_fall = np.where(falls.attained, *falls.bracket(self._problem)[::-1])
        return np.where(self.efficient, can_fall, self.can_be_efficient_from)

    def scores(self, sigma: float, worst: bool = False, rows: Ints | None = None) -> Floats:
        """Return the scores of some `rows`, or of all, solving only for those not yet known."""
        rows = self.everyone if rows is None else rows
        if sigma == 0:
            return self.measured_scores[rows]
        scores, unknown = np.ones(len(rows)), np.ones(len(rows), bool)
        if not worst and self._min_sigma is not None:
            unknown = sigma <= self._min_sigma.bracket(self._problem)[1][rows]
        scores[unknown] = self._measure.scores(rows[unknown], sigma, worst)
        return scores

    def score_ranges(self, rows: Ints, sigmas: Floats) -> Floats:
        """Return the worst and the best score of some units at each σ, as (σ, 2, units)."""
        units, at = np.tile(rows, len(sigmas)), np.repeat(sigmas, len(rows))
        may_be_beaten = at <= self.min_sigma.bracket(self._problem)[1][units]
        ranges = np.tile(np.where(at > 0, 1.0, self.measured_scores[units]), (2, 1))
        for side, unknown in enumerate((at > 0, (at > 0) & may_be_beaten)):
            ranges[side, unknown] = self._measure.scores(units[unknown], at[unknown], side == 0)
        return ranges.reshape(2, len(sigmas), len(rows)).swapaxes(0, 1)

    def can_be_efficient(self, sigma: float) -> Flags:
        below, above = self.min_sigma.bracket(self._problem)
        can = self.efficient | (sigma > above)
        near = np.flatnonzero(~can & (sigma >= below))
        can[near] = self.scores(sigma, rows=near) == 1
        return can

    def must_be_efficient(self, sigma: float) -> Flags:
        below, above = self.stability.bracket(self._problem)
        must = self.efficient & (sigma < below)
        near = np.flatnonzero(self.efficient & ~must & (sigma <= above))
        must[near] = self.scores(sigma, True, near) == 1
        return must

    def standings(self, sigma: float) -> Ints:
        """Return each unit's place in STANDINGS."""
        return np.select([self.must_be_efficient(sigma), self.can_be_efficient(sigma)], [0, 1], 2)

    def capable(self, cap: float | None) -> Flags:
        return np.isfinite(self.min_sigma.sigma) if cap is None else self.can_be_efficient(cap)

    def verdicts(self, cap: float | None) -> np.ndarray:
        return np.select([self.efficient, self.capable(cap)], ["efficient", "capable"], "incapable")

    def stepwise(self, step: float, cap: float | None) -> Floats:
        # σ* only says when to give up: without it, a unit that never scores 1 would step for ever.
        units = np.flatnonzero(np.isfinite(self.min_sigma.sigma))
        enough = (self.min_sigma.sigma[units].max(initial=0.0) // step + 2) * step
        end = enough if cap is None else min(cap, enough)
        if end / step > MOST_STEPS:
            raise DataError(
                f"A step of {step:g} needs over {MOST_STEPS:,} steps. Take a larger one, or use "
                "min_sigma(), which is exact."
            )
        sigmas = np.append(np.arange(np.ceil(end / step - NEARLY)) * step, end)
        return step_through(self._measure, units, sigmas)
