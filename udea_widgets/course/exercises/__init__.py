"""The kinds of exercise. The engine gives the answers, and `Plane` the working and the mistakes.

A kind returns None for a plane on which its question would be trivial or ambiguous. Stored answer
keys depend on every random draw, so a change in how problems are drawn needs a new edition.
"""

from __future__ import annotations

from collections.abc import Callable
from numbers import Real
from typing import Any

import pandas as pd

from ...errors import DataError, one_of
from . import judging, measured, moved, thresholds, two_inputs
from .plane import Plane, SeededRandom, planes, seed_text
from .task import Task

KINDS: dict[str, Callable[[Plane, SeededRandom], Task | None]] = {
    "efficient": measured.efficient,
    "score": measured.score,
    "peers": measured.peers,
    "move": moved.move,
    "robust-score": moved.robust_score,
    "facet": thresholds.facet,
    "min-sigma": thresholds.min_sigma,
    "capable": thresholds.capable,
    "stability": thresholds.stability,
    "standing": thresholds.standing,
    "isoquant": two_inputs.isoquant,
    "league": judging.league,
    "likely": judging.likely,
    "priority": judging.priority,
    "error-bars": moved.error_bars,
    "weights": two_inputs.weights,
    "one-column": thresholds.one_column,
}

AS_MEASURED = {"efficient", "score", "peers", "isoquant", "weights"}
AT_A_SIGMA = {"move", "robust-score", "error-bars"}
"""The solutions of the first need no σ, and those of the second no σ*."""

CHOICES_OF_TWO = {"capable", "priority"}

DEFAULT_KINDS = {1: tuple(KINDS)[:8], 2: tuple(KINDS)[:10]}
"""What a worksheet of each edition holds, unless its kinds are chosen. These are released.

Edition 1 letters the units from left to right. Edition 2 shuffles them, against guessing.
"""


def edition_number(edition: Any) -> int:
    """Return the edition as a plain int. One that was read from a table may be 2.0, or NumPy's."""
    if not isinstance(edition, Real) or edition not in DEFAULT_KINDS:
        raise DataError(f"The edition must be from 1 to {max(DEFAULT_KINDS)}, and not {edition!r}.")
    return int(float(edition))


def problem(kind: str, seed: object, edition: int = 1) -> Task:
    kind, edition = one_of("kind of exercise", kind, list(KINDS)), edition_number(edition)
    rng = SeededRandom(f"{kind}/{seed_text(seed)}" + (f"/edition {edition}" if edition > 1 else ""))
    drawn = (plane.shuffled(rng) if edition > 1 else plane for plane in planes(rng))
    tasks = filter(None, (KINDS[kind](plane, rng) for plane in drawn))
    if edition > 1 and kind == "capable":
        wanted = ("capable", "incapable")[rng.integer(0, 1)]
        return next(task for task in tasks if task.answer == wanted)
    return next(tasks)


def exercises() -> pd.DataFrame:
    """Return a table of the kinds of exercise.

    Returns
    -------
    DataFrame
        The ``task`` of each kind. The index holds the names that `exercise` and `worksheets` take.

    Examples
    --------
    >>> exercises().index.tolist()[:3]
    ['efficient', 'score', 'peers']
    """
    tasks = {"task": [kind.__doc__ for kind in KINDS.values()]}
    return pd.DataFrame(tasks, pd.Index(list(KINDS), name="kind"))
