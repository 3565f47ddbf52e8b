"""Proof that an answer is optimal, from the unperturbed data and the answer alone."""

import numpy as np

from .arrays import Flags, dot
from .pricing import Columns
from .program import SUM_BOUNDS, Batch, Solution, row_scales

TOLERANCE = 1e-9
"""Relative to the terms of each sum: a certified answer is exact for data this close to ours."""


def certified(columns: Columns, batch: Batch, answer: Solution) -> Flags:
    """Return which answers are primal feasible, dual feasible and without a gap.

    Where no λ was found, feasible duals whose objective is at most `least` prove that none is
    better than that.
    """
    reference = columns.reference
    least, most = SUM_BOUNDS[reference.rts]
    scales = row_scales(batch.b, columns.sizes)
    with np.errstate(all="ignore"):
        total = answer.shares.sum(axis=1)
        peers = reference.tracks[answer.peers].at(batch.sigma[:, None])
        used = answer.mix(peers) + answer.beta[:, None] * batch.g
        # A unit with none of an input cannot be matched by peers with any of it, however little.
        room = np.where((batch.b == 0) & (batch.g == 0), answer.mix(np.abs(peers)), scales)
        primal = (used - batch.b <= TOLERANCE * room).all(axis=1)
        primal &= (total >= least - TOLERANCE) & (total <= most + TOLERANCE)
        primal &= (answer.shares >= 0).all(axis=1)
        primal &= ~((answer.basis == batch.skip[:, None]) & (answer.shares > 0)).any(axis=1)

        # Σλ has no price on a side where it has no bound.
        offset = answer.offset.clip(-np.inf if least else 0.0, np.inf if most == 1 else 0.0)
        size = dot(answer.duals, scales) + np.abs(offset)
        prices = np.column_stack([answer.duals, offset]) / size[:, None]
        _, cost = columns.cheapest(prices, batch.sigma, reference.position(batch.skip))
        dual = (cost >= -1e-3 * TOLERANCE) & (np.abs(dot(answer.duals, batch.g) - 1) <= TOLERANCE)

        gap = dot(answer.duals, batch.b) + offset - answer.beta
        return np.where(answer.found, primal, answer.beta == batch.least) & (
            dual & (gap <= TOLERANCE * size)
        )
