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


def padded(path: Floats, length: int) -> Floats:
    """Repeat the last corner, since a line glides well only while its length stays the same."""
    return np.insert(path, [len(path) - 1] * (-len(path) % length), path[-2], axis=0)


def subdivided(path: Floats) -> Floats:
    """Add points along each piece, crowded towards its ends, for axes that bend straight lines."""
    near = np.geomspace(1e-5, 0.5, 14)
    steps = np.concatenate([[0.0], near, 1 - near[-2::-1], [1.0]])[:, None]
    return (path[:-1, None] + steps * np.diff(path, axis=0)[:, None]).reshape(-1, 2)


def round_about(points: Floats) -> Floats:
    """Return a closed line through the points, in their order round their centre."""
    offsets = points - points.mean(axis=0)
    order = np.argsort(np.arctan2(offsets[:, 1], offsets[:, 0]))
    return points[np.append(order, order[0])]
