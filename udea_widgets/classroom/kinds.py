"""The kinds of exercise. The engine gives each answer, and `Plane` the working and the mistakes.

A kind returns None for a plane on which its question would be dull or arguable.
"""

from collections.abc import Callable
from fractions import Fraction
from itertools import combinations

import pandas as pd

from ..data.dataset import Dataset, as_dataset, measurements_of
from ..data.measurements import Origin
from ..errors import joined, one_of
from ..model import Model
from ..model.model import analysis_of
from .marking import Problem, written
from .plane import Dice, Facet, Plane, planes, seed_text

ONLY_THE_UNIT = (
    "You moved only the unit. The others are uncertain too, so the frontier moves as well."
)
NOMINAL_FACET = (
    "You used the facet of the unit's measured peers. On the move, it faces another one."
)
INVERTED = "You inverted the score. It is the input needed over the input used, so at most 1."
MOVES = "In its best case {0} moves to (x − σ, y + σ), and every other unit to (x + σ, y − σ)."
BANDS = (
    "No unit's x + y changes as it moves. Between which two corners' x + y does that of {0} lie?"
)


def _model(plane: Plane) -> Model:
    data = Dataset(pd.DataFrame(plane.points, ["x", "y"]).T, "x", "y", widths=1.0)
    data = as_dataset(measurements_of(data).with_origin(Origin("Synthetic exercise")))
    return Model(data)


def _distinct(*values: Fraction) -> bool:
    return all(abs(a - b) >= Fraction(1, 50) for a, b in combinations(values, 2))


def _name(facet: Facet) -> str:
    return "".join(facet)


def _needed(plane: Plane, facet: Facet, output: Fraction | int, sigma: Fraction | int = 0) -> str:
    """Return the working for the input that a facet, moved by σ, needs for an output."""
    (ax, ay), (bx, by) = (plane.points[name] for name in facet)
    ends = {facet[0]: (ax + sigma, ay - sigma), facet[1]: (bx + sigma, by - sigma)}
    return (
        f"An output of {written(output)} lies between {written(ends).replace('), ', ') and ')}. "
        f"There the frontier needs an input of {written(ax + sigma)} + ({written(output)} − "
        f"{written(ay - sigma)}) × {bx - ax}/{by - ay} = "
        f"{written(plane.input_at(facet, output + sigma) + sigma)}."
    )


def _sections(plane: Plane) -> str:
    sums = joined(f"{name} {sum(plane.points[name])}" for name in plane.corners)
    return (
        f"Moving keeps x + y. At the corners it is: {sums}. For {plane.unit} it is "
        f"{sum(plane.points[plane.unit])}, so {plane.unit} meets the facet {_name(plane.first)}."
    )


def _crossing(plane: Plane) -> list[str]:
    facet, unit = plane.first, plane.unit
    (x, y), (ax, ay), g = plane.points[unit], plane.points[facet[0]], plane.slope(facet)
    return [
        _sections(plane),
        f"That facet has the slope g = {g}, and passes {g} × ({x} − {ax}) − ({y} − {ay}) = "
        f"{plane.height(facet)} above {unit}.",
        f"Each 1 of σ closes that gap by 1 + g for the move of {unit}, and by as much again for "
        f"the frontier's: by {2 * (1 + g)} in all.",
        f"So σ* = ({plane.height(facet)}) ÷ ({2 * (1 + g)}) = {written(plane.sigma_to(facet))}.",
    ]


def _crossing_hints(unit: str) -> list[str]:
    return [
        MOVES.format(unit),
        BANDS.format(unit),
        f"If that facet has the slope g and passes h above {unit}, they meet at σ = h / (2 + 2g).",
    ]


def efficient(plane: Plane, dice: Dice) -> Problem | None:
    """Pick the efficient units in the plot."""
    model, points = _model(plane), plane.points
    answer = list(model.scores().loc[lambda scores: scores == 1].index)
    unbeaten = [
        name
        for name, (x, y) in points.items()
        if not any(u <= x and v >= y and (u, v) != (x, y) for u, v in points.values())
    ]
    best_ratio = max(points, key=lambda name: Fraction(points[name][1], points[name][0]))
    mistakes = [
        (
            [best_ratio],
            "That unit has the best ratio y/x. Smaller and larger ones can be efficient too.",
        ),
        (plane.corners[1:], "You left out the unit with the least input. Nothing can match it."),
        (plane.corners[:-1], "You left out the unit with the most output. Nothing can match it."),
        *[(unbeaten, "No single unit beats one of those, but a mix of two does.")]
        * (unbeaten != plane.corners),
    ]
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
    return Problem(model.data, plane.unit, question, "names", answer, mistakes, hints, solution)


