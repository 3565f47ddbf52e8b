"""`Canvas`: a `Chart` in bqplot. The marks are made once, and only what changed is sent."""

from collections.abc import Callable, Iterable
from typing import Any

import bqplot as bq
import ipywidgets as w
import numpy as np

from ...scene.chart.labels import Room
from ...scene.chart.layers import Axis, Chart, Layer, Style
from ...scene.chart.viewport import ASPECT
from ...scene.plots.league import THRESHOLD_HEADING
from ...scene.text import markup
from . import compat
from .layout import text

MARGINS = {"top": 8, "bottom": 40, "left": 60, "right": 16}
"""The style sheet counts on their sums to keep the main plot's shape."""

WIDTHS = (560, 430, 315, 260)
"""Labels are placed for the first of these that a figure has, so resizing seldom moves them."""

ROW_PIXELS, RIGHT_OF_LIST = 20, 28

SHAKE = 0.012
"""A drag by less than this share of the plot is a click, and must not edit the data."""


class Canvas(w.VBox):
    """With `keeps_shape`, it has the main plot's shape, as large as its place allows."""

    def __init__(
        self,
        styles: dict[str, Style],
        height: int | None,
        ticks: int = 6,
        keeps_shape: bool = False,
    ) -> None:
        scales = {side: bq.LinearScale(allow_padding=False, min=0, max=1) for side in "xy"}
        self._axes = [
            bq.Axis(scale=scales["x"], label_offset="32px", grid_lines="none"),
            bq.Axis(scale=scales["y"], side="left", label_offset="48px", grid_lines="none"),
        ]
        self._tick_count = ticks
        self.marks = {name: _mark(style, scales) for name, style in styles.items()}
        self.figure = bq.Figure(
            marks=list(self.marks.values()),
            axes=self._axes,
            padding_y=0,
            display_toolbar=False,
            fig_margin=MARGINS,
            layout={"width": "100%", "height": "100%"},
        )
        self.frame = frame = w.Box([self.figure]).add_class("udea-figure")
        self._key = text("udea-legend")
        super().__init__([frame, self._key])
        self.add_class("udea-canvas")
        if keeps_shape:
            frame.add_class("udea-shaped")
        else:
            frame.layout.height = f"{height}px"
        if keeps_shape and height:
            inner = height - MARGINS["top"] - MARGINS["bottom"]
            self.layout.max_width = f"{inner * ASPECT + MARGINS['left'] + MARGINS['right']:.0f}px"
        self.chart: Chart | None = None  # the last that was drawn
        self.present_chart: Callable[[], Chart | None] = lambda: self.chart
        self.aspect = ASPECT if keeps_shape else 2.6  # of its still picture
        self.least_width = WIDTHS[0]  # of the figure, as far as a page has told
        self.footnote = ""
        self._styles, self._height = styles, None if keeps_shape else height
        self._shown_axes: dict[int, Axis] = {}
        self.on_click: Callable[[int], None] = lambda unit: None
        self.on_drag: Callable[[int, np.ndarray, np.ndarray], None] = lambda unit, start, end: None
        self._dragged_from = np.zeros(2)
        for name, mark in self.marks.items():
            if isinstance(mark, bq.Scatter) and styles[name].shape != "ring":
                self._listen(name, mark)

    @property
    def room(self) -> Room:
        width = self.least_width - MARGINS["left"] - MARGINS["right"]
        if self._height is None:
            return Room(width, width / ASPECT)
        return Room(width, self._height - MARGINS["top"] - MARGINS["bottom"])

    def _listen(self, name: str, mark: bq.Scatter) -> None:
        def unit(index: int) -> int | None:
            units = self.chart.layers.get(name, Layer()).units if self.chart else None
            return None if units is None or index >= len(units) else int(units[index])

        def place(event: Any) -> np.ndarray:
            return np.array([event["point"]["x"], event["point"]["y"]], float)

        def clicked(_: Any, event: Any) -> None:
            if (row := unit(event["data"]["index"])) is not None:
                self.on_click(row)

        def lifted(_: Any, event: Any) -> None:
            self._dragged_from = place(event)

        def dropped(_: Any, event: Any) -> None:
            end = place(event)
            window = [axis.scale.max - axis.scale.min for axis in self._axes]
            if (row := unit(event["index"])) is None:
                return
            if np.abs((end - self._dragged_from) / window).max() < SHAKE:
                self.on_click(row)
            else:
                self.on_drag(row, self._dragged_from, end)

        mark.on_element_click(clicked)
        mark.on_drag_start(lifted)
        mark.on_drag_end(dropped)

    def let_drag(self, names: Iterable[str], allowed: bool) -> None:
        for name in names:
            self.marks[name].enable_move = allowed

    def draw(self, chart: Chart, with_marks: bool = True) -> None:
        """Show a chart, or only its axes and key if the page moves the marks by itself."""
        self.chart = chart
        for side, wanted in enumerate((chart.x, chart.y)):
            if self._shown_axes.get(side) != wanted:
                self._shown_axes[side] = wanted
                self._set_axis(self._axes[side], wanted)
        for name in self.marks if with_marks else ():
            self._set_layer(name, chart.layers.get(name, Layer()))
        self._key.value = markup.key(chart.styles, chart.key) + (
            markup.note(self.footnote) if self.footnote else ""
        )

    def _set_layer(self, name: str, layer: Layer) -> None:
        mark, style = self.marks[name], self._styles[name]
        # Single precision halves the bytes of many points, and is ample for a screen.
        points = layer.points.astype(np.float32) if len(layer.points) > 500 else layer.points
        wanted = {"x": points[:, 0], "y": points[:, 1]}
        if style.kind == "text":
            wanted["text"] = np.array(layer.texts, str)
        elif style.kind == "points":
            shown = np.ones(1) if layer.shown is None or not len(points) else layer.shown
            wanted |= {"opacities": 1.0 * shown, "names": np.array(layer.texts, str)}
        with mark.hold_sync():
            for trait, value in wanted.items():
                if not _same(getattr(mark, trait), value):
                    setattr(mark, trait, value)

    def _set_axis(self, axis: bq.Axis, wanted: Axis) -> None:
        ticks = wanted.ticks(self._tick_count)
        # Labels go first: the browser redraws moved ticks later, with the labels that it had then.
        # It looks each one up by the number as JavaScript writes it.
        axis.tick_labels = {_as_javascript(value): label for value, label in ticks.items()}
        with axis.scale.hold_sync():
            axis.scale.min, axis.scale.max = wanted.low, wanted.high
        with axis.hold_sync():
            axis.label, axis.tick_values = wanted.label, np.array(list(ticks), float)
            axis.num_ticks = None if ticks else 0


