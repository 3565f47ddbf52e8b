"""The robust program over ellipsoids, stated literally in CVXPY, and plain DEA in `linprog`.

Every unit is in every program, the rated one among its own peers, and nothing is scaled.
"""

import warnings

import cvxpy as cp
import numpy as np
from scipy.optimize import linprog

from tests.reference import Literal


class Robust:
    """One unit's program, with each column's σ as a parameter."""

    def __init__(self, model, k):
        literal = Literal.of(model)
        values, widths = literal.values.astype(float), literal.widths.astype(float)
        (n, d), self.shrinks = values.shape, model.orientation == "input"
        rays = np.array(literal.trade_offs, float).reshape(-1, d)
        self.sigma = cp.Parameter(d, nonneg=True)
        mix, factor = cp.Variable(n, nonneg=True), cp.Variable(nonneg=True)
        traded = rays.T @ cp.Variable(len(rays), nonneg=True) if len(rays) else np.zeros(d)
        total = cp.sum(mix)
        rows = {"vrs": [total == 1], "crs": [], "nirs": [total <= 1], "ndrs": [total >= 1]}
        rows = rows[model.rts] + [factor <= 1e4]
        for j in range(d):
            a = literal.sign[j] * (mix - np.eye(n)[k] * (factor if literal.oriented[j] else 1))
            if model.floor and (values[:, j] >= 0).all():
                a = a + cp.Variable(n, nonneg=True)
            spread = self.sigma[j] * cp.norm(cp.multiply(widths[:, j], a))
            rows.append(values[:, j] @ a + traded[j] + spread <= 0)
        self.program = cp.Problem((cp.Minimize if self.shrinks else cp.Maximize)(factor), rows)

    def score(self, sigma):
        self.sigma.value = np.broadcast_to(sigma, self.sigma.shape).astype(float)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # At a score of 1 there is no interior.
            value = self.program.solve(cp.CLARABEL, warm_start=False)
        return min(1.0, value if self.shrinks else 1 / value)

    def min_sigma(self, high, sizes=1.0, steps=24):
        """Bisect for the least multiple of the `sizes` at which the score is 1."""
        low = 0.0
        for _ in range(steps):
            middle = (low + high) / 2
            is_efficient = self.score(middle * sizes) > 1 - 3e-7
            low, high = (low, middle) if is_efficient else (middle, high)
        return high


def plain_score(model, table, k):
    """Return a unit's score on a `table`, under the model's returns and restrictions."""
    literal = Literal.of(model)
    points = table.frame[table.inputs + table.outputs].to_numpy() * literal.sign.astype(float)
    rays = np.array(literal.trade_offs, float).reshape(-1, points.shape[1])
    scaled = np.where(literal.oriented, points[k], 0.0)
    rows = np.column_stack([-scaled, points.T, rays.T])
    ones = np.r_[0, np.ones(len(points)), np.zeros(len(rays))]
    sums = {"vrs": [1, -1], "crs": [], "nirs": [1], "ndrs": [-1]}[model.rts]
    goal = np.eye(len(ones))[0] * (1 if model.orientation == "input" else -1)
    found = linprog(goal, [*rows, *np.outer(sums, ones)], [*points[k] - scaled, *sums])
    if found.status == 3:
        return 0.0
    return found.fun if model.orientation == "input" else -1 / found.fun


def size_of_errors(model, table, shape):
    """Return the least σ of each column whose set holds the `table`."""
    columns = table.inputs + table.outputs
    errors = (table.frame[columns] - model.data.frame[columns]).abs().to_numpy()
    widths = Literal.of(model).widths.astype(float)
    assert not errors[widths == 0].any(), "a certain cell was moved"
    shares = np.divide(errors, widths, out=np.zeros_like(errors), where=widths > 0)
    return np.linalg.norm(shares, np.inf if shape == "box" else 2, axis=0)
