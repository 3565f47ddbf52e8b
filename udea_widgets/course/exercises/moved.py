"""Exercises on the units as they stand at a given σ."""

from fractions import Fraction

import numpy as np

from ...errors import joined
from ...model.model import analysis_of
from .plane import Plane, SeededRandom
from .task import Task, written
from .working import (
    INVERTED,
    MOVES,
    NOMINAL_FACET,
    ONLY_THE_UNIT,
    are_distinct,
    input_needed,
    model_of,
)


def move(plane: Plane, rng: SeededRandom) -> Task | None:
    """Place the moved units at a given σ."""
    model, unit, sigma = model_of(plane), plane.unit, rng.integer(1, 2)
    start = {name: plane.points[name] for name in sorted([unit, *plane.nominal])}
    analysis, answer = analysis_of(model), {}
    for name in start:
        rows = np.array([analysis.data.position(name)])
        answer[name] = tuple(analysis.moved(rows, sigma if name == unit else -sigma)[0].tolist())

    def moved(own: int, others: int) -> dict[str, tuple[int, int]]:
        steps = {name: sigma * (own if name == unit else others) for name in start}
        return {name: (x - steps[name], y + steps[name]) for name, (x, y) in start.items()}

    mistakes = [
        (moved(1, 0), ONLY_THE_UNIT),
        (moved(1, 1), "You favoured them all. It suits the unit best if the others get worse."),
        (moved(-1, 1), "That is the unit's worst case. Turn each move round."),
    ]
    hints = [
        f"{unit} would like to use less and make more. What would it like of the others?",
        MOVES.format(unit),
    ]
    solution = [MOVES.format(unit), f"With σ = {sigma}, {written(start)} become {written(answer)}."]
    question = (
        f"Each value may be off by σ = {sigma}. Where are {joined(start)} in the case that is "
        f"best for {unit}?"
    )
    return Task(
        model.data, unit, question, "places", answer, mistakes, hints, solution, sigma, start=start
    )


def robust_score(plane: Plane, rng: SeededRandom) -> Task | None:
    """Work out a unit's best score at a given σ."""
    unit, (x, y), sigma = plane.unit, plane.points[plane.unit], Fraction(rng.integer(1, 2), 2)
    facet, alone = plane.facet_at(y + 2 * sigma), plane.facet_at(y + sigma)
    if not facet or not alone or sigma >= plane.sigma_to(plane.first):
        return None
    exact = (plane.input_at(facet, y + 2 * sigma) + sigma) / (x - sigma)
    mistakes = [
        (plane.input_at(alone, y + sigma) / (x - sigma), ONLY_THE_UNIT),
        (1 / exact, INVERTED),
        (
            plane.score,
            "That is the score as measured. Move the units first.",
        ),
    ]
    if facet != plane.nominal:
        mistakes.append(
            ((plane.input_at(plane.nominal, y + 2 * sigma) + sigma) / (x - sigma), NOMINAL_FACET)
        )
    if not are_distinct(exact, *(wrong for wrong, _ in mistakes)):
        return None
    model, place = model_of(plane), {unit: (x - sigma, y + sigma)}
    hints = [
        MOVES.format(unit),
        f"From {written(place)}, go left until you meet the moved frontier.",
        f"You meet it between {joined(facet)}. Divide x there by the moved input of {unit}.",
    ]
    solution = [
        f"{MOVES.format(unit)} That gives {written(place)}.",
        input_needed(plane, facet, y + sigma, sigma),
        f"{unit} now uses {written(x - sigma)}, so it scores {written(exact)}.",
    ]
    question = f"Each value may be off by σ = {written(sigma)}. What is the best score of {unit}?"
    answer = float(model.scores(float(sigma))[unit])
    return Task(
        model.data, unit, question, "number", answer, list(mistakes), hints, solution, float(sigma)
    )
