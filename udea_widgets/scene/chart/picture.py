"""`Picture`: a chart at every σ. A layer is static, moves in a line, or comes in frames."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ...engine.arrays import Floats, Ints, ratio
from .layers import Axis, Chart, Layer, Style, strokes
from .viewport import Window

OUT_OF_PLANE = 1e30


@dataclass(frozen=True)
class Trajectories:
    """Points at start + σ·speed, but no lower than `floor`. `player.js` moves them likewise."""

    start: Floats  # (k, 2)
    speed: Floats  # (k, 2)
    floor: tuple[float, float] = (-np.inf, -np.inf)
    shown: Floats | None = None  # (k, 2): from which σ, and up to which, each is shown
    texts: Sequence[str] = ()
    units: Ints | None = None
    as_tails: bool = False  # whether to draw each point's path so far
    divisor: Floats | None = None  # (k, 2): the start and speed of what each point is divided by

    def __getitem__(self, rows: Ints) -> "Trajectories":
        divisor = None if self.divisor is None else self.divisor[rows]
        return replace(self, start=self.start[rows], speed=self.speed[rows], divisor=divisor)

    def places(self, sigma: Floats | float) -> Floats:
        """Return the points at σ. One whose divisor has reached 0 is far outside any window."""
        points = np.maximum(self.start + sigma * self.speed, self.floor)
        if self.divisor is None:
            return points
        return ratio(points, self.divisor[:, :1] + sigma * self.divisor[:, 1:], OUT_OF_PLANE)

    def at(self, sigma: float, window: Window, style: Style) -> Layer:
        points = window.warp(self.places(sigma))
        if self.as_tails:
            return strokes(window.warp(self.places(0.0)), points)
        spans = self.shown
        shown = None if spans is None else (spans[:, 0] <= sigma) & (sigma < spans[:, 1])
        if style.kind == "dots":
            return strokes(points if shown is None else points[shown])
        return Layer(points, self.texts, self.units, shown)


@dataclass(frozen=True)
class Frame:
    """The layers and texts that are computed afresh at each σ."""

    layers: dict[str, Layer] = field(default_factory=dict)
    words: dict[str, str] = field(default_factory=dict)


Frames = Callable[[Floats], list[Frame]]


@dataclass(frozen=True)
class Picture:
    styles: dict[str, Style]
    window: Window
    axes: tuple[Axis, Axis]
    static: dict[str, Layer]
    trajectories: dict[str, Trajectories]
    frames: Frames  # with the words "caption" and "description"
    key: dict[str, str] = field(default_factory=dict)
    units: Trajectories | None = None  # all of them, for finding the one that was clicked
    listed: Layer | None = None  # in a list of units: the rows to click or hover, the focus's first
    overlay: tuple[float, dict[str, Layer]] | None = None  # layers that hold at one σ alone

    def chart(self, sigma: float, frame: Frame | None = None) -> Chart:
        """Return the picture at σ. Its `frame` may be given, if that is known already."""
        frame = frame or self.frames(np.array([sigma]))[0]
        moved = {
            name: each.at(sigma, self.window, self.styles[name])
            for name, each in self.trajectories.items()
        }
        layers = self.static | moved | frame.layers
        if self.overlay and self.overlay[0] == sigma:
            layers |= self.overlay[1]
        caption, description = (frame.words.get(name, "") for name in ("caption", "description"))
        return Chart(self.styles, layers, *self.axes, self.key, caption, description)

    def unit_near(self, shares: Floats, sigma: float) -> int | None:
        """Return the unit that is drawn nearest to a place in the window, if any is near."""
        if self.listed is not None and self.listed.units is not None:
            heights = self.window.shares(self.listed.points)[:, 1]
            return int(self.listed.units[np.abs(heights - shares[1]).argmin()])
        if self.units is None:
            return None
        places = self.window.shares(self.window.warp(self.units.places(sigma)))
        distances = np.hypot(*((places - shares) * [1.0, 0.6]).T)
        return int(distances.argmin()) if distances.min() < 0.025 else None


def without_notes(picture: Picture) -> Picture:
    """Return a picture with no key and no caption, and with no more words than a first lesson's."""

    def frames(sigmas: Floats) -> list[Frame]:
        said = {"description": "The units, and the frontier that joins the best of them."}
        return [Frame(frame.layers, said) for frame in picture.frames(sigmas)]

    return replace(picture, frames=frames, key={})
