"""Plane geometry: the frontier of points (input, output), and the shapes drawn with it."""

import numpy as np

from ...engine.arrays import Floats, Ints, ratio


def corners(points: Floats) -> Ints:
    """Return the corners of the upper left hull, from the least input to the most output."""
    order = np.lexsort((-points[:, 1], points[:, 0]))
    heights = points[order, 1]
    undominated = order[np.append(True, heights[1:] > np.maximum.accumulate(heights)[:-1])]
    hull: list[tuple[int, float, float]] = []
    for row, (x, y) in zip(undominated.tolist(), points[undominated].tolist(), strict=True):
        while len(hull) > 1:
            (_, ax, ay), (_, bx, by) = hull[-2:]
            if (by - ay) * (x - ax) > (y - ay) * (bx - ax):
                break
            hull.pop()
        hull.append((row, x, y))
    return np.array([row for row, _, _ in hull])


def frontier(points: Floats, rts: str, low: Floats, high: Floats) -> Floats:
    """Return the frontier as a line whose two unbounded ends leave the window `low` to `high`."""
    if rts in ("crs", "nirs"):
        points = np.vstack([points, [0.0, 0.0]])
    path = points[corners(points)]
    beyond = np.maximum(high, path[-1]) + (high - low)
    end = np.array([beyond[0], path[-1, 1]])
    if rts in ("crs", "ndrs") and path[-1, 1] > 0:
        slopes = np.where(path[:, 1] > 0, ratio(path[:, 1], path[:, 0]), 0.0)
        path = path[: slopes.argmax() + 1]
        end = path[-1] * ratio(beyond, path[-1]).min()
    start = [path[0, 0], min(low[1], path[0, 1])]
    return np.vstack([start, path, end])


def isoquant(points: Floats, of_inputs: bool, high: Floats, trade_offs: Floats) -> Floats:
    """Return the lower left hull of inputs, or the upper right hull of outputs.

    Each of the `trade_offs` (t, 2) rules out the slopes whose weights u have u·t < 0. The two ends
    have the most extreme slopes that are left, and leave a window that ends at `high`.
    """
    sign = 1 if of_inputs else -1
    path = sign * points[corners(sign * points * [1, -1])]
    left, right = np.array([0.0, 1.0]), np.array([1.0, 0.0])  # the directions of the two ends
    for ray in trade_offs:
        if ray[0] < 0 < ray[1] and ray[0] * left[1] < ray[1] * left[0]:
            left = ray
        if ray[1] < 0 < ray[0] and ray[1] * right[0] < ray[0] * right[1]:
            right = ray
    normals = (left[1], -left[0]), (-right[1], right[0])
    first, last = sorted((path @ normal).argmin() for normal in normals)
    path = path[first : last + 1]
    extent = 2 * np.maximum(high, np.abs(path).max(axis=0))
    left, right = (end / np.abs(end / extent).max() for end in (left, right))
    return sign * np.vstack([path[0] + left, path, path[-1] + right])


def for_log_axes(path: Floats, low: Floats, high: Floats) -> Floats:
    """Add points to a rising path, evenly in the logarithms, since log axes bend straight lines."""
    run = path.sum(axis=1)
    marks = [np.interp(np.geomspace(low[i], high[i], 22), path[:, i], run) for i in (0, 1)]
    places = np.unique(np.concatenate([run, *marks]))
    return np.column_stack([np.interp(places, run, path[:, i]) for i in (0, 1)])


def near(path: Floats, low: Floats, high: Floats) -> Floats:
    """Return a rising path without the pieces that lie wholly before the window, or after it."""
    before, after = (path < low).any(axis=1), (path > high).any(axis=1)
    return path[max(int(before.sum()) - 1, 0) : len(path) - max(int(after.sum()) - 1, 0)]


def straight(normal: Floats, level: float, low: Floats, high: Floats) -> Floats:
    """Return the line normal·(x, −y) = level across the window, if the normal is not 0."""
    p, q = normal
    if p * (high[0] - low[0]) > q * (high[1] - low[1]):
        return np.array([[(level + q * y) / p, y] for y in (low[1], high[1])])
    return np.array([[x, (p * x - level) / q] for x in (low[0], high[0]) if q]).reshape(-1, 2)
