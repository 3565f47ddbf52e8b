"""The facets of the production set, and when a unit reaches each: the paper's exact method."""

from dataclasses import dataclass
from math import comb

import numpy as np

from ..arrays import Flags, Floats, Ints, ratio
from ..lp.extreme_units import some_extreme_units
from ..measures.radial import Radial
from ..tolerances import NEARLY, ON_PLANE, ROUNDING, VISIBLE

MOST_COLUMNS = 10
MOST_FACETS = 2_000_000
"""The limit on how many facets the extreme units could have, by the upper bound theorem."""


@dataclass(frozen=True)
class Facets:
    """Planes normal·z = level, with normal ≥ 0 and every unit on the side normal·z ≥ level."""

    normals: Floats  # (F, d)
    levels: Floats  # (F,)
    units: list[Ints]  # the extreme units on each
    trade_offs: Flags  # (F, t): those along which each facet is unbounded


@dataclass(frozen=True)
class Approach:
    """One unit's position relative to each facet."""

    distance: Floats  # (F,)
    target: Floats  # (F, d), with outputs positive
    sigma: Floats  # (F,)
    attained: Flags  # (F,)


def too_large(problem: Radial) -> bool:
    """Say whether listing the facets could take too long, without starting on it."""
    points = problem.box.points
    d = points.shape[1]

    def beyond(units: Ints) -> bool:
        corners = len(units) + len(problem.technology.rays) + 1
        bound = comb(corners - (d + 1) // 2, d // 2) + comb(corners - d // 2 - 1, (d - 1) // 2)
        return bound > MOST_FACETS

    return d > MOST_COLUMNS or beyond(some_extreme_units(points)) or beyond(_candidates(problem))


def _candidates(problem: Radial) -> Ints:
    """Return the extreme units that no mix is known to beat, without duplicates."""
    box, extreme = problem.box, problem.extreme_units
    answer = problem.nominal.answer[extreme]
    slack = box.points[extreme] - answer.point(
        box.adverse, problem.technology, np.zeros(len(extreme))
    )
    beaten = answer.found & (slack > VISIBLE * np.abs(box.values[extreme])).any(axis=1)
    extreme = extreme[~beaten]
    return np.sort(extreme[np.unique(box.points[extreme], axis=0, return_index=True)[1]])


def find_facets(problem: Radial) -> Facets:
    """List the facets, the unbounded ones too.

    In homogeneous coordinates a unit is (z, 1) and a direction of free disposal is (e, 0). They
    span a cone that is never flat, and a slice through it is a polytope that Qhull can take. A
    trade-off is one more direction. Tight restrictions put whole lines in the cone, so it is then
    taken in the space of the prices that they allow.
    """
    from scipy.spatial import ConvexHull, QhullError  # Slow to import, and seldom needed.

    box, technology = problem.box, problem.technology
    units = _candidates(problem)
    points = box.points[units] / problem.column_scales
    count, d = points.shape
    traded = technology.trade_offs / problem.column_scales
    traded /= np.abs(traded).max(axis=1, keepdims=True)
    prices, tight, space = _allowed_prices(traded)
    rays = np.vstack([np.eye(d), traded[~tight]])
    generators, owners = [np.pad(rays, ((0, 0), (0, 1)))], [np.full(len(rays), -1)]
    for height, wanted in ((1.0, technology.sum_coefficient), (0.0, technology.scales_up)):
        if wanted:
            generators.append(np.column_stack([points, np.full(count, height)]))
            owners.append(units)
    if technology.scales_down:
        generators.append(np.eye(1, d + 1, d))
        owners.append(np.array([-1]))
    cone, owner = np.vstack(generators), np.concatenate(owners)

    # The slice must meet every generator, so the outputs may not outweigh the inputs in it.
    worth = points * prices
    inputs, outputs = worth[:, box.is_input].sum(axis=1), -worth[:, ~box.is_input].sum(axis=1)
    tilt = np.where(box.is_input, 1.0, 0.5 * ratio(inputs, outputs).min(initial=1.0))
    cut = np.append(tilt * prices, 1.0)
    if technology.least_sum == technology.most_sum:
        cut = np.append(prices, 1 - worth.sum(axis=1).min(initial=0.0))
    sliced = (cone / (cone @ cut)[:, None])[:, :d] @ space
    stretch = np.ptp(sliced, axis=0)
    try:
        hull = ConvexHull(sliced / stretch, qhull_options="Qt Qx Q12")
    except QhullError as error:
        raise FloatingPointError(
            "The units lie too nearly in one plane for floating point. The scores and σ* do not "
            "need the facets."
        ) from error

    # Qhull cuts a facet into simplices, which all keep its equation.
    planes, piece_of = np.unique(hull.equations, axis=0, return_inverse=True)
    corners: list[set[int]] = [set() for _ in planes]
    for plane, simplex in zip(piece_of.ravel().tolist(), hull.simplices.tolist(), strict=True):
        corners[plane].update(simplex)
    inward = -(np.column_stack([planes[:, :-1] / stretch @ space.T, np.zeros(len(planes))]))
    inward -= planes[:, -1:] * cut
    inward /= np.abs(inward).max(axis=1, keepdims=True)
    inward[np.abs(inward) < ON_PLANE] = 0.0

    # Planes that differ only by rounding are one facet. The one with no normal lies at infinity.
    merged: dict[bytes, int] = {}
    for plane in np.flatnonzero(inward[:, :d].any(axis=1)).tolist():
        corners[merged.setdefault(np.rint(inward[plane] / NEARLY).tobytes(), plane)].update(
            corners[plane]
        )
    rows = np.array(list(merged.values()))
    rows = rows[np.argsort(ratio(inward[rows, :d] @ ~box.is_input, inward[rows, :d].sum(axis=1)))]
    normals, levels = inward[rows, :d] / problem.column_scales, -inward[rows, d]
    length = np.linalg.norm(normals, axis=1)
    members = [np.setdiff1d(owner[list(corners[row])], [-1]) for row in rows]
    along = inward[rows, :d] @ traded.T <= NEARLY * inward[rows, :d] @ np.abs(traded.T)
    along &= inward[rows, :d] @ np.abs(traded.T) > 0  # Otherwise its columns are free already.
    return Facets(normals / length[:, None], levels / length + 0.0, members, along)


def _allowed_prices(rays: Floats) -> tuple[Floats, Flags, Floats]:
    """Return prices above 0, the rays (t,) that are worth 0 at all prices, and the prices' span.

    Each other ray is worth more than 0 at these prices. The span is an orthonormal basis (d, ·).
    """
    t, d = rays.shape
    if not t:
        return np.ones(d), np.zeros(0, bool), np.eye(d)
    from scipy.linalg import null_space
    from scipy.optimize import linprog  # It takes much memory, and only restrictions need it.

    # Prices can be scaled up, so each ray that can be worth anything reaches a worth of 1.
    cost, bounds = np.repeat([0.0, -1.0], [d, t]), [(1, None)] * d + [(0, 1)] * t
    found = linprog(cost, np.hstack([-rays, np.eye(t)]), np.zeros(t), bounds=bounds)
    if not found.success:
        raise FloatingPointError("The restrictions are too extreme for floating point.")
    tight = found.x[d:] < 0.5
    space = null_space(rays[tight], rcond=VISIBLE) if tight.any() else np.eye(d)
    prices = space @ space.T @ found.x[:d]
    return prices / prices.max(), tight, space


def trade_offs_turn(problem: Radial) -> bool:
    """Say whether σ stretches the columns of some trade-off unequally, while it stays as it is."""
    shares = (problem.box.share[ray != 0] for ray in problem.technology.trade_offs)
    return any(np.ptp(share) > ROUNDING * share.max() for share in shares)


def facets_keep_shape(problem: Radial) -> bool:
    """Say whether σ only shifts or stretches the production set, and so keeps its facets."""
    box, technology = problem.box, problem.technology
    shifts = bool(box.widths[0, box.constant].any())
    turns = shifts and technology.least_sum < technology.most_sum
    return not (turns or box.per_cell.any() or trade_offs_turn(problem))


def approach(problem: Radial, facets: Facets, unit: int) -> Approach:
    """Return the unit's distance to each facet, the nearest point, and the σ that reaches it."""
    box, normals = problem.box, facets.normals
    point = box.points[unit]
    gap = normals @ point - facets.levels
    gap[gap <= ON_PLANE * (normals @ np.abs(point) + np.abs(facets.levels))] = 0.0
    gradient = normals * problem.oriented
    length = np.linalg.norm(gradient, axis=1)
    target = point - ratio(gap, length**2, np.nan)[:, None] * gradient

    if box.share.any():
        sigma = _stretched_until_met(problem, facets, unit)
    else:
        sigma = ratio(gap, 2 * normals @ box.widths[unit])
    moves = normals @ box.widths[unit] > 0
    rises = (gradient @ box.values[unit] > 0) | (gap > 0) & (gradient @ box.widths[unit] > 0)
    sigma[(gap == 0) & (moves | rises)] = 0.0
    if problem.never_produces[unit]:
        sigma[:] = np.inf
    return Approach(ratio(gap, length), target * box.sign + 0.0, sigma, rises & np.isfinite(sigma))


def _stretched_until_met(problem: Radial, facets: Facets, unit: int) -> Floats:
    """Return the σ for each facet when some widths are a share of their values.

    Undoing the others' move leaves the facets where they are, and puts the unit at
    (z − σ·w − σ·shift) / (1 ± σ·share). Its gap falls with σ, so bisection finds the root.
    """
    box = problem.box
    shift = np.where(box.constant, box.widths[unit], 0.0)

    def gap(sigma: Floats) -> Floats:
        s = sigma[:, None]
        place = (box.points[unit] - s * (box.widths[unit] + shift)) / (1 + s * box.sign * box.share)
        return (facets.normals * place).sum(axis=1) - facets.levels

    end = 1 / box.share.max()
    low, high = np.zeros(len(facets.levels)), np.full(len(facets.levels), end * (1 - 10 * ROUNDING))
    met = gap(high) <= NEARLY * (facets.normals @ box.values[unit])
    for _ in range(70):
        middle = (low + high) / 2
        ahead = gap(middle) > 0
        low, high = np.where(ahead, middle, low), np.where(ahead, high, middle)
    return np.where(met & (facets.normals @ box.widths[unit] > 0), high, np.inf)
