"""The exact solver: the engine's one program in integers, with no tolerance at all.

It is a revised simplex that keeps the basis inverse as integers over one denominator, and breaks
ties lexicographically, so it cannot cycle. It starts from a guess at the optimal basis, which need
not be feasible or even regular. Only the few units that come close to entering the basis are ever
turned into integers.
"""

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np

from ..arrays import Floats, Ints
from ..technology import Technology, with_rows
from ..tolerances import ROUNDING, TYPED_ULPS
from .program import ARTIFICIAL, BETA, FIRST_RAY

Vector = Sequence[Fraction]

Column = tuple[list[int], int]
"""A vector in integers, and the positive number that it was multiplied by."""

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
    exact: Callable[[int], Column]  # a unit's point
    technology: Technology  # its trade-offs are fractions

    def with_rows(self, rows: Floats) -> "ExactReference":
        """Return this with more `rows` (r, d) of fractions, as in `technology.with_rows`."""
        rough, (factors, scale) = rows.astype(float), as_integers(rows.ravel().tolist())
        d = rows.shape[1]

        def exact(unit: int) -> Column:
            cells, own_scale = self.exact(unit)
            more = [_dot(factors[first : first + d], cells) for first in range(0, rows.size, d)]
            return [cell * scale for cell in cells] + more, own_scale * scale

        return ExactReference(
            self.units,
            with_rows(self.rough, rough),
            with_rows(self.terms, np.abs(rough)),
            exact,
            self.technology.with_rows(rows),
        )


@dataclass(frozen=True)
class Optimum:
    beta: Fraction | None  # None if it is unbounded. It is `least` if no mix does better
    found: bool  # whether a mix does better than `least`
    basis: dict[int, Fraction]  # the variables and their values, coded as in `Solution.basis`
    duals: Vector


def maximise(
    reference: ExactReference, g: Vector, b: Vector, least: int, start: Iterable[int] = ()
) -> Optimum:
    """Solve the program of `program`. The variables in `start` affect only how long it takes."""
    d, technology = len(b), reference.technology
    in_sum = technology.sum_coefficient
    shifted = [v - least * w for v, w in zip(b, g, strict=True)] if least else b
    rhs, rhs_scale = as_integers([*shifted, ONE])
    others = {FIRST_RAY - j: as_integers(ray) for j, ray in enumerate(technology.columns.tolist())}
    others[ARTIFICIAL] = rhs, rhs_scale
    columns = others | {BETA: as_integers([*g, ZERO])}
    direction_scale = columns[BETA][1]

    def column(code: int) -> Column:
        if code not in columns:
            cells, scale = reference.exact(code)
            columns[code] = [*cells, in_sum * scale], scale
        return columns[code]

    def improving(prices: list[int]) -> int | None:
        codes = [*others, *_candidates(reference, prices, in_sum)]
        return next((code for code in codes if _dot(prices, column(code)[0]) < 0), None)

    allowed = {*others, *reference.units.tolist()}
    basis = _Basis(column, [int(code) for code in start if code in allowed])
    bounded = True
    while bounded and (entering := improving(basis.prices())) is not None:
        bounded = basis.enter(entering)
    if not bounded:
        return _unbounded_if_feasible(reference, shifted, least)

    values = basis.values()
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


def as_integers(column: Vector) -> Column:
    scale = math.lcm(*(cell.denominator for cell in column))
    return [cell.numerator * (scale // cell.denominator) for cell in column], scale


def _dot(a: list[int], b: list[int]) -> int:
    return int(sum(map(operator.mul, a, b)))


def _candidates(reference: ExactReference, prices: list[int], in_sum: int) -> list[int]:
    """Return the units whose reduced cost may be negative, the likeliest first."""
    largest = max(map(abs, prices))
    *weights, offset = (price / largest for price in prices)
    with np.errstate(all="ignore"):
        costs = reference.rough @ weights + in_sum * offset
        terms = reference.terms @ np.abs(weights) + in_sum * abs(offset)
        places = np.flatnonzero(~(costs > ROUNDING * terms))
        return list(reference.units[places[np.argsort(costs[places] / terms[places])]].tolist())


class _Basis:
    """A feasible basis that holds β. Its inverse is `rows` / `denominator`."""

    def __init__(self, column: Callable[[int], Column], wanted: list[int]) -> None:
        """Start from the slacks and the artificial column, and bring in what can be of `wanted`."""
        self._column, self._rhs = column, column(ARTIFICIAL)[0]
        size = len(self._rhs)
        self.rows = [[int(i == j) for j in range(size)] for i in range(size)]
        self.denominator = 1
        self.members = [FIRST_RAY - i for i in range(size - 1)] + [ARTIFICIAL]
        self._exchange(ARTIFICIAL, self._rhs, size - 1)
        for code in (BETA, *wanted):
            if code not in self.members:
                change = self._solved(code)
                places = [i for i in range(size) if change[i] and self.members[i] != BETA]
                spare = [i for i in places if self.members[i] not in wanted]
                if spare or code == BETA:
                    self._exchange(code, change, (spare or places)[-1])

        # The artificial column is the right-hand side, so any basis that holds it is feasible.
        values = self._solved(ARTIFICIAL)
        lowest = min((i for i in range(size) if self.members[i] != BETA), key=values.__getitem__)
        if values[lowest] < 0:
            self._exchange(ARTIFICIAL, values, lowest)
        self._tie_breakers = [self._rhs, *(column(code)[0] for code in self.members)]

    def prices(self) -> list[int]:
        return self.rows[self.members.index(BETA)]

    def values(self) -> dict[int, Fraction]:
        denominator = self.denominator * self._column(ARTIFICIAL)[1]
        return {
            code: Fraction(value * self._column(code)[1], denominator)
            for code, value in zip(self.members, self._solved(ARTIFICIAL), strict=True)
        }

    def enter(self, code: int) -> bool:
        """Bring in a column that raises β. Return False if nothing stops it from growing."""
        change = self._solved(code)
        places = [place for place, rate in enumerate(change) if rate > 0]
        if not places:
            return False
        for column in self._tie_breakers:
            if len(places) == 1:
                break
            tops = {place: _dot(self.rows[place], column) for place in places}
            best = places[0]
            for place in places:  # Compare top / change, with the denominators multiplied out.
                if tops[place] * change[best] < tops[best] * change[place]:
                    best = place
            places = [i for i in places if tops[i] * change[best] == tops[best] * change[i]]
        self._exchange(code, change, places[0])
        return True

    def _solved(self, code: int) -> list[int]:
        column = self._column(code)[0]
        return [_dot(row, column) for row in self.rows]

    def _exchange(self, code: int, change: list[int], leaving: int) -> None:
        """Pivot. Each division is exact, as the entries are determinants (Bareiss's rule)."""
        if change[leaving] < 0:
            self.rows[leaving] = [-cell for cell in self.rows[leaving]]
        pivot, pivot_row, denominator = abs(change[leaving]), self.rows[leaving], self.denominator
        for place, (row, rate) in enumerate(zip(self.rows, change, strict=True)):
            if place != leaving:
                self.rows[place] = [
                    (own * pivot - rate * other) // denominator if own or other else 0
                    for own, other in zip(row, pivot_row, strict=True)
                ]
        self.denominator, self.members[leaving] = pivot, code
