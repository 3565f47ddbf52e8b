"""The part of an `Analysis` that pictures need: the box, moved units, facets and slices."""

from functools import cached_property

import numpy as np

from ..engine.arrays import Flags, Floats, Ints
from ..engine.geometry.slices import Cut
from .facet_table import FacetTable
from .scores import Scores


class Geometry(Scores):
    @cached_property
    def facets(self) -> FacetTable:
        return FacetTable(self._radial("facets"), self.data, self.trade_off_names)

    def cut(self, row: int, sigmas: Floats) -> Cut:
        """Return the plane of a unit's slice: at its best or, if it is efficient, at its worst."""
        worst = bool(self.efficient[row])
        return Cut.through(self._radial("slices"), row, sigmas, worst, ~self.data.is_fixed)

    def possible_peers(self, sigmas: Floats, worst: bool) -> Ints:
        """Return enough units to span the frontier of the others at each of the `sigmas`."""
        return self._problem.reference(sigmas, worst).units

    @property
    def column_sizes(self) -> Floats:
        return self._problem.column_scales

    @property
    def sigma_scale(self) -> float:
        """The σ at which a typical box is as large as its value."""
        return self._box.reach

    @property
    def far_sigma(self) -> float:
        """A σ by which nearly every unit that can be efficient is so."""
        return self._box.far

    @property
    def has_constant_width(self) -> Flags:
        """The columns in which all units have one width."""
        return self._box.constant

    @cached_property
    def floors(self) -> Floats:
        """The least value of each column: 0, or −inf where it has no floor."""
        return np.where(self._box.floored, 0.0, -np.inf)

    def reaches_zero(self, row: int) -> Floats:
        """Return the σ at which the box of each of a unit's values touches 0."""
        return self._box.runs_out[row]

    def moved(self, rows: Ints, favour: Floats | float) -> Floats:
        """Return units at their best for σ = `favour`, or at their worst for σ = −`favour`."""
        speed = self.data.cell_widths[rows] * np.where(self.data.is_input, -1.0, 1.0)
        return np.maximum(self.data.values[rows] + favour * speed, self.floors)
