"""Scores at any σ, at either end of the box."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .arrays import Flags, Floats, Ints, column_sizes
from .box import Box
from .frame import find_frame, sift, two_layers
from .lp import solve
from .program import COLD, Batch, Reference, Solution

NEARLY = 1e-9

FEW = 200
"""For this few programs, pricing every unit is quicker than finding a frame for them."""


def is_one(scores: Floats) -> Flags:
    """The one definition of "efficient"."""
    return scores >= 1 - NEARLY


@dataclass(frozen=True)
class Problem:
    """A box of data, and the model that rates its units."""

    box: Box
    rts: str
    oriented: Flags  # (d,): the columns that the score scales, all inputs or all outputs

    @cached_property
    def everyone(self) -> Ints:
        return np.arange(len(self.box.values))

    @cached_property
    def sizes(self) -> Floats:
        values = self.box.values
        return column_sizes(np.where(values.any(axis=0), values, self.box.widths))

    @cached_property
    def shrinks_inputs(self) -> bool:
        return bool(self.box.is_input[self.oriented].all())

    @cached_property
    def frame(self) -> Ints:
        frame, self._last_bases[False] = sift(self.box.points, self.oriented)
        return frame

    @cached_property
    def _layers(self) -> Ints:
        return two_layers(self.box.points, self.frame)

    @cached_property
    def _lasting_frame(self) -> Ints:
        """Peers for every σ: a mix with better values and smaller widths stays ahead for good."""
        box = self.box
        return find_frame(np.hstack([box.points, box.widths[:, ~box.constant]]))

    @cached_property
    def _last_bases(self) -> dict[bool, Ints]:
        """For each end of the box, each unit's last basis: a good start at the next σ."""
        count, d = self.box.values.shape
        return {worst: np.full((count, d + 1), COLD, np.int32) for worst in (False, True)}

    def reference(self, sigma: Floats, worst: bool) -> Reference:
        """Return enough of the others to rate a unit at each σ in `sigma`."""
        others = self.box.sides(worst)[1]
        highest = sigma.max(initial=0.0)
        if highest == 0 or highest <= self.box.keeps_frame_until(worst):
            units = self._layers if worst else self.frame
        elif not worst:
            units = self._lasting_frame
        elif len(sigma) > FEW and sigma.min() == highest:
            points = others.at(highest)
            units = two_layers(points, find_frame(points))
        else:
            units = self.everyone
        return Reference(others, units, self.rts, self.sizes)

    def direction(self, points: Floats) -> Floats:
        """Return g for the score of each point: its oriented values."""
        return np.where(self.oriented, np.maximum(points * self.box.sign, 0.0), 0.0)

    def radial(self, units: Ints, sigma: Floats | float, worst: bool = False) -> Solution:
        """Solve for the β by which each unit falls short: θ = 1 − β, or φ = 1 + β.

        At its best a unit is favoured, and meets all units made adverse. At its worst it is
        adverse, and meets all other units favoured. Where none can match it, β is 0.
        """
        sigma = np.full(len(units), sigma, float)
        b = self.box.sides(worst)[0][units].at(sigma)
        g = self.direction(b)
        # With nothing to scale, β is unbounded if any mix matches the unit. Ask only that.
        empty = ~g.any(axis=1)
        g[empty, 0] = self.sizes[0]
        reference = self.reference(sigma, worst)  # First, as finding the frame leaves warm starts.
        bases = self._last_bases[worst]
        batch = Batch.of(g, b, sigma, -1.0 * empty, units if worst else -1, bases[units])
        answer = solve(reference, batch, "Scoring")
        bases[units] = answer.basis
        answer.beta[empty] = np.where(answer.beta[empty] >= -NEARLY, np.inf, 0.0)
        answer.duals[empty] = 0.0
        return answer

    def score_of(self, answer: Solution) -> Floats:
        scores = (1 - answer.beta).clip(0, 1) if self.shrinks_inputs else 1 / (1 + answer.beta)
        return np.where(is_one(scores), 1.0, np.where(scores < 1e-14, 0.0, scores))

    def scores(self, units: Ints, sigma: Floats | float, worst: bool = False) -> Floats:
        """Return each unit's score at `sigma`: one number, or one for each unit."""
        if not worst:
            return self.score_of(self.radial(units, sigma))
        sigma, scores = np.full(len(units), sigma, float), np.zeros(len(units))
        rated = sigma < np.minimum(self.idle_from(units), self._free_lunch_from(units))
        scores[rated] = self.score_of(self.radial(units[rated], sigma[rated], worst))
        return scores

    def _free_lunch_from(self, units: Ints) -> Floats:
        """Return the σ from which another unit makes all outputs from nothing, at any scale."""
        if self.rts in ("vrs", "nirs") or len(self.everyone) == 1:
            return np.full(len(units), np.inf)
        first, second = self._free_lunches.argpartition(1)[:2]
        return self._free_lunches[np.where(units == first, second, first)]

    @cached_property
    def _free_lunches(self) -> Floats:
        box = self.box
        free = np.where(box.values > 0, box.runs_out, 0.0)[:, box.is_input].max(axis=1)
        return np.where((box.values + box.widths)[:, ~box.is_input].all(axis=1), free, np.inf)

    def idle_from(self, units: Ints) -> Floats:
        """Return the σ from which an adverse unit has no output left to scale, and so scores 0."""
        if self.shrinks_inputs:
            return np.full(len(units), np.inf)
        ends = np.where(self.box.values[units] > 0, self.box.runs_out[units], 0.0)
        return ends[:, self.oriented].max(axis=1) * (1 - 1e-13)

    @cached_property
    def nominal(self) -> Solution:
        return self.radial(self.everyone, 0.0)

    @cached_property
    def nominal_scores(self) -> Floats:
        return self.score_of(self.nominal)
