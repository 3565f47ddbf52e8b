"""Units as bare points on squared paper, for a question that the frontier would give away."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from ..data.measurements import Measurements
from .chart import GREY, INK, Axis, Chart, Layer, Style, strokes

STYLES = {
    "grid": Style("line", GREY, 1, 0.2),
    "paths": Style("line", INK, 1.5),
    "chosen": Style("points", INK, 22, shape="ring"),
    "units": Style("points", GREY, 12),
    "handles": Style("points", INK, 13),
    "names": Style("text", INK, 14),
}


def points_chart(
    data: Measurements,
    chosen: Collection[str] = (),
    handles: Mapping[str, Sequence[float]] | None = None,
) -> Chart:
    """Ring the `chosen` units. Those with `handles` have a second mark there, to drag."""
    points, names, handles = data.values, data.names(range(len(data))), handles or {}
    right, top = points.max(axis=0) * 1.1 + (2 if handles else 0)
    x, y = (
        Axis(f"{name} ({role})", 0, end)
        for name, role, end in zip(data.columns, ("input", "output"), (right, top), strict=True)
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
