"""Exercises in which some figures are rougher than others."""

from fractions import Fraction

import pandas as pd

from ...errors import joined
from .plane import Plane, SeededRandom
from .task import Task, written
from .working import INVERTED, ONLY_THE_UNIT, are_distinct, input_needed, model_of


def error_bars(plane: Plane, rng: SeededRandom) -> Task | None:
    """Work out a unit's best score when only its own figures have error bars."""
    unit, (x, y) = plane.unit, plane.points[plane.unit]
    across, up = Fraction(rng.integer(1, 3), 2), Fraction(rng.integer(1, 3), 2)
    facet, further = plane.facet_at(y + up), plane.facet_at(y + 2 * up)
    if not facet or not further:
        return None
    exact = plane.input_at(facet, y + up) / (x - across)
    mistakes = [
        (
            (plane.input_at(further, y + 2 * up) + across) / (x - across),
            "You moved the others too. Here their figures are exact, so the frontier stays.",
        ),
        (1 / exact, INVERTED),
        (plane.score, "That is the score as measured. Move the unit first."),
    ]
    if exact >= 1 or not are_distinct(exact, *(wrong for wrong, _ in mistakes)):
        return None
    widths = pd.DataFrame(0.0, list(plane.points), ["x", "y"])
    widths.loc[unit] = float(across), float(up)
    model, place = model_of(plane, widths), written({unit: (x - across, y + up)})
    question = (
        f"{unit} reports x = {x} ± {written(across)} and y = {y} ± {written(up)}. All other "
        f"figures are exact. What is the best score of {unit} within those errors?"
    )
    hints = [
        f"At its best, {unit} has the least x and the most y that its error bars allow.",
        f"From {place}, go left. You meet the frontier between {joined(facet)}.",
    ]
    solution = [
        f"Only {unit} moves, to the best corner of its box: {place}.",
        input_needed(plane, facet, y + up),
        f"{unit} now uses {written(x - across)}, so it scores {written(exact)}.",
    ]
    answer = float(model.scores(1)[unit])
    return Task(model.data, unit, question, "number", answer, list(mistakes), hints, solution, 1.0)


def one_column(plane: Plane, rng: SeededRandom) -> Task | None:
    """Work out σ* when only the outputs may be wrong."""
    unit, (x, y) = plane.unit, plane.points[plane.unit]
    above = [f for f in plane.facets if plane.points[f[0]][0] < x < plane.points[f[1]][0]]
    if not above:
        return None
    gap, both = plane.height(above[0]), plane.sigma_to(plane.first)
    exact, lowest = gap / 2, plane.points[above[0][0]][1]
    if exact >= min(lowest, 3) or not are_distinct(exact, gap, both):
        return None
    model = model_of(plane, {"y": 1.0})
    mistakes = [
        (gap, ONLY_THE_UNIT),
        (both, "That is σ* if the inputs may be wrong too. Here they are exact."),
    ]
    question = (
        "Every input x is exact, and every output y may be off by σ. What is the least σ at which "
        f"{unit} can be efficient?"
    )
    hints = [
        f"{unit} moves straight up by σ, and every other unit straight down by σ.",
        f"How far above {unit} is the frontier, between {joined(above[0])}?",
    ]
    solution = [
        f"At x = {x}, the frontier between {joined(above[0])} has y = {written(y + gap)}. That is "
        f"{written(gap)} above {unit}.",
        f"{unit} rises by σ and the frontier falls by σ, so they meet at half of that: "
        f"{written(exact)}.",
    ]
    answer = float(model.min_sigma()[unit])
    return Task(model.data, unit, question, "number", answer, list(mistakes), hints, solution)
