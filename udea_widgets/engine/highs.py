"""One program through HiGHS: a second opinion where the simplex's answer was not proved."""

import numpy as np

from .pricing import Columns
from .program import Batch, Solution, row_scales
from .tolerances import HIGHS_FEASIBILITY

OPTIONS = {
    "presolve": False,
    "primal_feasibility_tolerance": HIGHS_FEASIBILITY,
    "dual_feasibility_tolerance": HIGHS_FEASIBILITY,
}


def highs(columns: Columns, batch: Batch) -> Solution:
    """Return a candidate answer to a batch of one program. It is blank if HiGHS has none."""
    from scipy.optimize import linprog  # Slow to import, and most analyses never get here.

    reference, d = columns.reference, batch.b.shape[1]
    places = np.flatnonzero(reference.units != batch.skip[0])
    points = columns.take(places[:, None], batch.sigma)[:d, :, 0]
    scales = row_scales(batch.b, reference.sizes)[0]
    sum_sign = {"crs": 0.0, "ndrs": -1.0}.get(reference.rts, 1.0)
    answer = Solution.blank(1, d)
    with np.errstate(all="ignore"):
        cells = np.column_stack([batch.g[0], points]) / scales[:, None]
        rows = np.vstack([cells, np.append(0.0, np.full(len(places), sum_sign))])
        lengths = np.abs(rows).max(axis=0)
        lengths[lengths == 0] = 1.0
        rows /= lengths
    rhs = np.append(batch.b[0] / scales, sum_sign)
    if not (np.isfinite(rows).all() and np.isfinite(rhs).all()):
        return answer
    split = d if reference.rts == "vrs" else d + 1
    cost = np.append(-1.0, np.zeros(len(places)))
    bounds = [(None, None)] + [(0, None)] * len(places)
    result = linprog(
        cost, rows[:split], rhs[:split], rows[split:], rhs[split:], bounds, options=OPTIONS
    )
    if not result.success:
        return answer

    prices = -np.append(result.ineqlin.marginals, result.eqlin.marginals) / lengths[0]
    answer.duals[0], answer.offset[0] = prices[:d].clip(0) / scales, prices[d] * sum_sign
    beta, *shares = result.x / lengths
    answer.beta[0] = max(beta, batch.least[0])
    if beta >= batch.least[0]:
        peers = np.argsort(-result.x[1:])[: d + 1]
        answer.found[0] = True
        answer.basis[0, : len(peers)] = reference.units[places[peers]]
        answer.shares[0, : len(peers)] = np.take(shares, peers).clip(0)
    return answer
