"""Units as bare points on squared paper, for a question that the frontier would give away."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np
import pandas as pd

from ...data.measurements import Measurements
from ..chart.layers import GREEN, GREY, INK, Axis, Chart, Layer, Style, line, strokes

STYLES = {
    "grid": Style("line", GREY, 1, 0.2),
    "efficient": Style("line", GREEN, 2),
    "paths": Style("line", INK, 1.5),
    "chosen": Style("points", INK, 22, shape="ring"),
    "units": Style("points", GREY, 12),
    "handles": Style("points", INK, 13),
    "names": Style("text", INK, 14),
}


def has_plane(data: Measurements) -> bool:
    """Say whether the first two columns tell all: there is no other, or it is the same for all."""
    return len(data.columns) <= 3 and bool((data.values[:, 2:] == data.values[0, 2:]).all())


def points_chart(
    data: Measurements,
    chosen: Collection[str] = (),
    handles: Mapping[str, Sequence[float]] | None = None,
) -> Chart:
    """Ring the `chosen` units. Those with `handles` have a second mark there, to drag."""
    points, names, handles = data.values[:, :2], data.names(range(len(data))), handles or {}
    right, top = points.max(axis=0) * 1.1 + (2 if handles else 0)
    x, y = (
        Axis(f"{data.columns[place]} ({data.role(place)})", 0, end)
        for place, end in enumerate((right, top))
    )
    across, up = list(x.ticks(20)), list(y.ticks(20))
    starts = [(each, 0) for each in across] + [(0, each) for each in up]
    ends = [(each, top) for each in across] + [(right, each) for each in up]

    rows = np.array([names.index(name) for name in handles], int)
    labelled = points.copy()
    labelled[rows] = np.array(list(handles.values()), float).reshape(-1, 2)
    layers = {
        "grid": strokes(np.array(starts), np.array(ends)),
        "paths": strokes(points[rows], labelled[rows]),
        "chosen": Layer(points[np.isin(names, list(chosen))]),
        "units": Layer(points, names, np.arange(len(names))),
        "handles": Layer(labelled[rows], list(handles), rows),
        "names": Layer(labelled + np.array([0.02 * right, 0.035 * top]), names),
    }
    places = ", ".join(f"{name} ({a:g}, {b:g})" for name, (a, b) in zip(names, points, strict=True))
    return Chart(STYLES, layers, x, y, description=f"The units, as points: {places}.")


def ranges_chart(ranges: pd.DataFrame, chosen: Collection[str] = ()) -> Chart:
    """Return a bare league chart of each unit's lowest, measured and highest score."""
    names, (low, score, high) = ranges.index.tolist(), ranges.to_numpy().T
    heights = len(names) - np.argsort(-score, kind="stable").argsort().astype(float)
    places, left = np.column_stack([score, heights]), max(low.min() - 0.05, 0)
    layers = {
        "efficient": line((1, 0), (1, len(names) + 1)),
        "paths": strokes(*(np.column_stack([end, heights]) for end in (low, high))),
        "chosen": Layer(places[np.isin(names, list(chosen))]),
        "units": Layer(places, names, np.arange(len(names))),
    }
    across = Axis("Score (1 is efficient)", left, 1.04, Axis("", left, 1.001).ticks(6))
    up = Axis("", 0.4, len(names) + 0.6, dict(zip(heights.tolist(), names, strict=True)))
    return Chart(STYLES, layers, across, up, description="Each unit's range of scores, as a bar.")
