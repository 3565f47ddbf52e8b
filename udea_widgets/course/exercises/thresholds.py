"""Exercises on the σ at which a unit's standing changes."""

from fractions import Fraction

from ...errors import joined
from .plane import Plane, SeededRandom
from .task import Task, written
from .working import APART, MOVES, NOMINAL_FACET, ONLY_THE_UNIT, are_distinct, model_of

BANDS = (
    "No unit's x + y changes as it moves. Between which two corners' x + y does that of {0} lie?"
)


def sections(plane: Plane) -> str:
    sums = joined(f"{name} {sum(plane.points[name])}" for name in plane.corners)
    return (
        f"Moving keeps x + y. At the corners it is: {sums}. For {plane.unit} it is "
        f"{sum(plane.points[plane.unit])}, so {plane.unit} meets the facet {''.join(plane.first)}."
    )


def crossing(plane: Plane) -> list[str]:
    facet, unit = plane.first, plane.unit
    (x, y), (ax, ay), g = plane.points[unit], plane.points[facet[0]], plane.slope(facet)
    return [
        sections(plane),
        f"That facet has the slope g = {g}, and passes {g} × ({x} − {ax}) − ({y} − {ay}) = "
        f"{plane.height(facet)} above {unit}.",
        f"Each 1 of σ closes that gap by 1 + g for the move of {unit}, and by as much again for "
        f"the frontier's: by {2 * (1 + g)} in all.",
        f"So σ* = ({plane.height(facet)}) ÷ ({2 * (1 + g)}) = {written(plane.sigma_to(facet))}.",
    ]


def crossing_hints(unit: str) -> list[str]:
    return [
        MOVES.format(unit),
        BANDS.format(unit),
        f"If that facet has the slope g and passes h above {unit}, they meet at σ = h / (2 + 2g).",
    ]


def facet(plane: Plane, rng: SeededRandom) -> Task | None:
    """Say which facet a unit reaches first."""
    if plane.first == plane.nominal:
        return None
    model, unit = model_of(plane), plane.unit
    table = model.facets(unit)
    answer = sorted(table.loc[table["sigma"].idxmin(), "units"])
    question = (
        f"As σ grows, {unit} and the frontier move towards each other. On which facet does {unit} "
        "become efficient? Name its two ends."
    )
    mistakes = [(list(plane.nominal), NOMINAL_FACET)]
    hints = crossing_hints(unit)[:2]
    return Task(model.data, unit, question, "names", answer, mistakes, hints, [sections(plane)])


def min_sigma(plane: Plane, rng: SeededRandom) -> Task | None:
    """Work out σ*, the least σ at which a unit can be efficient."""
    exact, nominal = plane.sigma_to(plane.first), plane.sigma_to(plane.nominal)
    if not are_distinct(exact, 2 * exact, nominal):
        return None
    model, unit = model_of(plane), plane.unit
    question = (
        f"Each value may be off by σ. What is σ*, the least σ at which {unit} can be efficient?"
    )
    answer = float(model.min_sigma()[unit])
    mistakes = [(2 * exact, ONLY_THE_UNIT), (nominal, NOMINAL_FACET)]
    return Task(
        model.data,
        unit,
        question,
        "number",
        answer,
        list(mistakes),
        crossing_hints(unit),
        crossing(plane),
    )


def capable(plane: Plane, rng: SeededRandom) -> Task | None:
    """Say whether a unit can be efficient within a cap."""
    exact, cap = plane.sigma_to(plane.first), Fraction(rng.integer(1, 10), 4)
    if not (
        exact * Fraction(6, 10) < cap < exact * Fraction(14, 10)
        and abs(cap - exact) >= Fraction(1, 20)
    ):
        return None
    model, unit = model_of(plane), plane.unit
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
        *crossing(plane),
        f"That is {side} the cap of {written(cap)}, so {unit} is {answer}.",
    ]
    hints = [f"{unit} is capable if its σ* is at most the cap.", *crossing_hints(unit)]
    return Task(
        model.data, unit, question, "verdict", answer, [mistake], hints, solution, cap=float(cap)
    )


def stability(plane: Plane, rng: SeededRandom) -> Task | None:
    """Work out the σ up to which an efficient unit is sure to stay so."""
    place = rng.integer(1, 2)
    left, unit, right = plane.corners[place - 1 : place + 2]
    chord = left, right
    inside = [name for name in plane.points if name not in plane.corners]
    own = Plane(plane.points, plane.corners, unit)
    lead, g, exact = -own.height(chord), plane.slope(chord), -own.sigma_to(chord)
    is_next_best = all(Plane(plane.points, plane.corners, u).height(chord) > 0 for u in inside)
    if not (is_next_best and are_distinct(exact, 2 * exact, lead / 2, Fraction(0))):
        return None
    model = model_of(plane)
    (x, y), (ax, ay) = plane.points[unit], plane.points[left]
    mistakes = [
        (2 * exact, "You moved only the unit. In its worst case the others get better as well."),
        (lead / 2, "You moved only the outputs. The inputs are uncertain too."),
    ]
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
    answer = float(model.stability()[unit])
    return Task(model.data, unit, question, "number", answer, list(mistakes), hints, solution)


def standing(plane: Plane, rng: SeededRandom) -> Task | None:
    """Say which units are undecided at a given σ."""
    model, sigma = model_of(plane), rng.integer(1, 6) / 4
    thresholds = model.min_sigma() + model.stability()  # For each unit, one of them is 0.
    answer = list(model.standing(sigma).loc[lambda words: words == "undecided"].index)
    could_fall = [name for name in answer if name in plane.corners]
    could_rise = [name for name in answer if name not in plane.corners]
    sure = [name for name in plane.points if name not in answer]
    if not (could_fall and could_rise and sure) or (thresholds - sigma).abs().min() < APART:
        return None

    def values(names: list[str]) -> str:
        return joined(f"{name} {round(thresholds[name], 9):.2f}" for name in sorted(names))

    inside = [name for name in plane.points if name not in plane.corners]
    question = (
        f"The efficient units' stabilities are: {values(plane.corners)}. The others' σ* are: "
        f"{values(inside)}. Which units are undecided at σ = {sigma:g}?"
    )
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
    unit = could_rise[0]
    return Task(model.data, unit, question, "names", answer, mistakes, hints, solution, sigma)
