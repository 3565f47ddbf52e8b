"""σ*, from which a unit can be efficient, and stability, up to which it must be.

A score is monotone in σ, so two facts prove a threshold: a mix that beats the unit just on one
side of it, and prices under which nothing does just on the other. An estimate that cannot be proved
so is replaced by a bracket in fractions.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache

import numpy as np

from ...progress import track
from ..arrays import Flags, Floats, Ints, dot
from ..lp.batches import solve_unchecked, tally
from ..lp.certificate import dual_bound, primal_bound
from ..lp.exact import bisect_threshold
from ..lp.pricing import Columns
from ..lp.program import Batch, Rows, Solution
from ..lp.rational import Optimum, as_fraction
from ..measures.radial import Radial
from ..measures.targets import without_negligible
from ..measures.zeros import protected_until
from ..problem import is_one
from ..tolerances import BRACKET, CONVERGED, JUMP, NEARLY, VISIBLE
from .crossing import Search

CHUNK = 2_500
"""Thresholds proved at a time, in order of size: a narrow range of σ is quicker to price."""


@dataclass
class Thresholds(Rows):
    sigma: Floats  # (B,)
    attained: Flags  # (B,): whether the score is 1 at the threshold itself
    last: Solution  # the peers at the threshold

    def bracket(self, problem: Radial) -> tuple[Floats, Floats]:
        """Return the two σ at which each threshold is proved. Between them, only a score tells."""
        least, most = problem.box.sigma_range
        below = np.minimum(self.sigma * (1 - BRACKET), most)
        return below, np.maximum(self.sigma * (1 + BRACKET), least)


def min_sigma(problem: Radial, units: Ints | None = None) -> Thresholds:
    """Return the infimum of the σ at which each unit's best score is 1."""
    units = problem.everyone if units is None else units
    efficient = is_one(problem.nominal.scores[units])
    found = Thresholds(np.zeros(len(units)), efficient, problem.nominal.answer[units])
    rows = np.flatnonzero(~efficient)
    sigma, last = Search(problem, False).run(units[rows], found.sigma[rows], found.last[rows])
    sigma[problem.never_produces[units[rows]]] = np.inf
    found[rows] = _proved(problem, units[rows], sigma, last, worst=False)
    return found


def without_floor(problem: Radial, found: Thresholds) -> Floats:
    """Return every unit's σ* as it would be if values could go below 0.

    It can differ from `found` only where the unit, or one of its last peers, is on the floor.
    """
    box, last = problem.box, found.last
    first_stop = np.where(last.shares > 0, box.adverse.stop.min(axis=1)[last.peers], np.inf)
    first_stop = np.minimum(first_stop.min(axis=1), box.favoured.stop.min(axis=1))
    units, sigma = np.flatnonzero(found.sigma > first_stop), found.sigma.copy()
    if units.size:
        sigma[units] = min_sigma(problem.without_floor(), units).sigma
    return sigma


def stability(problem: Radial, units: Ints | None = None) -> Thresholds:
    """Return the supremum of the σ at which each worst score is 1: 0 for an inefficient unit."""
    box, search = problem.box, Search(problem, True)
    units = problem.everyone if units is None else units
    efficient = is_one(problem.nominal.scores[units])
    found = Thresholds(np.zeros(len(units)), efficient.copy(), problem.nominal.answer[units])
    units = units[efficient]
    sigma, last = np.full(len(units), np.inf), problem.nominal.answer[units]

    # A unit that its zeros protect is usually beaten as soon as they cease to.
    protected = protected_until(problem, units)
    rows = np.flatnonzero((protected > 0) & np.isfinite(protected))
    if rows.size:
        probe, beaten = search.probe(units[rows], protected[rows])
        sigma[rows[beaten]], last[rows[beaten]] = protected[rows[beaten]], probe[beaten]

    # The search starts from a σ at which the unit is beaten. Try larger ones until it is.
    waiting = np.flatnonzero(np.isinf(sigma) & np.isfinite(protected))
    for trial in [*(box.reach * np.array([0.1, 0.4, 0.9, 4.0, 100.0])), box.far]:
        if not waiting.size:
            break
        probe, beaten = search.probe(units[waiting], np.full(len(waiting), trial))
        rows, waiting = waiting[beaten], waiting[~beaten]
        sigma[rows], last[rows] = search.run(units[rows], np.full(len(rows), trial), probe[beaten])
    sigma = np.minimum(sigma, problem.no_output_from(units))
    found[np.flatnonzero(efficient)] = _proved(problem, units, sigma, last, worst=True)
    return found


