"""What all measures share: the data, the technology, and the units that can be peers at each σ."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from .arrays import Flags, Floats, Ints, mean_magnitudes
from .lp.exact import ExactProblem, ExactProgram
from .lp.extreme_units import find_extreme_units, sift, two_layers
from .lp.pricing import Columns, DrawnColumns
from .lp.program import Reference, Solution
from .technology import Technology
from .tolerances import NEARLY, ROUNDING, VISIBLE
from .uncertainty.box import Box, Tracks

FEW = 200
"""For this few programs, pricing every unit is quicker than finding the extreme ones."""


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
    with the `same_values` and model shares the work that σ does not affect.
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
        typical = np.where(box.values.any(axis=0), box.values, box.widths)
        self.column_scales = mean_magnitudes(typical)
        self._same_values = same_values
        self._exact = ExactProblem(box, technology, oriented)
        self._last_bases: dict[bool, Ints] = {}  # by `worst`: a good start at the next σ

    def without_floor(self) -> Self:
        return type(self)(replace(self.box, floor=False), self.technology, self.oriented, self)

    def with_sigmas(self, column_sigmas: Floats, own_only: bool = False) -> Self:
        """Return the problem whose σ = 1 gives each column its own σ."""
        if (column_sigmas == 1).all() and not own_only:
            return self
        box = replace(self.box, widths=self.box.widths * column_sigmas, own_only=own_only)
        return type(self)(box, self.technology, self.oriented, self)

    @cached_property
    def sifted(self) -> tuple[Ints, Ints]:
        """The extreme units, and the basis that finding them left for each unit."""
        if self._same_values:
            return self._same_values.sifted
        return sift(self.box.points, self.oriented)

    @property
    def extreme_units(self) -> Ints:
        return self.sifted[0]

    @cached_property
    def layers(self) -> Ints:
        """Enough peers as measured, when any one unit is left out."""
        if self._same_values:
            return self._same_values.layers
        return two_layers(self.box.points, self.extreme_units)

    @cached_property
    def _extreme_at_any_sigma(self) -> Ints:
        """A mix with better values and smaller widths dominates a unit at every σ."""
        box = self.box
        return find_extreme_units(np.hstack([box.points, box.widths[:, ~box.constant]]))

    def reference(self, sigma: Floats, worst: bool) -> Reference:
        """Return enough of the others to rate a unit at each σ in `sigma`."""
        others = self.box.sides(worst)[1]
        highest = sigma.max(initial=0.0)
        if highest == 0 or highest <= self.box.keeps_peers_until(worst):
            units = self.layers if worst else self.extreme_units
        elif not worst:
            units = self._extreme_at_any_sigma
        elif len(sigma) > FEW and sigma.min() == highest:
            points = others.at(highest)
            units = two_layers(points, find_extreme_units(points))
        else:
            units = self.everyone
        return Reference(others, units, self.technology, self.column_scales)

    def columns(self, sigma: Floats, worst: bool) -> Columns:
        return Columns(self.reference(sigma, worst), sigma)

    def drawn_columns(self, tables: Floats, peers: Ints) -> DrawnColumns:
        """Return the columns of the `peers` in `tables` (draws, n, d) of other values."""
        tracks = Tracks.stationary(self.box.points)
        reference = Reference(tracks, peers, self.technology, self.column_scales)
        return DrawnColumns(reference, tables[:, peers] * self.box.sign)

    def direction(self, points: Floats) -> Floats:
        """Return g for the score of each point: its oriented values."""
        return np.where(self.oriented, np.maximum(points * self.box.sign, 0.0), 0.0)

    def nonzero_direction(self, points: Floats) -> tuple[Floats, Flags]:
        """Return g, and the points with nothing to scale. Those get a stand-in for g = 0."""
        g = self.direction(points)
        empty = np.asarray(~g.any(axis=1))
        g[empty, 0] = self.column_scales[0]
        return g, empty

    def exact_program(
        self, unit: int, sigma: float, worst: bool, own_peer: bool = False
    ) -> ExactProgram:
        """Return a unit's program in fractions. At its worst it is left out, unless `own_peer`."""
        units = self.reference(np.array([sigma]), worst).units
        if worst:
            needed = own_peer and self.needs_own_column(np.array([sigma]), worst)[0]
            units = np.union1d(units, [unit]) if needed else units[units != unit]
        return self._exact.program(unit, units, sigma, worst)

    def exact_program_on(self, values: Floats, unit: int, peers: Ints) -> ExactProgram:
        """Return a unit's program in fractions, on other `values` that are taken as exact."""
        exact = ExactProblem(self.box.certain(values), self.technology, self.oriented)
        return exact.program(unit, peers, 0.0, worst=False)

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

    @cached_property
    def _no_input_from(self) -> Floats:
        """The σ from which each favoured unit has no input."""
        box = self.box
        lasts = np.inf if box.own_only else box.runs_out
        return np.where(box.values > 0, lasts, 0.0)[:, box.is_input].max(axis=1)

    def has_cancellation(self, units: Ints, sigma: Floats, answer: Solution) -> Flags:
        """Say where value − σ·width has lost its digits to cancellation, in the unit or a peer."""
        if sigma.max(initial=0.0) < self.box.first_zero_sigma * (1 - VISIBLE):
            return np.zeros(len(units), bool)
        peers = np.where(answer.shares > 0, answer.peers, units[:, None])
        involved = np.column_stack([units, peers])
        at = sigma[:, None, None]
        remaining = self.box.runs_out[involved] - at
        # With no floor to hold it there, a value is 0 only if the subtraction leaves nothing.
        cancels = np.abs(self.box.values[involved]) == at * self.box.widths[involved]
        is_zero = (remaining <= ROUNDING * at) & self.box.floored | cancels
        return np.asarray(((np.abs(remaining) < VISIBLE * at) & ~is_zero).any(axis=(1, 2)))
