"""Each unit's range of scores, as the league chart."""

from __future__ import annotations

from ..runtime.league_plot import LeaguePlot
from ..session import session_of
from ..state import State


class IntervalPlot(LeaguePlot):
    """The league chart: each unit's score, with the ranges that are possible and likely at σ.

    A click on a row sets the focus.

    Parameters
    ----------
    state
        What to show. Views of one state move together.
    height
        The most that it may have, in pixels. More rows scroll.

    Examples
    --------
    >>> import udea_widgets as udea
    >>> state = udea.State("schools", sigma=1)
    >>> udea.IntervalPlot(state)
    <IntervalPlot>
    """

    def __init__(self, state: State, height: int = 260) -> None:
        super().__init__(session_of(state), height)