class ListCanvas(Canvas):
    """For a chart with a row for each unit. The rows scroll, and the score axis stays in view."""

    def __init__(self, styles: dict[str, Style], height: int | None) -> None:
        super().__init__(styles, 100)
        self._axis = text("udea-axis")
        scroller = w.Box([self.frame]).add_class("udea-scroller")
        scroller.layout.max_height = height and f"{height}px"
        self.children = (self._axis, scroller, *self.children[1:])  # type: ignore[has-type]
        self._axes[0].visible = False

    def draw(self, chart: Chart, with_marks: bool = True) -> None:
        left = 14 + round(12 * chart.y.longest_tick)
        self.figure.fig_margin = MARGINS | {
            "left": left,
            "right": RIGHT_OF_LIST,
            "top": 1,
            "bottom": 1,
        }
        self.frame.layout.height = f"{ROW_PIXELS * chart.y.rows + 6}px"
        heading = THRESHOLD_HEADING if "thresholds" in chart.layers else ""
        self._axis.value = markup.axis(chart.x, left, RIGHT_OF_LIST, heading)
        super().draw(chart, with_marks)


def _as_javascript(value: float) -> str:
    if value == 0 or 1e-6 <= abs(value) < 1e21:
        return np.format_float_positional(value + 0.0, trim="-")
    return np.format_float_scientific(value, trim="-", exp_digits=1)


def _same(old: Any, new: np.ndarray) -> bool:
    return old is not None and np.array_equal(old, new, equal_nan=new.dtype.kind == "f")


def _mark(style: Style, scales: dict[str, bq.Scale]) -> bq.Mark:
    colour = markup.colour_of(style, "var(--jp-ui-font-color1)", "var(--jp-layout-color0)")
    common = {"scales": scales, "x": [], "y": [], "colors": [colour]}
    if style.kind == "text":
        look = {"default_size": style.size, "font_weight": "normal", "align": style.align}
        # At an opacity of 1, bqplot would have the browser lay the page out again at every move.
        look["opacities"] = [0.99]
        return compat.Label(text=[], apply_clip=not style.overhangs, **look, **common)
    if style.kind == "points":
        ring = style.shape == "ring"
        return compat.Scatter(
            marker="circle" if ring else style.shape,
            default_size=int(0.75 * style.size**2),
            fill=not ring,
            stroke_width=2.0 * ring,
            display_names=False,
            names_unique=False,
            tooltip=None if ring else bq.Tooltip(fields=["name"], show_labels=False),
            **common,
        )
    if style.kind == "area":
        fill = {"fill": "inside", "fill_colors": [colour], "fill_opacities": [style.opacity]}
        return compat.Lines(stroke_width=style.size, **fill, **common)
    look = {"stroke_width": style.size, "line_style": style.dash, "opacities": [style.opacity]}
    return compat.Lines(**look, **common)
