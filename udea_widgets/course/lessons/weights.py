"""For a lesson on weights: an isoquant with every unit's score, and two sliders that change it."""

from __future__ import annotations

from collections.abc import Hashable

import numpy as np

from ...errors import DataError
from ...scene.chart import labels, marks, outline
from ...scene.chart.labels import Label
from ...scene.chart.layers import Chart, Layer
from ...scene.chart.viewport import Window
from ...scene.plots.frontier import kind_of
from ...scene.text.numerals import score_text
from ...widgets.controls.number_slider import MinimumShare, NumberSlider
from ...widgets.runtime.canvas import Canvas
from ...widgets.runtime.view import View
from ...widgets.session import session_of
from ...widgets.state import State
from .diagrams import FRONTIER, HEIGHT

MAX_FACTOR = 1.5
"""A figure can be raised to so many times its measured value."""

STYLES = {"unrestricted": marks.STYLES["unrestricted"], **FRONTIER}


class Isoquant(View):
    """The frontier of two inputs, with each unit's score beside it.

    Parameters
    ----------
    state
        What to show. It needs a handful of units, two inputs, one output and constant returns.

    Examples
    --------
    >>> from udea_widgets import Model, lessons
    >>> Isoquant(State(Model(lessons.two_input_clinics(), rts="crs")))
    <Isoquant>
    """

    def __init__(self, state: State) -> None:
        self._canvas = Canvas(STYLES, HEIGHT, 8, keeps_shape=True)
        super().__init__(session_of(state), [self._canvas])
        self._refresh()

    def _draw(self) -> None:
        snapshot = self._session.snapshot
        analysis, data = snapshot.analysis, snapshot.data
        if kind_of(snapshot) != "isoquant" or data.is_input.sum() != 2:
            raise DataError("This picture needs two inputs, one output and constant returns.")
        places, measured = (z[:, :2] / z[:, 2:] for z in (data.values, data.unedited.values))
        top = np.vstack([places, measured * [1.1, MAX_FACTOR]]).max(axis=0)
        window = Window(np.zeros(2), 1.07 * top)
        rays, names = analysis.trade_offs[:, :2], data.names(analysis.everyone)
        scores = [*map("{}: {}".format, names, map(score_text, analysis.measured_scores))]
        texts = [Label(*each, labels.ABOVE_RIGHT) for each in zip(places, scores, strict=True)]
        layers = {
            "frontier": Layer(outline.isoquant(places, True, window.high, rays)),
            "efficient": Layer(places, names, shown=analysis.efficient),
            "inefficient": Layer(places, names, shown=~analysis.efficient),
            **labels.placed(texts, window),
        }
        if len(rays):
            layers["unrestricted"] = Layer(outline.isoquant(places, True, window.high, rays[:0]))
        axes = window.axes(*(f"{name} per {data.columns[2]}" for name in data.columns[:2]))
        description = f"The frontier, and the scores. {', '.join(scores)}."
        self._canvas.draw(Chart(STYLES, layers, *axes, description=description))


class FigureSlider(View):
    """A slider that raises one figure of the focus unit, as a what-if edit.

    Parameters
    ----------
    state
        The state whose data it edits.
    column
        The figure's column.

    Examples
    --------
    >>> FigureSlider(State("paper", focus="E"), "x")
    <FigureSlider>
    """

    def __init__(self, state: State, column: Hashable) -> None:
        session = session_of(state)
        self._cell = unit, _ = state.focus, column
        low = state.model.data.frame.loc[self._cell]
        label = f"{column} of {session.snapshot.name}"
        self._control = NumberSlider(label, "The figure", min=low, max=MAX_FACTOR * low, step=0.5)
        self._slider = self._control.slider
        super().__init__(session, [self._control])
        self._control.connect(
            self._on, lambda value: self._edit(unit, {column: value}, self._slider)
        )
        self._refresh()

    def _draw(self) -> None:
        self._control.draw(float(self.state.model.data.frame.loc[self._cell]))


class ShareSlider(View):
    """The slider for the least share that each column counts for.

    Parameters
    ----------
    state
        The state whose model it restricts.

    Examples
    --------
    >>> ShareSlider(State("metals"))
    <ShareSlider>
    """

    def __init__(self, state: State) -> None:
        self._control = MinimumShare()
        self._slider = self._control.slider
        super().__init__(session_of(state), [self._control])
        self._control.connect(self._on, self._set_share)
        self._refresh()

    def _set_share(self, share: float) -> None:
        self._session.postpone_background_work()
        self._set_model(self._slider, min_share=share)

    def _draw(self) -> None:
        self._control.draw_model(self._session.snapshot.analysis)
