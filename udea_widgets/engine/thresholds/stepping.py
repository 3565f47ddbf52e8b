"""The paper's Algorithm 1: raise σ a step at a time until each unit is efficient."""

import numpy as np

from ...progress import track
from ..arrays import Floats, Ints
from ..measures.measure import Measure
from ..problem import is_one

PROGRAMS = 2000
"""About how many programs are solved together, as several steps of the waiting units."""


def step_through(measure: Measure, units: Ints, sigmas: Floats) -> Floats:
    """Return the first of `sigmas` at which each of the `units` scores 1, and NaN for the rest."""
    first = np.full(len(measure.everyone), np.nan)
    stride = max(1, PROGRAMS // max(1, len(units)))
    starts = range(0, len(sigmas), stride)
    for start in track(starts, len(starts), "Stepping σ"):
        if not units.size:
            break
        tried = sigmas[start : start + stride]
        scores = measure.scores(np.repeat(units, len(tried)), np.tile(tried, len(units)))
        efficient = is_one(scores).reshape(len(units), -1)
        reached = efficient.any(axis=1)
        first[units[reached]] = tried[efficient[reached].argmax(axis=1)]
        units = units[~reached]
    return first
