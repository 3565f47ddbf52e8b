"""What the pattern of zeros proves by itself, with no program to solve."""

import numpy as np

from ...progress import track
from ..arrays import Floats, Ints
from ..problem import Problem


def protected_until(problem: Problem, units: Ints) -> Floats:
    """Return a σ below which the zeros among each unit's inputs keep its worst score at 1.

    A unit that certainly uses none of an input can only have peers that use none. It is protected
    while there is no such peer, or none that makes one of its outputs. That lasts until the floor
    brings more zeros, where value − σ·width has too few digits left for any proof by prices.
    """
    box, until = problem.box, np.zeros(len(units))
    if len(problem.technology.trade_offs) or not box.floored.all():
        return until  # A trade-off or a negative value could offset a peer's input.
    inputs, possible = box.is_input, box.values + box.widths > 0
    unused = inputs & ~possible[units]
    rows = np.flatnonzero(unused.any(axis=1) & box.values[units][:, inputs].any(axis=1))
    lasts = np.where(box.values > 0, box.runs_out, 0.0)
    outputs = ~inputs if problem.shrinks_inputs else problem.oriented
    makes = possible[:, outputs].T
    for row in track(rows, len(rows), "Comparing zeros"):
        barred_until = lasts[:, unused[row]].max(axis=1)
        barred_until[units[row]] = np.inf
        sole_maker_until = np.where(makes, barred_until, np.inf).min(axis=1)
        until[row] = np.minimum(sole_maker_until, lasts[units[row], outputs]).max()
        if problem.shrinks_inputs and not problem.technology.scales_down:
            until[row] = max(until[row], barred_until.min())
    return until
