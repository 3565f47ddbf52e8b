"""A chart as named layers of coordinates, and the look of each layer."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from ..engine.arrays import Flags, Floats, Ints

# These stay apart for colour-blind readers, and read on white and on near-black.
BLUE, ORANGE, PINK, GREEN, GREY = "#2b8cd6", "#e08e00", "#d6459b", "#00a078", "#8c8c8c"
INK = "ink"
"""Stands for the text colour of the page."""

THOUSANDS = ((1e9, "bn"), (1e6, "M"), (1e3, "k"))


@dataclass(frozen=True)
class Style:
    """The look of a layer.

    "dots" look like small "points", but are one path, which a browser moves much faster.
    """

    kind: Literal["line", "area", "points", "dots", "text"]
    colour: str
    size: float = 1.5  # a line's width, a point's diameter or the font's size, in pixels
    opacity: float = 1.0
    dash: Literal["solid", "dashed", "dotted"] = "solid"
    shape: Literal["circle", "diamond", "square", "ring"] = "circle"
    above: bool = False  # whether a text stands above and left of its point, or below and right


@dataclass(frozen=True)
class Layer:
    points: Floats = field(default_factory=lambda: np.empty((0, 2)))  # (k, 2); NaN breaks a line
    texts: Sequence[str] = ()
    units: Ints | None = None  # the row of the data that each point stands for
    shown: Flags | None = None  # hidden points keep their place, so that the rest can glide


@dataclass(frozen=True)
class Axis:
    label: str
    low: float
    high: float
    ticks: dict[float, str] | None = None

    def round_ticks(self, most: int) -> dict[float, str]:
        """Return up to about `most` round values, short enough to leave the label room."""
        least = (self.high - self.low) / most
        power = 10.0 ** np.floor(np.log10(least))
        step = min(power * factor for factor in (1, 2, 5, 10) if power * factor >= 0.8 * least)
        steps = np.arange(np.ceil(self.low / step), np.floor(self.high / step) + 1)
        values = [float(f"{value:.12g}") + 0.0 for value in steps * step]
        large = [(size, letter) for size, letter in THOUSANDS if self.high >= 10 * size]
        size, letter = large[0] if large else (1, "")
        return {value: f"{value / size:.7g}{letter}" if value else "0" for value in values}


@dataclass(frozen=True)
class Chart:
    """`layers` may lack some of the `styles`: a live view then leaves those as they are."""

    styles: dict[str, Style]
    layers: dict[str, Layer]
    x: Axis
    y: Axis
    legend: dict[str, str] = field(default_factory=dict)
    caption: str = ""


def strokes(*stops: Floats) -> Layer:
    """Return one broken line: a stroke through the matching rows of the `stops` (k, 2)."""
    gaps = np.full(stops[0].shape, np.nan)
    return Layer(np.stack([*stops, gaps], axis=1).reshape(-1, 2)[:-1])


def line(*points: Sequence[float] | Floats) -> Layer:
    return Layer(np.array(points, float).reshape(-1, 2))


def in_window(points: Floats, x: Axis, y: Axis) -> Floats:
    """Return the points with the window as the unit square."""
    return (points - [x.low, y.low]) / [x.high - x.low, y.high - y.low]


def visible(points: Floats, x: Axis, y: Axis, most: int) -> Ints:
    """Return the points in the window. Past `most`, keep one in each cell of a fine grid."""
    places = in_window(points, x, y)
    rows = np.flatnonzero(((places >= 0) & (places <= 1)).all(axis=1))
    kept, cells = rows, 320.0
    while len(kept) > most:
        codes = np.floor(places[rows] * [cells, 0.6 * cells]) @ [1000, 1]
        kept, cells = np.sort(rows[np.unique(codes, return_index=True)[1]]), cells / 1.4
    return kept


def labels(points: Floats, texts: Sequence[str], x: Axis, y: Axis) -> tuple[Layer, Layer]:
    """Return the texts to write above their points, and those with room only below them.

    One that would run into an earlier one is left out.
    """
    texts = [text if len(text) <= 24 else text[:23] + "…" for text in texts]
    sides: tuple[list[int], list[int]] = ([], [])
    taken: list[tuple[float, float, float]] = []
    for row, (across, up) in enumerate(in_window(points, x, y).tolist()):
        width = 0.015 * len(texts[row])
        below = across < width + 0.03 or up > 0.93
        left, level = (across + 0.025, up - 0.04) if below else (across - 0.025 - width, up + 0.04)
        clear = all(abs(level - h) > 0.05 or left > b or left + width < a for a, b, h in taken)
        if clear and 0 <= across <= 1 and 0 <= up <= 1:
            sides[below].append(row)
            taken.append((left, left + width, level))
    above, under = (Layer(points[rows], [texts[row] for row in rows]) for rows in sides)
    return above, under
