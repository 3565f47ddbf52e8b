"""Bounds on β that follow from an answer and the unperturbed data alone.

A primal feasible mix bounds β from below, and dual feasible prices bound it from above. Both bounds
allow for their own rounding. No solver is trusted beyond them.
"""

import numpy as np

from ..arrays import Flags, Floats, dot, ratio
from ..tolerances import ROUNDING, VISIBLE
from .pricing import Columns
from .program import Batch, Solution


def beta_bounds(columns: Columns, batch: Batch, answer: Solution) -> tuple[Floats, Floats]:
    """Return the least and the most that each program's β can be, counting `least` as its floor."""
    with np.errstate(all="ignore"):
        low = np.fmax(primal_bound(columns, batch, answer), batch.least)
        high = ratio(dual_bound(columns, batch, answer), dot(answer.duals, batch.g))
        return low, np.maximum(np.where(np.isnan(high), np.inf, high), batch.least)


def _terms(columns: Columns, batch: Batch, answer: Solution) -> tuple[Floats, Floats]:
    """Return the peers' points (d, d + 1, B), and the terms (d, d + 1 + t, B) of Zλ + Tπ."""
    places = columns.reference.position(answer.peers).T
    peers = columns.take(np.maximum(places, 0), batch.sigma)[:-1]
    traded = columns.reference.technology.trade_offs.T[:, :, None] * answer.trades.T
    terms = peers * answer.shares.T
    return peers, np.concatenate([terms, traded], axis=1) if traded.size else terms


def primal_bound(columns: Columns, batch: Batch, answer: Solution) -> Floats:
    """Return a β that each mix surely reaches: −inf if it is not feasible, and inf if g is 0."""
    technology = columns.reference.technology
    shares, b, g = answer.shares.T, batch.b.T, batch.g.T
    with np.errstate(all="ignore"):
        peers, terms = _terms(columns, batch, answer)
        slack = b - terms.sum(axis=1)
        np.abs(terms, out=terms)
        size = np.abs(b) + terms.sum(axis=1)
        beta = ratio(slack - ROUNDING * size, g).min(axis=0)

        total = shares.sum(axis=0)
        feasible = answer.found & (answer.trades >= 0).all(axis=1)
        feasible &= total >= technology.least_sum - ROUNDING
        feasible &= total <= technology.most_sum + ROUNDING
        barred = (columns.reference.position(answer.basis) < 0) | (
            answer.basis == batch.skip[:, None]
        )
        feasible &= ((shares == 0) | (shares > 0) & ~barred.T).all(axis=0)
        feasible &= ((g > 0) | (slack >= -ROUNDING * size)).all(axis=0)

        # A constraint with g = 0 may be tight, but only if rounding cannot hide a peer's part in
        # it: neither the peer's term, nor its weighted difference from the right-hand side.
        apart = np.abs(peers - b[:, None])
        apart[apart <= ROUNDING * np.abs(b[:, None])] = 0.0
        tiny = _has_tiny_term(terms, size) | _has_tiny_term(apart * shares, size)
        tight = (g == 0) & (slack <= ROUNDING * size)
        feasible &= ~(tight & tiny).any(axis=0)
        return np.where(feasible & ~np.isnan(beta), beta, -np.inf)


def _has_tiny_term(terms: Floats, size: Floats) -> Flags:
    return np.asarray(((terms > 0) & (terms < VISIBLE * size[:, None])).any(axis=1))


def uses_no_input(columns: Columns, batch: Batch, answer: Solution) -> Flags:
    """Say which mixes surely use nothing in the rows where g > 0, and so prove a score of 0."""
    terms = _terms(columns, batch, answer)[1]
    inputs = terms.sum(axis=1) + ROUNDING * np.abs(terms).sum(axis=1)
    return np.asarray(((inputs.T <= 0) | (batch.g == 0)).all(axis=1))


def dual_bound(columns: Columns, batch: Batch, answer: Solution) -> Floats:
    """Return the most that u·b + u₀ can be, or inf if the duals are not feasible.

    Any feasible β has β·(u·g) ≤ that. So if it is below 0, no mix even matches b.
    """
    technology = columns.reference.technology
    with np.errstate(all="ignore"):
        offset = answer.offset.clip(*technology.offset_bounds)
        prices = np.column_stack([answer.duals, offset + ROUNDING * np.abs(offset)])
        _, cost = columns.cheapest(prices, batch.sigma, columns.reference.position(batch.skip))
        traded = answer.trades @ np.abs(technology.trade_offs)
        size = dot(answer.duals, np.abs(batch.b) + traded) + np.abs(offset)
        # Pricing allows each column the rounding of its terms. In a mix, that adds up to this.
        bound = dot(answer.duals, batch.b) + offset + 2 * ROUNDING * size
        return np.where((cost >= 0) & np.isfinite(bound), bound, np.inf)
