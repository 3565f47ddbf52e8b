"""The views that are charts."""

from dataclasses import replace

import ipywidgets as w
import numpy as np

from ..data.dataset import measurements_of
from ..scene import frontier, scores
from ..scene.lens import Lens
from .base import View, control, row, show
from .canvas import Canvas
from .state import State


class FrontierPlot(View):
    """The units, their paths and the frontier at σ. A click sets the focus.

    With one input and one output, a unit can be dragged to ask "what if".

    Examples
    --------
    >>> FrontierPlot(State("paper"), options=False)
    <FrontierPlot>
    """

    def __init__(self, state: State, height: int = 335, options: bool = True) -> None:
        self._canvas = Canvas(frontier.STYLES, height, ticks=8)
        looks = [("Focus unit", "focus"), ("All units", "all")]
        zooms = [("Automatic", "auto"), ("On the focus", "focus"), ("Whole plot", "whole")]
        self._options = {
            "look": control(w.Dropdown, "Favour", 155, options=looks),
            "zoom": control(w.Dropdown, "Zoom", 160, options=zooms),
            "log": control(w.Checkbox, "Log axes"),
            "sections": control(w.Checkbox, "Sections", tooltip="Which facet each unit will meet"),
        }
        self._reset = control(w.Button, "Reset data", button_style="warning")
        super().__init__(state, [row(*self._options.values(), self._reset), self._canvas])
        self.add_class("udea-frontier")
        self._with_options = options
        for trait, widget in self._options.items():
            self._writes(widget, trait)
        self._on(self._reset, lambda _: state._rebuild(edits={}))
        self._canvas.on_click = self._guarded(self._clicked)
        self._canvas.on_drag = self._guarded(self._dragged)
        self._refresh()

    def _draw(self) -> None:
        state, moment = self.state, self.state._moment
        for trait, widget in self._options.items():
            widget.value = getattr(state, trait)
            fits = trait != "sections" or (frontier.has_sections(state.model) and not state.log)
            show(widget, self._with_options and fits)
        show(self._reset, state._edits)
        reframed = self._changed("lens", replace(moment, sigma=0.0, sections=False, facet=None))
        if reframed:
            self._lens = Lens(moment)
            self._canvas.let_drag(("measured", "efficient", "inefficient"), self._lens.plain)
        self._canvas.glide(len(state.model.data) <= frontier.CROWD and not reframed)
        crowd = reframed or state._calm_sigma == state.sigma
        chart = frontier.frontier_chart(moment, self._lens, crowd)
        if not self._with_options and not state.sigma and self._lens.plain:
            # A lesson may show this plot before it has spoken of σ.
            later = ("measured", "first frontier")
            early = {name: text for name, text in chart.legend.items() if name not in later}
            chart = replace(chart, legend=early | {"frontier": "frontier"}, caption="")
        self._canvas.draw(chart)

    def _clicked(self, unit: int) -> None:
        self._focus_on(unit)
        self._refresh()  # A shaky click leaves the mark a little off its place.

    def _dragged(self, unit: int, start: np.ndarray, end: np.ndarray) -> None:
        lens, data = self._lens, self.state.model.data
        values = np.maximum(
            measurements_of(data).values[unit] + lens.unwarp(end) - lens.unwarp(start), 0.0
        )
        # A hand cannot place a point more finely than about a pixel.
        span = values if lens.log else lens.high - lens.low
        digits = 2 - np.floor(np.log10(np.where(span > 0, span, 1.0))).astype(int)
        rounded = map(round, values.tolist(), digits.tolist())
        self.state._edit(
            measurements_of(data).units[unit],
            dict(zip(measurements_of(data).columns, rounded, strict=True)),
        )


class ScoreCurve(View):
    """The focus unit's scores against σ, as a band from its worst to its best.

    Examples
    --------
    >>> ScoreCurve(State("paper"))
    <ScoreCurve>
    """

    _styles, _chart = scores.CURVE, staticmethod(scores.curve_chart)

    def __init__(self, state: State, height: int = 240) -> None:
        self._canvas = Canvas(self._styles, height, ticks=5)
        super().__init__(state, [self._canvas])
        self._canvas.on_click = self._guarded(self._focus_on)
        self._refresh()

    def _draw(self) -> None:
        moment = self.state._moment
        if self._changed("chart", moment.model, moment.row, moment.cap):
            self._canvas.draw(self._chart(moment))
        self._canvas.move(scores.now_layer(moment))


class RankingPlot(ScoreCurve):
    """Each unit's measured score against its σ*. A click sets the focus.

    Examples
    --------
    >>> RankingPlot(State("schools"))
    <RankingPlot>
    """

    _styles, _chart = scores.RANKING, staticmethod(scores.ranking_chart)


class IntervalPlot(View):
    """Each unit's range of scores at σ, sorted: which differences in rank the data support.

    Examples
    --------
    >>> IntervalPlot(State("schools", sigma=1))
    <IntervalPlot>
    """

    def __init__(self, state: State, height: int = 260) -> None:
        self._canvas = Canvas(scores.INTERVALS, height)
        super().__init__(state, [self._canvas])
        self._canvas.on_click = self._guarded(self._focus_on)
        self._refresh()

    def _draw(self) -> None:
        state = self.state
        if self._changed("chart", state.model, state.focus, state._calm_sigma):
            self._canvas.draw(scores.intervals_chart(state._moment))
