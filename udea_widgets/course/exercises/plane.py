"""Small problems with one input and one output, drawn from a seed and worked in fractions.

No float and no library's generator takes part in the draw, so it is the same on every machine.
"""

import hashlib
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import count, pairwise
from numbers import Integral

import pandas as pd

from ...data.dataset import Dataset, as_dataset, measurements_of
from ...data.origin import Origin
from ...errors import DataError
from ...model import Model

Point = tuple[int, int]
Facet = tuple[str, str]


def seed_text(seed: object) -> str:
    """Return the seed in a form that letter case and spacing do not change."""
    if isinstance(seed, bool) or not isinstance(seed, Integral | str):
        raise DataError(f"The seed must be a whole number or a name, and not {seed!r}.")
    return " ".join(unicodedata.normalize("NFC", str(seed)).casefold().split())


def synthetic(data: Dataset) -> Dataset:
    return as_dataset(measurements_of(data).with_origin(Origin("Synthetic exercise")))


class SeededRandom:
    """Random integers from SHA-256, which no Python or NumPy version can change."""

    def __init__(self, seed: str) -> None:
        self._seed, self._draws = seed, count()

    def integer(self, low: int, high: int) -> int:
        """Return a whole number from `low` to `high`, both included."""
        digest = hashlib.sha256(f"{self._seed}/{next(self._draws)}".encode()).digest()
        return low + int.from_bytes(digest[:8], "big") % (high - low + 1)


@dataclass(frozen=True)
class Plane:
    """Four corners of a frontier and two units below it. `unit` is one of those two."""

    points: dict[str, Point]
    corners: list[str]
    unit: str

    def shuffled(self, rng: SeededRandom) -> "Plane":
        """Return the same plane with its letters shuffled."""
        left = list(self.points)
        new = {old: left.pop(rng.integer(0, len(left) - 1)) for old in self.points}
        points = dict(sorted((new[old], point) for old, point in self.points.items()))
        return Plane(points, [new[old] for old in self.corners], new[self.unit])

    def about(self, unit: str) -> "Plane":
        """Return the same plane with another of its points as the `unit`."""
        return replace(self, unit=unit)

    @cached_property
    def model(self) -> Model:
        frame = pd.DataFrame(self.points, ["x", "y"]).T
        return Model(synthetic(Dataset(frame, "x", "y", widths=1.0)))

    @property
    def inefficient(self) -> list[str]:
        return [name for name in self.points if name not in self.corners]

    @property
    def facets(self) -> list[Facet]:
        return list(pairwise(self.corners))

    def slope(self, facet: Facet) -> Fraction:
        (ax, ay), (bx, by) = (self.points[name] for name in facet)
        return Fraction(by - ay, bx - ax)

    def input_at(self, facet: Facet, output: Fraction | int) -> Fraction:
        """Return the input that the facet's line needs for an output."""
        ax, ay = self.points[facet[0]]
        return ax + (output - ay) / self.slope(facet)

    def facet_at(self, value: Fraction | int, axis: int = 1) -> Facet | None:
        """Return the facet, if any, that strictly spans this output, or on axis 0 this input."""
        at = {name: point[axis] for name, point in self.points.items()}
        return next(((a, b) for a, b in self.facets if at[a] < value < at[b]), None)

    def height(self, facet: Facet) -> Fraction:
        """Return how far the facet's line passes above the unit."""
        (x, y), (ax, ay) = self.points[self.unit], self.points[facet[0]]
        return self.slope(facet) * (x - ax) - (y - ay)

    def sigma_to(self, facet: Facet) -> Fraction:
        return self.height(facet) / (2 * (1 + self.slope(facet)))

    @cached_property
    def first(self) -> Facet:
        """The facet on which the unit becomes efficient."""
        return min(self.facets, key=self.sigma_to)

    @cached_property
    def nominal(self) -> Facet:
        """The facet that the unit's score is measured against."""
        return max(self.facets, key=lambda facet: self.input_at(facet, self.points[self.unit][1]))

    @property
    def score(self) -> Fraction:
        x, y = self.points[self.unit]
        return self.input_at(self.nominal, y) / x

    @property
    def meets_a_facet_first(self) -> bool:
        """Whether the unit reaches a sloping facet at a clearly smaller σ than any other facet."""
        (x, y), top = self.points[self.unit], self.points[self.corners[-1]][1]
        ends = [Fraction(top - y, 2), Fraction(x - self.points[self.corners[0]][0], 2)]
        smallest, second, *_ = sorted([*map(self.sigma_to, self.facets), *ends])
        apart = second - smallest >= Fraction(1, 20)
        return apart and smallest == self.sigma_to(self.first) < 3 and bool(self.facet_at(y))


def planes(rng: SeededRandom) -> Iterator[Plane]:
    """Yield random problems for ever. None has a tie, or a value that falls to 0 before σ*."""
    while True:
        corners = [(rng.integer(2, 4), rng.integer(3, 4))]
        for widest, lowest, highest in ((3, 2, 5), (4, 2, 4), (5, 1, 3)):
            x, y = corners[-1]
            corners.append((x + rng.integer(1, widest), y + rng.integer(lowest, highest)))
        (left, bottom), (right, top) = corners[0], corners[-1]
        inside = [
            (rng.integer(left + 2, right + 1), rng.integer(bottom, top - 1)) for _ in range(2)
        ]
        names = dict(zip(sorted({*corners, *inside}), "ABCDEF", strict=False))
        points = {name: point for point, name in names.items()}
        plane = Plane(points, [names[corner] for corner in corners], names[inside[0]])
        if len(points) == 6 and _has_no_ties(plane):
            yield plane


def _has_no_ties(plane: Plane) -> bool:
    slopes = pairwise(map(plane.slope, plane.facets))
    gaps = (plane.about(name).height(f) for name in plane.inefficient for f in plane.facets)
    has_clear_corners = all(steeper >= flatter * Fraction(5, 4) for steeper, flatter in slopes)
    return has_clear_corners and min(gaps) >= 1 and plane.meets_a_facet_first