def score(plane: Plane, dice: Dice) -> Problem | None:
    """Work out a unit's score."""
    unit, (x, y) = plane.unit, plane.points[plane.unit]
    exact = plane.input_at(plane.nominal, y) / x
    upward = y / (y + min(map(plane.height, plane.facets)))
    if not _distinct(exact, 1 / exact, 1 - exact, upward) or x > plane.points[plane.corners[-1]][0]:
        return None
    model = _model(plane)
    mistakes = [
        (1 / exact, INVERTED),
        (1 - exact, "That is the share of the input that could be saved. The score is the rest."),
        (upward, "You went up to the frontier. This score keeps the output, and goes left."),
    ]
    hints = [
        f"Go left from {unit} until you meet the frontier.",
        f"You meet it between {joined(plane.nominal)}. What is x there?",
        f"Divide that x by the input of {unit}.",
    ]
    solution = [
        _needed(plane, plane.nominal, y),
        f"{unit} uses {x}, so it scores {written(exact)}.",
    ]
    question = f"What is the score of {unit}: the share of its input x that its output y needs?"
    answer = float(model.scores()[unit])
    return Problem(model.data, unit, question, "number", answer, list(mistakes), hints, solution)


def peers(plane: Plane, dice: Dice) -> Problem | None:
    """Name the two units whose mix a unit is compared with."""
    unit, (x, y) = plane.unit, plane.points[plane.unit]
    above = [f for f in plane.facets if plane.points[f[0]][0] < x < plane.points[f[1]][0]]
    if not above or above[0] == plane.nominal:
        return None
    model = _model(plane)
    answer = sorted(model.peers().loc[lambda table: table["unit"] == unit, "peer"])
    mistakes = [
        (list(above[0]), "Those lie above the unit. Its score keeps the output, and goes left.")
    ]
    hints = [
        "First find the frontier: it joins the efficient units.",
        f"Go left from {unit} until you meet it. The peers are the ends of that piece.",
    ]
    solution = [_needed(plane, plane.nominal, y), f"So the peers are {joined(plane.nominal)}."]
    question = f"{unit} could make its output y with less input x. Which units are its peers?"
    return Problem(model.data, unit, question, "names", answer, mistakes, hints, solution)


