"""The picture of one unit with many columns: the frontier in that unit's own plane.

A point (a·P, b·Q) stands for a times the moved unit's inputs and b times its outputs. P and Q are
those as percentages of the measured ones. With percent widths, the unit slides along y = −x + 200.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ...engine.arrays import Floats
from ...model.analysis import Cut
from ..chart import labels, marks, outline
from ..chart.layers import Layer
from ..chart.picture import Frame, Picture
from ..chart.viewport import Window, log_floor_of
from ..snapshot import Snapshot
from ..text import words
from . import focus

MOST_STRETCH = 0.6
"""Up to this relative error, the frontier at σ may be drawn by stretching the measured one."""

UNSCALED = 100.0
"""Where a side stands as measured, and at every σ if it has no uncertain column."""


class Slice:
    def __init__(self, snapshot: Snapshot, with_path: bool) -> None:
        self.snapshot, self.data = snapshot, snapshot.data
        self.weights = np.column_stack([self._weights(side) for side in (True, False)])
        self.measured = self._places(np.zeros(1))[0]

        self.window, self.encoding = self._window(), marks.Encoding.of(snapshot)
        sigmas, first = focus.path_sigmas(snapshot), self._frontiers(np.zeros(1))[0]
        path = self._places(sigmas)
        self.marks = focus.FocusMarks(snapshot, self.window, path, sigmas, first, with_path)

    def picture(self) -> Picture:
        axes = self.window.axes(self._axis_name(0), self._axis_name(1))
        is_percent = self.weights.any(axis=0) & (self.measured != 0)
        x, y = (replace(axes[side], suffix="%" if is_percent[side] else "") for side in (0, 1))
        picture = Picture(marks.STYLES, self.window, (x, y), self.marks.static, {}, self._frames)
        return self.encoding.applied_to(picture)

    def _weights(self, inputs: bool) -> Floats:
        data, row = self.data, self.snapshot.row
        counted = (data.is_input == inputs) & ~data.is_fixed & (data.values[row] >= 0)
        weights = counted / self.snapshot.analysis.column_sizes
        total = weights @ data.values[row] / UNSCALED or weights @ data.cell_widths[row] or 1
        return weights / total

    def _places(self, sigmas: Floats, opposite: bool = False) -> Floats:
        """Return (P, Q) at each σ, for the unit or for the opposite corner of its box."""
        moved = self.snapshot.moved(sigmas if self.snapshot.efficient == opposite else -sigmas)
        return np.where(self.weights.any(axis=0), np.maximum(moved, 0) @ self.weights, UNSCALED)

    def _scales(self, sigmas: Floats) -> Floats:
        """Return where the point (1, 1) of each σ's plane is drawn."""
        places = self._places(sigmas)
        return np.where(places > 0, places, np.where(self.measured > 0, self.measured, UNSCALED))

    def _window(self) -> Window:
        snapshot = self.snapshot
        last = snapshot.span[0] if snapshot.zoom == "whole" else focus.last_sigma_in_view(snapshot)
        sigma = np.array([last])
        corners = np.vstack([self._places(sigma), self._places(sigma, opposite=True)])
        shrinks = snapshot.analysis.spec.orientation == "input"
        end = self.measured * ([snapshot.score, 1] if shrinks else [1, 1 / (snapshot.score or 0.5)])
        places = np.vstack([corners, end])
        if snapshot.zoom == "whole":
            places = np.vstack([places, np.outer([0.1 if snapshot.log else 0, 2], self.measured)])
        if snapshot.log:
            return Window.around(places, 0.15, log_floor_of(places))
        return Window.around(places, 0.02 if snapshot.zoom == "whole" else 0.16, one_scale=True)

    def _edges(self, sigmas: Floats, least_scale: float) -> list[Floats]:
        top = self.window.unwarp(self.window.high)[1]
        cut = self.snapshot.analysis.cut(self.snapshot.row, sigmas)
        return cut.edges(min(1.01 * top / least_scale, 1e6))

    @cached_property
    def _measured_edge(self) -> Floats:
        return self._edges(np.zeros(1), (1 - MOST_STRETCH) * self._scales(np.zeros(1))[0, 1])[0]

    def _paths(self, sigmas: Floats) -> list[Floats]:
        """Return the frontier's corners at each σ, on the axes' scales.

        If all widths are one share of their values, σ only stretches the measured frontier.
        """
        scales, share = self._scales(sigmas), self.data.common_relative_width
        if share is None or share * sigmas.max() > MOST_STRETCH:
            edges = self._edges(sigmas, scales[:, 1].min())
            return [edge * scale for edge, scale in zip(edges, scales, strict=True)]
        direction = share * np.array([-1, 1] if self.snapshot.efficient else [1, -1])
        measured = self._measured_edge * self._scales(np.zeros(1))
        return [measured * (1 + sigma * direction) for sigma in sigmas]

    def _frontiers(self, sigmas: Floats) -> list[Floats]:
        low, (right, _) = self.window.limits
        frontiers = []
        for path in self._paths(sigmas):
            if len(path):  # Less output, and more input, are always possible.
                ends = [path[0, 0], min(low[1], 0.0)], [max(right, path[-1, 0]), path[-1, 1]]
                path = np.vstack([ends[0], path, ends[1]])
            frontiers.append(focus.clipped(path, self.window))
        return frontiers

    def _frames(self, sigmas: Floats) -> list[Frame]:
        snapshot, window = self.snapshot, self.window
        scores, mixes = snapshot.rated(sigmas)
        cut = snapshot.analysis.cut(snapshot.row, sigmas)
        places, opposites = self._places(sigmas), self._places(sigmas, opposite=True)
        frames = []
        for stop, frontier in enumerate(self._frontiers(sigmas)):
            sigma, score, here = float(sigmas[stop]), float(scores[stop]), places[stop]
            layers = self.marks.layers(sigma, here, opposites[stop], score)
            layers["frontier"] = Layer(frontier)
            own = Layer(layers["focus"].points, [snapshot.name], np.array([snapshot.row]))
            layers[str(self.encoding.at(sigma)[snapshot.row])] = own
            if snapshot.facet is not None and snapshot.analysis.facets.keep_shape:
                layers["facet"] = self._facet(snapshot.facet, cut, stop)

            case, with_notes = focus.case_of(sigma, snapshot.efficient), self.marks.with_path
            texts = [
                focus.own_label(snapshot, window.warp(here), score, case, with_notes, is_alone=True)
            ]
            if "mix" in layers and mixes[stop]:
                end = layers["mix"].points[0]
                texts.append(focus.mix_label(snapshot, end, mixes[stop], labels.BELOW_RIGHT))
            texts += self.marks.further_labels(sigma, frontier, layers["box"])
            about = words.about_score(snapshot, sigma, score)
            caption = self._caption(frontier, score)
            frames.append(Frame(layers, {"caption": caption, "description": about}, texts))
        return frames

    def _facet(self, facet: int, cut: Cut, stop: int) -> Layer:
        """Return the line in which the highlighted facet's plane meets this one."""
        facets = self.snapshot.analysis.facets
        normal, level = facets.moved(facet, float(cut.sigma[stop]), cut.worst)
        weighted = normal * cut.step[stop]
        across = np.array([weighted @ self.data.is_input, weighted @ ~self.data.is_input])
        across /= self._scales(cut.sigma[[stop]])[0]
        path = outline.straight(across, level - normal @ cut.rest[stop], *self.window.limits)
        return Layer(focus.clipped(path, self.window))

    def _caption(self, frontier: Floats, score: float) -> str:
        name = self.snapshot.name
        if len(frontier) < 2:
            return f"No frontier is in view: no mix of the others comes near {name}."
        if self.snapshot.efficient:
            return (
                f"{name} at its worst, and the least input with which the others match its outputs."
            )
        if score == 1:
            return f"{name} at its best. It has reached the frontier, so no mix does better."
        return f"{name} at its best. The dotted gap is what a mix of the others does better."

    def _axis_name(self, axis: int) -> str:
        snapshot, side = self.snapshot, ("Inputs", "Outputs")[axis]
        counted = np.flatnonzero(self.weights[:, axis])
        if not len(counted):
            return f"{side} (none is scaled)"
        if len(counted) == 1:
            side = str(snapshot.data.columns[counted[0]])
        if not self.measured[axis]:
            return f"{side}, in widths above the {words.basis(snapshot.data)} 0"
        return f"{side}, % of its {words.basis(snapshot.data)} value{'s' * (len(counted) > 1)}"
