"""The least uncertainty that makes a unit efficient, where each column has its own σ."""

from dataclasses import replace

import numpy as np

from ...progress import track
from ..arrays import Floats
from ..measures.radial import Radial
from ..thresholds.search import Thresholds, min_sigma
from ..tolerances import AMOUNT_GAP, BRACKET
from .cone import entries_of, solve_cones

MOST_ROUNDS = 300


def capped_min_sigma(problem: Radial, unit: int, caps: Floats) -> Thresholds:
    """Return the box's σ* if each column's σ is the lesser of σ and its cap.

    A column whose cap is below σ* ends at that cap. It is moved there and made certain, and the
    other columns' σ* is found again.
    """
    box, alone = problem.box, np.array([unit])
    free, least = box.widths.any(axis=0), 0.0
    found = min_sigma(problem, alone)
    while np.isfinite(sigma := found.sigma[0]):
        is_passed = free & (caps < sigma * (1 + BRACKET * (-1 if found.attained[0] else 1)))
        if not is_passed.any():
            break
        free, least = free & ~is_passed, caps[is_passed].max()
        at_caps = np.where(free | np.isinf(caps), 0.0, caps)
        values = problem.with_sigmas(at_caps).box.corner(unit, 1.0) * box.sign
        moved = replace(box, values=values, widths=box.widths * free)
        found = min_sigma(Radial(moved, problem.technology, problem.oriented), alone)
    found.sigma[0] = max(found.sigma[0], least)
    return found


class BeatenSet:
    """The vectors of the uncertain columns' σ at which some mix still beats a unit.

    Under variable returns, with one width for each column and no floor, they are a convex set.
    With a a multiple of λ − eₖ, it is Za + Tπ + σ∘w ≤ 0 for ‖a‖ ≤ 1, in the 1-norm for the box
    and the 2-norm for the ellipsoid.
    """

    def __init__(self, problem: Radial, unit: int, is_box: bool, scale: float) -> None:
        box = problem.box
        self._uncertain, self._is_box, self._scale = np.flatnonzero(box.widths[0]), is_box, scale
        candidates = np.setdiff1d(problem.extreme_units if is_box else problem.everyone, [unit])
        steps = np.where(box.widths[0] > 0, box.widths[0] * scale, problem.column_scales)
        rays = problem.technology.trade_offs / steps
        rays /= np.abs(rays).max(axis=1, keepdims=True, initial=1e-300)
        self._count = len(candidates)
        self._columns = np.vstack([(box.points[candidates] - box.points[unit]) / steps, rays])

    def furthest(self, direction: Floats) -> Floats:
        """Return the set's point that is furthest in a `direction`, worked out from its mix."""
        (size, d), m, q = self._columns.shape, self._count, len(self._uncertain)
        total, candidates = size + q, np.arange(m)
        blocks = [
            (-1.0, np.arange(total), np.arange(total)),
            (self._columns, total + np.arange(d), np.arange(size)[:, None]),
            (1.0, total + self._uncertain, size + np.arange(q)),
        ]
        head = total + d
        if self._is_box:
            blocks.append((2.0, head, candidates))
        else:
            blocks += [(-1.0, head + 1 + candidates, candidates), (-1.0, head + 1 + m, candidates)]
        cones = [0, head, 1 if self._is_box else m + 2]
        bounds = (np.arange(sum(cones)) == head) * 1.0
        objective = np.append(np.zeros(size), direction / direction.max())
        amounts = np.maximum(solve_cones(objective, entries_of(*blocks), bounds, cones)[0], 0.0)
        mix = np.append(amounts[:m], amounts[:m].sum())
        slack = -amounts[:size] @ self._columns / np.linalg.norm(mix, 1 if self._is_box else 2)
        if not (slack >= -AMOUNT_GAP / 10).all():
            return np.zeros(q)
        return np.maximum(slack[self._uncertain], 0.0) * self._scale


def nearest_edge(beaten: BeatenSet, along_axes: Floats) -> tuple[Floats, float]:
    """Return the point of least 2-norm at the edge of a set, and a lower bound on that norm.

    The points found so far span a part of the set, whose nearest facet gives the lower bound. The
    set's furthest point beyond that facet gives an upper one, and is added.
    """
    from scipy.spatial import HalfspaceIntersection, QhullError

    q, unit = len(along_axes), along_axes.min()
    points = list(np.diag(along_axes / unit))
    nearest, lower = points[int(along_axes.argmin())], 0.0
    for _ in track(range(MOST_ROUNDS), MOST_ROUNDS, "Finding the least norm"):
        # A facet u·p = 1 is a vertex u of the polar set, and lies at a distance of 1/‖u‖.
        spans = np.array(points)
        halfspaces = np.block([[-np.eye(q), np.zeros((q, 1))], [spans, -np.ones((len(spans), 1))]])
        inside = 0.5 / q / spans.max(axis=0)
        try:
            vertices = HalfspaceIntersection(halfspaces, inside, qhull_options="QJ").intersections
        except QhullError:
            break  # The bounds so far hold, and the caller sees that they are apart.
        u = np.maximum(vertices[np.linalg.norm(vertices, axis=1).argmax()], 0.0)
        lower = 1 / np.linalg.norm(u)
        points.append(beaten.furthest(u) / unit)
        reached = u * max(u @ points[-1], 1.0) / (u @ u)
        nearest = min(nearest, reached, key=np.linalg.norm)
        if np.linalg.norm(nearest) <= lower * (1 + AMOUNT_GAP / 5):
            break
    return nearest * unit, float(lower * unit)
