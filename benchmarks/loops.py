"""Input-oriented scores under variable returns, one solver call for each unit."""

from functools import cache

import highspy
import numpy as np
from scipy.optimize import linprog

from .cases import Case, standard
from .report import timed

SAMPLE = 100


def linprog_loop(x: np.ndarray, y: np.ndarray, units: np.ndarray) -> np.ndarray:
    rows = np.column_stack([np.zeros(x.shape[1] + y.shape[1]), np.vstack([x.T, -y.T])])
    cost, convexity = np.append(1.0, np.zeros(len(x))), [np.append(0.0, np.ones(len(x)))]
    scores = []
    for unit in units:
        rows[: x.shape[1], 0] = -x[unit]
        limits = np.append(np.zeros(x.shape[1]), -y[unit])
        scores.append(linprog(cost, rows, limits, convexity, [1.0]).fun)
    return np.array(scores)


def rescaled_linprog(x: np.ndarray, y: np.ndarray, unit: int) -> float:
    """One score, with each row and column of order 1. Unscaled, linprog can be off by 0.002."""
    size = x.sum(axis=1) / x[unit].sum()
    cells = np.vstack([(x / x[unit]).T, -(y / y[unit]).T]) / size
    is_input = 1.0 * (np.arange(len(cells)) < x.shape[1])
    cost, convexity = np.append(1.0, np.zeros(len(x))), [np.append(0.0, 1 / size)]
    return linprog(cost, np.column_stack([-is_input, cells]), is_input - 1, convexity, [1.0]).fun


def baseline(case: Case) -> tuple[float, np.ndarray, np.ndarray]:
    """Return the loop's seconds for all units, and the units and scores that it was timed on."""
    count = len(case[0])
    units = np.arange(count) if count <= 1000 else np.linspace(0, count - 1, SAMPLE).astype(int)
    linprog_loop(*case, units[:1])
    seconds, scores = timed(lambda: linprog_loop(*case, units))
    return seconds * count / len(units), units, scores


@cache
def standard_baseline(units: int) -> tuple[float, np.ndarray, np.ndarray]:
    return baseline(standard(units))


def highspy_loop(x: np.ndarray, y: np.ndarray, frame: np.ndarray) -> np.ndarray:
    """One model with only the `frame` as columns, each solve starting from the last basis."""
    m, s = x.shape[1], y.shape[1]
    solver, inf = highspy.Highs(), highspy.kHighsInf
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("presolve", "off")
    solver.addVars(len(frame) + 1, np.zeros(len(frame) + 1), np.full(len(frame) + 1, inf))
    solver.changeColCost(len(frame), 1.0)
    bounds = [(-inf, 0.0)] * m + [(0.0, inf)] * s + [(1.0, 1.0)]
    rows = [*x[frame].T, *y[frame].T, np.ones(len(frame))]
    for (low, high), row in zip(bounds, rows, strict=True):
        solver.addRow(low, high, len(frame), np.arange(len(frame), dtype=np.int32), row)
    scores = np.empty(len(x))
    for unit, (inputs, outputs) in enumerate(zip(x.tolist(), y.tolist(), strict=True)):
        for row, value in enumerate(inputs):
            solver.changeCoeff(row, len(frame), -value)
        for row, value in enumerate(outputs, m):
            solver.changeRowBounds(row, value, inf)
        solver.run()
        scores[unit] = solver.getObjectiveValue()
    return scores
