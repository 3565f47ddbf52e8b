"""The Malmquist index against a loop of linprog, which solves four programs for each unit."""

import numpy as np
from scipy.optimize import linprog

import udea_widgets as udea
from udea_widgets.progress import silently

from .cases import Case, dataset, standard
from .report import Rows, agreement, duration, table, timed, times

UNITS, SAMPLE, SIGMA, DRAWS = 1000, 50, 2.0, 200


def _scores(frontier: Case, rated: Case, units: np.ndarray) -> np.ndarray:
    (x, y), scores = frontier, []
    rows = np.column_stack([np.zeros(x.shape[1] + y.shape[1]), np.vstack([x.T, -y.T])])
    cost = np.append(1.0, np.zeros(len(x)))
    for unit in units:
        rows[: x.shape[1], 0] = -rated[0][unit]
        scores.append(linprog(cost, rows, np.append(np.zeros(x.shape[1]), -rated[1][unit])).fun)
    return np.array(scores)


def _loop(before: Case, after: Case, units: np.ndarray) -> np.ndarray:
    old, new = (_scores(s, after, units) / _scores(s, before, units) for s in (before, after))
    return np.sqrt(old * new)


def speed() -> None:
    before, rng = standard(UNITS), np.random.default_rng(1)
    x, y = (side * rng.lognormal(0, 0.1, side.shape) for side in before)
    after, sample = (x, 1.05 * y), np.linspace(0, UNITS - 1, SAMPLE).astype(int)
    _loop(before, after, sample[:1])
    seconds, theirs = timed(lambda: _loop(before, after, sample))
    loop = seconds * UNITS / SAMPLE

    def rows() -> Rows:
        for work, sigma, tables, repeats in (
            ("the index", 0.0, 1, 5),
            (f"with {DRAWS} draws at σ = {SIGMA:g}%", SIGMA, 1 + DRAWS, 1),
        ):
            with silently():
                ours, found = timed(
                    lambda s=sigma: udea.malmquist(dataset(before), dataset(after), s, DRAWS),
                    repeats,
                )
            gap = agreement("linprog", theirs, found["index"].to_numpy()[sample])
            yield work, duration(ours), duration(tables * loop), times(tables * loop / ours), gap

    head = ["work", "our time", "baseline", "faster by", "largest difference"]
    table(f"The Malmquist index of {UNITS:,} units, from cold", head, rows())
