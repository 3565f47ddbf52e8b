"""Weight restrictions: their checks, their words, and the rays that stand for them in the engine.

All arithmetic is in fractions, so that restrictions which are exactly tight do not conflict.
"""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from numbers import Real

import numpy as np

from ..data.measurements import Measurements
from ..engine.arrays import Floats
from ..engine.lp.rational import as_fraction
from ..errors import (
    DataError,
    Message,
    PythonOnly,
    check_nonnegative,
    joined,
    listed,
    quoted,
    unknown,
)

Pair = tuple[Hashable, Hashable]
Bounds = tuple[float | None, float | None]
Ratios = dict[Pair, Bounds]

EXAMPLE = PythonOnly(', as in weight_ratios={("Doctors", "Nurses"): (2, 5)}')


def checked_ratios(given: object) -> Ratios | None:
    """Return the ratios as plain values, with None for an open end, or None if there are none."""
    if given is None:
        return None
    if not isinstance(given, Mapping):
        cause = f"Weight ratios must map pairs of columns to their bounds, and not be {given!r}"
        raise DataError(Message(cause, EXAMPLE, "."))
    ratios = {}
    for pair, bounds in given.items():
        if not isinstance(pair, tuple) or len(pair) != 2:
            cause = f"A weight ratio is between two columns, and {pair!r} is not a pair of them"
            raise DataError(Message(cause, ". Name both", EXAMPLE, "."))
        a, b = (name.item() if isinstance(name, np.generic) else name for name in pair)
        if a == b:
            raise DataError(f"A weight ratio needs two different columns, not {quoted(a)} twice.")
        ratios[a, b] = _checked_bounds(f"weight ratio of {quoted(a)} to {quoted(b)}", bounds)
    return ratios or None


def _checked_bounds(name: str, bounds: object) -> Bounds:
    ends = bounds.tolist() if isinstance(bounds, np.ndarray) else bounds
    if isinstance(ends, str | bytes) or not isinstance(ends, Sequence) or len(ends) != 2:
        cause = f"The {name} needs a lower and an upper bound, and not {bounds!r}"
        raise DataError(Message(cause, EXAMPLE, PythonOnly(". Either may be None"), "."))
    low = None if ends[0] is None else check_nonnegative(f"The lower bound on the {name}", ends[0])
    is_open = ends[1] is None or (isinstance(ends[1], Real) and float(ends[1]) == math.inf)
    high = None if is_open else check_nonnegative(f"The upper bound on the {name}", ends[1])
    if low is None and high is None:
        raise DataError(f"The {name} has no bound. Give it a lower one, an upper one, or both.")
    if high == 0:
        raise DataError(
            f"The upper bound on the {name} must be above 0. To give a column no weight, leave it "
            "out of the model."
        )
    if low and high and as_fraction(low) > as_fraction(high):
        raise DataError(
            f"The bounds on the {name} conflict: the lower, {low:.12g}, is above the upper, "
            f"{high:.12g}."
        )
    return low, high


def checked_share(given: object) -> float:
    share = check_nonnegative("The minimum share", given)
    if share > 1:
        hint = PythonOnly(" It is a fraction of 1, so 5% is min_share=0.05.")
        raise DataError(Message(f"A minimum share of {percent(share)} is more than all.", hint))
    return share


def percent(share: float) -> str:
    return f"{100 * share:.10g}%"


def share_in_words(share: float) -> str:
    return f"each column counts for at least {percent(share)}" if share else ""


def ratios_in_words(ratios: Ratios | None) -> list[str]:
    return [_ratio_in_words(*pair, *bounds) for pair, bounds in (ratios or {}).items()]


def _ratio_in_words(a: Hashable, b: Hashable, low: float | None, high: float | None) -> str:
    if high is None:
        span = f"at least {low:.10g}"
    elif low is None:
        span = f"at most {high:.10g}"
    else:
        span = f"{low:.10g}" if low == high else f"{low:.10g} to {high:.10g}"
    return f"one more {a} counts as {span} more {b}"


@dataclass(frozen=True)
class TradeOffs:
    """The rays t, in terms of z = (x, −y), of the conditions t·u ≥ 0 on the prices u."""

    rays: Floats  # (t, d), in fractions
    names: list[str]  # "A for B": the ray has more of A, and less of B


@dataclass(frozen=True)
class _Bound:
    """One price is at least `factor` times another, because of some of the user's ratios."""

    factor: Fraction
    causes: tuple[Pair, ...]


_Bounds = dict[tuple[int, int], _Bound]
"""By the places (a, b) of the columns in u_a ≥ factor·u_b."""


