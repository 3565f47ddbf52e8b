"""Random draws, one at a time."""

from __future__ import annotations

import ipywidgets as w
import numpy as np

from ...errors import counted
from ...scene.chart import labels, marks, outline
from ...scene.chart.labels import Label
from ...scene.chart.layers import BLUE, GREY, Chart, Layer, Style, strokes
from ...scene.text import markup
from ...widgets.runtime.canvas import Canvas
from ...widgets.runtime.layout import control, row, show, text
from ...widgets.runtime.view import View
from ...widgets.session import Event, session_of
from ...widgets.state import State
from .diagrams import FRONTIER, HEIGHT, box_outlines, window_and_axes

BATCH_SIZE = 100

STYLES = {"boxes": Style("line", GREY, 1.2), "jumps": marks.STYLES["tails"], **FRONTIER}
KEY = {"efficient": "efficient in this draw", "inefficient": "not efficient in this draw"}


class DrawOnce(View):
    """A button that moves each unit to a random place in its box, and a tally of the outcomes.

    The attribute ``draws`` counts the draws. They start again when σ or the data change.

    Parameters
    ----------
    state
        What to show. The data must have one input and one output.
    seed
        The seed of the random numbers.

    Examples
    --------
    >>> DrawOnce(State("paper", sigma=0.9)).draws
    0
    """

    follows = Event.SETTLED

    def __init__(self, state: State, seed: int = 0) -> None:
        self._rng, self.draws = np.random.default_rng(seed), 0
        self._canvas, self._tally = Canvas(STYLES, HEIGHT, 8, keeps_shape=True), text("udea-tally")
        once = control(w.Button, "Draw once", button_style="primary")
        self._many = control(w.Button, f"Draw {BATCH_SIZE} times")
        buttons = row(once, self._many).add_class("udea-choices")
        beside = row(self._canvas, self._tally, kind="udea-beside")
        super().__init__(session_of(state), [buttons, beside])
        self._on(once, lambda _: self._sample(1))
        self._on(self._many, lambda _: self._sample(BATCH_SIZE))
        self._refresh()

    def _sample(self, count: int) -> None:
        snapshot = self._session.snapshot
        simulation = snapshot.analysis.simulation(snapshot.sigma)
        for values in simulation.draws(count, int(self._rng.integers(2**62))):
            efficient = simulation.scores(values, snapshot.analysis.everyone) == 1
            self._drawn, self._efficient = values[-1], efficient[-1]
            self._counts += efficient.sum(axis=0)
        self.draws += count
        self._session.publish(Event.SETTLED)  # A lesson may be waiting for this too.

    def _draw(self) -> None:
        snapshot = self._session.snapshot
        analysis, data = snapshot.analysis, snapshot.data
        if self._changed("boxes", analysis, snapshot.sigma):
            self._drawn, self._efficient = data.values, analysis.efficient
            self._counts, self.draws = np.zeros(len(data), int), 0
        show(self._many, self.draws >= 3)
        names = data.names(analysis.everyone)
        bars = [markup.bar(n / (self.draws or 1), BLUE, f"{n:,}") for n in self._counts.tolist()]
        head = ["Unit", f"Times efficient in {counted(self.draws, 'draw')}"]
        self._tally.value = markup.table(head, zip(names, bars, strict=True))

        drawn = self._drawn
        window, axes = window_and_axes(snapshot, snapshot.sigma)
        layers = {
            "boxes": Layer(box_outlines(snapshot, snapshot.sigma).reshape(-1, 2)[:-1]),
            "jumps": strokes(data.values, drawn),
            "frontier": Layer(outline.frontier(drawn, analysis.spec.rts, window.low, window.high)),
            "efficient": Layer(drawn, names, shown=self._efficient),
            "inefficient": Layer(drawn, names, shown=~self._efficient),
            **labels.placed(list(map(Label, drawn, names)), window),
        }
        description = "Each unit in its box, and the frontier of the last draw."
        key = KEY if self.draws else {}
        self._canvas.draw(Chart(STYLES, layers, *window.axes(*axes), key, description=description))
