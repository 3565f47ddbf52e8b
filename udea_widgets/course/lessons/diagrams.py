"""Two diagrams for one input and one output: each unit's box, and the gap that σ closes."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...engine.arrays import Floats
from ...errors import DataError
from ...scene.chart import labels, marks
from ...scene.chart.labels import Label
from ...scene.chart.layers import BLUE, GREEN, GREY, INK, ORANGE, Layer, Style, line
from ...scene.chart.picture import Frame, Picture
from ...scene.chart.viewport import ASPECT, Window
from ...scene.plots import points
from ...scene.plots.plane import PlanePlot, has_sections
from ...scene.snapshot import Snapshot
from ...scene.text.numerals import number
from ...widgets.runtime.canvas import Canvas
from ...widgets.runtime.plot import Plot
from ...widgets.session import session_of
from ...widgets.state import State

HEIGHT = 360

BOXES = {
    "boxes": Style("line", GREY, 1.5),
    "box": marks.STYLES["box"],
    "units": points.STYLES["units"],
    "corner": Style("dots", INK, 9),
    **labels.STYLES,
}
GAP = {
    "line": Style("line", GREEN, 1.5, dash="dashed"),
    "slope": Style("line", GREY, 2),
    "height": Style("line", ORANGE, 4),
    **marks.STYLES,
}
FRONTIER = {
    "frontier": marks.STYLES["frontier"],
    "inefficient": points.STYLES["units"],
    "efficient": Style("points", BLUE, 13, shape="diamond"),
    **labels.STYLES,
}


class Diagram(Plot):
    """A picture of the focus unit, which the slider moves."""

    def __init__(self, state: State, styles: dict[str, Style]) -> None:
        canvas = Canvas(styles, HEIGHT, ticks=8, keeps_shape=True)
        super().__init__(session_of(state), canvas)
        self.add_class("udea-frontier")
        self._refresh()

    def _picture(self, snapshot: Snapshot) -> Picture:
        raise NotImplementedError

    def _draw(self) -> None:
        setting = self._session.view_settings
        if self._changed("picture", setting):
            self._load(self._picture(setting))
        else:
            self._player.follow()

    def _clicked(self, row: int) -> None:
        """A diagram stays with its own unit."""


def window_and_axes(snapshot: Snapshot, sigma: float) -> tuple[Window, list[str]]:
    """Return a window that holds every unit's box at σ, and the names of its axes."""
    data = snapshot.data
    if len(data.columns) != 2:
        raise DataError("This picture needs data with one input and one output.")
    top = 1.03 * (data.values + sigma * data.cell_widths).max(axis=0)
    if (data.cell_widths == data.cell_widths[0, 0]).all():  # Square boxes then look square.
        top = np.array([ASPECT, 1]) * (top / [ASPECT, 1]).max()
    names = [f"{name} ({data.role(place)})" for place, name in enumerate(data.columns)]
    return Window(np.zeros(2), top), names


def box_outlines(snapshot: Snapshot, sigma: float) -> Floats:
    """Return the five points round each unit's box, and a gap after them: (n, 6, 2)."""
    analysis = snapshot.analysis
    best, worst = (analysis.moved(analysis.everyone, sign * sigma) for sign in (1, -1))
    across, down = (np.where(mask, worst, best) for mask in ([True, False], [False, True]))
    return np.stack([best, across, worst, down, best, np.full_like(best, np.nan)], axis=1)


def _frame(layers: dict[str, Layer], texts: list[Label], caption: str) -> Frame:
    return Frame(layers, {"caption": caption, "description": caption}, texts)


