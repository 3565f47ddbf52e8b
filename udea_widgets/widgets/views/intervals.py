"""Each unit's range of scores, as a plot."""

from __future__ import annotations

from ...scene import markup, scores
from ..parts.canvas import Canvas
from ..parts.layout import text
from ..parts.view import View
from ..session import Event, session_of
from ..state import State


class IntervalPlot(View):
    """Each unit's range of scores at σ, sorted: which differences in rank the data support.

    Parameters
    ----------
    state
        What to show. Views of one state move together.
    height
        The plot's height, in pixels.

    Examples
    --------
    >>> import udea_widgets as udea
    >>> state = udea.State("schools", sigma=1)
    >>> udea.IntervalPlot(state)
    <IntervalPlot>
    """

    follows = Event.SETTLED

    def __init__(self, state: State, height: int = 260) -> None:
        self._canvas, self._caption = Canvas(scores.INTERVALS, height), text()
        super().__init__(session_of(state), [self._canvas, self._caption])
        self._canvas.on_click = self._guarded(self._session.click)
        self._refresh()

    def _draw(self) -> None:
        snapshot = self._session.snapshot
        if self._changed(
            "chart", snapshot.analysis, snapshot.row, snapshot.sigma, snapshot.knows_stability
        ):
            chart = scores.intervals_chart(snapshot)
            self._canvas.draw(chart)
            self._caption.value = markup.note(chart.caption)
