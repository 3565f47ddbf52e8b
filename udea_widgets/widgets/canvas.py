"""`Canvas`: a `Chart` in bqplot. The marks are made once, and only what changed is sent."""

from collections.abc import Callable
from typing import Any

import bqplot as bq
import ipywidgets as w
import numpy as np

from ..scene import markup
from ..scene.chart import INK, Axis, Chart, Layer, Style
from .base import text
from .courier import Courier, Label, Lines, Scatter

GLIDE_MS = 90


class Canvas(w.VBox):
    def __init__(self, styles: dict[str, Style], height: int, ticks: int = 6) -> None:
        scales = {side: bq.LinearScale(allow_padding=False, min=0, max=1) for side in "xy"}
        self._axes = [
            bq.Axis(scale=scales["x"], label_offset="32px", grid_lines="none"),
            bq.Axis(scale=scales["y"], side="left", label_offset="44px", grid_lines="none"),
        ]
        self._tick_count = ticks
        self.marks = {name: _mark(style, scales) for name, style in styles.items()}
        self.figure = bq.Figure(
            marks=list(self.marks.values()),
            axes=self._axes,
            padding_y=0,
            display_toolbar=False,
            fig_margin={"top": 8, "bottom": 40, "left": 60, "right": 16},
            layout={"width": "auto", "height": f"{height}px"},
        )
        self.legend = text()
        self._courier = Courier(list(self.marks.values()))
        super().__init__([self.figure, self.legend, self._courier])
        self.add_class("udea-canvas")
        self._styles = styles
        self._units: dict[str, Any] = {}
        self.on_click: Callable[[int], None] = lambda unit: None
        self.on_drag: Callable[[int, np.ndarray, np.ndarray], None] = lambda unit, start, end: None
        self._dragged_from = np.zeros(2)
        for name, mark in self.marks.items():
            if isinstance(mark, bq.Scatter) and styles[name].shape != "ring":
                self._listen(name, mark)

    def _listen(self, name: str, mark: Any) -> None:
        def unit(index: int) -> int | None:
            units = self._units.get(name)
            return None if units is None or index >= len(units) else int(units[index])

        def clicked(_: Any, event: Any) -> None:
            if (row := unit(event["data"]["index"])) is not None:
                self.on_click(row)

        def lifted(_: Any, event: Any) -> None:
            self._dragged_from = np.array([mark.x[event["index"]], mark.y[event["index"]]], float)

        def dropped(_: Any, event: Any) -> None:
            end = np.array([event["point"]["x"], event["point"]["y"]], float)
            window = [axis.scale.max - axis.scale.min for axis in self._axes]
            if (row := unit(event["index"])) is None:
                return
            if np.abs((end - self._dragged_from) / window).max() < 0.012:
                self.on_click(row)  # A hand that shakes while it clicks must not edit the data.
            else:
                self.on_drag(row, self._dragged_from, end)

        mark.on_element_click(clicked)
        mark.on_drag_start(lifted)
        mark.on_drag_end(dropped)

    def let_drag(self, names: tuple[str, ...], allowed: bool) -> None:
        for name in names:
            self.marks[name].enable_move = allowed

    def glide(self, on: bool) -> None:
        self.figure.animation_duration = GLIDE_MS * on

    def draw(self, chart: Chart) -> None:
        for axis, wanted in zip(self._axes, (chart.x, chart.y), strict=True):
            self._set_axis(axis, wanted)
        self.move(chart.layers)
        self.legend.value = markup.legend(chart)

    def move(self, layers: dict[str, Layer]) -> None:
        with self._courier.together():
            for name, layer in layers.items():
                self._set_layer(name, layer)

    def _set_layer(self, name: str, layer: Layer) -> None:
        mark, style = self.marks[name], self._styles[name]
        self._units[name] = layer.units
        # Single precision halves a crowd's bytes, and is ample for a screen.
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

    def _set_axis(self, axis: Any, wanted: Axis) -> None:
        if getattr(axis, "shows", None) == wanted:
            return
        axis.shows, ticks = wanted, wanted.ticks or wanted.round_ticks(self._tick_count)
        # Labels go first: the browser redraws moved ticks later, with the labels that it had then.
        # It looks each one up by the number as JavaScript writes it.
        axis.tick_labels = {_as_javascript(value): label for value, label in ticks.items()}
        with axis.scale.hold_sync():
            axis.scale.min, axis.scale.max = wanted.low, wanted.high
        with axis.hold_sync():
            axis.label, axis.tick_values = wanted.label, np.array(list(ticks), float)


def _as_javascript(value: float) -> str:
    if value == 0 or 1e-6 <= abs(value) < 1e21:
        return np.format_float_positional(value + 0.0, trim="-")
    return np.format_float_scientific(value, trim="-", exp_digits=1)


def _same(old: Any, new: np.ndarray) -> bool:
    return old is not None and np.array_equal(old, new, equal_nan=new.dtype.kind == "f")


def _mark(style: Style, scales: dict[str, Any]) -> Any:
    colour = "var(--jp-ui-font-color1)" if style.colour == INK else style.colour
    common = {"scales": scales, "x": [], "y": [], "colors": [colour]}
    if style.kind == "text":
        way = -1 if style.above else 1
        offsets = {
            "x_offset": 12 * way,
            "y_offset": 12 * way,
            "align": ("start", "end")[style.above],
        }
        return Label(text=[], default_size=style.size, font_weight="normal", **offsets, **common)
    if style.kind == "points":
        ring = style.shape == "ring"
        # In the colour, transparency is cheap. As an opacity, it costs each point an effect.
        common["colors"] = [f"{colour}{round(255 * style.opacity):02x}"]
        return Scatter(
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
        return Lines(stroke_width=style.size, **fill, **common)
    return Lines(
        stroke_width=style.size, line_style=style.dash, opacities=[style.opacity], **common
    )
