"""A chart as named layers of coordinates, and the look of each layer."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal

import numpy as np

from ...engine.arrays import Flags, Floats, Ints
from ..text.numerals import tick_text

# These stay apart for colour-blind readers, and read on white and on near-black. The first three
# are the standings, and green is the frontier.
BLUE, PURPLE, ORANGE, GREEN, GREY = "#2b8cd6", "#cc62a4", "#e08e00", "#00a078", "#8c8c8c"
INK, PAPER = "ink", "paper"
"""These stand for the page's own text colour, which marks the focus unit, and its background."""

LETTER_WIDTHS = {
    letter: ems
    for letters, ems in {" .,:'ijlIJ": 0.32, "frt()-": 0.4, "csz": 0.54, "w=+−±&": 0.84}.items()
    for letter in letters
} | dict.fromkeys("mMW%@…←→↑↓↖↘↗↙", 1.0)

Shape = Literal["circle", "diamond", "ring", "triangle-up", "triangle-down"]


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
    shape: Shape = "circle"
    align: Literal["start", "end"] = "start"  # which end of a text stands at its point
    overhangs: bool = False  # whether a text may reach into the margins, as it must on a phone


@dataclass(frozen=True)
class Layer:
    points: Floats = field(default_factory=lambda: np.empty((0, 2)))  # (k, 2); NaN breaks a line
    texts: Sequence[str] = ()
    units: Ints | None = None  # the row of the data that each point stands for
    shown: Flags | None = None  # hidden points keep their place, so that a click finds its unit

    @property
    def shown_points(self) -> Floats:
        return self.points if self.shown is None else self.points[self.shown]


class Bars(Layer):
    """Horizontal strokes inside the window. Keyframes hold them in a quarter of the bytes."""

    @classmethod
    def of(cls, left: Floats, right: Floats, heights: Floats) -> "Bars":
        ends = (np.column_stack([end, heights]) for end in (left, right))
        return cls(strokes(*ends).points)


@dataclass(frozen=True)
class Axis:
    label: str
    low: float
    high: float
    fixed_ticks: dict[float, str] | None = None
    rows: int = 0  # if the axis lists units, how many rows of text it needs room for
    suffix: str = ""  # what follows the number of each tick

    @property
    def longest_tick(self) -> float:
        """The width of the widest tick's text, in ems."""
        return max(map(text_width, self.ticks(6).values()), default=0)

    def ticks(self, most: int) -> dict[float, str]:
        """Return the fixed ticks, or else up to about `most` round values."""
        if self.fixed_ticks is not None:
            return {value: text + self.suffix for value, text in self.fixed_ticks.items()}
        step = round_step((self.high - self.low) / most)
        steps = np.arange(np.ceil(self.low / step), np.floor(self.high / step) + 1)
        values = [float(f"{value:.12g}") + 0.0 for value in steps * step]
        return {value: tick_text(value) + self.suffix for value in values}


@dataclass(frozen=True)
class Chart:
    """A layer that has a style and is not among the `layers` is empty."""

    styles: dict[str, Style]
    layers: dict[str, Layer]
    x: Axis
    y: Axis
    key: dict[str, str] = field(default_factory=dict)  # what some layers' marks mean
    caption: str = ""
    description: str = ""  # for a reader who cannot see it


@lru_cache(maxsize=4096)
def text_width(text: str) -> float:
    """Return about how many ems a text takes in a wide font, such as DejaVu Sans or Verdana."""
    return sum(
        LETTER_WIDTHS.get(letter, 1.0 if letter >= "\u2e80" else 0.76 if letter.isupper() else 0.64)
        for letter in text
    )


def round_step(least: float) -> float:
    """Return 1, 2 or 5 times a power of ten, that is about `least` or more."""
    power = 10.0 ** np.floor(np.log10(least))
    return float(min(power * factor for factor in (1, 2, 5, 10) if power * factor >= 0.8 * least))


def strokes(*stops: Floats) -> Layer:
    """Return one broken line: a stroke through the matching rows of the `stops` (k, 2)."""
    gaps = np.full(stops[0].shape, np.nan)
    return Layer(np.stack([*stops, gaps], axis=1).reshape(-1, 2)[:-1])


def line(*points: Sequence[float] | Floats) -> Layer:
    return Layer(np.array(points, float).reshape(-1, 2))


def rectangle(corner: Sequence[float] | Floats, opposite: Sequence[float] | Floats) -> Layer:
    (left, top), (right, bottom) = corner, opposite
    return line((left, top), (right, top), (right, bottom), (left, bottom), (left, top))


def evenly_spaced(rows: Ints, most: int) -> Ints:
    return rows[np.unique(np.linspace(0, len(rows) - 1, min(len(rows), most)).round().astype(int))]