def trade_offs(data: Measurements, ratios: Ratios | None, share: float) -> TradeOffs:
    """Return the restrictions' rays, if they suit the data and allow prices all above 0."""
    ratios, columns = ratios or {}, data.columns.tolist()
    bounds = _bounds(data, ratios)
    implied = _implied(bounds, ratios)
    rays: list[dict[int, Fraction]] = []
    names = []

    def add(ray: dict[int, Fraction], place: int, others: Hashable) -> None:
        own = columns[place]
        rays.append(ray)
        names.append(f"{own} for {others}" if data.is_input[place] else f"{others} for {own}")

    for (a, b), bound in bounds.items():
        add({a: Fraction(1), b: -bound.factor}, a, columns[b])
    for side in ("input", "output") if share else ():
        means = _means(data, side)
        if len(means) > 1:
            _check_shares(data, side, means, share, implied, ratios)
            for j in means:
                ray = {i: ((i == j) - as_fraction(share)) * mean for i, mean in means.items()}
                add(ray, j, f"the other {side}s")
    cells = [[ray.get(i, Fraction(0)) for i in range(len(columns))] for ray in rays]
    return TradeOffs(np.array(cells, object).reshape(-1, len(columns)), names)


def _bounds(data: Measurements, ratios: Ratios) -> _Bounds:
    bounds: _Bounds = {}
    for pair, (low, high) in ratios.items():
        a, b = _places(data, pair)
        factors = {(a, b): as_fraction(low or 0.0), (b, a): 1 / as_fraction(high) if high else 0}
        for places, factor in factors.items():
            if factor > (bounds[places].factor if places in bounds else 0):
                bounds[places] = _Bound(Fraction(factor), (pair,))
    return bounds


def _places(data: Measurements, pair: Pair) -> list[int]:
    columns = data.columns.tolist()
    cannot = f"There can be no weight ratio of {quoted(pair[0])} to {quoted(pair[1])}"
    for name in pair:
        if name not in columns:
            raise DataError(f"{cannot}. {unknown('input or output', name, columns)}")
        if name in data.fixed:
            raise DataError(f"{cannot}, as {quoted(name)} is fixed. Free it, or drop the ratio.")
    a, b = map(columns.index, pair)
    if data.is_input[a] != data.is_input[b]:
        raise DataError(
            f"{cannot}: the first is an {data.role(a)} and the second an {data.role(b)}. Compare "
            "two inputs, or two outputs."
        )
    return [a, b]


def _implied(bounds: _Bounds, ratios: Ratios) -> _Bounds:
    """Return the strongest bound that any chain of ratios gives (Floyd and Warshall's method)."""
    implied, places = dict(bounds), sorted({place for pair in bounds for place in pair})
    for via, a, b in product(places, repeat=3):
        if (first := implied.get((a, via))) and (second := implied.get((via, b))):
            chain = _Bound(first.factor * second.factor, first.causes + second.causes)
            if a == b and chain.factor > 1:
                raise DataError(
                    f"These weight ratios conflict: {_named(chain.causes, ratios)}. No weights "
                    "above 0 meet them all. Widen one, or drop it."
                )
            if a != b and ((a, b) not in implied or chain.factor > implied[a, b].factor):
                implied[a, b] = chain
    return implied


def _named(causes: Sequence[Pair], ratios: Ratios) -> str:
    return joined(
        _ratio_in_words(quoted(a), quoted(b), *bounds)
        for (a, b), bounds in ratios.items()
        if (a, b) in causes
    )


def _means(data: Measurements, side: str) -> dict[int, Fraction]:
    """Return the measured mean of each column on one side that is not fixed, by its place."""
    places = np.flatnonzero((data.is_input == (side == "input")) & ~data.is_fixed)
    measured = data.unedited.values
    negative = places[(np.minimum(measured, data.values)[:, places] < 0).any(axis=0)]
    if negative.size:
        raise DataError(
            f"A minimum share has no meaning for {listed(data.columns[negative])}, where there are "
            "negative values. Use weight ratios instead, or make such columns fixed."
        )
    return {j: as_fraction(math.fsum(measured[:, j])) / len(measured) for j in places.tolist()}


def _check_shares(
    data: Measurements,
    side: str,
    means: dict[int, Fraction],
    share: float,
    implied: _Bounds,
    ratios: Ratios,
) -> None:
    """Give each column the least price that the restrictions allow, and add up the shares."""
    asked, least = f"A minimum share of {percent(share)}", as_fraction(share)
    if least * len(means) > 1:
        raise DataError(
            f"{asked} for each of the {len(means)} {side}s ({listed(data.columns[list(means)])}) "
            f"adds up to {percent(share * len(means))}, which is more than all. It can be at most "
            f"1/{len(means)}, or {math.floor(1e4 / len(means)) / 100:g}%."
        )
    if empty := [j for j, mean in means.items() if not mean]:
        raise DataError(
            f"{asked} is impossible for {listed(data.columns[empty])}, where every value is 0. "
            "Leave such columns out, or make them fixed."
        )
    total = Fraction(0)
    causes: list[Pair] = []
    for j, mean in means.items():
        prices = [(1 / mean, tuple[Pair, ...]())] + [
            (bound.factor / means[b], bound.causes) for (a, b), bound in implied.items() if a == j
        ]
        price, because = max(prices, key=lambda each: each[0])
        total += price * mean
        causes += because
    if least * total > 1:
        needed = math.ceil(10**4 * least * total) / 1e4
        raise DataError(
            f"{asked} conflicts with the weight ratios by which {_named(causes, ratios)}. Together "
            f"they make the {side}s' shares add up to {percent(needed)}. Widen a "
            f"ratio, or lower the share to {math.floor(10**6 / total) / 1e4:g}% or less."
        )
