"""The extreme units: the few that can be anyone's peers.

They are found under variable returns with no trade-offs. Every other technology only enlarges the
production set, so the same units serve them all.
"""

from dataclasses import replace

import numpy as np

from ..arrays import Flags, Floats, Ints, mean_magnitudes
from ..technology import Technology
from ..uncertainty.box import Tracks
from .batches import solve
from .certificate import primal_bound
from .pricing import BLOCK, Columns
from .program import COLD, Batch, Reference, Solution, row_scales

SMALL = 100
"""Up to this many units, pricing them all is quicker than looking for the extreme ones."""

CHEAP = 250_000
"""Pricing this many more pairs of units costs less than another round of sifting."""


def find_extreme_units(points: Floats) -> Ints:
    """Return units (ascending) such that each point is matched or beaten by a mix of them.

    Every extreme unit is among them, and perhaps a few more.
    """
    return sift(points, np.ones(points.shape[1], bool))[0]


def sift(points: Floats, along: Flags) -> tuple[Ints, Ints]:
    """Return the extreme units, and for each unit the basis of the mix that beat it, or COLD.

    Each round tests the undecided units against those kept so far. One that is not beaten gives
    weights under which it leads them all, and the unit that is best under those weights is extreme.
    The tests scale the columns `along`, so their bases are a warm start for scores that do.
    """
    bases = np.full((len(points), points.shape[1] + 1), COLD, np.int32)
    if len(points) <= SMALL:
        return np.arange(len(points)), bases
    points = points / mean_magnitudes(points)
    tracks, scales = Tracks.stationary(points), np.ones(points.shape[1])
    convex = Technology.of("vrs", len(scales))
    kept = some_extreme_units(points)
    undecided = np.setdiff1d(np.arange(len(points)), kept)
    while len(undecided) > len(kept) // 4:
        # Trying a sample first finds extreme units cheaply, before the rest are tested.
        tested, waiting = np.split(undecided, [max(1000, 8 * len(kept))])
        b = points[tested]
        batch = Batch.of(row_scales(b, scales) * along, b, least=-1e-3, start=bases[tested])
        columns = Columns(Reference(tracks, kept, convex, scales), batch.sigma)
        answer, matched = solve(columns, batch, _is_matched, "Finding the frontier")
        bases[tested] = np.where(answer.found[:, None], answer.basis, COLD)
        unbeaten = ~matched
        undecided = np.concatenate([waiting, tested[unbeaten]])
        if unbeaten.any():
            weights = np.nan_to_num(answer.duals[unbeaten], posinf=1.0)[: max(200, len(kept))]
            leaders = undecided[_best_under(weights, points[undecided])]
            kept, undecided = np.union1d(kept, leaders), undecided[~np.isin(undecided, leaders)]
            if len(tested) < 2 * unbeaten.sum() and len(undecided) < 4 * len(kept):
                break  # Most units are extreme: sifting the rest costs more than it saves.
        if len(undecided) * len(points) < CHEAP:
            break
    return np.union1d(kept, undecided), bases


def _is_matched(columns: Columns, batch: Batch, answer: Solution) -> Flags:
    """Only a unit that a mix provably matches in every column is ruled out."""
    return primal_bound(columns, replace(batch, g=np.zeros_like(batch.g)), answer) > 0


def two_layers(points: Floats, extreme: Ints) -> Ints:
    """Return the extreme units and those of the rest: enough peers if any one is left out."""
    rest = np.setdiff1d(np.arange(len(points)), extreme)
    return np.union1d(extreme, rest[find_extreme_units(points[rest])])


def some_extreme_units(points: Floats) -> Ints:
    """Return the units that are best under each of a fixed spread of weights."""
    weights = np.random.default_rng(0).exponential(size=(300, points.shape[1])) ** 2
    return _best_under(weights / mean_magnitudes(points), points)


def _best_under(weights: Floats, points: Floats) -> Ints:
    height = max(4, BLOCK // len(points))
    blocks = np.split(weights, range(height, len(weights), height))
    columns = np.ascontiguousarray(points.T)
    return np.unique(np.concatenate([(block @ columns).argmin(axis=1) for block in blocks]))
