"""A `Chart` as PNG or SVG, through Matplotlib, which needs no browser."""

import io
import textwrap
import warnings
from typing import Any

from ..scene.chart import INK, Chart, Layer, Style

POINTS_PER_PIXEL = 0.75
MARKERS = {"circle": "o", "ring": "o", "diamond": "d", "square": "s"}


def image(chart: Chart, kind: str, height: float = 5.0, title: str = "") -> bytes:
    """Return the chart, with its legend and caption, as a "png" or an "svg" file."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    # A "$" in a name is not mathematics, and SVG text stays text for the reader's own fonts.
    settings: Any = {"text.parse_math": False, "svg.fonttype": "none", "font.size": 9}
    with rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure((8, height), layout="constrained")
        axes = figure.subplots()
        drawn = {
            name: _draw(axes, style, chart.layers[name], order)
            for order, (name, style) in enumerate(chart.styles.items())
        }
        for side, axis in (("x", chart.x), ("y", chart.y)):
            axes.set(**{f"{side}label": axis.label, f"{side}lim": (axis.low, axis.high)})
            if axis.ticks:
                getattr(axes, f"set_{side}ticks")(list(axis.ticks), list(axis.ticks.values()))
        axes.spines[["top", "right"]].set_visible(False)
        axes.set_title(title, loc="left")
        keys = [drawn[name] for name in chart.legend]
        place: Any = {"loc": "upper left", "bbox_to_anchor": (1, 1), "frameon": False}
        axes.legend(keys, [textwrap.fill(text, 24) for text in chart.legend.values()], **place)
        if chart.caption:
            figure.supxlabel(textwrap.fill(chart.caption, 125), x=0.01, ha="left", size=8)
        file = io.BytesIO()
        figure.savefig(file, format=kind, dpi=150, metadata={"Date": None} if kind == "svg" else {})
    return file.getvalue()


def _draw(axes: Any, style: Style, layer: Layer, order: int) -> Any:
    points = layer.points if layer.shown is None else layer.points[layer.shown]
    colour, size = "#222222" if style.colour == INK else style.colour, style.size * POINTS_PER_PIXEL
    common = {"color": colour, "alpha": style.opacity, "zorder": order}
    if style.kind == "text":
        for point, text in zip(points, layer.texts, strict=True):
            offset, side = ((-8, 5), "right") if style.above else ((8, -11), "left")
            axes.annotate(
                text, point, offset, textcoords="offset points", ha=side, size=size, **common
            )
        return None
    if style.kind == "area":
        return axes.fill(*points.T, linewidth=size, **common)[0] if len(points) else None
    if style.kind == "line":
        return axes.plot(*points.T, linewidth=size, linestyle=style.dash, **common)[0]
    fill = "none" if style.shape == "ring" else "full"
    marker = {"marker": MARKERS[style.shape], "markersize": 0.85 * size, "fillstyle": fill}
    return axes.plot(*points.T, linestyle="", **marker, **common)[0]
