"""The exact solver: the engine's one program in integers, with no tolerance at all.

It is a revised simplex that keeps the basis inverse as integers over one denominator, and breaks
ties lexicographically, so it cannot cycle. Only the few units that come close to entering the
basis are ever turned into fractions.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np

from .arrays import Floats, Ints
from .program import ARTIFICIAL, BETA, FIRST_RAY
from .technology import Technology, with_rows
from .tolerances import ROUNDING, TYPED_ULPS

Vector = Sequence[Fraction]

ZERO, ONE = Fraction(0), Fraction(1)


@lru_cache(maxsize=4096)
def as_fraction(number: float) -> Fraction:
    """Return the number that a float stands for: 3/10 for 0.1 + 0.2, and 1/3 for 1 / 3."""
    room = TYPED_ULPS * math.ulp(number)
    decimal = f"{number:.13g}"
    if abs(float(decimal) - number) <= room:
        return Fraction(decimal)
    # Every float is close to some fraction. Only a short one is more than a coincidence.
    simple = Fraction(number).limit_denominator(10**6)
    is_short = abs(simple.numerator) * simple.denominator < 10**12
    return simple if is_short and abs(float(simple) - number) <= room else Fraction(number)


def as_fractions(numbers: Floats) -> Floats:
    return np.asarray(np.frompyfunc(as_fraction, 1, 1)(numbers))


@dataclass(frozen=True)
class ExactReference:
    """A `Reference` at one σ, in fractions."""

    units: Ints  # (n,)
    rough: Floats  # (n, d): their points in floating point
    terms: Floats  # (n, d): the size of what each cell was computed from
    exact: Callable[[int], Vector]  # a unit's point
    technology: Technology  # its trade-offs are fractions

    def with_rows(self, rows: Floats) -> "ExactReference":
        """Return this with more `rows` (r, d) of fractions, as in `technology.with_rows`."""
        rough = rows.astype(float)
        return ExactReference(
            self.units,
            with_rows(self.rough, rough),
            with_rows(self.terms, np.abs(rough)),
            lambda unit: list(with_rows(np.array(self.exact(unit)), rows)),
            self.technology.with_rows(rows),
        )


@dataclass(frozen=True)
class Optimum:
    beta: Fraction | None  # None if it is unbounded. It is `least` if no mix does better
    found: bool  # whether a mix does better than `least`
    basis: dict[int, Fraction]  # the variables and their values, coded as in `Solution.basis`
    duals: Vector


def maximise(reference: ExactReference, g: Vector, b: Vector, least: int) -> Optimum:
    """Solve the program of `program`. As in `simplex`, an artificial column gives the start."""
    d, technology = len(b), reference.technology
    in_sum = Fraction(technology.sum_coefficient)
    shifted = [v - least * w for v, w in zip(b, g, strict=True)]
    rhs, rhs_scale = _as_integers([*shifted, ONE])
    others = {FIRST_RAY - j: _as_integers(ray) for j, ray in enumerate(technology.columns.tolist())}
    others[ARTIFICIAL] = rhs, rhs_scale

    basis = _Basis(rhs, rhs_scale)
    direction, direction_scale = _as_integers([*g, ZERO])
    bounded = basis.enter(BETA, direction, direction_scale)
    columns: dict[int, tuple[list[int], int]] = {}

    def improving(prices: list[int]) -> tuple[int, list[int], int] | None:
        for code, (column, scale) in others.items():
            if _dot(prices, column) < 0:
                return code, column, scale
        for unit in _candidates(reference, prices, float(in_sum)):
            if unit not in columns:
                columns[unit] = _as_integers([*reference.exact(unit), in_sum])
            if _dot(prices, columns[unit][0]) < 0:
                return unit, *columns[unit]
        return None

    while bounded and (entering := improving(basis.prices())):
        bounded = basis.enter(*entering)
    if not bounded:
        return _unbounded_if_feasible(reference, shifted, least)

    values = basis.values(rhs_scale)
    gain = values.pop(BETA)
    duals = [Fraction(price * direction_scale, basis.denominator) for price in basis.prices()[:d]]
    return Optimum(least + gain, gain > 0, {BETA: gain} | values, duals)


def _unbounded_if_feasible(reference: ExactReference, b: Vector, least: int) -> Optimum:
    """Settle a program that is unbounded with its artificial column: does any mix match `b`?

    In one more row, which is 0 for all other columns, β is 1 less the artificial variable. The
    answer's `basis` holds only the units and the trade-offs of the mix.
    """
    d, zeros = len(b), [ZERO] * len(b)
    found = maximise(reference.with_rows(np.array([zeros])), [*zeros, ONE], [*b, ONE], 0)
    mix = {code: value for code, value in found.basis.items() if code >= 0}
    for j in range(d, d + len(reference.technology.trade_offs)):
        mix[FIRST_RAY - j] = found.basis.get(FIRST_RAY - j - 1, ZERO)
    mix = {code: value for code, value in mix.items() if value}
    return Optimum(None if found.found else Fraction(least), found.found, mix, zeros)


def _as_integers(column: Vector) -> tuple[list[int], int]:
    """Return a column in integers, and what it was multiplied by."""
    scale = math.lcm(*(cell.denominator for cell in column))
    return [cell.numerator * (scale // cell.denominator) for cell in column], scale


def _dot(a: list[int], b: list[int]) -> int:
    return sum(x * y for x, y in zip(a, b, strict=True))


def _candidates(reference: ExactReference, prices: list[int], in_sum: float) -> list[int]:
    """Return the units whose reduced cost may be negative, the likeliest first."""
    largest = max(map(abs, prices))
    *weights, offset = (price / largest for price in prices)
    with np.errstate(all="ignore"):
        costs = reference.rough @ weights + in_sum * offset
        terms = reference.terms @ np.abs(weights) + in_sum * abs(offset)
        places = np.flatnonzero(~(costs > ROUNDING * terms))
        return list(reference.units[places[np.argsort(costs[places] / terms[places])]].tolist())


class _Basis:
    """The inverse of a basis is `rows` / `denominator`."""

    def __init__(self, rhs: list[int], rhs_scale: int) -> None:
        size = len(rhs)
        self.rhs, self.denominator = rhs, 1
        self.rows = [[int(i == j) for j in range(size)] for i in range(size)]
        # Each variable's code, and the scale of its column.
        self.members = [(FIRST_RAY - i, 1) for i in range(size - 1)] + [(ARTIFICIAL, rhs_scale)]
        self._exchange(rhs, size - 1)

    def prices(self) -> list[int]:
        return self.rows[[code for code, _ in self.members].index(BETA)]

    def values(self, rhs_scale: int) -> dict[int, Fraction]:
        return {
            code: Fraction(_dot(row, self.rhs) * scale, self.denominator * rhs_scale)
            for row, (code, scale) in zip(self.rows, self.members, strict=True)
        }

    def enter(self, code: int, column: list[int], scale: int) -> bool:
        """Bring a column into the basis. Return False if nothing stops it from growing."""
        change = [_dot(row, column) for row in self.rows]
        leaving, lowest = None, []
        for place, row in enumerate(self.rows):
            if change[place] > 0:
                key = [_dot(row, self.rhs), *row]
                # Compare key / change, with the denominators multiplied out.
                if leaving is None or (
                    [v * change[leaving] for v in key] < [v * change[place] for v in lowest]
                ):
                    leaving, lowest = place, key
        if leaving is None:
            return False
        self._exchange(change, leaving)
        self.members[leaving] = code, scale
        return True

    def _exchange(self, change: list[int], leaving: int) -> None:
        """Pivot. Each division is exact, as the entries are determinants (Bareiss's rule)."""
        pivot, pivot_row = change[leaving], self.rows[leaving]
        for place, row in enumerate(self.rows):
            if place != leaving:
                self.rows[place] = [
                    (own * pivot - change[place] * other) // self.denominator
                    for own, other in zip(row, pivot_row, strict=True)
                ]
        self.denominator = pivot
