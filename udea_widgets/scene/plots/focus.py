"""What the plane, the isoquant and the slice share: the focus unit's marks, and the frames."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...engine.arrays import Floats, Ints
from ...model.analysis import Mix
from ..chart import labels, marks, outline
from ..chart.labels import Label
from ..chart.layers import Layer, line, rectangle
from ..chart.picture import Frame
from ..chart.viewport import Window
from ..snapshot import Snapshot
from ..text import words
from ..text.numerals import number, score_text

Draw = Callable[[float, float, Mix, Ints], Frame]
"""Takes σ, the focus unit's score and mix, and the units that span the frontier."""


@dataclass(frozen=True)
class FocusMarks:
    snapshot: Snapshot
    window: Window
    path: Floats  # (k, 2): its places from σ = 0 to the end of the slider
    path_sigmas: Floats
    first_frontier: Floats  # as the axes show it
    with_path: bool

    @property
    def static(self) -> dict[str, Layer]:
        layers = {"first frontier": Layer(self.first_frontier)}
        return layers | {"path": Layer(self._whole_line)} if self.with_path else layers

    @property
    def _whole_line(self) -> Floats:
        """The path, ending at its lower right. There it is named, clear of the frontier."""
        path = self.window.warp(self.path)
        if self.snapshot.efficient:
            return path
        speed = (path[1] - path[0]) / self.path_sigmas[1]
        return np.vstack([path[::-1], path[0] - 0.7 * last_sigma_in_view(self.snapshot) * speed])

    def layers(
        self, sigma: float, here: Floats, opposite: Floats, score: float
    ) -> dict[str, Layer]:
        """Return the unit `here`, whose box reaches to the `opposite` corner."""
        warp = self.window.warp
        passed = self.path[self.path_sigmas < sigma][:: 1 if len(self.path) < 6 else 4]
        layers = {
            "box": Layer(warp(rectangle(here, opposite).points)),
            "way": Layer(warp(np.vstack([passed, here]))),
            "focus": line(warp(here)),
        }
        shrinks = self.snapshot.analysis.spec.orientation == "input"
        if score < 1 and (shrinks or score):
            end = warp(here * [score, 1] if shrinks else here / [1, score])
            layers |= {"gap": line(warp(here), end), "mix": line(end)}
        return layers

    def line_labels(self, sigma: float, frontier: Floats) -> list[Label]:
        """Return the names of the frontiers, and of the unit's path."""
        window, name = self.window, frontier_name(self.snapshot)
        found = [Label(labels.along(frontier, window, 0.88), name, labels.BELOW_RIGHT)]
        if self.with_path and (self.path[0] != self.path[-1]).any():
            end = labels.along(self._whole_line, window, 0.999)
            found.append(Label(end, self._path_name(), labels.ABOVE_RIGHT))
        if sigma:
            start = labels.along(self.first_frontier, window, 0.72)
            found.append(Label(start, words.first_frontier(self.snapshot.data)))
        return found

    def _path_name(self) -> str:
        across, up = self.path[1] - self.path[0]
        if not np.isclose(across, -up, rtol=1e-6, atol=0):
            return "its path"
        total = self.path[0].sum()
        return f"y = −x {'−' if total < 0 else '+'} {number(abs(total))}"


def frontier_name(snapshot: Snapshot) -> str:
    return "frontier of the others" if snapshot.efficient else "frontier"


def own_label(
    snapshot: Snapshot, place: Floats, score: float, corner: tuple[int, int] = labels.ABOVE_RIGHT
) -> Label:
    text = f"{labels.short_name(snapshot.name)}: {score_text(score)}"
    return Label(place, text, corner, points_beyond=True)


def named_rows(snapshot: Snapshot, mix: Mix) -> Ints:
    """Return the other units that have labels: the peers and, if there are few, all the rest."""
    rest = range(len(snapshot.data)) if len(snapshot.data) <= marks.MOST_NAMED else ()
    return np.array([r for r in dict.fromkeys([*sorted(mix), *rest]) if r != snapshot.row], int)


def frames(snapshot: Snapshot, draw: Draw, worst: bool, sigmas: Floats) -> list[Frame]:
    scores, mixes = snapshot.rated(sigmas)
    others = snapshot.analysis.possible_peers(sigmas, worst)
    others = others[others != snapshot.row] if worst else others
    stops = zip(sigmas.tolist(), scores.tolist(), mixes, strict=True)
    return [draw(sigma, score, mix or snapshot.last_mix, others) for sigma, score, mix in stops]


def path_sigmas(snapshot: Snapshot) -> Floats:
    """Return the σ at which to place a unit so that lines between them are its path."""
    end, bends = snapshot.span[0], snapshot.analysis.reaches_zero(snapshot.row)
    even = np.linspace(0, end, 25 if snapshot.log else 2)
    return np.union1d(even, bends[(bends > 0) & (bends < end)])


def last_sigma_in_view(snapshot: Snapshot) -> float:
    """Return the σ up to which a close view keeps the focus unit in sight."""
    end = snapshot.span[0]
    if not 0 < snapshot.threshold < np.inf:
        return end / 2
    return min(end, snapshot.threshold * (1.3 if snapshot.zoom == "focus" else 4))


def clipped(path: Floats, window: Window) -> Floats:
    """Return the part of a rising path that is near the window, as the axes show it."""
    path = outline.near(path, *window.limits)
    if window.log_floor is not None and len(path):
        path = outline.for_log_axes(path, *window.limits)
    return window.warp(path)
