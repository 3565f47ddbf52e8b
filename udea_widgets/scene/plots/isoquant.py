"""The isoquant: two inputs per unit of one output, or two outputs per unit of one input.

Under constant returns, this plane holds every unit, and a unit's score is the share of the ray
from the origin at which it meets the frontier.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from ...data.measurements import Measurements
from ...engine.arrays import Floats, Ints, ratio
from ...model.analysis import Mix
from ..chart import labels, marks, outline
from ..chart.labels import Label
from ..chart.layers import Layer, line
from ..chart.picture import OUT_OF_PLANE, Frame, Picture, Trajectories
from ..chart.viewport import Window
from ..snapshot import Snapshot
from ..text import words
from . import focus


def could_have_isoquant(data: Measurements) -> bool:
    """Say whether the data have one under constant returns."""
    return len(data.columns) == 3 and not data.fixed and bool((data.values >= 0).all())


def isoquant_columns(data: Measurements) -> tuple[list[int], int]:
    """Return the places of the two columns on the axes, and of the one that divides them."""
    return ([0, 1], 2) if len(data.inputs) == 2 else ([1, 2], 0)


class Isoquant:
    def __init__(self, snapshot: Snapshot, with_path: bool, window: Window | None = None) -> None:
        self.snapshot, self.analysis, data = snapshot, snapshot.analysis, snapshot.data
        self.with_path, self.of_inputs = with_path, len(data.inputs) == 2
        self.pair, self.by = isoquant_columns(data)
        signs = np.full((len(data), 1), 1.0 if snapshot.efficient else -1.0)
        signs[snapshot.row] *= -1
        speed = signs * data.cell_widths * np.where(data.is_input, -1, 1)
        self.units = Trajectories(
            data.values[:, self.pair],
            speed[:, self.pair],
            tuple(self.analysis.floors[self.pair]),
            divisor=np.column_stack([data.values[:, self.by], speed[:, self.by]]),
        )
        self.own = self.units[np.array([snapshot.row])]
        self.window = window or self._window()
        self.first = self._frontier(self.analysis.possible_peers(np.zeros(1), False), 0.0)
        self.start = labels.along(self.first, self.window, 0.08)  # where that frontier is named

    def picture(self) -> Picture:
        snapshot, columns = self.snapshot, self.snapshot.data.columns
        names = [f"{columns[place]} per {columns[self.by]}" for place in self.pair]
        static = {"first frontier": Layer(self.first)}
        if self.with_path:
            static["path"] = self._path(snapshot.span[0])
        frames = partial(focus.frames, snapshot, self._draw, snapshot.efficient)
        picture = Picture(marks.STYLES, self.window, self.window.axes(*names), static, {}, frames)
        return marks.with_units(picture, snapshot, self.units, tails=True)

    def _path(self, end: float) -> Layer:
        """Return the focus unit's path up to a σ. It is straight until a value meets the floor."""
        bends = self.analysis.reaches_zero(self.snapshot.row)
        sigmas = np.union1d(np.linspace(0, end, 5), bends[bends < end])
        places = self.own.places(sigmas[:, None])
        return Layer(places[(places < OUT_OF_PLANE).all(axis=1)])

    def _window(self) -> Window:
        snapshot = self.snapshot
        last = min(focus.last_sigma_in_view(snapshot), 0.4 * self.analysis.sigma_scale)
        path = self._path(last).points
        if snapshot.zoom == "focus" and len(path):
            end = self._gap_end(path[0], snapshot.score or 1)
            return Window.around(np.vstack([path, end]), 0.4)
        places = self.units.places(0.0)
        places = np.vstack([places[(places < OUT_OF_PLANE).all(axis=1)], path, np.zeros(2)])
        top = places.max(axis=0)
        return Window(np.zeros(2), np.where(top > 0, 1.12 * top, 1.0))

    def _gap_end(self, here: Floats, score: float) -> Floats:
        return here * score if self.of_inputs else here / score

    def _frontier(self, rows: Ints, sigma: float, is_restricted: bool = True) -> Floats:
        places = self.units[rows].places(sigma)
        is_in_plane = (places < OUT_OF_PLANE).all(axis=1)
        if not self.of_inputs:  # Output from no input lies infinitely far out, in its direction.
            outputs = replace(self.units[rows], divisor=None).places(sigma)[~is_in_plane]
            places[~is_in_plane] = (
                outputs / (outputs.max(initial=0) or 1) * 1e4 * self.window.high.max()
            )
            is_in_plane = np.ones(len(places), bool)
        if not is_in_plane.any():
            return np.empty((0, 2))
        rays = self.analysis.trade_offs[: None if is_restricted else 0, self.pair]
        return outline.isoquant(places[is_in_plane], self.of_inputs, self.window.high, rays)

    def _box(self, sigma: float) -> Layer:
        """Return the image of the focus unit's box, which is a hexagon."""
        low, high = np.sort(self.snapshot.moved([-sigma, sigma]), axis=0)
        (left, bottom), (right, top) = low[self.pair], high[self.pair]
        near, far = high[self.by], max(low[self.by], 1e-4 * high[self.by])
        shape = [(left, bottom), (right, bottom), (right, bottom), (right, top), (left, top)]
        shape += [(left, top), (left, bottom)]
        return Layer(ratio(np.array(shape), np.array([near] * 2 + [far] * 3 + [near] * 2)[:, None]))

    def _draw(self, sigma: float, score: float, mix: Mix, others: Ints) -> Frame:
        snapshot, window, here = self.snapshot, self.window, self.own.places(sigma)[0]
        frontier, peers = self._frontier(others, sigma), np.array(sorted(mix), int)
        layers = {"frontier": Layer(frontier), "peers": Layer(self.units[peers].places(sigma))}
        texts = []
        if (here < OUT_OF_PLANE).all():
            layers |= {"focus": line(here), "box": self._box(sigma), "way": self._path(sigma)}
            layers["ray"] = line((0, 0), here)
            if 0 < score < 1:
                end = self._gap_end(here, score)
                layers |= {"gap": line(here, end), "mix": line(end)}
            is_left = sigma and self.of_inputs != snapshot.efficient
            corner = labels.ABOVE_LEFT if is_left else labels.ABOVE_RIGHT
            case = focus.case_of(sigma, snapshot.efficient)
            texts.append(focus.own_label(snapshot, here, score, case, self.with_path, corner))
        if snapshot.facet is not None:
            corners = self.analysis.facets.planes.units[snapshot.facet]
            layers["facet"] = Layer(self.units[corners].places(sigma))

        named, is_restricted = focus.named_rows(snapshot, mix), len(self.analysis.trade_offs) > 0
        side = labels.BELOW_LEFT if self.of_inputs else labels.ABOVE_RIGHT
        places, names = self.units[named].places(sigma), snapshot.data.names(named)
        for place, name in zip(places, names, strict=True):
            texts.append(Label(place, labels.short_name(name), side))
        if self.with_path and "mix" in layers and mix:
            texts.append(focus.mix_label(snapshot, layers["mix"].points[0], mix, side))
        corner = side if is_restricted else labels.ABOVE_RIGHT
        place = labels.along(frontier, window, 0.9)
        texts.append(Label(place, focus.frontier_name(snapshot), corner))
        if is_restricted:
            layers["unrestricted"] = Layer(self._frontier(others, sigma, is_restricted=False))
            end = labels.along(layers["unrestricted"].points, window, 0.04)
            texts.append(Label(end, "unrestricted", labels.BELOW_RIGHT))
        if sigma and self.with_path and "box" in layers:
            texts.append(focus.box_label(snapshot, sigma, layers["box"]))
        if sigma:
            texts.append(focus.first_frontier_label(snapshot, self.start, self.with_path, side))
        description = words.about_score(snapshot, sigma, score)
        return Frame(layers, {"caption": self._caption(layers), "description": description}, texts)

    def _caption(self, layers: dict[str, Layer]) -> str:
        name, column = self.snapshot.name, self.snapshot.data.columns[self.by]
        if "focus" not in layers:
            return f"{name} is not in this plane, since its {column} is 0."
        own, others = ("worst", "best") if self.snapshot.efficient else ("best", "worst")
        share = "its distance over the frontier's"
        if self.of_inputs:
            share = "the frontier's distance over its own"
        dashes = " The grey dashes are the frontier without the weight restrictions."
        return (
            f"{name} is at its {own}, and the others at their {others}. Along the ray from the "
            f"origin, its score is {share}.{dashes if 'unrestricted' in layers else ''}"
        )
