"""The slice: where the plane through one moved unit cuts the others' production set.

The plane holds the points rest + a·x − b·y, where x and y are the unit's own inputs and outputs
that are not fixed. The slice is convex, and its edge rises from left to right. From any (a, b), the
engine's program finds how far the edge lies in the direction (−1, +1), and its duals give a tangent
there. The next point to try is where two tangents cross, so each program finds a corner or an edge.
"""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..arrays import Flags, Floats, Ints, dot, ratio
from ..lp.batches import solve
from ..lp.certificate import beta_bounds
from ..lp.pricing import Columns
from ..lp.program import Batch, Solution
from ..lp.rational import as_fraction
from ..measures.radial import Radial
from ..tolerances import NEARLY, ROUNDING, SHORT_OF_CORNER

DISTANCES = (1.0, 30.0, 1e3, 1e6, 1e12, 1e24)
"""How far from the origin, in multiples of the unit, the edge's ends are looked for in turn."""


@dataclass(frozen=True)
class Cut:
    """The plane at each of B values of σ."""

    problem: Radial
    unit: int
    worst: bool
    sigma: Floats  # (B,)
    scaled: Flags  # (B, d): the cells that a or b multiplies
    step: Floats  # (B, d): x and y
    rest: Floats  # (B, d)
    place: Floats  # (B, 2): the unit's own (a, b). It is (1, 1) until a side reaches 0

    @classmethod
    def through(cls, problem: Radial, unit: int, sigma: Floats, worst: bool, free: Flags) -> "Cut":
        box = problem.box
        point = box.sides(worst)[0][np.full(len(sigma), unit)].at(sigma)
        moved = point * box.sign
        scaled = free & (moved > 0)
        step, place = np.where(scaled, moved, 0.0), np.ones((len(sigma), 2))
        for axis, side in enumerate((box.is_input, ~box.is_input)):
            # If the moved vector is zero, use the measured one, and put the unit at 0.
            measured = np.where(free & side, np.maximum(box.values[unit], 0.0), 0.0)
            is_zero = ~scaled[:, side].any(axis=1) & measured.any()
            step[is_zero] += measured
            place[is_zero, axis] = 0.0
        return cls(problem, unit, worst, sigma, scaled, step, np.where(scaled, 0.0, point), place)

    def edges(self, top: float) -> list[Floats]:
        """Return the corners (k, 2) at each σ, from b = 0 to `top` or to the greatest output.

        There are none where no mix of the others lies in the plane.
        """
        with np.errstate(all="ignore"):
            rows = np.flatnonzero(self.step.any(axis=1))
            left = self._first(rows)
            rows, left = rows[~np.isnan(left[:, 0])], left[~np.isnan(left[:, 0])]
            found: list[list[Floats]] = [[] for _ in self.sigma]
            unbounded = np.isinf(left[:, 0])
            for row in rows[unbounded]:
                found[row] = [np.zeros(2), np.array([0.0, top])]
            rows, left = rows[~unbounded], left[~unbounded]
            for row, point in self._between(rows, left, self._last(rows, left, top)):
                found[row].append(point)
            return [_clipped(np.array(points).reshape(-1, 2), top) for points in found]

    def _first(self, rows: Ints) -> Floats:
        """Return the tangent on a + b = 0, which lies at or below the start of the edge."""
        tangents = np.full((len(rows), 4), np.nan)
        for distance in DISTANCES:
            waiting = np.flatnonzero(np.isnan(tangents[:, 0]))
            origin = np.zeros((len(waiting), 2))
            tangents[waiting] = self._tangent(
                rows[waiting], origin, np.full(len(waiting), 2 * distance)
            )
        return tangents

    def _last(self, rows: Ints, first: Floats, top: float) -> Floats:
        """Return a tangent at or above `top`, or else on the level end of the edge."""
        tangents = first.copy()
        for distance in DISTANCES:
            waiting = np.flatnonzero((tangents[:, 1] < top) & (tangents[:, 2] > 0))
            a, b = tangents[waiting, :2].T
            inside = np.column_stack([a + 4 * distance * (top - b), b])
            further = self._tangent(rows[waiting], inside, np.full(len(waiting), top))
            tangents[waiting] = np.where(np.isfinite(further), further, tangents[waiting])
        return tangents

    def _between(self, rows: Ints, left: Floats, right: Floats) -> list[tuple[int, Floats]]:
        """Return the ends, and all points of the edge that are found between them."""
        found = [*zip(rows, left[:, :2], strict=True), *zip(rows, right[:, :2], strict=True)]
        while rows.size:
            crossing, height = _crossing(left, right)
            tolerance = NEARLY * (1 + np.abs(crossing).sum(axis=1))
            bent = height > tolerance
            rows, left, right = rows[bent], left[bent], right[bent]
            crossing, tolerance = crossing[bent], tolerance[bent]
            # At a corner a program is degenerate, and hard to prove. Just short of it, it is not.
            short = crossing - SHORT_OF_CORNER / NEARLY * tolerance[:, None] * left[:, [3, 2]]
            middle = self._tangent(rows, short, 2 * height[bent] + 0.01)
            more = middle[:, 0] - short[:, 0] > tolerance
            found += zip(rows, np.where(more[:, None], middle[:, :2], crossing), strict=True)
            rows = np.tile(rows[more], 2)
            left, right = (
                np.vstack([left[more], middle[more]]),
                np.vstack([middle[more], right[more]]),
            )
        return found

    def _tangent(self, rows: Ints, start: Floats, behind: Floats) -> Floats:
        """Return (a, b, p, q): the edge's point in line with `start`, and its tangent's normal.

        The edge may lie up to `behind` the start. If it does not, a is NaN. If there is no edge,
        since every point can be made, a is infinite.
        """
        if not rows.size:
            return np.empty((0, 4))
        problem, sigma, g = self.problem, self.sigma[rows], self.step[rows]
        is_input = problem.box.is_input
        b = self.rest[rows] + g * np.where(is_input, start[:, :1], -start[:, 1:])
        # Rows are scaled by their right-hand sides, so start from a point that has no zeros.
        ahead = np.where((start == 0).any(axis=1), 0.5, 0.0)
        b += ahead[:, None] * g
        least = ahead - behind
        batch = Batch.of(g, b, sigma, least, self.unit if self.worst else -1)
        answer, proved = solve(problem.columns(sigma, self.worst), batch, _is_close, "Slicing")
        answer.beta -= ahead
        for place in np.flatnonzero(~proved):
            answer[place : place + 1] = self._in_fractions(rows[place], start[place], behind[place])
        beta = np.where(answer.found | np.isinf(answer.beta), answer.beta, np.nan)
        p, q = dot(answer.duals, g * is_input), dot(answer.duals, g * ~is_input)
        return np.column_stack([start[:, 0] - beta, start[:, 1] + beta, p, q])

    def _in_fractions(self, row: int, start: Floats, behind: float) -> Solution:
        program = self.problem.exact_program(self.unit, self.sigma[row], self.worst)
        g, b = [], []
        for column, z in enumerate(program.point):
            scaled = self.scaled[row, column]
            step = abs(z) if scaled else as_fraction(float(self.step[row, column]))
            multiple = Fraction(start[0]) if program.is_input[column] else -Fraction(start[1])
            g.append(step)
            b.append(multiple * step + (0 if scaled else z))
        return program.in_floats(program.solve(g, b, -int(np.ceil(behind))))


