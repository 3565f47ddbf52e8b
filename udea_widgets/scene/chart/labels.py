"""Names written beside what they name, clear of each other."""

from dataclasses import dataclass

import numpy as np

from ...engine.arrays import Floats
from .layers import INK, Layer, Style, text_width
from .viewport import Window

STYLES = {
    "labels": Style("text", INK, 13, overhangs=True),
    "labels to the left": Style("text", INK, 13, align="end", overhangs=True),
}

ABOVE_LEFT, BELOW_RIGHT, ABOVE_RIGHT, BELOW_LEFT = (-1, 1), (1, -1), (1, 1), (-1, -1)
CORNERS = (ABOVE_LEFT, BELOW_RIGHT, ABOVE_RIGHT, BELOW_LEFT)

ARROWS = {(-1, 0): "←", (1, 0): "→", (0, 1): "↑", (0, -1): "↓"}
ARROWS |= {ABOVE_LEFT: "↖", BELOW_RIGHT: "↘", ABOVE_RIGHT: "↗", BELOW_LEFT: "↙"}

LONGEST_NAME = 24


@dataclass(frozen=True)
class Label:
    point: Floats  # as the axes show it
    text: str
    corner: tuple[int, int] = ABOVE_LEFT  # where it stands if there is room
    points_beyond: bool = False  # whether, out of view, it stands at the edge with an arrow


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


def placed(
    labels: list[Label],
    window: Window,
    letter: tuple[float, float] = (0.0118, 0.042),
    box: Layer | None = None,
) -> dict[str, Layer]:
    """Return the layers of text. A label with no room beside the earlier ones is left out.

    `letter` is the size of one, as a share of the window. No label crosses the `box`.
    """
    taken: list[tuple[float, float, float, float]] = []  # left, right, bottom and top
    if box is not None:
        (left, bottom), (right, top) = np.sort(window.shares(box.points), axis=0)[[0, -1]]
        taken += [(left, right, bottom, top)] if right > left else []
    found: dict[int, list[tuple[float, float, str]]] = {1: [], -1: []}
    shares = window.shares(np.array([label.point for label in labels]).reshape(-1, 2)).tolist()
    for label, (across, up) in zip(labels, shares, strict=True):
        text, beyond = label.text, ((across > 1) - (across < 0), (up > 1) - (up < 0))
        if across != across or (any(beyond) and not label.points_beyond):
            continue
        if any(beyond):
            text = f"{text} {ARROWS[beyond]}"
            across, up = min(max(across, 0), 1), min(max(up, 0), 1)
        width = letter[0] * text_width(text)
        corners = (label.corner, (label.corner[0], -label.corner[1]), *CORNERS)
        for side, level in corners:
            start, height = across + 1.6 * side * letter[0], up + 0.85 * level * letter[1]
            left, right = sorted([start, start + side * width])
            inside = left >= 0 and right <= 1 and letter[1] / 2 <= height <= 1 - letter[1] / 2
            bottom, top = height - letter[1] / 2, height + letter[1] / 2
            if inside and all(
                left > r or right < lo or bottom > t or top < b for lo, r, b, t in taken
            ):
                found[side].append((start, height, text))
                taken.append((left, right, bottom, top))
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
