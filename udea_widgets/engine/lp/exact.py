"""Scores in fractions, for the programs whose floating-point answers could not be proved.

It starts again from the measured values, since the rounding of a moved value may be the trouble.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from ..arrays import Flags, Ints
from ..technology import Technology
from ..uncertainty.box import Box
from .batches import tally
from .program import FIRST_RAY, Solution
from .rational import (
    ONE,
    ZERO,
    Column,
    ExactReference,
    Optimum,
    Vector,
    as_fraction,
    as_fractions,
    as_integers,
    maximise,
)


class ExactProblem:
    """A `Problem` whose cells become fractions when they are asked for."""

    def __init__(self, box: Box, technology: Technology, oriented: Flags) -> None:
        self.box, self.oriented = box, oriented
        given = technology.fractions
        rays = as_fractions(technology.trade_offs) if given is None else given
        self.technology = replace(technology, trade_offs=rays)
        self._cells: dict[int, Column] = {}
        self._kinds = list(zip(box.is_input.tolist(), box.floored.tolist(), strict=True))

    def point(self, unit: int, sigma: Fraction, favoured: bool) -> Column:
        """Return z = (x, −y) of a unit that is favoured, or else adverse."""
        cells, scale = self._cells_of(unit)
        top, bottom = sigma.as_integer_ratio()
        point = []
        for value, width, (is_input, floored) in zip(
            cells[::2], cells[1::2], self._kinds, strict=True
        ):
            moved = value * bottom + (-top if is_input == favoured else top) * width
            if floored and moved < 0:
                moved = 0
            point.append(moved if is_input else -moved)
        common = math.gcd(scale * bottom, *point)
        return [cell // common for cell in point], scale * bottom // common

    def _cells_of(self, unit: int) -> Column:
        """Return a unit's first value and its width, its second value and its width, and so on."""
        if unit not in self._cells:
            box, cells = self.box, []
            values = map(as_fraction, box.values[unit].tolist())
            for value, width, share in zip(
                values, box.widths[unit].tolist(), box.share.tolist(), strict=True
            ):
                cells += [value, value * as_fraction(share) if share else as_fraction(width)]
            self._cells[unit] = as_integers(cells)
        return self._cells[unit]

    def program(self, unit: int, peers: Ints, sigma: float, worst: bool) -> "ExactProgram":
        """Return a unit's program. If `worst`, the unit is among `peers` only at its own point."""
        box, at = self.box, as_fraction(float(sigma))
        point, tracks = self.point(unit, at, not worst), box.sides(worst)[1][peers]
        with np.errstate(all="ignore"):
            terms = np.abs(tracks.base) + float(at) * np.abs(tracks.rate)
            terms[float(at) > 2 * tracks.stop] = 0.0  # These cells are 0 beyond doubt.
            rough = tracks.at(float(at))
        rough[(peers == unit) & worst] = np.nan  # The solver then prices this column exactly.

        def exact(peer: int) -> Column:
            if worst and peer == unit:
                return point
            return self.point(peer, ZERO if box.own_only else at, worst)

        reference = ExactReference(peers, rough, terms, exact, self.technology)
        own = [Fraction(cell, point[1]) for cell in point[0]]
        return ExactProgram(own, self.oriented, box.is_input, reference)


@dataclass(frozen=True)
class ExactProgram:
    """One unit's point, against a reference set."""

    point: Vector
    oriented: Flags
    is_input: Flags
    reference: ExactReference

    @property
    def shrinks_inputs(self) -> bool:
        return bool(self.is_input[self.oriented].all())

    def direction(self) -> list[Fraction]:
        """Return g: the unit's own positive values in the oriented columns."""
        cells = zip(self.point, self.is_input, self.oriented, strict=True)
        return [max(z if is_input else -z, ZERO) * bool(on) for z, is_input, on in cells]

    def solve(self, g: Vector, b: Vector, least: int = 0, start: Iterable[int] = ()) -> Optimum:
        tally.update(exact=1)
        return maximise(self.reference, g, b, least, start)

    def radial(self, start: Iterable[int] = ()) -> Optimum:
        """Return the β by which the unit falls short: θ = 1 − β, or φ = 1 + β."""
        g = self.direction()
        if any(g):
            return self.solve(g, self.point, 0, start)
        # With nothing to scale, β is unbounded if any mix matches the unit. A unit with no output
        # counts as its own match. One with no input does not: see `Radial.radial_batch`.
        found = self.solve([ONE, *g[1:]], self.point, -1, start)
        matched = found.beta is None or found.beta >= 0
        beta = None if matched or not self.shrinks_inputs else ZERO
        return Optimum(beta, matched, found.basis, g)

    def score(self, optimum: Optimum) -> Fraction:
        if optimum.beta is None:
            return ZERO
        return max(1 - optimum.beta, ZERO) if self.shrinks_inputs else 1 / (1 + optimum.beta)

    def in_floats(self, optimum: Optimum) -> Solution:
        """Return an optimum as a `Solution` of one row."""
        d, t = len(optimum.duals), len(self.reference.technology.trade_offs)
        answer = Solution.blank(1, d, t)
        answer.beta[0] = np.inf if optimum.beta is None else as_float(optimum.beta)
        answer.found[0], answer.duals[0] = optimum.found, list(map(as_float, optimum.duals))
        for place, (code, value) in enumerate(optimum.basis.items()):
            answer.basis[0, place], trade_off = code, FIRST_RAY - code - d
            if optimum.found and code >= 0:
                answer.shares[0, place] = as_float(value)
            elif optimum.found and 0 <= trade_off < t:
                answer.trades[0, trade_off] = as_float(value)
        return answer


def as_float(number: Fraction) -> float:
    return float(min(number, Fraction(np.finfo(float).max)))


def bisect_threshold(
    is_past: Callable[[float], bool], guess: float, least: float, most: float
) -> tuple[float, float]:
    """Return neighbouring floats on the two sides of the point from which `is_past` holds.

    The lower is 0 if it holds at `least`, and the higher is inf if it fails at `most`. The steps
    away from the `guess` grow, so a good one needs only a few tests.
    """
    low, high = 0.0, np.inf
    trial = float(np.clip(np.nan_to_num(guess, nan=least), least, most))
    step = 8 * float(np.finfo(float).eps)
    while low < trial < high:
        if is_past(trial):
            high = trial
        else:
            low = trial
        if not low:
            trial = max(high / (1 + step), least)
        elif high == np.inf:
            trial = min(low * (1 + step), most)
        else:
            trial = low**0.5 * high**0.5 if high > 2 * low else (low + high) / 2
        step *= 256
    return low, high
