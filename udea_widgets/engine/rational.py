"""The last resort: the engine's one program in whole numbers, with no tolerance at all.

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

from .arrays import Floats
from .program import SUM_BOUNDS
from .tolerances import ROUNDING, TYPED_ULPS

Vector = Sequence[Fraction]

BETA, OTHER = -1, -2
"""Codes in a basis, beside the units' places: β, and any slack or artificial variable."""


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


@dataclass(frozen=True)
class Candidates:
    """The units that may be mixed."""

    rough: Floats  # (n, d): their points in floating point
    terms: Floats  # (n, d): the size of what each cell was computed from
    exact: Callable[[int], Vector]  # the point of the unit at a place


@dataclass(frozen=True)
class Optimum:
    beta: Fraction | None  # None if it is unbounded. It is `least` if no mix does better
    shares: dict[int, Fraction]  # λ, by the units' places
    duals: list[Fraction]


def maximise(units: Candidates, g: Vector, b: Vector, least: int, rts: str) -> Optimum:
    """Solve max β with Zλ + β·g ≤ b. As in `simplex`, an artificial column gives the start."""
    d = len(b)
    fewest, most = SUM_BOUNDS[rts]
    in_sum = Fraction(rts != "crs")
    rhs, rhs_scale = _whole([*(v - least * w for v, w in zip(b, g, strict=True)), Fraction(1)])
    slacks = [[int(i == j) for j in range(d + 1)] for i in range(d)]
    if fewest < most:
        slacks.append([0] * d + [-1 if fewest else 1])

    basis = _Basis(rhs)
    direction, direction_scale = _whole([*g, Fraction(0)])
    bounded = basis.enter(BETA, direction, direction_scale)
    columns: dict[int, tuple[list[int], int]] = {}

    def improving(prices: list[int]) -> tuple[int, list[int], int] | None:
        for column in (*slacks, rhs):
            if _dot(prices, column) < 0:
                return OTHER, column, 1
        for place in _suspects(units, prices, float(in_sum)):
            if place not in columns:
                columns[place] = _whole([*units.exact(place), in_sum])
            if _dot(prices, columns[place][0]) < 0:
                return place, *columns[place]
        return None

    while bounded and (entering := improving(basis.prices())):
        bounded = basis.enter(*entering)

    if not bounded:
        shifted = [v - least * w for v, w in zip(b, g, strict=True)]
        mix = _matching_mix(units, shifted, rts)
        return Optimum(Fraction(least) if mix is None else None, mix or {}, [Fraction(0)] * d)

    values = basis.values(rhs_scale)
    gain = values.pop(BETA)
    duals = [Fraction(price * direction_scale, basis.denominator) for price in basis.prices()[:d]]
    shares = {place: share for place, share in values.items() if place >= 0 and share and gain}
    return Optimum(least + gain, shares, duals)


def _matching_mix(units: Candidates, b: Vector, rts: str) -> dict[int, Fraction] | None:
    """Return a mix with Zλ ≤ b where Σλ has no upper bound, or None if there is none.

    A ray that includes the artificial column is real only if such a mix can take its place. One
    more row holds Σλ ≥ 1, and in another β is 1 less the artificial variable.
    """
    extra = [Fraction(-(rts == "ndrs")), Fraction(0)]
    columns = np.tile(np.array(extra, float), (len(units.rough), 1))
    widened = Candidates(
        np.hstack([units.rough, columns]),
        np.hstack([units.terms, np.abs(columns)]),
        lambda place: [*units.exact(place), *extra],
    )
    g = [Fraction(0)] * (len(b) + 1) + [Fraction(1)]
    found = maximise(widened, g, [*b, extra[0], Fraction(1)], 0, "crs")
    return found.shares if found.beta else None


def _whole(column: Vector) -> tuple[list[int], int]:
    """Return a column in whole numbers, and what it was multiplied by."""
    scale = math.lcm(*(cell.denominator for cell in column))
    return [cell.numerator * (scale // cell.denominator) for cell in column], scale


def _dot(a: list[int], b: list[int]) -> int:
    return sum(x * y for x, y in zip(a, b, strict=True))


def _suspects(units: Candidates, prices: list[int], in_sum: float) -> list[int]:
    """Return the units whose reduced cost may be negative, the likeliest first."""
    largest = max(map(abs, prices))
    *weights, offset = (price / largest for price in prices)
    with np.errstate(all="ignore"):
        costs = units.rough @ weights + in_sum * offset
        terms = units.terms @ np.abs(weights) + in_sum * abs(offset)
        places = np.flatnonzero(~(costs > ROUNDING * terms))
        return list(places[np.argsort(costs[places] / terms[places])].tolist())


class _Basis:
    """The inverse of a basis is `rows` / `denominator`."""

    def __init__(self, rhs: list[int]) -> None:
        size = len(rhs)
        self.rhs, self.denominator = rhs, 1
        self.rows = [[int(i == j) for j in range(size)] for i in range(size)]
        self.members = [(OTHER, 1)] * size  # each variable's code, and the scale of its column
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
