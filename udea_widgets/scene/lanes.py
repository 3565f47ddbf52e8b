"""The picture of all units with many columns: the frontier as one line, and a lane for each unit.

A unit starts 2σ* behind the line, measured along its lane y = −x + c. It moves by (−σ, +σ) and the
line by (+σ, −σ), so it crosses at exactly its σ*. Only that distance is a quantity.
"""

import numpy as np

from ..engine.arrays import Floats
from . import labels, marks, words
from .chart import Axis, Layer, line, round_step, strokes
from .labels import Label
from .numerals import sigma_text
from .picture import Frame, Picture, Trajectories
from .snapshot import Snapshot
from .window import ASPECT, Window

BEHIND = np.array([1.0, -1.0])

DEPTH = 0.7
"""How much of the window's height all the moves along a lane take."""


class Lanes:
    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot, analysis = snapshot, snapshot.analysis
        self.window = Window(np.zeros(2), np.array([ASPECT, 1.0]))
        end, sigma = snapshot.span[0], analysis.min_sigma.sigma
        self.never = np.isinf(sigma)
        # A unit that is never efficient keeps its distance from the line, behind all the rest.
        self.last = sigma[~self.never].max(initial=0.0) or end
        self.never_at = 1.2 * self.last
        furthest = 2 * self.never_at + end if self.never.any() else max(2 * self.last, end)
        self.scale = DEPTH / (end + furthest)
        first = np.array([0.04, DEPTH + 0.04]) + end * self.scale * BEHIND
        self.line = np.array([first, first + np.array([ASPECT - DEPTH - 0.2, 0.92 - DEPTH])])

        size = (analysis.data.values / analysis.column_sizes).sum(axis=1)
        order = (size.argsort(kind="stable").argsort() + 0.5) / len(size)
        start = self.line[0] + order[:, None] * (self.line[1] - self.line[0])
        start += 2 * self.scale * np.where(self.never, self.never_at, sigma)[:, None] * BEHIND
        self.units = Trajectories(
            start, self.scale * np.where(self.never, 1.0, -1.0)[:, None] * BEHIND
        )
        lane = start[snapshot.row]
        self.lane = line(lane, lane + end * self.units.speed[snapshot.row])

    def picture(self) -> Picture:
        snapshot = self.snapshot
        trajectories = marks.unit_trajectories(snapshot, self.units, self.window)
        right_across = self.line + 3 * (self.line - self.line[::-1])
        trajectories["frontier"] = self._moving_with_frontier(right_across)
        trajectories["focus"] = Trajectories(
            self.units.start[[snapshot.row]], self.units.speed[[snapshot.row]]
        )
        static = {"first frontier": Layer(right_across), "path": self.lane}
        axes = (
            Axis("A lane for each unit, from small units to large", 0, ASPECT, {}),
            Axis("", 0, 1, {}),
        )
        return Picture(
            marks.STYLES,
            self.window,
            axes,
            static,
            trajectories | self._ruler(),
            self._frames,
            marks.key_of(snapshot),
            self.units,
        )

    def _moving_with_frontier(self, points: Floats, texts: list[str] | None = None) -> Trajectories:
        return Trajectories(
            points, np.tile(self.scale * BEHIND, (len(points), 1)), texts=texts or ()
        )

    def _ruler(self) -> dict[str, Trajectories]:
        """Return lines behind the frontier, each with the σ that a unit on it still lacks."""
        step, unit = round_step(self.last / 4), self.snapshot.sigma_unit
        lacking = {
            s: f"{sigma_text(s, unit)} to go" for s in np.arange(step, 1.02 * self.last, step)
        }
        if self.never.any():
            lacking[self.never_at] = "never"
        lines = np.array([self.line + 2 * self.scale * sigma * BEHIND for sigma in lacking])
        return {
            "ruler": self._moving_with_frontier(strokes(lines[:, 0], lines[:, 1]).points),
            "ruler labels": self._moving_with_frontier(
                lines[:, 0] - [0.2, 0.03], list(lacking.values())
            ),
        }

    def _frames(self, sigmas: Floats) -> list[Frame]:
        snapshot, frames = self.snapshot, []
        few = len(snapshot.data) <= marks.MOST_NAMED
        named = list(dict.fromkeys([snapshot.row, *(range(len(snapshot.data)) if few else [])]))
        names = [labels.short_name(name) for name in snapshot.data.names(named)]
        caption = (
            "Each unit slides along its lane, y = −x + c. Once past the line, it can be efficient."
        )
        for sigma in sigmas.tolist():
            places = self.units.start[named] + sigma * self.units.speed[named]
            texts = [Label(*each, labels.BELOW_LEFT) for each in zip(places, names, strict=True)]
            texts.append(
                Label(self.line[1] + sigma * self.scale * BEHIND, "frontier", labels.BELOW_RIGHT)
            )
            if sigma:
                texts.append(
                    Label(
                        self.line[1] + (self.line[1] - self.line[0]) / 12,
                        f"as {words.basis(snapshot.data)}",
                        labels.BELOW_RIGHT,
                    )
                )
            said = {"caption": caption, "description": words.headline(snapshot, sigma)}
            frames.append(Frame(labels.placed(texts, self.window), said))
        return frames
