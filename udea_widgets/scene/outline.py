"""Plane geometry: the frontier of points (input, output), and the shapes drawn with it."""

import numpy as np

from ..engine.arrays import Floats, Ints, ratio


def corners(points: Floats) -> Ints:
    """Return the corners of the upper left hull, from the least input to the most output."""
    order = np.lexsort((-points[:, 1], points[:, 0]))
    heights = points[order, 1]
    stairs = order[np.append(True, heights[1:] > np.maximum.accumulate(heights)[:-1])]
    hull: list[tuple[int, float, float]] = []
    for row, (x, y) in zip(stairs.tolist(), points[stairs].tolist(), strict=True):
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


def isoquant(points: Floats, of_inputs: bool, high: Floats) -> Floats:
    """Return the lower left hull of inputs, or the upper right hull of outputs, from the left.

    Its ends run along the axes: out of a window that ends at `high`, or up to the axes.
    """
    if of_inputs:
        path = points[corners(points * [1, -1])]
        beyond = 2 * np.maximum(high, path.max(axis=0))
        return np.vstack([[path[0, 0], beyond[1]], path, [beyond[0], path[-1, 1]]])
    path = points[corners(points * [-1, 1])][::-1]
    return np.vstack([[0, path[0, 1]], path, [path[-1, 0], 0]])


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