def _proved(problem: Radial, units: Ints, sigma: Floats, last: Solution, worst: bool) -> Thresholds:
    """Return thresholds from estimates of them."""
    least, most = problem.box.sigma_range
    sigma = _rounded(np.where(sigma > least, sigma, 0.0))
    found = Thresholds(sigma, np.zeros(len(units), bool), last)
    sure = np.zeros(len(units), bool)
    # An infinite threshold is proved at a σ so large that it needs more of the units as peers.
    for kind in (sigma < most, sigma >= most):
        members = np.flatnonzero(kind)
        members = members[np.argsort(sigma[members], kind="stable")]
        firsts = range(0, len(members), CHUNK)
        for first in track(firsts, len(firsts), "Proving thresholds"):
            rows = members[first : first + CHUNK]
            sure[rows], found.attained[rows] = _check(problem, units[rows], found[rows], worst)
    sigma[sigma >= most] = np.inf
    doubtful = np.flatnonzero(~sure)
    for row in track(doubtful, len(doubtful), "Finding thresholds in fractions"):
        found[row : row + 1] = _in_fractions(
            problem, units[row], sigma[row], last.basis[row], worst
        )
    last.shares = without_negligible(last.shares, problem.box.values[last.peers])
    return found


def _rounded(sigma: Floats) -> Floats:
    """Return the estimates, with 60 in place of 59.999999999. The proof comes afterwards."""
    with np.errstate(all="ignore"):
        places = 10.0 ** (4 - np.floor(np.log10(sigma)))
        short = np.rint(sigma * places) / places
        return np.where(np.abs(short - sigma) <= CONVERGED * sigma, short, sigma)


def _check(problem: Radial, units: Ints, found: Thresholds, worst: bool) -> tuple[Flags, Flags]:
    """Return which thresholds floating point can prove, and which of those are attained."""
    sigma, (below, above) = found.sigma, found.bracket(problem)
    positive, finite = sigma > 0, sigma < problem.box.sigma_range[1]
    sure = np.ones(len(units), bool)
    for needed, at, beaten in ((positive, below, not worst), (finite, above, worst)):
        rows = np.flatnonzero(needed & sure)
        sure[rows] = _holds(problem, units[rows], at[rows], found.last[rows], worst, beaten)

    # At 0 the score is the measured one. Elsewhere the last prices usually show that it is 1.
    attained = ~positive & worst
    rows = np.flatnonzero(sure & positive & finite)
    batch, last = problem.radial_batch(units[rows], sigma[rows], worst), found.last[rows]
    bound = dual_bound(problem.columns(sigma[rows], worst), batch, last)
    with np.errstate(all="ignore"):
        # Reject duals with u·g ≈ 0: they also hold just past a jump.
        weight = dot(last.duals, batch.g)
        usable = (weight > VISIBLE * dot(last.duals, np.abs(batch.b))) & (batch.least == 0)
        attained[rows] = usable & (bound < NEARLY * weight)
    attained[rows] &= ~problem.needs_own_column(sigma[rows], worst)

    # If not, only a score that is clearly below 1 settles it: the threshold is a jump. Fractions
    # may give that score only if the facet has no weight on the scaled columns, as at any jump.
    jumps, others = rows[~attained[rows] & (weight == 0)], rows[~attained[rows] & (weight != 0)]
    if jumps.size:
        sure[jumps] = problem.rate(units[jumps], sigma[jumps], worst).scores < 1 - JUMP
    if others.size:
        rating, proved = problem.rate_in_floats(units[others], sigma[others], worst)
        sure[others] = proved & (rating.scores < 1 - JUMP)
    return sure, attained


