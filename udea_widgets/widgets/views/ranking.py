"""Each unit's score against its σ*."""

from __future__ import annotations

from ...scene.plots import scores
from ..runtime.canvas import Canvas
from ..runtime.plot import Plot
from ..session import session_of
from ..state import State


class RankingPlot(Plot):
    """Each unit's measured score against its σ*. A click sets the focus.

    Parameters
    ----------
    state
        What to show. Views of one state move together.
    height
        The plot's height, in pixels.

    Examples
    --------
    >>> import udea_widgets as udea
    >>> state = udea.State("schools")
    >>> udea.RankingPlot(state)
    <RankingPlot>
    """

    def __init__(self, state: State, height: int = 240) -> None:
        super().__init__(session_of(state), Canvas(scores.RANKING, height, 5))
        self._refresh()

    def _draw(self) -> None:
        setting = self._session.view_settings
        if self._changed(
            "picture", setting.analysis, setting.row, setting.cap, setting.knows_stability
        ):
            self._load(scores.ranking_picture(setting))
        else:
            self._player.follow()
