"""The focus unit's scores against σ."""

from __future__ import annotations

from ...scene.plots import scores
from ...scene.text import likely
from ..runtime.canvas import Canvas
from ..runtime.plot import Plot
from ..session import session_of
from ..state import State


class ScoreCurve(Plot):
    """The focus unit's scores against σ: the band that is possible and, inside it, what is likely.

    Parameters
    ----------
    state
        What to show. Views of one state move together.
    height
        The plot's height, in pixels.
    with_likely
        Whether to simulate, and draw the band of likely scores inside the possible ones.

    Examples
    --------
    >>> import udea_widgets as udea
    >>> state = udea.State("paper")
    >>> udea.ScoreCurve(state)
    <ScoreCurve>
    """

    def __init__(self, state: State, height: int = 240, *, with_likely: bool = True) -> None:
        self._with_likely = with_likely
        super().__init__(session_of(state), Canvas(scores.CURVE, height, 5), has_caption=False)
        self._refresh()

    def _draw(self) -> None:
        setting = self._session.view_settings
        if not self._changed("picture", setting.analysis, setting.row, setting.cap):
            self._player.follow()
            return
        self._load(scores.curve_picture(setting))
        if self._with_likely:
            self._in_background(
                lambda: scores.curve_picture(setting, likely.band(setting)), self._load
            )
