"""Reading a student's answer, and marking it. Nothing that is typed is ever run as code."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from numbers import Real
from typing import Any

import pandas as pd

from ..data.dataset import Dataset
from ..errors import joined

TOLERANCE = 0.00501
"""An answer rounded to two decimals is right."""

DECIMAL = r"[-+]?(?:\d{1,20}(?:[.,]\d{0,20})?|[.,]\d{1,20})"
NUMBER = re.compile(rf"(?:(\d{{1,9}}) +(?=\d+ */))?({DECIMAL}) *(?:/ *({DECIMAL}))? *(%?)")
PLACE = re.compile(r"([A-F])\W{0,6}?(-?\d{1,9}(?:\.\d+)?)[ ,;]+(-?\d{1,9}(?:\.\d+)?)")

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

    def __bool__(self) -> bool:
        return self.correct

    def __repr__(self) -> str:
        return self.feedback


def read_number(value: Any) -> float | None:
    if isinstance(value, Real) and not isinstance(value, bool):
        return float(value) if abs(value) < 1e30 else None  # type: ignore[operator]
    match = NUMBER.fullmatch(str(value).split("≈")[0].strip().replace("−", "-"))
    if not match:
        return None
    whole, top, bottom = (float((part or "0").replace(",", ".")) for part in match.groups()[:3])
    if match[3] and not bottom:
        return None
    return (whole + top / (bottom or 1)) / (100 if match[4] else 1)


def read_names(value: Any) -> list[str] | None:
    several = isinstance(value, Iterable) and not isinstance(value, str)
    text = " ".join(map(str, value)) if several else str(value)
    letters = re.sub(r"\bAND\b|[\W_]", "", unicodedata.normalize("NFKC", text).upper())
    return sorted(set(letters)) if re.fullmatch("[A-F]+", letters) else None


def read_places(value: Any) -> dict[str, tuple[float, float]] | None:
    if isinstance(value, pd.DataFrame):
        value = dict(zip(value.index, value.to_numpy().tolist(), strict=True))
    try:
        given = value.items() if isinstance(value, Mapping) else None
        pairs = given or [(name, place) for name, *place in PLACE.findall(str(value).upper())]
        return {str(name).upper(): (float(x), float(y)) for name, (x, y) in pairs} or None
    except (TypeError, ValueError):
        return None


def read_verdict(value: Any) -> str | None:
    word = str(value).strip(" .").casefold()
    if word in ("capable", "yes", "true"):
        return "capable"
    return "incapable" if word in ("incapable", "not capable", "no", "false") else None


READERS = {
    "number": read_number,
    "names": read_names,
    "places": read_places,
    "verdict": read_verdict,
}


def agree(a: Any, b: Any, tolerance: float = TOLERANCE) -> bool:
    if isinstance(a, dict):
        return a.keys() == b.keys() and all(math.dist(a[name], b[name]) <= tolerance for name in a)
    return bool(a == b if isinstance(a, str | list) else abs(a - b) <= tolerance)


def written(value: Any) -> str:
    """Write an answer as a student might."""
    if isinstance(value, dict):
        return ", ".join(f"{name} ({float(x):g}, {float(y):g})" for name, (x, y) in value.items())
    if isinstance(value, str | list):
        return value if isinstance(value, str) else joined(value)
    fraction = Fraction(value).limit_denominator(10_000)
    return (
        f"{float(value):g}"
        if 100 % fraction.denominator == 0
        else f"{fraction} ≈ {float(fraction):.3f}"
    )


@dataclass(frozen=True)
class Problem:
    data: Dataset
    unit: str
    question: str
    form: str
    answer: Any
    mistakes: list[tuple[Any, str]]  # typical wrong answers, and what to say to each
    hints: list[str]
    solution: list[str]
    sigma: float | None = None
    cap: float | None = None
    start: dict[str, tuple[int, int]] = field(default_factory=dict)  # the units to drag

    def check(self, value: Any) -> Mark:
        given = READERS[self.form](value)
        if given is None:
            return Mark(False, f"That cannot be read as an answer. Give {FORMS[self.form]}.")
        if agree(self.answer, given):
            return Mark(True, f"Right: {written(self.answer)}.")
        for wrong, why in self.mistakes:
            if agree(wrong, given):
                return Mark(False, f"Not yet. {why}")
        if self.form == "number" and agree(self.answer, given, 0.05):
            return Mark(False, "Not yet, but close. Give two decimals at least, or a fraction.")
        return Mark(False, "Not yet. Try again, or take a hint.")
