"""`Picture`: a chart at every σ. A layer is static, moves in a line, or comes in frames."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ...engine.arrays import Floats, Ints, ratio
from .labels import DESKTOP, Label, Room, covered, placed
from .layers import Axis, Chart, Layer, Style, strokes
from .viewport import Window

OUT_OF_PLANE = 1e30

REACH = (0.025, 0.042)
"""How far from a unit a click may be, in shares of the window, unless the page says otherwise."""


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
    labels: Sequence[Label] = ()  # `Picture.frames` places them, and adds them to the layers


Frames = Callable[[Floats], list[Frame]]


@dataclass(frozen=True)
class Picture:
    styles: dict[str, Style]
    window: Window
    axes: tuple[Axis, Axis]
    static: dict[str, Layer]
    trajectories: dict[str, Trajectories]
    draw: Frames  # with the words "caption" and "description"
    key: dict[str, str] = field(default_factory=dict)
    units: Trajectories | None = None  # all of them, for finding the one that was clicked
    listed: Layer | None = None  # in a list of units: the rows to click or hover, the focus's first
    overlay: tuple[float, dict[str, Layer]] | None = None  # layers that hold at one σ alone
    drawn_units: Trajectories | None = None  # those that have a mark, which no label may cover
    labels: Sequence[Label] = ()  # those that never move. `fitted` adds them to the static layers
    room: Room = DESKTOP

    def fitted(self, room: Room) -> "Picture":
        """Return the picture with its labels placed for a plot of this size."""
        if not self.labels:
            return replace(self, room=room)
        static = self.static | placed([], self.window)
        obstacles = covered(static, self.styles, self.window, room)
        static |= placed(self.labels, self.window, room, self._marks(0.0), obstacles)
        return replace(self, room=room, static=static)

    def frames(self, sigmas: Floats) -> list[Frame]:
        frames, window, room = self.draw(sigmas), self.window, self.room
        if not any(frame.labels for frame in frames):
            return frames
        still = covered(self.static, self.styles, window, room)

        def labelled(sigma: float, frame: Frame) -> Frame:
            obstacles = covered(frame.layers, self.styles, window, room) + still
            texts = placed(frame.labels, window, room, self._marks(sigma), obstacles)
            return Frame(frame.layers | texts, frame.words)

        return list(map(labelled, sigmas.tolist(), frames))

    def _marks(self, sigma: float) -> Floats:
        units = self.drawn_units
        return np.empty((0, 2)) if units is None else self.window.warp(units.places(sigma))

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

    def unit_near(self, shares: Floats, sigma: float, reach: Sequence[float] = REACH) -> int | None:
        """Return the unit that is drawn nearest to a place in the window, if any is in reach."""
        if self.listed is not None and self.listed.units is not None:
            heights = self.window.shares(self.listed.points)[:, 1]
            return int(self.listed.units[np.abs(heights - shares[1]).argmin()])
        if self.units is None:
            return None
        places = self.window.shares(self.window.warp(self.units.places(sigma)))
        distances = np.hypot(*((places - shares) / reach).T)
        return int(distances.argmin()) if distances.min() <= 1 else None


def without_notes(picture: Picture) -> Picture:
    """Return a picture with no key and no caption, and with no more words than a first lesson's."""

    def frames(sigmas: Floats) -> list[Frame]:
        said = {"description": "The units, and the frontier that joins the best of them."}
        return [replace(frame, words=said) for frame in picture.draw(sigmas)]

    return replace(picture, draw=frames, key={})
