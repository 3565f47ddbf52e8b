"""DEA in the multiplier form, with the weight restrictions written as a user states them.

It uses HiGHS on the weights, so it shares neither code nor the form of its program with the engine.
"""

import numpy as np
from scipy.optimize import linprog

from tests.reference import Literal


def conditions(model):
    """Return rows A, for the restrictions A·u ≤ 0 on the weights u."""
    data = model.data
    columns = data.inputs + data.outputs
    weight, rows = dict(zip(columns, np.eye(len(columns)), strict=True)), []
    for (a, b), (low, high) in (model.weight_ratios or {}).items():
        rows += [low * weight[b] - weight[a]] if low else []
        rows += [weight[a] - high * weight[b]] if high else []
    for side in (data.inputs, data.outputs):
        worth = [weight[c] * data.frame[c].mean() for c in side if c not in data.fixed]
        rows += [model.min_share * sum(worth) - own for own in worth]
    return np.array(rows)


def score(model, k, sigma=0, worst=False, literal=None):
    """Return a unit's score, or None if σ leaves it nothing to scale or no input."""
    literal = literal or Literal.of(model)
    unit, table = (cells.astype(float) for cells in literal.virtual(k, sigma, worst))
    sign, scaled = literal.sign.astype(float), np.where(literal.oriented & (unit > 0), unit, 0)
    if not scaled.any() or not (unit[sign > 0] > 0).any():
        return None
    # The variables are the weights and the intercept. No unit may make a profit.
    restrictions = np.pad(conditions(model), ((0, 0), (0, 1)))
    rows = np.vstack([np.column_stack([-table * sign, -np.ones(len(table))]), restrictions])
    intercept = {"vrs": (None, None), "crs": (0, 0), "nirs": (0, None), "ndrs": (None, 0)}
    bounds = [(0, None)] * len(unit) + [intercept[model.rts]]
    cost = [*(sign * (unit - scaled)), 1]
    found = linprog(cost, rows, np.zeros(len(rows)), [[*scaled, 0]], [1], bounds)
    if found.status == 2:  # There are no such weights: the others make anything from nothing.
        return 0.0
    return max(-found.fun, 0.0) if model.orientation == "input" else 1 / found.fun
