"""Exercises on reading results: a league chart, a tally of draws, and a choice by σ*."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import permutations, product

import pandas as pd

from ...errors import joined
from ...model import Model
from .plane import Plane, Point, SeededRandom
from .task import Task, written
from .working import SIGMA_MARGIN, thresholds_in_words

DRAWS = 20


def league(plane: Plane, rng: SeededRandom) -> Task | None:
    """Read from a league chart which units could be efficient."""
    model, sigma = Model(plane.model.data, "crs"), rng.integer(1, 4) / 4
    scores, best = model.scores(), model.scores(sigma)
    efficient, incapable = list(scores.index[scores == 1]), list(best.index[best < 1])
    answer = [name for name in plane.points if name not in efficient + incapable]
    is_clear = (model.min_sigma() - sigma).abs().min() > SIGMA_MARGIN
    is_visible = not pd.concat([scores, best]).between(1 - SIGMA_MARGIN, 1, "neither").any()
    if not (answer and incapable and is_clear and is_visible):
        return None
    ranges = {"lowest": model.scores(sigma, "worst"), "measured": scores, "highest": best}
    question = (
        "In this league chart, a dot is a unit's score as measured. Its bar holds every score "
        f"that is possible at σ = {sigma:g}. Which units score below 1 as measured, but could be "
        "efficient?"
    )
    mistakes = [
        (sorted(answer + efficient), "Leave out the units whose dot is at 1 already."),
        (incapable, "Those bars stop short of 1, so those units stay behind whatever the errors."),
    ]
    hints = [
        "A unit is efficient at a score of 1.",
        "Look for a dot left of 1 whose bar touches 1.",
    ]
    solution = [
        f"The dot is at 1 already for {joined(efficient)}. The bar stops short of 1 for "
        f"{joined(incapable)}.",
        f"That leaves {joined(answer)}.",
    ]
    table = pd.DataFrame(ranges).round(9).round(2)
    return Task(model, answer[0], question, answer, mistakes, hints, solution, sigma, ranges=table)


def _is_efficient(points: dict[str, Point], unit: str) -> bool:
    """Say whether no unit, and no mix of two, makes a unit's output from less input."""
    x, y = points[unit]
    others = [point for name, point in points.items() if name != unit]
    return not any(
        by >= y and (bx < x or (ay < y and (ax - x) * (by - ay) + (y - ay) * (bx - ax) < 0))
        for (ax, ay), (bx, by) in product(others, repeat=2)
    )


def _efficient_counts(plane: Plane, quarters: int, rng: SeededRandom) -> Counter[str]:
    """Count each unit's efficient draws at σ = `quarters` / 4. The values are in hundredths."""
    tally: Counter[str] = Counter()
    for _ in range(DRAWS):
        drawn = {}
        for name, point in plane.points.items():
            x, y = (100 * value + rng.integer(-25 * quarters, 25 * quarters) for value in point)
            drawn[name] = x, y
        tally.update(name for name in drawn if _is_efficient(drawn, name))
    return tally


def likely(plane: Plane, rng: SeededRandom) -> Task | None:
    """Tell what is possible from what random draws have shown."""
    model, quarters = plane.model, rng.integer(2, 6)
    sigma, thresholds = quarters / 4, model.min_sigma() + model.stability()
    if (thresholds - sigma).abs().min() < SIGMA_MARGIN:
        return None
    tally, undecided = (
        _efficient_counts(plane, quarters, rng),
        list(thresholds.index[thresholds < sigma]),
    )
    agreed = [name for name in plane.points if tally[name] in (0, DRAWS)]
    answer = [name for name in undecided if name in agreed]
    sure = [name for name in agreed if name not in answer]
    varied = [name for name in undecided if name not in answer]
    if not (answer and sure and varied):
        return None
    question = (
        f"In {DRAWS} random draws at σ = {sigma:g}, the units were efficient this often: "
        f"{joined(f'{name} {tally[name]}' for name in plane.points)}. "
        f"{thresholds_in_words(plane, thresholds)} Which units had the same rating in every draw, "
        "although the other rating is possible?"
    )
    mistakes = [
        (agreed, "All those had one rating throughout. But for some, no other is possible."),
        (undecided, "Those are all undecided. But for some, the draws showed both ratings."),
        (varied, "For those, the draws showed both ratings. Look at the counts of 0 and 20."),
    ]
    hints = [
        f"First take the units that were efficient in none of the draws, or in all {DRAWS}.",
        f"The other rating is possible if σ = {sigma:g} is past the unit's stability, or its σ*.",
    ]
    solution = [
        f"Every draw agreed on {joined(agreed)}. For {joined(sure)} that had to be so, as σ is "
        "below the threshold.",
        f"For {joined(answer)}, σ is past it: the other rating is possible, but not likely.",
    ]
    return Task(model, answer[0], question, answer, mistakes, hints, solution, sigma)


def _placements(plane: Plane, is_misleading: bool) -> Iterator[tuple[Point, Point]]:
    """Yield places for two inefficient units, of which the second has the clearly larger σ*.

    It scores better all the same if `is_misleading`. That is too rare to wait for in random planes.
    """
    (left, bottom), (right, top) = (plane.points[plane.corners[end]] for end in (0, -1))
    rated = {}
    for place in product(range(left + 2, right + 2), range(bottom, top)):
        own = replace(plane, points=plane.points | {plane.unit: place})
        if min(map(own.height, own.facets)) >= Fraction(1, 2) and own.meets_a_facet_first:
            rated[place] = own.sigma_to(own.first), own.score
    for (easier, (small, first)), (harder, (large, second)) in permutations(rated.items(), 2):
        lead = second - first if is_misleading else first - second
        if large - small >= Fraction(1, 10) and Fraction(1, 30) <= lead <= Fraction(1, 10):
            yield easier, harder


def priority(plane: Plane, rng: SeededRandom) -> Task | None:
    """Choose, by σ* and not by score, the unit whose rating is hardest to blame on the data."""
    pairs = [list(_placements(plane, is_misleading)) for is_misleading in (False, True)]
    if not all(pairs):
        return None
    places = pairs[rng.integer(0, 1)]
    names = plane.inefficient
    easier, harder = names[:: (1, -1)[rng.integer(0, 1)]]
    moved = zip((easier, harder), places[rng.integer(0, len(places) - 1)], strict=True)
    plane = replace(plane, points=plane.points | dict(moved))
    model, own = plane.model, {name: plane.about(name) for name in names}
    rated = joined(f"{name} scores {float(each.score):.2f}" for name, each in own.items())
    question = (
        f"{rated}. There is time to improve only one of them. Choose the one whose low score is "
        "harder to blame on errors in the data."
    )
    why = "Its σ* is the smaller one, so a smaller error would excuse it. The score does not tell."
    hints = [
        "Choose the unit with the larger σ*.",
        "Each slides up and left, along y = −x + c. Which has further to go to the frontier?",
        "If a facet has the slope g and passes h above a unit, they meet at σ = h / (2 + 2g).",
    ]
    solution = [
        f"{name} meets the facet {''.join(each.first)}, with g = {each.slope(each.first)} and "
        f"h = {each.height(each.first)}. So its σ* is {written(each.sigma_to(each.first))}."
        for name, each in own.items()
    ] + [f"{harder} needs the larger error, so choose {harder}."]
    answer = [str(model.min_sigma().idxmax())]
    return Task(model, harder, question, answer, [([easier], why)], hints, solution)
