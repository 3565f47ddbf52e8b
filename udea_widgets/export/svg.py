"""A `Chart` as inline SVG for the report, in a form that `paint.js` can move."""

import re
from html import escape

import numpy as np

from ..engine.arrays import Floats
from ..scene.chart.layers import Chart, Layer, Style
from ..scene.text.markup import colour_of, marker_path

WIDTH, LEFT, TOP, RIGHT, BOTTOM = 760, 62, 8, 14, 44
ROW_PIXELS = 15
DASHES = {"solid": "none", "dashed": "7 5", "dotted": "0.1 5"}


def svg(chart: Chart, aspect: float, name: str) -> str:
    left = max(LEFT, 14 + round(12 * chart.y.longest_tick)) if chart.y.rows else LEFT
    width = WIDTH + LEFT - left
    height = ROW_PIXELS * chart.y.rows or round(width / aspect)
    low, high = np.array([chart.x.low, chart.y.low]), np.array([chart.x.high, chart.y.high])

    def pixels(points: Floats) -> Floats:
        shares = ((points - low) / (high - low)).clip(-1e4, 1e4)
        return np.column_stack([shares[:, 0] * width, (1 - shares[:, 1]) * height])

    clipped: list[str] = []
    overhanging: list[str] = []
    for layer_name, style in chart.styles.items():
        layer = chart.layers.get(layer_name, Layer())
        look, body = _layer(style, pixels(layer.points), layer)
        layers = overhanging if style.overhangs else clipped
        layers.append(f'<g data-layer="{layer_name}" opacity="{style.opacity}" {look}>{body}</g>')
    return (
        f'<svg id="{name}" role="img" aria-label="{escape(chart.description)}" font-size="12" '
        f'viewBox="{-left} {-TOP} {left + width + RIGHT} {TOP + height + BOTTOM}">'
        f"{_axes(chart, width, height)}"
        f'<svg width="{width}" height="{height}">{"".join(clipped)}</svg>'
        f'<svg width="{width}" height="{height}" overflow="visible">{"".join(overhanging)}</svg>'
        "</svg>"
    )


def _layer(style: Style, pixels: Floats, layer: Layer) -> tuple[str, str]:
    """Return a layer's attributes, and its elements as `paint.js` expects them."""
    colour = colour_of(style)
    if style.kind not in ("points", "text"):
        steps = "".join(f"L{x:.1f} {y:.1f}" if x == x else " " for x, y in pixels.tolist())
        path = f" {steps}".replace(" L", "M").strip()
        if style.kind == "dots":  # Each is a closed stroke of no length, with round ends.
            path = re.sub("(?<=.)(?=M|$)", "Z", path)
        look = (
            f'fill="{colour if style.kind == "area" else "none"}" stroke="{colour}" '
            f'stroke-width="{style.size}" stroke-dasharray="{DASHES[style.dash]}"'
        )
        return look, f'<path class="line" d="{path}"/>'
    if style.kind == "text":
        shape = "<text></text>"
        look = f'fill="{colour}" font-size="{style.size}" text-anchor="{style.align}"'
        look += ' class="labels"'
        shapes = [f"<text>{escape(text)}</text>" for text in layer.texts]
    else:
        shape = f'<path d="M0 0{marker_path(style)}"/>'
        is_ring = style.shape == "ring"
        look = f'fill="none" stroke="{colour}" stroke-width="2"' if is_ring else f'fill="{colour}"'
        shapes = [shape] * len(pixels)
    shown = [True] * len(pixels) if layer.shown is None else layer.shown
    groups = (
        f'<g class="object_grp" transform="translate({x:.1f},{y:.1f})">{each}</g>'
        for (x, y), each, is_shown in zip(pixels.tolist(), shapes, shown, strict=True)
        if is_shown
    )
    return f'{look} data-shape="{escape(shape)}"', "".join(groups)


def _axes(chart: Chart, width: int, height: int) -> str:
    def text(content: str, place: str, anchor: str = "middle") -> str:
        return f'<text {place} text-anchor="{anchor}">{escape(content)}</text>'

    x, y = chart.x, chart.y
    parts = [f'<path d="M0 0V{height}H{width}" fill="none" stroke="#888"/>']
    for value, label in x.ticks(width // 95).items():
        at = (value - x.low) / (x.high - x.low) * width
        parts.append(f'<path d="M{at:.1f} {height}v5" stroke="#888"/>')
        parts.append(text(label, f'x="{at:.1f}" y="{height + 18}"'))
    for value, label in y.ticks(max(4, height // 75)).items():
        at = (y.high - value) / (y.high - y.low) * height
        parts.append(f'<path d="M0 {at:.1f}h-5" stroke="#888"/>')
        parts.append(text(label, f'x="-8" y="{at + 4:.1f}"', "end"))
    parts.append(text(x.label, f'x="{width / 2}" y="{height + 37}"'))
    parts.append(text(y.label, f'transform="translate(-48 {height / 2}) rotate(-90)"'))
    return "".join(parts)
