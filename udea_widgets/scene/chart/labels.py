"""Names written beside what they name, clear of the marks and of each other."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from ...engine.arrays import Floats
from .layers import INK, Layer, Style, text_width
from .viewport import ASPECT, Window

STYLES = {
    "labels": Style("text", INK, 13, overhangs=True),
    "labels to the left": Style("text", INK, 13, align="end", overhangs=True),
}

ABOVE_LEFT, BELOW_RIGHT, ABOVE_RIGHT, BELOW_LEFT = (-1, 1), (1, -1), (1, 1), (-1, -1)
RIGHT, BELOW = (1, 0), (0, -1)
SIDES = (ABOVE_LEFT, BELOW_RIGHT, ABOVE_RIGHT, BELOW_LEFT, RIGHT, (-1, 0), (0, 1), BELOW)

ARROWS = {(-1, 0): "←", (1, 0): "→", (0, 1): "↑", (0, -1): "↓"}
ARROWS |= {ABOVE_LEFT: "↖", BELOW_RIGHT: "↘", ABOVE_RIGHT: "↗", BELOW_LEFT: "↙"}

LONGEST_NAME = 24

FONT, HALF_LINE, UNIT_RADIUS = 12, 7, 7.5
"""In pixels, in a plot of the size of its `Room`. The font grows with a larger plot."""

NEAR, FAR = (8, 13), (8, 13, 24, 40, 64, 100)
"""How many pixels from its point a label may stand. A name far from its mark would mislead."""

Rectangle = tuple[float, float, float, float]  # left, right, bottom and top, in pixels


@dataclass(frozen=True)
class Room:
    """The least size, in pixels, at which the area inside a plot's axes is shown."""

    width: float = 484
    height: float = 484 / ASPECT

    def pixels(self, shown: Floats, window: Window) -> Floats:
        return window.shares(shown) * (self.width, self.height)


DESKTOP, PHONE = Room(), Room(260, 260 / ASPECT)


@dataclass(frozen=True)
class Label:
    point: Floats  # as the axes show it
    text: str  # It may have several lines.
    corner: tuple[int, int] = ABOVE_LEFT  # where it stands if there is room
    points_beyond: bool = False  # whether, out of view, it stands at the edge with an arrow
    briefer: Sequence[str] = ()  # what to write instead if the text has no room, in order
    gaps: Sequence[float] = NEAR


def short_name(name: str, longest: int = LONGEST_NAME) -> str:
    """Shorten a name in its middle, since long names often differ only at one end."""
    return name if len(name) <= longest else f"{name[: longest - 9]}…{name[-8:]}"


def short_names(names: list[str]) -> list[str]:
    """Return names to list together. A first word that all share stands once: School 6, 9, 12."""
    names = [short_name(name) for name in names]
    shared = names[0].split(" ")[0] + " " if names else ""
    if all(name.startswith(shared) for name in names):
        names[1:] = [name.removeprefix(shared) for name in names[1:]]
    return names


def covered(
    layers: dict[str, Layer], styles: dict[str, Style], window: Window, room: Room
) -> list[Rectangle]:
    """Return where these layers have marks, texts, the focus unit's box or the inset."""
    found: list[Rectangle] = []
    for name, layer in layers.items():
        style, is_solid = styles[name], name in ("box", "overview")
        if (style.kind in ("line", "area") and not is_solid) or not len(layer.points):
            continue
        places, half = room.pixels(layer.points, window).tolist(), style.size / 2 + 1.5
        if is_solid:
            across, up = zip(*places, strict=True)
            found.append((min(across), max(across), min(up), max(up)))
        elif style.kind == "text":
            for (x, y), text in zip(places, layer.texts, strict=True):
                found.append((x, x + FONT * text_width(text), y - HALF_LINE, y + HALF_LINE))
        else:
            found += [(x - half, x + half, y - half, y + half) for x, y in places if x == x]
    return found


