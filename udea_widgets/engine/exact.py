"""Scores in fractions, for the programs whose floating-point answers could not be proved.

It starts again from the measured values, since the rounding of a moved value may be the trouble.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from .arrays import Flags, Ints
from .box import Box
from .lp import tally
from .program import Solution
from .rational import Candidates, Optimum, Vector, as_fraction, maximise

ZERO, ONE = Fraction(0), Fraction(1)


class ExactBox:
    """A box whose cells become fractions when they are asked for."""

    def __init__(self, box: Box) -> None:
        self.box = box
        self._cells: dict[int, list[tuple[Fraction, Fraction]]] = {}

    def point(self, unit: int, sigma: Fraction, favoured: bool) -> list[Fraction]:
        """Return z = (x, −y) of a unit that is favoured, or else adverse."""
        point = []
        columns = zip(self._cells_of(unit), self.box.is_input, self.box.floored, strict=True)
        for (value, width), is_input, floored in columns:
            moved = value - sigma * width if is_input == favoured else value + sigma * width
            if floored and moved < 0:
                moved = ZERO
            point.append(moved if is_input else -moved)
        return point

    def _cells_of(self, unit: int) -> list[tuple[Fraction, Fraction]]:
        if unit not in self._cells:
            box = self.box
            values = map(as_fraction, box.values[unit].tolist())
            cells = zip(values, box.widths[unit].tolist(), box.share.tolist(), strict=True)
            self._cells[unit] = [
                (value, value * as_fraction(share) if share else as_fraction(width))
                for value, width, share in cells
            ]
        return self._cells[unit]

    def candidates(self, units: Ints, sigma: Fraction, favoured: bool) -> Candidates:
        tracks = (self.box.favoured if favoured else self.box.adverse)[units]
        with np.errstate(all="ignore"):
            terms = np.abs(tracks.base) + float(sigma) * np.abs(tracks.rate)
            terms[float(sigma) > 2 * tracks.stop] = 0.0  # These cells are 0 beyond doubt.
            rough = tracks.at(float(sigma))
        return Candidates(rough, terms, lambda place: self.point(units[place], sigma, favoured))


@dataclass(frozen=True)
class ExactProgram:
    """One unit's point, against the `others` that may be its peers."""

    point: Vector
    oriented: Flags
    is_input: Flags
    units: Ints  # the row of the data that each of the others is
    others: Candidates
    rts: str

    def direction(self, columns: Flags) -> list[Fraction]:
        """Return g: the unit's own positive values in some `columns`."""
        cells = zip(self.point, self.is_input, columns, strict=True)
        return [max(z if is_input else -z, ZERO) * bool(on) for z, is_input, on in cells]

    def solve(self, g: Vector, b: Vector, least: int = 0) -> Optimum:
        tally.update(exact=1)
        return maximise(self.others, g, b, least, self.rts)

    def radial(self) -> Optimum:
        """Return the β by which the unit falls short: θ = 1 − β, or φ = 1 + β."""
        g = self.direction(self.oriented)
        if any(g):
            return self.solve(g, self.point)
        # With nothing to scale, β is unbounded if any mix matches the unit.
        found = self.solve([ONE, *g[1:]], self.point, -1)
        if found.beta is None or found.beta >= 0:
            return Optimum(None, found.shares, g)
        return Optimum(ZERO, {}, g)

    def score(self, optimum: Optimum) -> Fraction:
        if optimum.beta is None:
            return ZERO
        shrinks_inputs = self.is_input[self.oriented].all()
        return max(1 - optimum.beta, ZERO) if shrinks_inputs else 1 / (1 + optimum.beta)

    def in_floats(self, optimum: Optimum) -> Solution:
        """Return an optimum as a `Solution` of one row."""
        answer, count = Solution.blank(1, len(optimum.duals)), len(optimum.shares)
        answer.beta[0] = np.inf if optimum.beta is None else _rounded(optimum.beta)
        answer.found[0] = count > 0
        answer.basis[0, :count] = self.units[list(optimum.shares)]
        answer.shares[0, :count] = list(map(_rounded, optimum.shares.values()))
        answer.duals[0] = list(map(_rounded, optimum.duals))
        return answer


def _rounded(number: Fraction) -> float:
    return float(min(number, Fraction(np.finfo(float).max)))


def narrowed(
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
