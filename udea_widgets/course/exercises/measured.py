"""Exercises on the data as measured."""

from fractions import Fraction

from ...errors import joined
from .plane import Plane, SeededRandom
from .task import Task, written
from .working import INVERTED, are_distinct, input_needed


def efficient(plane: Plane, rng: SeededRandom) -> Task | None:
    """Pick the efficient units in the plot."""
    model, points = plane.model, plane.points
    answer = list(model.scores().loc[lambda scores: scores == 1].index)
    undominated = [
        name
        for name, (x, y) in points.items()
        if not any(u <= x and v >= y and (u, v) != (x, y) for u, v in points.values())
    ]
    best_ratio = max(points, key=lambda name: Fraction(points[name][1], points[name][0]))
    by_ratio = "That unit has the best ratio y/x. Smaller and larger ones can be efficient too."
    mistakes = [
        ([best_ratio], by_ratio),
        (plane.corners[1:], "You left out the unit with the least input. Nothing can match it."),
        (plane.corners[:-1], "You left out the unit with the most output. Nothing can match it."),
    ]
    if undominated != answer:
        mistakes.append((undominated, "No single unit beats one of those, but a mix of two does."))
    hints = [
        "Good units lie up and to the left: much output y from little input x.",
        "Stretch a string over the units, from the leftmost to the highest. Which does it touch?",
    ]
    solution = [
        f"The frontier joins {joined(plane.corners)}, with the falling slopes "
        f"{joined(map(plane.slope, plane.facets))}.",
        "The other two units lie below it, so a mix of its corners beats each of them.",
    ]
    question = "Each unit turns an input x into an output y. Which units are efficient?"
    return Task(model, plane.unit, question, answer, mistakes, hints, solution)


def score(plane: Plane, rng: SeededRandom) -> Task | None:
    """Work out a unit's score."""
    unit, (x, y) = plane.unit, plane.points[plane.unit]
    exact = plane.score
    upward = y / (y + min(map(plane.height, plane.facets)))
    mistakes = [
        (1 / exact, INVERTED),
        (1 - exact, "That is the share of the input that could be saved. The score is the rest."),
        (upward, "You went up to the frontier. This score keeps the output, and goes left."),
    ]
    if not are_distinct(exact, mistakes) or x > plane.points[plane.corners[-1]][0]:
        return None
    hints = [
        f"Go left from {unit} until you meet the frontier.",
        f"You meet it between {joined(plane.nominal)}. What is x there?",
        f"Divide that x by the input of {unit}.",
    ]
    solution = [
        input_needed(plane, plane.nominal, y),
        f"{unit} uses {x}, so it scores {written(exact)}.",
    ]
    question = f"What is the score of {unit}: the share of its input x that its output y needs?"
    answer = float(plane.model.scores()[unit])
    return Task(plane.model, unit, question, answer, mistakes, hints, solution)


def peers(plane: Plane, rng: SeededRandom) -> Task | None:
    """Name the two units whose mix a unit is compared with."""
    unit, (x, y) = plane.unit, plane.points[plane.unit]
    above = plane.facet_at(x, axis=0)
    if not above or above == plane.nominal:
        return None
    answer = sorted(plane.model.peers().loc[lambda table: table["unit"] == unit, "peer"])
    mistakes = [
        (list(above), "Those lie above the unit. Its score keeps the output, and goes left.")
    ]
    hints = [
        "First find the frontier: it joins the efficient units.",
        f"Go left from {unit} until you meet it. The peers are the ends of that piece.",
    ]
    solution = [input_needed(plane, plane.nominal, y), f"So the peers are {joined(plane.nominal)}."]
    question = f"{unit} could make its output y with less input x. Which units are its peers?"
    return Task(plane.model, unit, question, answer, mistakes, hints, solution)
