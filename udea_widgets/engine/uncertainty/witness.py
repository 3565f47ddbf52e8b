"""Witnesses: tables inside the uncertainty set, on which a claimed score is the plain one."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats
from ..measures.radial import Radial
from ..tolerances import CLEARLY_PAST, NEARLY, ROUNDING


@dataclass(frozen=True)
class Witness:
    points: Floats  # (n, d)
    prices: Floats  # (d,): those under which the unit has its score there


def best_corner(problem: Radial, unit: int, sigma: float) -> Witness:
    prices = problem.rate(np.array([unit]), sigma).answer.duals[0]
    return Witness(problem.box.corner(unit, sigma), np.nan_to_num(prices, posinf=1.0))


def lacks_output(problem: Radial, unit: int) -> Flags:
    """Return the outputs to be scaled, if the unit has none. It needs some, priced or not."""
    return problem.oriented & ~problem.direction(problem.box.points[unit]).any()


def fewest_moves(problem: Radial, unit: int, witness: Witness, slack: float = NEARLY) -> Floats:
    """Return the witness's points with each move undone that its prices do not need.

    A column with no price keeps its values, and so does a unit that satisfies the supporting
    hyperplane. A unit that violates it moves only enough cells to satisfy it, by decreasing effect.
    """
    measured, moved, prices = problem.box.points, witness.points, witness.prices
    offset = problem.technology.offset(np.delete(moved, unit, axis=0) @ prices)
    violation = -(measured @ prices + offset) - ROUNDING * (np.abs(measured) @ prices)
    effects = (moved - measured) * prices
    order = np.argsort(-effects, axis=1, kind="stable")
    ranked = np.take_along_axis(effects, order, axis=1)
    is_needed = np.zeros(moved.shape, bool)
    is_short = np.cumsum(ranked, axis=1) - ranked < violation[:, None]
    np.put_along_axis(is_needed, order, is_short & (ranked > 0), axis=1)
    is_needed[unit] = (prices > 0) | lacks_output(problem, unit)

    score = problem.plain_score(unit, moved)
    for cells in (is_needed, prices > 0):
        points = np.where(cells, moved, measured)
        if problem.plain_score(unit, points) >= (1 if score == 1 else score - slack):
            return points
    return moved  # The unit has nothing left to scale, so no prices stand behind its score.


def with_some_input(problem: Radial, unit: int, points: Floats) -> Floats:
    """Return the points with a trace of input for each unit that has none, if the score allows.

    No DEA program can rate a table with such a unit.
    """
    scaled = problem.oriented if problem.shrinks_inputs else problem.box.is_input
    lacking = ~points[:, scaled].any(axis=1, keepdims=True) & scaled
    # An input that the rated unit does without may be what keeps another unit out of its mixes.
    lacking &= (points[unit] > 0) | (problem.everyone == unit)[:, None]
    if not lacking.any():
        return points
    traced = np.where(lacking, CLEARLY_PAST / 10 * problem.box.points, points)
    before, after = (problem.plain_score(unit, each) for each in (points, traced))
    return traced if (before == 1) == (after == 1) and after >= before - NEARLY else points


def inefficiency_witness(problem: Radial, unit: int, sigma: float) -> Floats:
    """Return points on which a unit has its worst score, with only it and its peers moved.

    A column stays as measured if the measured mix already meets its constraint.
    """
    box, answer = problem.box, problem.rate(np.array([unit]), sigma, worst=True).answer
    measured, moved = box.points, box.corner(unit, sigma, worst=True)
    peers, shares = answer.peers[0], answer.shares[0]
    mix = shares @ measured[peers] + answer.trades[0] @ problem.technology.trade_offs
    beta = min(float(answer.beta[0]), 1 / ROUNDING)
    is_violated = mix > measured[unit] - beta * problem.direction(measured[unit])
    is_involved = np.isin(problem.everyone, [unit, *peers[shares > 0]])[:, None]
    for cells in (is_involved & is_violated, is_involved):
        points = np.where(cells, moved, measured)
        if problem.plain_score(unit, points) < 1:
            return points
    return moved
