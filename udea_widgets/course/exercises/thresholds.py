"""Exercises on the σ at which a unit's standing changes."""

from fractions import Fraction

from ...errors import joined
from ...model import Model
from .plane import Plane, SeededRandom
from .task import Task, written
from .working import (
    MOVES,
    NOMINAL_FACET,
    ONLY_THE_UNIT,
    SIGMA_MARGIN,
    are_distinct,
    thresholds_in_words,
)


def facet_working(plane: Plane) -> str:
    sums = joined(f"{name} {sum(plane.points[name])}" for name in plane.corners)
    return (
        f"Moving keeps x + y. At the corners it is: {sums}. For {plane.unit} it is "
        f"{sum(plane.points[plane.unit])}, so {plane.unit} meets the facet {''.join(plane.first)}."
    )


def min_sigma_working(plane: Plane) -> list[str]:
    facet, unit = plane.first, plane.unit
    (x, y), (ax, ay), g = plane.points[unit], plane.points[facet[0]], plane.slope(facet)
    return [
        facet_working(plane),
        f"That facet has the slope g = {g}, and passes {g} × ({x} − {ax}) − ({y} − {ay}) = "
        f"{plane.height(facet)} above {unit}.",
        f"Each 1 of σ closes that gap by 1 + g for the move of {unit}, and by as much again for "
        f"the frontier's: by {2 * (1 + g)} in all.",
        f"So σ* = ({plane.height(facet)}) ÷ ({2 * (1 + g)}) = {written(plane.sigma_to(facet))}.",
    ]


def min_sigma_hints(unit: str) -> list[str]:
    return [
        MOVES.format(unit),
        "No unit's x + y changes as it moves. "
        f"Between which two corners' x + y does that of {unit} lie?",
        f"If that facet has the slope g and passes h above {unit}, they meet at σ = h / (2 + 2g).",
    ]


def facet(plane: Plane, rng: SeededRandom) -> Task | None:
    """Say which facet a unit reaches first."""
    if plane.first == plane.nominal:
        return None
    model, unit = plane.model, plane.unit
    table = model.facets(unit)
    answer = sorted(table.loc[table["sigma"].idxmin(), "units"])
    question = (
        f"As σ grows, {unit} and the frontier move towards each other. On which facet does {unit} "
        "become efficient? Name its two ends."
    )
    mistakes = [(list(plane.nominal), NOMINAL_FACET)]
    hints = min_sigma_hints(unit)[:2]
    return Task(model, unit, question, answer, mistakes, hints, [facet_working(plane)])


def min_sigma(plane: Plane, rng: SeededRandom) -> Task | None:
    """Work out σ*, the least σ at which a unit can be efficient."""
    exact = plane.sigma_to(plane.first)
    mistakes = [(2 * exact, ONLY_THE_UNIT), (plane.sigma_to(plane.nominal), NOMINAL_FACET)]
    if not are_distinct(exact, mistakes):
        return None
    model, unit = plane.model, plane.unit
    question = (
        f"Each value may be off by σ. What is σ*, the least σ at which {unit} can be efficient?"
    )
    answer = float(model.min_sigma()[unit])
    hints = min_sigma_hints(unit)
    return Task(model, unit, question, answer, mistakes, hints, min_sigma_working(plane))


def capable(plane: Plane, rng: SeededRandom) -> Task | None:
    """Say whether a unit can be efficient within a cap."""
    exact, cap = plane.sigma_to(plane.first), Fraction(rng.integer(1, 10), 4)
    if not Fraction(1, 20) <= abs(cap - exact) < exact * Fraction(2, 5):
        return None
    model, unit = plane.model, plane.unit
    answer = str(model.summary(float(cap)).loc[unit, "verdict"])
    if cap > exact:
        side, wrong = "within", "incapable"
        why = "Did you move only the unit? The frontier moves too, which halves σ*."
    else:
        side, wrong = "beyond", "capable"
        why = "Did you move each value by the box's whole width? It moves by σ, not 2σ."
    question = (
        f"No value is off by more than the cap, {written(cap)}. "
        f"Is {unit} capable of being efficient, or incapable?"
    )
    conclusion = f"That is {side} the cap of {written(cap)}, so {unit} is {answer}."
    solution = [*min_sigma_working(plane), conclusion]
    hints = [f"{unit} is capable if its σ* is at most the cap.", *min_sigma_hints(unit)]
    return Task(model, unit, question, answer, [(wrong, why)], hints, solution, cap=float(cap))