def _holds(
    problem: Radial, units: Ints, sigma: Floats, last: Solution, worst: bool, beaten: bool
) -> Flags:
    """Say which units are provably `beaten` at `sigma`, or else provably not even matched."""
    if not units.size:
        return np.zeros(0, bool)
    with np.errstate(all="ignore"):
        columns, batch = problem.columns(sigma, worst), problem.radial_batch(units, sigma, worst)
    no_output = (batch.least < 0) & (not problem.shrinks_inputs)

    def shown_by(columns: Columns, rows: Ints, answer: Solution) -> Flags:
        asked: Batch = batch[rows]
        if beaten:
            asked = replace(asked, g=problem.direction(asked.b))
            shown = (primal_bound(columns, asked, answer) > 0) | no_output[rows]
        else:
            shown = (dual_bound(columns, asked, answer) < 0) & ~no_output[rows]
            shown &= ~problem.needs_own_column(sigma[rows], worst)
        return shown & ~problem.has_cancellation(units[rows], sigma[rows], answer)

    holds = shown_by(columns, np.arange(len(units)), last)
    if worst and not beaten:
        holds[~holds] = sigma[~holds] < protected_until(problem, units[~holds]) * (1 - NEARLY)
    rows = np.flatnonzero(~holds)
    if rows.size:  # The search's last program is of no use for these. Solve one at this very σ.
        again = replace(batch[rows], least=np.full(len(rows), -0.5))
        holds[rows] = shown_by(columns, rows, solve_unchecked(columns, again, "Proving thresholds"))
    return holds


def _in_fractions(
    problem: Radial, unit: int, estimate: float, basis: Ints, worst: bool
) -> Thresholds:
    """Return one threshold, bracketed in fractions from an `estimate` and its `basis`."""
    tally.update(bracketed=1)

    start = basis.tolist()

    @cache
    def solved(sigma: Fraction) -> tuple[float, Optimum]:
        program = problem.exact_program(unit, float(sigma), worst, own_peer=True)
        optimum = program.radial(start)
        start[:] = optimum.basis
        return float(1 - program.score(optimum)), optimum

    def rated(sigma: float) -> tuple[float, Optimum]:
        """Return by how much the unit falls short of a score of 1, and why."""
        return solved(as_fraction(sigma))

    def result(sigma: float, attained: bool, beaten: float) -> Thresholds:
        last = problem.exact_program(unit, beaten, worst).in_floats(rated(beaten)[1])
        return Thresholds(np.array([sigma]), np.array([attained]), last)

    def is_past(sigma: float) -> bool:
        return (rated(sigma)[0] > 0) == worst

    least, most = problem.box.sigma_range
    low, high = (estimate * (1 + side * 3 * CONVERGED) for side in (-1, 1))
    beaten, efficient = (high, low) if worst else (low, high)
    if least < low < high < most and 0 < rated(beaten)[0] <= NEARLY and not rated(efficient)[0]:
        return result(estimate, True, beaten)

    # Only neighbouring floats can tell a jump from a steep rise.
    low, high = bisect_threshold(is_past, estimate, least, most)
    beaten, efficient = (high, low) if worst else (low, high)
    if low == 0 or high == np.inf:
        sigma, attained = (0.0, worst) if low == 0 else (np.inf, False)
    else:
        # Where the score comes up to 1, its shortfall grows with the distance. After a jump it is
        # much the same a little further off.
        further = beaten + 64 * (beaten - efficient)
        shortfall = rated(beaten)[0]
        attained = shortfall <= NEARLY or rated(further)[0] > 2 * shortfall
        sigma = float(as_fraction(efficient if attained else beaten))
    return result(sigma, attained, min(beaten, most))
