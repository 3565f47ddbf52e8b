"""σ*, from which a unit can be efficient, and stability, up to which it must be."""

from dataclasses import dataclass, replace

import numpy as np

from .arrays import Flags, Floats, Ints, dot
from .crossing import Search
from .program import Solution
from .scoring import Problem, is_one


@dataclass(frozen=True)
class MinSigma:
    sigma: Floats  # (B,)
    attained: Flags  # (B,): whether the score is 1 at σ* itself, and not only above it
    last: Solution  # the peers at σ*, and the facet that the unit crosses there

    def reached(self, sigma: float) -> Flags:
        """Return which units are efficient at `sigma`."""
        return np.where(
            self.attained, sigma >= self.sigma * (1 - 1e-11), sigma > self.sigma * (1 + 1e-11)
        )


def min_sigma(problem: Problem, units: Ints) -> MinSigma:
    """Return the infimum of the σ at which each unit's best score is 1."""
    last = problem.nominal[units]
    sigma = np.zeros(len(units))
    attained = is_one(problem.nominal_scores[units])
    rows = np.flatnonzero(~attained)
    sigma[rows], last[rows] = Search(problem, False).run(units[rows], sigma[rows], last[rows])

    # Across a facet that weighs an oriented column, the score rises to 1. Elsewhere it may jump.
    rows = rows[np.isfinite(sigma[rows]) & (sigma[rows] > 0)]
    moved, duals = problem.box.favoured[units[rows]].at(sigma[rows]), last.duals[rows]
    size = dot(duals, np.abs(moved))
    on_facet = dot(duals, moved) + last.offset[rows] <= 1e-12 * size
    attained[rows] = on_facet & (dot(duals, problem.direction(moved)) > 1e-3 * size)
    rows = rows[~attained[rows]]
    attained[rows] = is_one(problem.scores(units[rows], sigma[rows]))
    return MinSigma(sigma, attained, last)


def without_floor(problem: Problem, found: MinSigma) -> Floats:
    """Return every unit's σ* as it would be if values could go below 0.

    It can differ from `found` only where the unit, or one of its last peers, is on the floor.
    """
    box, last = problem.box, found.last
    first_stop = np.where(last.shares > 0, box.adverse.stop.min(axis=1)[last.peers], np.inf)
    touched = found.sigma > np.minimum(first_stop.min(axis=1), box.favoured.stop.min(axis=1))
    units, sigma = np.flatnonzero(touched), found.sigma.copy()
    if units.size:
        free = replace(problem, box=replace(box, floor=False))
        vars(free).update(frame=problem.frame)  # The floor does not move the data themselves.
        sigma[units], _ = Search(free, False).run(
            units, np.zeros(len(units)), problem.nominal[units]
        )
    return sigma


def stability(problem: Problem) -> tuple[Floats, Solution]:
    """Return the supremum of the σ at which each worst score is 1, and the last programs."""
    box = problem.box
    sigma, last = np.zeros(len(problem.everyone)), problem.nominal[problem.everyone]
    efficient = np.flatnonzero(is_one(problem.nominal_scores))
    sigma[efficient] = np.inf

    # The search comes down from a σ at which the unit is beaten. Climb until there is one.
    waiting = efficient
    for rung in [*(box.reach * np.array([0.1, 0.4, 0.9, 4.0, 100.0])), box.far]:
        probe = problem.radial(waiting, rung, worst=True)
        beaten = ~is_one(problem.score_of(probe))
        units, waiting = waiting[beaten], waiting[~beaten]
        start = np.full(len(units), rung)
        sigma[units], last[units] = Search(problem, True).run(units, start, probe[beaten])
    sigma[efficient] = np.minimum(sigma[efficient], problem.idle_from(efficient))
    return sigma, last
