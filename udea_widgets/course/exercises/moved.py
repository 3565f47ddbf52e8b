"""Exercises on the units as they stand at a given σ."""

from fractions import Fraction

import pandas as pd

from ...errors import joined
from ...model import Model
from .plane import Plane, SeededRandom
from .task import Task, written
from .working import INVERTED, MOVES, NOMINAL_FACET, ONLY_THE_UNIT, are_distinct, input_needed


def move(plane: Plane, rng: SeededRandom) -> Task | None:
    """Place the moved units at a given σ."""
    model, unit, sigma = plane.model, plane.unit, rng.integer(1, 2)
    start = {name: plane.points[name] for name in sorted([unit, *plane.nominal])}

    def moved(own: int, others: int) -> dict[str, tuple[int, int]]:
        steps = {name: sigma * (own if name == unit else others) for name in start}
        return {name: (x - steps[name], y + steps[name]) for name, (x, y) in start.items()}

    answer = {name: (float(x), float(y)) for name, (x, y) in moved(1, -1).items()}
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
    return Task(model, unit, question, answer, mistakes, hints, solution, sigma, start=start)


def robust_score(plane: Plane, rng: SeededRandom) -> Task | None:
    """Work out a unit's best score at a given σ."""
    unit, (x, y), sigma = plane.unit, plane.points[plane.unit], Fraction(rng.integer(1, 2), 2)
    facet, alone = plane.facet_at(y + 2 * sigma), plane.facet_at(y + sigma)
    if not facet or not alone or sigma >= plane.sigma_to(plane.first):
        return None
    exact, nominal = (
        (plane.input_at(each, y + 2 * sigma) + sigma) / (x - sigma)
        for each in (facet, plane.nominal)
    )
    mistakes = [
        (plane.input_at(alone, y + sigma) / (x - sigma), ONLY_THE_UNIT),
        (1 / exact, INVERTED),
        (plane.score, "That is the score as measured. Move the units first."),
    ]
    if facet != plane.nominal:
        mistakes.append((nominal, NOMINAL_FACET))
    if not are_distinct(exact, mistakes):
        return None
    model, place = plane.model, {unit: (x - sigma, y + sigma)}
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
    return Task(model, unit, question, answer, mistakes, hints, solution, float(sigma))


def error_bars(plane: Plane, rng: SeededRandom) -> Task | None:
    """Work out a unit's best score when only its own figures have error bars."""
    unit, (x, y) = plane.unit, plane.points[plane.unit]
    across, up = Fraction(rng.integer(1, 3), 2), Fraction(rng.integer(1, 3), 2)
    facet, further = plane.facet_at(y + up), plane.facet_at(y + 2 * up)
    if not facet or not further:
        return None
    exact = plane.input_at(facet, y + up) / (x - across)
    all_moved = "You moved the others too. Here their figures are exact, so the frontier stays."
    mistakes = [
        ((plane.input_at(further, y + 2 * up) + across) / (x - across), all_moved),
        (1 / exact, INVERTED),
        (plane.score, "That is the score as measured. Move the unit first."),
    ]
    if exact >= 1 or not are_distinct(exact, mistakes):
        return None
    widths = pd.DataFrame(0.0, list(plane.points), ["x", "y"])
    widths.loc[unit] = float(across), float(up)
    model, place = (
        Model(plane.model.data.replace(widths=widths)),
        written({unit: (x - across, y + up)}),
    )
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
    return Task(model, unit, question, answer, mistakes, hints, solution, 1.0)
