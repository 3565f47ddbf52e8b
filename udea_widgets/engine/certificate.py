"""Bounds on β that follow from an answer and the unperturbed data alone.

A mix that is feasible bounds β from below, and prices under which no unit makes a profit bound it
from above. Both bounds allow for their own rounding. No solver is trusted beyond them.
"""

import numpy as np

from .arrays import Flags, Floats, dot, ratio
from .pricing import Columns
from .program import SUM_BOUNDS, Batch, Solution
from .tolerances import ROUNDING, VISIBLE


def beta_bounds(columns: Columns, batch: Batch, answer: Solution) -> tuple[Floats, Floats]:
    """Return the least and the most that each program's β can be, counting `least` as its floor."""
    with np.errstate(all="ignore"):
        low = np.fmax(reached_by_mix(columns, batch, answer), batch.least)
        high = ratio(profit_at_prices(columns, batch, answer), dot(answer.duals, batch.g))
        return low, np.maximum(np.where(np.isnan(high), np.inf, high), batch.least)


def reached_by_mix(columns: Columns, batch: Batch, answer: Solution) -> Floats:
    """Return a β that each mix surely reaches: −inf if it is not feasible, and inf if g is 0."""
    reference = columns.reference
    least, most = SUM_BOUNDS[reference.rts]
    shares, b, g = answer.shares.T, batch.b.T, batch.g.T
    places = reference.position(answer.peers).T
    with np.errstate(all="ignore"):
        peers = columns.take(np.maximum(places, 0), batch.sigma)[:-1]  # (d, d + 1, B)
        terms = peers * shares
        slack = b - terms.sum(axis=1)
        np.abs(terms, out=terms)
        size = np.abs(b) + terms.sum(axis=1)
        beta = ratio(slack - ROUNDING * size, g).min(axis=0)

        total = shares.sum(axis=0)
        feasible = answer.found & (total >= least - ROUNDING) & (total <= most + ROUNDING)
        barred = (places < 0) | (answer.basis == batch.skip[:, None]).T
        feasible &= ((shares == 0) | (shares > 0) & ~barred).all(axis=0)
        feasible &= ((g > 0) | (slack >= -ROUNDING * size)).all(axis=0)

        # A row that β cannot relieve may hold by a tie, but only if each peer's part in it shows:
        # what the peer brings, and how far it pulls the mix from the right-hand side.
        apart = np.abs(peers - b[:, None])
        apart[apart <= ROUNDING * np.abs(b[:, None])] = 0.0
        faint = _is_faint(terms, size[:, None]) | _is_faint(apart * shares, size[:, None])
        tied = (g == 0) & (slack <= ROUNDING * size)
        feasible &= ~(tied & faint.any(axis=1)).any(axis=0)
        return np.where(feasible & ~np.isnan(beta), beta, -np.inf)


def _is_faint(terms: Floats, size: Floats) -> Flags:
    return (terms > 0) & (terms < VISIBLE * size)


def profit_at_prices(columns: Columns, batch: Batch, answer: Solution) -> Floats:
    """Return the most that u·b + u₀ can be, or inf if some unit breaks u·z + u₀ ≥ 0.

    Any feasible β has β·(u·g) ≤ that. So if it is below 0, no mix even matches b.
    """
    least, most = SUM_BOUNDS[columns.reference.rts]
    with np.errstate(all="ignore"):
        # Σλ has no price on a side where it has no bound.
        offset = answer.offset.clip(-np.inf if least else 0.0, np.inf if most == 1 else 0.0)
        prices = np.column_stack([answer.duals, offset + ROUNDING * np.abs(offset)])
        _, cost = columns.cheapest(prices, batch.sigma, columns.reference.position(batch.skip))
        size = dot(answer.duals, np.abs(batch.b)) + np.abs(offset)
        # Pricing forgives each unit the rounding of its terms. In a mix, that adds up to this.
        profit = dot(answer.duals, batch.b) + offset + 2 * ROUNDING * size
        return np.where((cost >= 0) & np.isfinite(profit), profit, np.inf)
