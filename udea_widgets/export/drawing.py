"""A `Chart` as PNG, SVG or PDF, through Matplotlib, which needs no browser."""

import io
import math
import textwrap
import warnings
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..errors import quoted
from ..scene.chart.layers import Chart, Layer, Style
from ..scene.text.markup import colour_of
from .fonts import fonts_for

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes

POINTS_PER_PIXEL = 0.72
LETTERS = 129  # in a line of the caption
WIDTH, LEFT, RIGHT, ROW = 7.6, 0.75, 0.2, 0.17
"""In inches, each of which is 100 of the screen's pixels."""

MARKERS = {"circle": "o", "ring": "o", "diamond": "d", "triangle-up": "^", "triangle-down": "v"}


@dataclass(frozen=True)
class Drawing:
    content: bytes
    warning: str = ""


def image(chart: Chart, kind: str, aspect: float, title: str = "", dpi: int = 150) -> Drawing:
    """Return the chart, with its key and caption, as a "png", "svg" or "pdf" file."""
    from matplotlib import style as styles
    from matplotlib.figure import Figure

    texts = [title, chart.caption, chart.x.label, chart.y.label, *chart.y.ticks(6).values()]
    texts += chart.key.values()
    for name, layer in chart.layers.items():
        texts += layer.texts if chart.styles[name].kind == "text" else ()
    (families, missing), warning = fonts_for("".join(texts)), ""
    if missing and kind != "svg":  # An SVG's text stays text, for the reader's own fonts.
        warning = (
            f"No font on this computer has {quoted(missing[:8])}, so the plot shows boxes in "
            "their place. Install one that does, such as Noto Sans CJK, or save the plot as SVG."
        )
    notes = [line for text in chart.caption.splitlines() for line in textwrap.wrap(text, LETTERS)]
    if warning:
        notes.append("Some names show as boxes, as no installed font has their letters.")
    # A "$" in a name is not mathematics.
    settings = {
        "text.parse_math": False,
        "svg.fonttype": "none",
        "pdf.fonttype": 42,  # Journals refuse the default, Type 3.
        "font.size": 9,
        "font.family": families,
    }
    with styles.context(["default", settings]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        below = 0.5 + 0.17 * len(notes) + 0.25 * math.ceil(len(chart.key) / 4)
        left = max(LEFT, 0.2 + 0.125 * chart.y.longest_tick) if chart.y.rows else LEFT
        width, height = WIDTH + LEFT - left, ROW * chart.y.rows or WIDTH / aspect
        size = left + width + RIGHT, below + height + (0.35 if title else 0.1)
        figure = Figure(size)
        axes = figure.add_axes((left / size[0], below / size[1], width / size[0], height / size[1]))
        drawn = {
            name: _draw(axes, style, chart.layers.get(name, Layer()), order)
            for order, (name, style) in enumerate(chart.styles.items())
        }
        _draw_axes(axes, chart, title)
        if chart.key:
            place = LEFT / size[0], 0.17 * len(notes) / size[1]
            keys: Any = [drawn[name] for name in chart.key]
            figure.legend(
                keys, list(chart.key.values()), loc=place, ncols=4, frameon=False, fontsize=8
            )
        figure.text(LEFT / size[0], 0.04 / size[1], "\n".join(notes), size=8, va="bottom")
        file = io.BytesIO()
        metadata = {{"svg": "Date", "pdf": "CreationDate", "png": "Software"}[kind]: None}
        figure.savefig(file, format=kind, dpi=dpi, metadata=metadata)
    return Drawing(file.getvalue(), warning)


def _draw_axes(axes: "Axes", chart: Chart, title: str) -> None:
    across, up = chart.x.ticks(8), chart.y.ticks(6)
    axes.set_xticks(list(across), list(across.values()))
    axes.set_yticks(list(up), list(up.values()))
    axes.set(xlabel=chart.x.label, xlim=(chart.x.low, chart.x.high))
    axes.set(ylabel=chart.y.label, ylim=(chart.y.low, chart.y.high))
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_title(title, loc="left")


def _draw(axes: "Axes", style: Style, layer: Layer, order: int) -> "Artist | None":
    points, size = layer.shown_points, style.size * POINTS_PER_PIXEL
    colour = colour_of(style, "#222222")
    common: dict[str, Any] = {"color": colour, "alpha": style.opacity, "zorder": order}
    if style.kind == "text":
        side = "left" if style.align == "start" else "right"
        common["clip_on"] = not style.overhangs
        for (x, y), text in zip(points, layer.texts, strict=True):
            axes.text(x, y, text, ha=side, va="center", size=size, **common)
        return None
    if style.kind == "area":
        return axes.fill(*points.T, linewidth=size, **common)[0] if len(points) else None
    if style.kind == "line":
        common["solid_capstyle"] = "round"
        return axes.plot(*points.T, linewidth=size, linestyle=style.dash, **common)[0]
    fill = "none" if style.shape == "ring" else "full"
    common |= {"marker": MARKERS[style.shape], "fillstyle": fill}
    return axes.plot(*points.T, linestyle="", markersize=0.9 * size, **common)[0]
