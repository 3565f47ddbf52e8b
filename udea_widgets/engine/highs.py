"""One program at a time through HiGHS, for the answers that the simplex could not prove."""

from typing import Any

import numpy as np

from .program import Batch, Reference, Solution, row_scales

OPTIMAL, INFEASIBLE, UNBOUNDED = 0, 2, 3

# Next to a jump in the score, presolve and tighter tolerances have called a feasible program
# infeasible. So presolve is only the second try.
ATTEMPTS = (
    {"presolve": False, "primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9},
    {"presolve": True},
)


def highs(reference: Reference, batch: Batch) -> Solution:
    """Return the answer to a batch of one program."""
    from scipy.optimize import linprog  # Slow to import, and most analyses never get here.

    d, rts = batch.b.shape[1], reference.rts
    units = reference.units[reference.units != batch.skip[0]]
    points = reference.tracks[units].at(batch.sigma[0])
    # A row that asks for exactly nothing bars whoever needs some. No tolerance should blur that.
    barring = (batch.b[0] == 0) & (batch.g[0] == 0) & (points >= 0).all(axis=0)
    allowed = ~points[:, barring].any(axis=1)
    units, points, barred = units[allowed], points[allowed], points[~allowed]
    scales = row_scales(batch.b, reference.sizes)[0]
    cells = np.column_stack([batch.g[0], points.T]) / scales[:, None]
    sum_sign = {"crs": 0.0, "ndrs": -1.0}.get(rts, 1.0)
    rows = np.vstack([cells, np.append(0.0, np.full(len(units), sum_sign))])
    lengths = np.abs(rows).max(axis=0)
    lengths[lengths == 0] = 1.0
    rows /= lengths
    rhs = np.append(batch.b[0] / scales, sum_sign)
    split = d if rts == "vrs" else d + 1
    cost = np.append(-1.0, np.zeros(len(units)))

    def attempt(most: float | None) -> Any:
        bounds = [(None, most)] + [(0, None)] * len(units)
        for options in ATTEMPTS:
            result = linprog(
                cost, rows[:split], rhs[:split], rows[split:], rhs[split:], bounds, options=options
            )
            if result.status in (OPTIMAL, INFEASIBLE, UNBOUNDED):
                return result
        raise ArithmeticError(f"HiGHS could not solve a linear program: {result.message}")

    result = attempt(None)
    unbounded = result.status == UNBOUNDED
    if unbounded:
        result = attempt(1.0)  # Callers still need a λ that reaches some positive β.

    answer = Solution.blank(1, d)
    answer.beta[0] = batch.least[0]
    if result.status == OPTIMAL:
        prices = -np.append(result.ineqlin.marginals, result.eqlin.marginals) / lengths[0]
        answer.duals[0], answer.offset[0] = prices[:d].clip(0) / scales, prices[d] * sum_sign
        deficits = -(barred @ answer.duals[0] + answer.offset[0])
        answer.duals[0, barring] += (deficits / barred[:, barring].sum(axis=1)).max(initial=0.0)
        beta = result.x[0] / lengths[0]
        if beta >= batch.least[0]:
            peers = np.argsort(-result.x[1:])[: d + 1]
            answer.beta[0], answer.found[0] = np.inf if unbounded else beta, True
            answer.basis[0, : len(peers)] = units[peers]
            answer.shares[0, : len(peers)] = (result.x / lengths)[1:][peers].clip(0)
    return answer
