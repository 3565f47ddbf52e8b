"""The picture for one input and one output: the columns themselves."""

from functools import partial
from itertools import pairwise

import numpy as np

from ...engine.arrays import Floats, Ints
from ...model.analysis import Analysis, Mix
from ..chart import labels, marks, outline
from ..chart.labels import Label
from ..chart.layers import Layer, line, rectangle, strokes
from ..chart.picture import Frame, Picture, Trajectories
from ..chart.viewport import Window, log_floor_of
from ..snapshot import Snapshot
from ..text import words
from . import focus

SMALL_MOVE = 0.008
"""The share of the window below which the focus unit's whole move cannot be seen."""

INSET = Window(np.array([0.72, 0.03]), np.array([0.985, 0.3]))
"""Where, in a view that is zoomed in, the inset shows the whole plot."""


def has_sections(analysis: Analysis) -> bool:
    """Say whether all units move in parallel in a true plane, which gives straight bands."""
    is_plane = len(analysis.data.columns) == 2 and analysis.spec.rts == "vrs"
    return is_plane and bool(analysis.has_constant_width.all() and analysis.data.cell_widths.any())


class PlanePlot:
    """With `look` at "all", each unit is at its best, and the frontier is of all at their worst."""

    def __init__(self, snapshot: Snapshot, with_path: bool, window: Window | None = None) -> None:
        self.snapshot, self.analysis, self.data = snapshot, snapshot.analysis, snapshot.data
        self.all_at_best = snapshot.look == "all"
        self.worst = snapshot.efficient and not self.all_at_best
        self.direction = -1 if self.worst else 1  # towards the focus unit's best case, or away
        signs = np.full((len(self.data), 1), 1 if self.all_at_best else -self.direction)
        signs[snapshot.row] = self.direction
        speed = signs * self.data.cell_widths * [-1, 1]
        self.units = Trajectories(self.data.values, speed, tuple(self.analysis.floors))

        self.own_move = snapshot.moved(np.array([-1, 0, 1]) * focus.last_sigma_in_view(snapshot))
        self.whole = self._whole_window()
        self.is_zoomed = self._zooms()
        self.window = window or (self._close_window() if self.is_zoomed else self.whole)
        sigmas = focus.path_sigmas(snapshot)
        path = snapshot.moved(self.direction * sigmas)
        first = self._frontier(self.analysis.possible_peers(np.zeros(1), False), 0.0)
        self.marks = focus.FocusMarks(snapshot, self.window, path, sigmas, first, with_path)

    def picture(self) -> Picture:
        data, window = self.snapshot.data, self.window
        names = [
            str(name) if role in str(name).lower() else f"{name} ({role})"
            for name, role in zip(data.columns, ("input", "output"), strict=True)
        ]
        static = self.marks.static | self._inset() | self._sections()
        frames = partial(focus.frames, self.snapshot, self._draw, self.worst)
        picture = Picture(marks.STYLES, window, window.axes(*names), static, {}, frames)
        return marks.with_units(picture, self.snapshot, self.units, tails=True)

    def _window_around(self, places: Floats, margin: float) -> Window:
        values, widths = self.data.values, self.data.cell_widths[self.snapshot.row]
        if self.snapshot.log and (values >= 0).all():
            return Window.around(places, margin, log_floor_of(values))
        one_scale = bool(self.analysis.has_constant_width.all() and widths[0] == widths[1] > 0)
        return Window.around(places, margin, one_scale=one_scale)

    def _whole_window(self) -> Window:
        most = 0.6 * self.analysis.sigma_scale if self.snapshot.log else np.inf
        last = self.units.places(min(self.snapshot.span[0], most))
        return self._window_around(np.vstack([self.data.values, last]), 0.05)

    def _zooms(self) -> bool:
        move = np.ptp(self.whole.shares(self.whole.warp(self.own_move[1:])), axis=0).max()
        is_too_small = 0 < move < SMALL_MOVE and not self.all_at_best
        return self.snapshot.zoom == "focus" or (self.snapshot.zoom == "auto" and is_too_small)

    def _close_window(self) -> Window:
        target = self.analysis.targets(0.0, np.array([self.snapshot.row])).targets
        return self._window_around(np.vstack([self.own_move, target]), 0.4)

    def _frontier(self, rows: Ints, signed_sigma: float) -> Floats:
        if not len(rows):
            return np.empty((0, 2))
        places = self.analysis.moved(rows, signed_sigma)
        path = outline.frontier(places, self.analysis.spec.rts, *self.window.limits)
        return focus.clipped(path, self.window)

    def _draw(self, sigma: float, score: float, mix: Mix, others: Ints) -> Frame:
        snapshot, window, signed_sigma = self.snapshot, self.window, self.direction * sigma
        description = words.about_score(snapshot, sigma, score)
        if snapshot.efficient and self.all_at_best:
            score, mix = 1.0, {}
        here, opposite = snapshot.moved([signed_sigma, -signed_sigma])
        frontier = self._frontier(others, -signed_sigma)
        peers = np.array([] if self.all_at_best else sorted(mix), int)
        layers = self.marks.layers(sigma, here, opposite, score)
        layers["frontier"] = Layer(frontier)
        layers["peers"] = Layer(window.warp(self.units[peers].places(sigma)))
        if snapshot.facet is not None:
            layers["facet"] = self._facet(snapshot.facet, sigma)

        named = focus.named_rows(snapshot, mix)
        places = window.warp(self.units[named].places(sigma))
        case = focus.case_of(sigma, self.worst)
        texts = [focus.own_label(snapshot, window.warp(here), score, case, self.marks.with_path)]
        for row, place, name in zip(named, places, snapshot.data.names(named), strict=True):
            texts.append(Label(place, labels.short_name(name), points_beyond=row in mix))
        if self.marks.with_path and "mix" in layers and mix:
            texts.append(focus.mix_label(snapshot, layers["mix"].points[0], mix, labels.ABOVE_LEFT))
        texts += self.marks.further_labels(sigma, frontier, layers["box"])
        return Frame(layers, {"caption": self._caption(), "description": description}, texts)

    def _caption(self) -> str:
        name = self.snapshot.name
        if self.all_at_best:
            caption = "Each unit moves to its best case. The frontier is that of their worst cases."
        else:
            own, others = ("worst", "best") if self.worst else ("best", "worst")
            has_box = self.snapshot.data.cell_widths[self.snapshot.row].all()
            place = f"the {own} corner of its box" if has_box else f"its {own} case"
            caption = f"{name} moves to {place}, and the others to their {others}."
        zoomed = " The view is zoomed in: the inset shows where."
        return caption + zoomed if self.is_zoomed else caption

    def _facet(self, facet: int, sigma: float) -> Layer:
        """Return the highlighted facet between its units, and beyond them where it has no end."""
        analysis, planes = self.analysis, self.analysis.facets.planes
        ends = self.analysis.moved(planes.units[facet], -self.direction * sigma)
        ends = ends[np.argsort(ends.sum(axis=1))]
        low, high = self.window.limits
        if not len(ends):
            ends = outline.straight(*analysis.facets.moved(facet, sigma, self.worst), low, high)
        elif planes.normals[facet, 0] == 0:
            ends = np.vstack([ends, [max(high[0], ends[-1, 0]), ends[-1, 1]]])
        elif planes.normals[facet, 1] == 0:
            ends = np.vstack([[ends[0, 0], min(low[1], ends[0, 1])], ends])
        elif len(ends) == 1:  # A ray through the origin: up to its unit, or on from it.
            before, after = analysis.spec.rts != "ndrs", analysis.spec.rts != "nirs"
            beyond = 2 * (high / np.maximum(ends[0], high / 1e6)).max()
            ends = ends * [[0.0 if before else 1.0], [beyond if after else 1.0]]
        return Layer(focus.clipped(ends, self.window))

    def _inset(self) -> dict[str, Layer]:
        if not self.is_zoomed:
            return {}
        window, whole = self.window, self.whole

        def in_inset(shown: Floats) -> Floats:
            return window.at(INSET.at(whole.shares(shown).clip(0, 1)))

        places = whole.warp(self.data.values)
        outer = rectangle(*in_inset(np.array([whole.low, whole.high])))
        inner = rectangle(*in_inset(np.array([window.low, window.high])))
        return {
            "overview": outer,
            "overview units": strokes(in_inset(places[whole.thinned(places, 400)])),
            "overview frames": line(*outer.points, (np.nan, np.nan), *inner.points),
        }

    def _sections(self) -> dict[str, Layer]:
        """Shade every other band. A unit stays in its band, and so meets that band's facet."""
        window = self.window
        is_wanted = self.snapshot.sections and window.log_floor is None
        if not (is_wanted and has_sections(self.analysis)):
            return {}
        rows = outline.corners(self.data.values)
        places, extent = self.data.values[rows], window.high - window.low
        along = self.data.cell_widths[0] * [1, -1]
        along = along / np.abs(along / extent).max()
        beyond = places[-1] + [3 * extent[0], 0]
        edges = np.vstack([places, beyond]) if len(places) % 2 else places
        sides = np.where(np.arange(len(edges)) % 2, -3, 3)[:, None] * along
        # All the bands are one polygon, whose connecting edges lie outside the window.
        shape = np.stack([edges + sides, edges - sides], axis=1).reshape(-1, 2)
        middles = (places[:-1] + places[1:]) / 2 - 0.12 * along - [0.025, 0] * extent
        texts = [f"{a} – {b}" for a, b in pairwise(self.snapshot.data.names(rows))]
        names = Layer(middles, texts) if len(rows) <= marks.MOST_NAMED else Layer()
        return {"sections": Layer(shape), "section names": names}