def _is_close(columns: Columns, batch: Batch, answer: Solution) -> Flags:
    with np.errstate(all="ignore"):
        low, high = beta_bounds(columns, batch, answer)
        error = np.maximum(high, answer.beta) - np.minimum(low, answer.beta)
        return np.asarray(error <= NEARLY * (1 + np.abs(answer.beta)))


def _crossing(left: Floats, right: Floats) -> tuple[Floats, Floats]:
    """Return where two tangents cross, and how far that is from their chord.

    Along t = a + b the edge is a concave function b(t), and its slope is p, as p + q = 1.
    """
    width = right[:, :2].sum(axis=1) - left[:, :2].sum(axis=1)
    chord = ratio(right[:, 1] - left[:, 1], width, 0.0)
    along = width * ratio(chord - right[:, 2], left[:, 2] - right[:, 2], 0.0).clip(0, 1)
    crossing = left[:, :2] + along[:, None] * np.column_stack([left[:, 3], left[:, 2]])
    return crossing, along * (left[:, 2] - chord)


def _clipped(points: Floats, top: float) -> Floats:
    """Return only the corners among points of an edge, with a ≥ 0 and b from 0 to `top`."""
    points = points[np.argsort(points.sum(axis=1))]
    if not len(points) or points[-1, 1] < -NEARLY:
        return np.empty((0, 2))
    t, b = points.sum(axis=1), np.maximum.accumulate(points[:, 1])
    a = np.maximum.accumulate(points[:, 0])
    level = b >= b[-1] - NEARLY * (1 + abs(b[-1]))
    rising = slice(int(level.argmax()) + 1)
    first = max(np.interp(0.0, b[rising], t[rising]), np.interp(0.0, a, t) if a[0] < 0 else -np.inf)
    last = np.interp(top, b[rising], t[rising])
    kept = np.array([min(first, last), *t[(t > first) & (t < last)], last])
    corners = np.column_stack([np.interp(kept, t, a), np.interp(kept, t, b)]).clip(0)
    corners[corners < 100 * ROUNDING * corners.sum(axis=1, keepdims=True)] = 0.0
    return _without_collinear(np.vstack([[corners[0, 0], 0.0], corners]))


def _without_collinear(points: Floats) -> Floats:
    """Leave out the points at which the line does not turn."""
    kept: list[list[float]] = []
    for a, b in points.tolist():
        tolerance = SHORT_OF_CORNER * (a + b)
        if kept and (a + b) - sum(kept[-1]) <= tolerance:
            continue
        if len(kept) > 1:
            (a0, b0), (a1, b1) = kept[-2:]
            if (b1 - b0) * (a - a0) - (a1 - a0) * (b - b0) <= NEARLY * (a1 + b1) * (
                a + b - a0 - b0
            ):
                kept.pop()
        kept.append([a, b])
    return np.array(kept)
