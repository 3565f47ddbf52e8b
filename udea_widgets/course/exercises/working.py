"""What the kinds share: the checks of a problem, and the words for steps and mistakes."""

from fractions import Fraction
from itertools import combinations

import pandas as pd

from ...errors import joined
from .plane import Facet, Plane
from .task import written

ONLY_THE_UNIT = (
    "You moved only the unit. The others are uncertain too, so the frontier moves as well."
)
NOMINAL_FACET = (
    "You used the facet of the unit's measured peers. On the move, it faces another one."
)
INVERTED = "You inverted the score. It is the input needed over the input used, so at most 1."
MOVES = "In its best case {0} moves to (x − σ, y + σ), and every other unit to (x + σ, y − σ)."

SIGMA_MARGIN = 0.03141
"""No threshold is this far from a σ to within rounding, so every machine decides alike."""


def are_distinct(answer: Fraction, mistakes: list[tuple[Fraction, str]], *more: Fraction) -> bool:
    """Say whether the answer and the wrong answers differ enough to be told apart."""
    values = [answer, *(wrong for wrong, _ in mistakes), *more]
    return all(abs(a - b) >= Fraction(1, 50) for a, b in combinations(values, 2))


def thresholds_in_words(plane: Plane, thresholds: pd.Series) -> str:
    efficient, others = (
        joined(f"{name} {round(thresholds[name], 9):.2f}" for name in sorted(names))
        for names in (plane.corners, plane.inefficient)
    )
    return f"The efficient units' stabilities are: {efficient}. The others' σ* are: {others}."


def input_needed(
    plane: Plane, facet: Facet, output: Fraction | int, sigma: Fraction | int = 0
) -> str:
    """Return the working for the input that a facet, moved by σ, needs for an output."""
    (ax, ay), (bx, by) = (plane.points[name] for name in facet)
    ends = {facet[0]: (ax + sigma, ay - sigma), facet[1]: (bx + sigma, by - sigma)}
    return (
        f"An output of {written(output)} lies between {written(ends).replace('), ', ') and ')}. "
        f"There the frontier needs an input of {written(ax + sigma)} + ({written(output)} − "
        f"{written(ay - sigma)}) × {bx - ax}/{by - ay} = "
        f"{written(plane.input_at(facet, output + sigma) + sigma)}."
    )