def move(plane: Plane, dice: Dice) -> Problem | None:
    """Place the moved units at a given σ."""
    model, unit, sigma = _model(plane), plane.unit, dice.roll(1, 2)
    start = {name: plane.points[name] for name in sorted([unit, *plane.nominal])}
    box, answer = analysis_of(model).problem.box, {}
    for name in start:
        tracks = box.favoured if name == unit else box.adverse
        answer[name] = tuple(
            (tracks.at(sigma)[measurements_of(model.data).position(name)] * box.sign).tolist()
        )

    def moved(own: int, others: int) -> dict[str, tuple[int, int]]:
        steps = {name: sigma * (own if name == unit else others) for name in start}
        return {name: (x - steps[name], y + steps[name]) for name, (x, y) in start.items()}

    mistakes = [
        (moved(1, 0), ONLY_THE_UNIT),
        (moved(1, 1), f"You favoured them all. It suits {unit} best if the others get worse."),
        (moved(-1, 1), f"That is the worst case for {unit}. Turn each move round."),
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
    return Problem(
        model.data, unit, question, "places", answer, mistakes, hints, solution, sigma, start=start
    )


def robust_score(plane: Plane, dice: Dice) -> Problem | None:
    """Work out a unit's best score at a given σ."""
    unit, (x, y), sigma = plane.unit, plane.points[plane.unit], Fraction(dice.roll(1, 2), 2)
    facet, alone = plane.facet_at(y + 2 * sigma), plane.facet_at(y + sigma)
    if not facet or not alone or sigma >= plane.sigma_to(plane.first):
        return None
    exact = (plane.input_at(facet, y + 2 * sigma) + sigma) / (x - sigma)
    mistakes = [
        (plane.input_at(alone, y + sigma) / (x - sigma), ONLY_THE_UNIT),
        (1 / exact, INVERTED),
        (
            plane.input_at(plane.nominal, y) / x,
            "That is the score as measured. Move the units first.",
        ),
    ]
    if facet != plane.nominal:
        mistakes.append(
            ((plane.input_at(plane.nominal, y + 2 * sigma) + sigma) / (x - sigma), NOMINAL_FACET)
        )
    if not _distinct(exact, *(wrong for wrong, _ in mistakes)):
        return None
    model, place = _model(plane), {unit: (x - sigma, y + sigma)}
    hints = [
        MOVES.format(unit),
        f"From {written(place)}, go left until you meet the moved frontier.",
        f"You meet it between {joined(facet)}. Divide x there by the moved input of {unit}.",
    ]
    solution = [
        f"{MOVES.format(unit)} That gives {written(place)}.",
        _needed(plane, facet, y + sigma, sigma),
        f"{unit} now uses {written(x - sigma)}, so it scores {written(exact)}.",
    ]
    question = f"Each value may be off by σ = {written(sigma)}. What is the best score of {unit}?"
    answer = float(model.scores(float(sigma))[unit])
    return Problem(
        model.data, unit, question, "number", answer, list(mistakes), hints, solution, float(sigma)
    )


def facet(plane: Plane, dice: Dice) -> Problem | None:
    """Say which facet a unit reaches first."""
    if plane.first == plane.nominal:
        return None
    model, unit = _model(plane), plane.unit
    table = model.facets(unit)
    answer = sorted(table.loc[table["sigma"].idxmin(), "units"])
    question = (
        f"As σ grows, {unit} and the frontier move towards each other. On which facet does {unit} "
        "become efficient? Name its two ends."
    )
    mistakes = [(list(plane.nominal), NOMINAL_FACET)]
    hints = _crossing_hints(unit)[:2]
    return Problem(model.data, unit, question, "names", answer, mistakes, hints, [_sections(plane)])


def min_sigma(plane: Plane, dice: Dice) -> Problem | None:
    """Work out σ*, the least σ at which a unit can be efficient."""
    exact, nominal = plane.sigma_to(plane.first), plane.sigma_to(plane.nominal)
    if not _distinct(exact, 2 * exact, nominal):
        return None
    model, unit = _model(plane), plane.unit
    question = (
        f"Each value may be off by σ. What is σ*, the least σ at which {unit} can be efficient?"
    )
    answer = float(model.min_sigma()[unit])
    mistakes = [(2 * exact, ONLY_THE_UNIT), (nominal, NOMINAL_FACET)]
    return Problem(
        model.data,
        unit,
        question,
        "number",
        answer,
        list(mistakes),
        _crossing_hints(unit),
        _crossing(plane),
    )


def capable(plane: Plane, dice: Dice) -> Problem | None:
    """Say whether a unit can be efficient within a cap."""
    exact, cap = plane.sigma_to(plane.first), Fraction(dice.roll(1, 10), 4)
    if not (
        exact * Fraction(6, 10) < cap < exact * Fraction(14, 10)
        and abs(cap - exact) >= Fraction(1, 20)
    ):
        return None
    model, unit = _model(plane), plane.unit
    answer = str(model.summary(float(cap)).loc[unit, "verdict"])
    mistake = (
        "capable",
        "Did you move each value by the box's whole width? It moves by σ, not 2σ.",
    )
    if cap > exact:
        mistake = (
            "incapable",
            "Did you move only the unit? The frontier moves too, which halves σ*.",
        )
    question = (
        f"No value is off by more than the cap, {written(cap)}. "
        f"Is {unit} capable of being efficient, or incapable?"
    )
    side = "within" if cap > exact else "beyond"
    solution = [
        *_crossing(plane),
        f"That is {side} the cap of {written(cap)}, so {unit} is {answer}.",
    ]
    hints = [f"{unit} is capable if its σ* is at most the cap.", *_crossing_hints(unit)]
    return Problem(
        model.data, unit, question, "verdict", answer, [mistake], hints, solution, cap=float(cap)
    )


KINDS: dict[str, Callable[[Plane, Dice], Problem | None]] = {
    kind.__name__.replace("_", "-"): kind
    for kind in (efficient, score, peers, move, robust_score, facet, min_sigma, capable)
}


def problem(kind: str, seed: object) -> Problem:
    kind = one_of("kind of exercise", kind, list(KINDS))
    dice = Dice(f"{kind}/{seed_text(seed)}")
    return next(filter(None, (KINDS[kind](plane, dice) for plane in planes(dice))))


def exercises() -> pd.DataFrame:
    """Return a table of the kinds of exercise, in the order in which they are taught.

    Examples
    --------
    >>> exercises().index.tolist()[:3]
    ['efficient', 'score', 'peers']
    """
    tasks = {"task": [kind.__doc__ for kind in KINDS.values()]}
    return pd.DataFrame(tasks, pd.Index(list(KINDS), name="kind"))
