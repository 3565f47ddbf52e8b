"""The two halves of the proof of an ellipsoid's answer. Neither trusts the cone solver.

A mix that beats the unit on the worst table for that mix beats it on every table in the set. And a
unit that has some score on one table in the set, the witness, has at least that best score.
"""

import numpy as np

from ..arrays import Floats, ratio
from ..measures.radial import Radial
from ..technology import Technology
from ..tolerances import ROUNDING, VISIBLE
from .cone import ConeAnswer, ConeData
from .witness import Witness

MOST_REPAIRS = 6


def mix_holds(data: ConeData, answer: ConeAnswer, own_multiple: Floats) -> bool:
    """Say whether the answer's mix, or one next to it, meets every row whatever the errors.

    The solver leaves its tight rows off by a little, to either side. Newton's method mends that,
    by changing each share in proportion to itself so that it keeps its sign.
    """
    technology, m = data.technology, len(answer.shares)
    amounts = np.concatenate([answer.shares, answer.trades])
    for _ in range(MOST_REPAIRS):
        total = amounts[:m].sum()
        allowed = np.clip(total, technology.least_sum, technology.most_sum)
        if allowed != total:
            if not total:
                return False
            amounts[:m] *= allowed / total
        multiples = np.vstack([np.outer(amounts[:m], np.ones_like(own_multiple)), own_multiple])
        points = data.moved(data.worst_errors(multiples))
        terms = amounts[:, None] * np.vstack([points[:-1], technology.trade_offs])
        own = own_multiple * points[-1]
        excess, size = terms.sum(axis=0) - own, np.abs(terms).sum(axis=0) + np.abs(own)
        if (excess <= ROUNDING * size).all():
            return True
        if (negligible := (amounts > 0) & (amounts < 1e-8 * amounts.max())).any():
            amounts[negligible] = 0.0
            continue
        tight = (excess > -1e-9 * size) & (size > 0)
        rows, wanted = (
            (terms[:, tight] / size[tight]).T,
            -np.maximum(excess, 0)[tight] / size[tight],
        )
        if technology.sum_coefficient and abs(total - 1) < VISIBLE:
            in_sum = amounts * (np.arange(len(amounts)) < m)
            rows, wanted = np.vstack([rows, in_sum]), np.append(wanted, 1 - in_sum.sum())
        amounts *= np.maximum(1 + np.linalg.lstsq(rows, wanted, 1e-11)[0], 0.0)
    return False


def score_reaches(problem: Radial, unit: int, witness: Witness, wanted: float) -> bool:
    """Say whether a unit's plain score on the witness's table is at least `wanted`."""
    if _score_at_prices(problem, unit, witness.points, witness.prices) >= wanted:
        return True
    return problem.plain_score(unit, witness.points) >= wanted


def _score_at_prices(problem: Radial, unit: int, points: Floats, prices: Floats) -> float:
    """Return a lower bound on the score, which is 0 if the prices break a condition."""
    technology, is_input, own = problem.technology, problem.box.is_input, points[unit]
    others = np.delete(points, unit, axis=0)
    if technology.scales_up:  # No unit's outputs may be worth more than its inputs.
        cost, worth = others @ (prices * is_input), -(others @ (prices * ~is_input))
        cut = ratio(cost, worth).min() * (1 - 10 * ROUNDING)
        prices = prices * np.where(is_input, 1.0, np.clip(cut, 0, 1))
    levels = others @ prices - ROUNDING * (np.abs(others) @ prices)
    offset = technology.offset(levels)
    if (levels + offset < 0).any() or not _allows(technology, prices):
        return 0.0
    shortfall = own @ prices + offset + ROUNDING * (np.abs(own) @ prices)
    if shortfall < 0:
        return 1.0 if problem.shrinks_inputs or problem.direction(own).any() else 0.0
    return float(problem.score_of(ratio(np.array([shortfall]), problem.direction(own) @ prices))[0])


def _allows(technology: Technology, prices: Floats) -> bool:
    rays = technology.trade_offs
    return bool((rays @ prices >= -ROUNDING * (np.abs(rays) @ prices)).all())
