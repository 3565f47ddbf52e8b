"""What the plane and the slice both draw for the focus unit: its box, its path and its gap."""

from dataclasses import dataclass

import numpy as np

from ...engine.arrays import Floats
from ..chart import labels, outline
from ..chart.labels import Label
from ..chart.layers import Layer, line, rectangle
from ..chart.viewport import Window
from ..snapshot import Snapshot
from ..text import words
from ..text.numerals import number, score_text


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
        return np.vstack([path[::-1], path[0] - 0.7 * reach(self.snapshot) * speed])

    def layers(
        self, sigma: float, here: Floats, opposite: Floats, score: float
    ) -> dict[str, Layer]:
        """Return the unit `here`, whose box reaches to the `opposite` corner."""
        warp = self.window.warp
        way = np.vstack(
            [self.path[self.path_sigmas < sigma][:: 1 if len(self.path) < 6 else 4], here]
        )
        layers = {
            "box": Layer(warp(rectangle(here, opposite).points)),
            "way": Layer(warp(way)),
            "focus": line(warp(here)),
        }
        end = self.gap_end(here, score)
        if end is not None:
            layers |= {"gap": line(warp(here), warp(end)), "mix": line(warp(end))}
        return layers

    def gap_end(self, here: Floats, score: float) -> Floats | None:
        if score == 1:
            return None
        if self.snapshot.analysis.spec.orientation == "input":
            return here * [score, 1]
        return here / [1, score] if score else None

    def own_label(self, here: Floats, score: float) -> Label:
        text = f"{labels.short_name(self.snapshot.name)}: {score_text(score)}"
        return Label(self.window.warp(here), text, labels.ABOVE_RIGHT, points_beyond=True)

    def line_labels(self, sigma: float, frontier: Floats) -> list[Label]:
        """Return the names of the frontiers, and of the unit's path."""
        window, found = self.window, []
        name = "frontier of the others" if self.snapshot.efficient else "frontier"
        found.append(Label(labels.along(frontier, window, 0.88), name, labels.BELOW_RIGHT))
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


def path_sigmas(snapshot: Snapshot, bends: Floats) -> Floats:
    """Return the σ at which to place a unit so that lines between them are its path."""
    end = snapshot.span[0]
    even = np.linspace(0, end, 25 if snapshot.log else 2)
    return np.union1d(even, bends[(bends > 0) & (bends < end)])


def reach(snapshot: Snapshot) -> float:
    """Return the σ up to which a close view keeps the focus unit in sight."""
    end = snapshot.span[0]
    if not 0 < snapshot.threshold < np.inf:
        return end / 2
    return min(end, snapshot.threshold * (1.3 if snapshot.zoom == "focus" else 4))


def drawn(path: Floats, window: Window) -> Floats:
    """Return a rising path as the axes show it."""
    low, high = window.unwarp(window.low), window.unwarp(window.high)
    path = outline.near(path, low, high)
    if window.log_floor is not None and len(path):
        path = outline.for_log_axes(path, low, high)
    return window.warp(path)
