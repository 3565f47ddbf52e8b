"""The second-order cone programs, written out for Clarabel. Their answers are not yet proved.

One unit meets a mix λ of some others. In each column j, with c the unit's own multiple:

    Zλ + Tπ − c·z + gain·g + ‖moves ∘ (λ, c)‖₂ ≤ 0

Where the floor stops a cell after `room`, its entry a of (λ, c) becomes a − s, and the row pays
room·s, for a new variable s ≥ 0.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import panics_as_errors
from ..arrays import Floats, Ints, ratio
from ..technology import Technology
from ..tolerances import CONE_SOLVER, UNPRICED


@dataclass(frozen=True)
class ConeData:
    """The candidate peers, and after them the unit that is rated. Each array is (m + 1, d)."""

    points: Floats
    moves: Floats  # how far each cell goes if it takes its column's whole error
    room: Floats  # how far it can go before the floor: inf if it moves away from 0
    technology: Technology

    def worst_errors(self, multiples: Floats) -> Floats:
        """Return the errors, as shares of `moves`, that do most harm to a mix's `multiples`."""
        pull, most = multiples * self.moves, ratio(self.room, self.moves)
        stopped = np.zeros(pull.shape, bool)
        while True:  # What the floor keeps one cell from taking goes to the others.
            free, taken = np.where(stopped, 0.0, pull), np.where(stopped, most, 0.0)
            left = np.sqrt(np.maximum(1 - (taken**2).sum(axis=0), 0.0))
            errors = taken + free * ratio(left, np.linalg.norm(free, axis=0), 0.0)
            if not (too_far := errors > most).any():
                return errors
            stopped |= too_far

    def moved(self, errors: Floats) -> Floats:
        """Return the points with the peers made worse, and the unit better, by the `errors`."""
        steps = np.minimum(errors * self.moves, self.room)
        steps[-1] *= -1
        return self.points + steps


@dataclass(frozen=True)
class ConeAnswer:
    """If the program is infeasible, the prices and errors show why, and the rest means nothing."""

    gain: float
    shares: Floats  # (m,): λ
    trades: Floats  # (t,): π
    prices: Floats  # (d,)
    errors: Floats  # (m + 1, d), as shares of `moves`. No column's norm is above 1.


def solve_cones(
    objective: Floats, entries: tuple[Floats, Ints, Ints], bounds: Floats, cones: list[int]
) -> tuple[Floats, Floats]:
    """Maximise objective·x with bounds − Ax in the `cones`, and return x and the duals.

    `entries` holds the values, rows and columns of A. `cones` has the number of equations, the
    number of inequalities, and then the size of each second-order cone.
    """
    import clarabel
    from scipy.sparse import csc_array

    settings = clarabel.DefaultSettings()
    settings.verbose, settings.direct_solve_method = False, "qdldl"
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = CONE_SOLVER
    kinds: list[Any] = [clarabel.ZeroConeT(cones[0]), clarabel.NonnegativeConeT(cones[1])]
    for size in cones[2:]:
        kinds.append(clarabel.SecondOrderConeT(size) if size > 1 else clarabel.NonnegativeConeT(1))
    count, (values, rows, columns) = len(objective), entries
    matrix = csc_array((values, (rows, columns)), (len(bounds), count))
    with panics_as_errors("The cone solver"):
        found = clarabel.DefaultSolver(
            csc_array((count, count)), -objective, matrix, bounds, kinds, settings
        ).solve()
    return np.nan_to_num(found.x), np.nan_to_num(found.z)


def entries_of(*blocks: tuple[Any, Any, Any]) -> tuple[Floats, Ints, Ints]:
    """Join blocks of (values, rows, columns), each broadcast to one shape, without the zeros."""
    spread = [np.broadcast_arrays(*block) for block in blocks]
    values, rows, columns = (np.concatenate([b[n].ravel() for b in spread]) for n in range(3))
    kept = values != 0
    return values[kept], rows[kept], columns[kept]


def best_gain(data: ConeData, g: Floats, slope: Floats, limit: float) -> ConeAnswer:
    """Maximise a gain of at most `limit`, with c = 1 + `slope`·gain in each column."""
    technology, own, (size, d) = data.technology, data.points[-1], data.points.shape
    m, t = size - 1, len(technology.trade_offs)
    is_convex = not (technology.scales_down or technology.scales_up)
    # With Σλ = 1, measuring from the unit itself keeps the digits of values such as 100 ± 0.1.
    origin = own if is_convex else np.zeros(d)
    candidates = data.points[:-1] - origin
    spread = np.abs(candidates).max(axis=0) + data.moves.max(axis=0)
    own_size = np.abs(own) + data.moves[-1]
    scales = np.where(own_size > 0, np.minimum(own_size, spread), spread)
    scales[scales == 0] = 1.0
    rays = technology.trade_offs / scales
    ray_scales = np.abs(rays).max(axis=1, initial=0.0)
    ray_scales[ray_scales == 0] = 1.0

    # The variables are λ, π, s and the gain. Each column's cone has its row, and then its cells.
    column, cell = np.nonzero(data.moves.T)
    moves, room = (a[cell, column] / scales[column] for a in (data.moves, data.room))
    stops, is_own = np.flatnonzero(room < moves), cell == m
    gain = m + t + len(stops)
    first_cone, counts = gain + 2, np.bincount(column, minlength=d) + 1
    heads = first_cone + np.cumsum(counts) - counts
    cells = first_cone + np.arange(len(cell)) + column + 1
    s, signed = m + t + np.arange(len(stops)), np.arange(gain)
    sum_sign = technology.sum_coefficient * (-1 if technology.scales_up else 1)
    linear = np.vstack([candidates / scales, rays / ray_scales[:, None]])
    entries = entries_of(
        (sum_sign, 0, np.arange(m)),
        (-1.0, 1 + signed, signed),
        (1 / limit, 1 + gain, gain),
        (linear, heads, np.arange(m + t)[:, None]),
        ((g - slope * own) / scales, heads, gain),
        (-moves * np.where(is_own, slope[column], 1.0), cells, np.where(is_own, gain, cell)),
        (room[stops], heads[column[stops]], s),
        (moves[stops], cells[stops], s),
    )
    bounds = np.zeros(first_cone + counts.sum())
    bounds[0], bounds[1 + gain] = sum_sign or 1, 1
    bounds[heads], bounds[cells[is_own]] = (own - origin) / scales, moves[is_own]
    cones = [int(is_convex), first_cone - is_convex, *counts.tolist()]
    x, duals = solve_cones((np.arange(gain + 1) == gain) * 1.0, entries, bounds, cones)

    prices, errors = duals[heads], np.zeros((size, d))
    prices[prices < UNPRICED * prices.max()] = 0.0
    errors[cell, column] = np.maximum(-duals[cells], 0.0)
    errors *= ratio(prices > 0, np.maximum(prices, np.linalg.norm(errors, axis=0)), 0.0)
    shares, trades = np.maximum(x[:m], 0.0), np.maximum(x[m : m + t], 0.0) / ray_scales
    return ConeAnswer(float(x[gain]), shares, trades, prices / scales, errors)
