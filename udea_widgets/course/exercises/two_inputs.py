"""Exercises with two inputs, and the same output for all."""

from fractions import Fraction
from typing import Any

import pandas as pd

from ...data.dataset import Dataset
from ...errors import joined
from ...model import Model
from .plane import Plane, Point, SeededRandom, synthetic
from .task import Task, written
from .working import INVERTED, are_distinct

SETTING = "Each unit makes the same output y from two inputs, x1 and x2."


def _inputs(plane: Plane) -> dict[str, Point]:
    """Return the plane upside down, which makes its frontier an isoquant."""
    top = plane.points[plane.corners[-1]][1] + 2
    return {name: (x, top - y) for name, (x, y) in plane.points.items()}


def _model(points: dict[str, Point], ratios: Any = None) -> Model:
    frame = pd.DataFrame(points, ["x1", "x2"]).T.assign(y=1)
    data = synthetic(Dataset(frame, ["x1", "x2"], "y", widths="percent"))
    return Model(data, "crs", weight_ratios=ratios)


def isoquant(plane: Plane, rng: SeededRandom) -> Task | None:
    """Work out a unit's score from two inputs, along its ray from the origin."""
    points, unit = _inputs(plane), plane.unit
    (a, b), lines = points[unit], {}
    for facet in plane.facets:
        (x1, y1), (x2, y2) = (points[name] for name in facet)
        p, q = Fraction(y1 - y2, x2 - x1).as_integer_ratio()
        lines[facet] = p, q, p * x1 + q * y1
    scores = {facet: Fraction(level, p * a + q * b) for facet, (p, q, level) in lines.items()}
    facet = max(scores, key=scores.__getitem__)
    exact, (p, q, level) = scores[facet], lines[facet]
    mistakes = [
        (plane.score, "You went left, which shrinks x1 alone. Shrink both: go towards the origin."),
        (1 / exact, INVERTED),
        (1 - exact, "That is the share of the inputs that could be saved. The score is the rest."),
    ]
    is_between = points[facet[0]][0] < exact * a < points[facet[1]][0]
    if not (is_between and are_distinct(exact, mistakes)):
        return None
    equation = f"{p}·x1 + {q}·x2"
    hints = [
        f"The frontier joins the units nearest the origin. Go from {unit} towards (0, 0).",
        f"You meet the frontier between {joined(facet)}. Along that piece, {equation} = {level}.",
        f"What is {equation} for {unit}? What share of that is {level}?",
    ]
    solution = [
        f"The ray from {unit} to the origin meets the frontier between {joined(facet)}. Both of "
        f"those have {equation} = {level}.",
        f"{unit} has {p}·{a} + {q}·{b} = {p * a + q * b}. Shrinking both inputs by one share "
        f"shrinks that sum by the same share, so it scores {written(exact)}.",
    ]
    question = f"{SETTING} What is the score of {unit}: the share of both inputs that it needs?"
    model = _model(points)
    return Task(model, unit, question, float(model.scores()[unit]), mistakes, hints, solution)


def weights(plane: Plane, rng: SeededRandom) -> Task | None:
    """Work out an efficient unit's score once the weights of its two inputs are set."""
    points, unit, rate = _inputs(plane), plane.corners[-rng.integer(0, 1)], rng.integer(1, 3)

    def score(first: int, second: int) -> tuple[Fraction, dict[str, int]]:
        totals = {name: first * a + second * b for name, (a, b) in points.items()}
        return Fraction(min(totals.values()), totals[unit]), totals

    exact, totals = score(rate, 1)
    mistakes = [
        (Fraction(1), "That is its score when it may choose its own weights. Here they are set."),
        (1 / exact, INVERTED),
    ]
    if rate > 1:
        mistakes.append((score(1, rate)[0], "You gave the larger weight to x2. It belongs to x1."))
    if not are_distinct(exact, mistakes):
        return None
    best = min(totals, key=totals.__getitem__)
    formula = f"{rate} × x1 + x2" if rate > 1 else "x1 + x2"
    hints = [
        f"Work out {formula} for each unit.",
        f"Which unit has the least total? Divide that by the total of {unit}.",
    ]
    solution = [
        f"The totals {formula} are: {joined(f'{n} {t}' for n, t in totals.items())}.",
        f"{best} needs only {totals[best]} where {unit} uses {totals[unit]}, so {unit} scores "
        f"{written(exact)}.",
    ]
    question = (
        f"{SETTING} {unit} is efficient if it may choose its own weights. Now the weights are set: "
        f"a unit's total input is {formula}. What is the score of {unit}?"
    )
    model = _model(points, {("x1", "x2"): (rate, rate)})
    return Task(model, unit, question, float(model.scores()[unit]), mistakes, hints, solution)
