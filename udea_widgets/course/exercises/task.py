"""A problem, and the marking of one answer to it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import pandas as pd

from ...errors import joined
from ...model import Model
from .answers import READERS

TOLERANCE = 0.00501
"""An answer rounded to two decimals is right."""

FORMS = {
    "number": "a number, such as 0.75 or 3/4",
    "names": "the units' letters, such as A, B",
    "places": "each unit's place, such as A (4, 2), B (5, 7)",
    "verdict": "capable or incapable",
}


@dataclass(frozen=True)
class Mark:
    """True if the answer is right. `feedback` says why, or what to try."""

    correct: bool
    feedback: str
    mistake: str = ""  # the typical mistake that it is, if any
    is_clear: bool = True

    def __bool__(self) -> bool:
        return self.correct

    def __repr__(self) -> str:
        return self.feedback


def agree(a: Any, b: Any, tolerance: float = TOLERANCE) -> bool:
    if isinstance(a, dict):
        return a.keys() == b.keys() and all(math.dist(a[name], b[name]) <= tolerance for name in a)
    if isinstance(a, list):
        return sorted(a) == sorted(b)
    return bool(a == b if isinstance(a, str) else abs(a - b) <= tolerance)


def written(value: Any) -> str:
    """Write an answer as a student might."""
    if isinstance(value, dict):
        return ", ".join(f"{name} ({float(x):g}, {float(y):g})" for name, (x, y) in value.items())
    if isinstance(value, str | list):
        return value if isinstance(value, str) else joined(value)
    fraction = Fraction(value).limit_denominator(10_000)
    is_exact = 100 % fraction.denominator == 0
    return f"{float(value):g}" if is_exact else f"{fraction} ≈ {float(fraction):.3f}"


@dataclass(frozen=True)
class Task:
    model: Model
    unit: str
    question: str
    answer: Any
    mistakes: Sequence[tuple[Any, str]]  # typical wrong answers, and what to say to each
    hints: list[str]
    solution: list[str]
    sigma: float | None = None
    cap: float | None = None
    start: dict[str, tuple[int, int]] = field(default_factory=dict)  # the units to drag
    ranges: pd.DataFrame | None = None  # scores, to show as a league chart in place of the data

    @property
    def form(self) -> str:
        """The form of the answer, as a key of `FORMS`."""
        return {float: "number", list: "names", dict: "places", str: "verdict"}[type(self.answer)]

    @property
    def table(self) -> pd.DataFrame:
        """The figures that the student is given."""
        return self.model.data.frame if self.ranges is None else self.ranges

    def check(self, value: Any) -> Mark:
        given = READERS[self.form](value)
        if given is None:
            again = f"That cannot be read as one answer. Please give {FORMS[self.form]}."
            return Mark(False, again, is_clear=False)
        if self.form == "places" and given.keys() != self.answer.keys():
            again = f"Please give a place for each of {joined(self.answer)}, and for no other."
            return Mark(False, again, is_clear=False)
        if agree(self.answer, given):
            return Mark(True, f"Right: {written(self.answer)}.")
        for wrong, why in self.mistakes:
            if agree(wrong, given):
                return Mark(False, f"Not yet. {why}", why)
        if self.form == "number" and agree(self.answer, given, 0.05):
            again = "Round to the nearest, with two decimals at least, or give a fraction."
            return Mark(False, f"Not yet, but close. {again}")
        return Mark(False, "Not yet. Try again, or take a hint.")
