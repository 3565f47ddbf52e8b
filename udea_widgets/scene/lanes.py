"""The picture of all units with many columns: the frontier as one line, and a lane for each unit.

A unit starts 2σ* behind the line, measured along its lane y = −x + c. It moves by (−σ, +σ) and the
line by (+σ, −σ), so it crosses at exactly its σ*. Only that distance is a quantity.
"""

import numpy as np

from ..engine.arrays import Floats
from . import labels, marks, words
from .chart import Axis, Layer, line, round_step, strokes
from .labels import Label
from .moment import Moment
from .numerals import sigma_text
from .picture import Frame, Picture, Tracks
from .window import ASPECT, Window

BEHIND = np.array([1.0, -1.0])

DEPTH = 0.7
"""How much of the window's height all the moves along a lane take."""


class Lanes:
    def __init__(self, moment: Moment) -> None:
        self.moment, analysis = moment, moment.analysis
        self.window = Window(np.zeros(2), np.array([ASPECT, 1.0]))
        end, sigma = moment.span[0], analysis.min_sigma.sigma
        self.never = np.isinf(sigma)
        # A unit that is never efficient keeps its distance from the line, behind all the rest.
        self.last = sigma[~self.never].max(initial=0.0) or end
        self.never_at = 1.2 * self.last
        furthest = 2 * self.never_at + end if self.never.any() else max(2 * self.last, end)
        self.scale = DEPTH / (end + furthest)
        first = np.array([0.04, DEPTH + 0.04]) + end * self.scale * BEHIND
        self.line = np.array([first, first + np.array([ASPECT - DEPTH - 0.2, 0.92 - DEPTH])])

        size = (analysis.box.values / analysis.problem.sizes).sum(axis=1)
        order = (size.argsort(kind="stable").argsort() + 0.5) / len(size)
        start = self.line[0] + order[:, None] * (self.line[1] - self.line[0])
        start += 2 * self.scale * np.where(self.never, self.never_at, sigma)[:, None] * BEHIND
        self.units = Tracks(start, self.scale * np.where(self.never, 1.0, -1.0)[:, None] * BEHIND)
        lane = start[moment.row]
        self.lane = line(lane, lane + end * self.units.speed[moment.row])

    def picture(self) -> Picture:
        moment = self.moment
        tracks = marks.unit_tracks(moment.analysis, self.units, self.window, moment.row)
        right_across = self.line + 3 * (self.line - self.line[::-1])
        tracks["frontier"] = self._with_the_line(right_across)
        tracks["focus"] = Tracks(self.units.start[[moment.row]], self.units.speed[[moment.row]])
        still = {"first frontier": Layer(right_across), "path": self.lane}
        axes = (
            Axis("A lane for each unit, from small units to large", 0, ASPECT, {}),
            Axis("", 0, 1, {}),
        )
        return Picture(
            marks.STYLES,
            self.window,
            axes,
            still,
            tracks | self._ruler(),
            self._frames,
            marks.KEY,
            self.units,
        )

    def _with_the_line(self, points: Floats, texts: list[str] | None = None) -> Tracks:
        return Tracks(points, np.tile(self.scale * BEHIND, (len(points), 1)), texts=texts or ())

    def _ruler(self) -> dict[str, Tracks]:
        """Return lines behind the frontier, each with the σ that a unit on it still lacks."""
        step, unit = round_step(self.last / 4), self.moment.sigma_unit
        lacking = {
            s: f"{sigma_text(s, unit)} to go" for s in np.arange(step, 1.02 * self.last, step)
        }
        if self.never.any():
            lacking[self.never_at] = "never"
        lines = np.array([self.line + 2 * self.scale * sigma * BEHIND for sigma in lacking])
        return {
            "ruler": self._with_the_line(strokes(lines[:, 0], lines[:, 1]).points),
            "ruler labels": self._with_the_line(lines[:, 0] - [0.2, 0.03], list(lacking.values())),
        }

    def _frames(self, sigmas: Floats) -> list[Frame]:
        moment, frames = self.moment, []
        few = len(moment.data) <= marks.MOST_NAMED
        named = list(dict.fromkeys([moment.row, *(range(len(moment.data)) if few else [])]))
        names = [labels.short_name(name) for name in moment.data.names(named)]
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
                        f"as {words.basis(moment.data)}",
                        labels.BELOW_RIGHT,
                    )
                )
            said = {"caption": caption, "description": words.headline(moment, sigma)}
            frames.append(Frame(labels.placed(texts, self.window), said))
        return frames