class Boxes(Diagram):
    """Each unit as a point in its box, with no frontier.

    Parameters
    ----------
    state
        What to show. The data must have one input and one output.
    corner
        Whether to mark the corner that is best for the focus unit.

    Examples
    --------
    >>> Boxes(State("paper", sigma=0.5))
    <Boxes>
    """

    def __init__(self, state: State, corner: bool = False) -> None:
        self._marks_corner = corner
        super().__init__(state, BOXES)

    def _picture(self, snapshot: Snapshot) -> Picture:
        data, (window, axes) = snapshot.data, window_and_axes(snapshot, snapshot.span[0])
        names, rows = data.names(range(len(data))), snapshot.analysis.everyone

        def frame(sigma: float) -> Frame:
            boxes = box_outlines(snapshot, sigma)
            own, (low, high) = boxes[snapshot.row, :5], np.sort(boxes[snapshot.row, [0, 2]], axis=0)
            layers = {"boxes": Layer(boxes.reshape(-1, 2)[:-1]), "box": Layer(own)}
            texts = [
                Label(place, name, labels.BELOW_RIGHT, gaps=labels.FAR)
                for place, name in zip(data.values, names, strict=True)
            ]
            if self._marks_corner:
                layers["corner"] = line(own[0])
                texts.insert(0, Label(own[0], f"best for {snapshot.name}", gaps=labels.FAR))
            spans = (
                f"{column} from {number(a)} to {number(b)}"
                for column, a, b in zip(data.columns, low, high, strict=True)
            )
            caption = (
                f"The box of {snapshot.name}: {', and '.join(spans)}." if sigma else "No boxes yet."
            )
            return _frame(layers, texts, caption)

        static = {"units": Layer(data.values, names, rows)}
        return Picture(BOXES, window, window.axes(*axes), static, {}, lambda at: [*map(frame, at)])


class Gap(Diagram):
    """The facet that the focus unit will meet, with its slope g and its height h above the unit.

    Parameters
    ----------
    state
        What to show. The data must have one input, one output and one width for all values, and
        the focus unit must meet a sloping facet.

    Examples
    --------
    >>> Gap(State("paper", focus="F"))
    <Gap>
    """

    def __init__(self, state: State) -> None:
        super().__init__(state, GAP)

    def _picture(self, snapshot: Snapshot) -> Picture:
        analysis, ends = snapshot.analysis, np.array(list(snapshot.last_mix), int)
        if not has_sections(analysis) or len(ends) != 2:
            raise DataError(f"{snapshot.name} does not meet a sloping facet in a plane.")
        plane = PlanePlot(snapshot, with_path=False)
        ends = ends[np.argsort(analysis.data.values[ends, 0])]
        others = analysis.everyone[analysis.everyone != snapshot.row]

        def frame(sigma: float, plain: Frame) -> Frame:
            left, right = analysis.moved(ends, -sigma)
            here = analysis.moved(np.array([snapshot.row]), sigma)[0]
            slope = (right[1] - left[1]) / (right[0] - left[0])
            step, foot = np.array([1, slope]), right - 1.5 * np.array([1, slope])
            above = left + (here[0] - left[0]) * step
            gap = max(round(above[1] - here[1], 9), 0.0)
            named = "gap" if sigma else "gap h ="
            corner = foot + np.array([0, slope])
            layers = {name: plain.layers[name] for name in ("frontier", "way", "focus")} | {
                "line": line(left - 2 * step, right + 2 * step),
                "slope": line(foot, corner, foot + step),
                "height": line(here, here + np.array([0, gap])),
            }
            texts = [
                Label(
                    here + np.array([0, gap / 2]),
                    f"{named} {gap:.2f}",
                    labels.ABOVE_RIGHT,
                    gaps=labels.FAR,
                ),
                Label(corner, f"slope g = {number(slope)}", gaps=labels.FAR),
                Label(here, snapshot.name, labels.BELOW_RIGHT),
                *map(Label, analysis.moved(others, -sigma), snapshot.data.names(others)),
            ]
            at = f"At σ = {number(sigma)}"
            caption = (
                f"The facet rises by g = {number(slope)} for each 1 to the right. {at}, it passes "
                f"{gap:.2f} above {snapshot.name}."
            )
            closed = f"{at}, the gap is closed: {snapshot.name} can be efficient."
            return _frame(layers, texts, caption if gap else closed)

        plain = plane.picture()
        return replace(
            plain,
            styles=GAP,
            key={},
            draw=lambda at: [*map(frame, at.tolist(), plain.draw(at))],
        )
