"""The picture for one input and one output: the columns themselves."""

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

OVERVIEW = Window(np.array([0.72, 0.03]), np.array([0.985, 0.3]))
"""Where, in a view that is zoomed in, the whole plot stands in small."""


def has_sections(analysis: Analysis) -> bool:
    """Say whether all units move in parallel in a true plane, which gives straight bands."""
    is_plane = len(analysis.data.columns) == 2 and analysis.spec.rts == "vrs"
    return is_plane and bool(analysis.has_constant_width.all() and analysis.data.cell_widths.any())


class PlanePlot:
    """With `look` at "all", each unit is at its best, and the frontier is of all at their worst."""

    def __init__(self, snapshot: Snapshot, with_path: bool, window: Window | None = None) -> None:
        self.snapshot, self.analysis, self.data = snapshot, snapshot.analysis, snapshot.data
        self.favours_all = snapshot.look == "all"
        self.worst = snapshot.efficient and not self.favours_all
        self.floor = self.analysis.floors
        self.best_speed = self.data.cell_widths * [-1, 1]
        self.own_way = -1 if self.worst else 1
        speed = self.best_speed * (1 if self.favours_all else -self.own_way)
        speed[snapshot.row] = self.own_way * self.best_speed[snapshot.row]
        self.units = Trajectories(self.data.values, speed, tuple(self.floor))

        self.whole = self._whole_window()
        self.is_zoomed = self._zooms()
        self.window = window or (self._close_window() if self.is_zoomed else self.whole)
        sigmas = focus.path_sigmas(snapshot, self.analysis.reaches_zero(snapshot.row))
        path = self.analysis.moved(np.array([snapshot.row]), self.own_way * sigmas[:, None])
        first = self._frontier(self.analysis.possible_peers(np.zeros(1), False), 0.0)
        self.marks = focus.FocusMarks(snapshot, self.window, path, sigmas, first, with_path)

    def picture(self) -> Picture:
        data, window = self.snapshot.data, self.window
        names = [
            str(name) if role in str(name).lower() else f"{name} ({role})"
            for name, role in zip(data.columns, ("input", "output"), strict=True)
        ]
        trajectories = marks.unit_trajectories(self.snapshot, self.units, window)
        static = self.marks.static | self._overview() | self._sections()
        return Picture(
            marks.STYLES,
            window,
            window.axes(*names),
            static,
            trajectories,
            self._frames,
            marks.key_of(self.snapshot),
            self.units,
        )

    def _window_around(self, places: Floats, margin: float) -> Window:
        values, widths = self.data.values, self.data.cell_widths[self.snapshot.row]
        if self.snapshot.log and (values >= 0).all():
            return Window.around(places, margin, log_floor_of(values))
        return Window.around(
            places,
            margin,
            one_scale=bool(self.analysis.has_constant_width.all() and widths[0] == widths[1] > 0),
        )

    def _whole_window(self) -> Window:
        end = (
            min(self.snapshot.span[0], 0.6 * self.analysis.sigma_scale)
            if self.snapshot.log
            else self.snapshot.span[0]
        )
        last = np.maximum(self.units.start + end * self.units.speed, self.floor)
        return self._window_around(np.vstack([self.data.values, last]), 0.05)

    def _own_move(self) -> Floats:
        sigmas = np.array([[-1.0], [0.0], [1.0]]) * focus.reach(self.snapshot)
        return self.analysis.moved(np.array([self.snapshot.row]), sigmas)

    def _zooms(self) -> bool:
        move = np.ptp(self.whole.shares(self.whole.warp(self._own_move()[1:])), axis=0).max()
        is_lost = 0 < move < SMALL_MOVE and not self.favours_all
        return self.snapshot.zoom == "focus" or (self.snapshot.zoom == "auto" and is_lost)

    def _close_window(self) -> Window:
        target = self.analysis.targets(0.0, np.array([self.snapshot.row])).targets
        return self._window_around(np.vstack([self._own_move(), target]), 0.4)

    def _frontier(self, rows: Ints, favour: float) -> Floats:
        if not len(rows):
            return np.empty((0, 2))
        low, high = self.window.unwarp(self.window.low), self.window.unwarp(self.window.high)
        path = outline.frontier(
            self.analysis.moved(rows, favour), self.analysis.spec.rts, low, high
        )
        return focus.drawn(path, self.window)

    def _frames(self, sigmas: Floats) -> list[Frame]:
        snapshot = self.snapshot
        scores, mixes = snapshot.rated(sigmas)
        others = self.analysis.possible_peers(sigmas, self.worst)
        others = others[others != snapshot.row] if self.worst else others
        frames = []
        for sigma, score, mix in zip(sigmas.tolist(), scores.tolist(), mixes, strict=True):
            said = words.about_score(snapshot, sigma, score)
            if snapshot.efficient and self.favours_all:
                score, mix = 1.0, {}
            layers = self._layers(sigma, score, mix or snapshot.last_mix, others)
            frames.append(Frame(layers, {"caption": self._caption(), "description": said}))
        return frames

    def _layers(self, sigma: float, score: float, mix: Mix, others: Ints) -> dict[str, Layer]:
        snapshot, window, favour = self.snapshot, self.window, self.own_way * sigma
        here, opposite = self.analysis.moved(
            np.array([snapshot.row]), np.array([[favour], [-favour]])
        )
        frontier = self._frontier(others, -favour)
        peers = np.array(sorted(mix), int)
        rings = window.warp(self.analysis.moved(peers[:0] if self.favours_all else peers, -favour))
        layers = self.marks.layers(sigma, here, opposite, score)
        layers |= {"frontier": Layer(frontier), "peers": Layer(rings)}
        if snapshot.facet is not None:
            layers["facet"] = self._facet(sigma)

        rest = self.analysis.everyone[: 0 if len(snapshot.data) > marks.MOST_NAMED else None]
        named = np.array(
            [row for row in dict.fromkeys([*peers, *rest]) if row != snapshot.row], int
        )
        places = window.warp(self.analysis.moved(named, sigma if self.favours_all else -favour))
        texts = [self.marks.own_label(here, score)]
        for row, place, name in zip(named, places, snapshot.data.names(named), strict=True):
            texts.append(Label(place, labels.short_name(name), points_beyond=row in mix))
        texts += self.marks.line_labels(sigma, frontier)
        return layers | labels.placed(texts, window, box=layers["box"])

    def _caption(self) -> str:
        name = self.snapshot.name
        if self.favours_all:
            caption = "Each unit moves to its best case. The frontier is that of their worst cases."
        else:
            own, others = ("worst", "best") if self.worst else ("best", "worst")
            has_box = self.snapshot.data.cell_widths[self.snapshot.row].all()
            place = f"the {own} corner of its box" if has_box else f"its {own} case"
            caption = f"{name} moves to {place}, and the others to their {others}."
        if not self.is_zoomed:
            return caption
        return f"{caption} The view is zoomed in: the inset shows where."

    def _facet(self, sigma: float) -> Layer:
        """Return the highlighted facet between its units, and beyond them where it has no end."""
        analysis, window = self.analysis, self.window
        planes, facet = analysis.facets.planes, self.snapshot.facet
        assert facet is not None
        ends = self.analysis.moved(planes.units[facet], -self.own_way * sigma)
        ends = ends[np.argsort(ends.sum(axis=1))]
        low, high = window.unwarp(window.low), window.unwarp(window.high)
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
        return Layer(focus.drawn(ends, window))

    def _overview(self) -> dict[str, Layer]:
        if not self.is_zoomed:
            return {}
        window, whole = self.window, self.whole

        def small(shown: Floats) -> Floats:
            return window.at(OVERVIEW.at(whole.shares(shown).clip(0, 1)))

        places = whole.warp(self.data.values)
        outer = rectangle(*small(np.array([whole.low, whole.high])))
        inner = rectangle(*small(np.array([window.low, window.high])))
        return {
            "overview": outer,
            "overview units": strokes(small(places[whole.thinned(places, 400)])),
            "overview frames": line(*outer.points, (np.nan, np.nan), *inner.points),
        }

    def _sections(self) -> dict[str, Layer]:
        """Shade every other band. A unit stays in its band, and so meets that band's facet."""
        window = self.window
        if (
            not (self.snapshot.sections and has_sections(self.analysis))
            or window.log_floor is not None
        ):
            return {}
        rows = outline.corners(self.data.values)
        places, extent = self.data.values[rows], window.high - window.low
        along = self.data.cell_widths[0] * [1, -1]
        along = along / np.abs(along / extent).max()
        edges = (
            places if len(places) % 2 == 0 else np.vstack([places, places[-1] + [3 * extent[0], 0]])
        )
        sides = np.where(np.arange(len(edges)) % 2, -3, 3)[:, None] * along
        # One outline snakes through all the bands, and joins them outside the window.
        shape = np.stack([edges + sides, edges - sides], axis=1).reshape(-1, 2)
        middles = (places[:-1] + places[1:]) / 2 - 0.12 * along - [0.025, 0] * extent
        texts = [f"{a} – {b}" for a, b in pairwise(self.snapshot.data.names(rows))]
        named = len(rows) <= marks.MOST_NAMED
        return {
            "sections": Layer(shape),
            "section names": Layer(middles, texts) if named else Layer(),
        }