def _spots(label: Label, x: float, y: float, room: Room) -> Iterator[tuple[Rectangle, list[str]]]:
    """Yield where in the plot a label could stand, and its lines there, the best first."""
    beyond = (x > room.width) - (x < 0), (y > room.height) - (y < 0)
    if x != x or (any(beyond) and not label.points_beyond):
        return
    x, y = min(max(x, 0), room.width), min(max(y, 0), room.height)
    sides = dict.fromkeys([label.corner, (label.corner[0], -label.corner[1]), *SIDES])
    near_then_far = filter(None, [label.gaps[:2], label.gaps[2:]])
    for gaps, text in product(near_then_far, [label.text, *label.briefer]):
        lines = (f"{text} {ARROWS[beyond]}" if any(beyond) else text).split("\n")
        width, half = FONT * max(map(text_width, lines)), HALF_LINE * len(lines)
        for gap, (side, level) in product(gaps, sides):
            left = x + gap if side > 0 else x - gap - width
            middle = y + level * (gap / 2 - 2 + half)
            if not side:
                left, middle = (
                    max(min(x - width / 2, room.width - width), 0),
                    y + level * (gap + half),
                )
            if 0 <= left <= room.width - width and half <= middle <= room.height - half:
                yield (left, left + width, middle - half, middle + half), lines


def placed(
    labels: Sequence[Label],
    window: Window,
    room: Room = PHONE,
    units: Floats | None = None,
    obstacles: Sequence[Rectangle] = (),
) -> dict[str, Layer]:
    """Return the layers of text. A label with no room beside the earlier ones is left out.

    None covers an obstacle or one of the `units`, which by default are the labels' own points.
    A plot that is not told its size is labelled for a phone, and so is clear at any size.
    """
    points = room.pixels(np.array([label.point for label in labels]).reshape(-1, 2), window)
    marks = points if units is None else room.pixels(units, window)
    (across, up), taken = marks[marks[:, 1].argsort()].T.tolist(), list(obstacles)

    def is_free(spot: Rectangle) -> bool:
        left, right, bottom, top = spot
        for start, end, low, high in taken:
            if bottom < high and top > low and left < end and right > start:
                return False
        level = across[bisect(up, bottom - UNIT_RADIUS) : bisect(up, top + UNIT_RADIUS)]
        level.sort()
        return bisect(level, left - UNIT_RADIUS) == bisect(level, right + UNIT_RADIUS)

    found: dict[bool, list[tuple[float, float, str]]] = {False: [], True: []}
    for label, (x, y) in zip(labels, points.tolist(), strict=True):
        for spot, lines in _spots(label, x, y, room):
            if is_free(spot):
                is_left = spot[1] < x
                for row, text in enumerate(lines):
                    middle = spot[3] - (2 * row + 1) * HALF_LINE
                    found[is_left].append((spot[is_left] / room.width, middle / room.height, text))
                taken.append(spot)
                break
    return {
        name: Layer(window.at(np.array([e[:2] for e in each]).reshape(-1, 2)), [e[2] for e in each])
        for name, each in zip(STYLES, found.values(), strict=True)
    }


def along(path: Floats, window: Window, share: float) -> Floats:
    """Return the point of a path that is some `share` of the way along its part in view."""
    shares = window.shares(path)
    start, step = shares[:-1], np.diff(shares, axis=0)
    with np.errstate(all="ignore"):
        edges = np.sort([(0.03 - start) / step, (0.97 - start) / step], axis=0)
    enters, leaves = np.nan_to_num([edges[0].max(axis=1), edges[1].min(axis=1)]).clip(0, 1)
    lengths = np.maximum(leaves - enters, 0) * np.hypot(*step.T)
    if not lengths.any():
        return np.full(2, np.nan)
    ends = lengths.cumsum()
    piece = int(ends.searchsorted(share * ends[-1]))
    left = (ends[piece] - share * ends[-1]) / np.hypot(*step[piece])
    return window.at(start[piece] + (leaves[piece] - left) * step[piece])