def stability(plane: Plane, rng: SeededRandom) -> Task | None:
    """Work out the σ up to which an efficient unit is sure to stay so."""
    place = rng.integer(1, 2)
    left, unit, right = plane.corners[place - 1 : place + 2]
    chord, own = (left, right), plane.about(unit)
    lead, g, exact = -own.height(chord), plane.slope(chord), -own.sigma_to(chord)
    mistakes = [
        (2 * exact, "You moved only the unit. In its worst case the others get better as well."),
        (lead / 2, "You moved only the outputs. The inputs are uncertain too."),
    ]
    is_next_best = all(plane.about(name).height(chord) > 0 for name in plane.inefficient)
    if not (is_next_best and are_distinct(exact, mistakes, Fraction(0))):
        return None
    (x, y), (ax, ay) = plane.points[unit], plane.points[left]
    hints = [
        f"In its worst case {unit} moves to (x + σ, y − σ), and all others to (x − σ, y + σ).",
        f"Without {unit}, the frontier would run straight from {left} to {right}.",
        f"If that line has the slope g and passes h below {unit}, they meet at σ = h / (2 + 2g).",
    ]
    solution = [
        f"Without {unit}, the frontier joins {left} and {right}. That line has the slope g = {g}, "
        f"and passes ({y} − {ay}) − {g} × ({x} − {ax}) = {lead} below {unit}.",
        f"Each 1 of σ closes that gap by 2 + 2g = {2 * (1 + g)}.",
        f"So the stability is ({lead}) ÷ ({2 * (1 + g)}) = {written(exact)}.",
    ]
    question = f"{unit} is efficient. What is its stability: the σ up to which it must stay so?"
    answer = float(plane.model.stability()[unit])
    return Task(plane.model, unit, question, answer, mistakes, hints, solution)


def standing(plane: Plane, rng: SeededRandom) -> Task | None:
    """Say which units are undecided at a given σ."""
    model, sigma = plane.model, rng.integer(1, 6) / 4
    thresholds = model.min_sigma() + model.stability()  # For each unit, one of them is 0.
    answer = list(model.standing(sigma).loc[lambda words: words == "undecided"].index)
    could_fall = [name for name in answer if name in plane.corners]
    could_rise = [name for name in answer if name not in plane.corners]
    sure = [name for name in plane.points if name not in answer]
    if not (could_fall and could_rise and sure) or (thresholds - sigma).abs().min() < SIGMA_MARGIN:
        return None
    listed = thresholds_in_words(plane, thresholds)
    question = f"{listed} Which units are undecided at σ = {sigma:g}?"
    mistakes = [
        (could_rise, "Those could become efficient. But an efficient unit can be undecided too."),
        (could_fall, "Those could cease to be efficient. But others could become efficient."),
        (sure, "Those are the units that the data are sure of, one way or the other."),
    ]
    hints = [
        "A unit is undecided if errors of this size could make it efficient, or inefficient.",
        "An efficient unit is sure up to its stability. Any other is sure below its σ*.",
    ]
    solution = [
        f"{joined(could_fall)} could cease to be efficient, since σ is past the stability.",
        f"{joined(could_rise)} could become efficient, since σ is past σ*.",
    ]
    return Task(model, could_rise[0], question, answer, mistakes, hints, solution, sigma)


def one_column(plane: Plane, rng: SeededRandom) -> Task | None:
    """Work out σ* when only the outputs may be wrong."""
    unit, (x, y) = plane.unit, plane.points[plane.unit]
    above = plane.facet_at(x, axis=0)
    if not above:
        return None
    gap, both = plane.height(above), plane.sigma_to(plane.first)
    exact, lowest = gap / 2, plane.points[above[0]][1]
    mistakes = [
        (gap, ONLY_THE_UNIT),
        (both, "That is σ* if the inputs may be wrong too. Here they are exact."),
    ]
    if exact >= min(lowest, 3) or not are_distinct(exact, mistakes):
        return None
    model = Model(plane.model.data.replace(widths={"y": 1.0}))
    question = (
        "Every input x is exact, and every output y may be off by σ. What is the least σ at which "
        f"{unit} can be efficient?"
    )
    hints = [
        f"{unit} moves straight up by σ, and every other unit straight down by σ.",
        f"How far above {unit} is the frontier, between {joined(above)}?",
    ]
    solution = [
        f"At x = {x}, the frontier between {joined(above)} has y = {written(y + gap)}. That is "
        f"{written(gap)} above {unit}.",
        f"{unit} rises by σ and the frontier falls by σ, so they meet at half of that: "
        f"{written(exact)}.",
    ]
    answer = float(model.min_sigma()[unit])
    return Task(model, unit, question, answer, mistakes, hints, solution)
