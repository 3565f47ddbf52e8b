"""The league chart, before its σ* has been asked for."""

from __future__ import annotations

from dataclasses import replace

from ..scene.picture import Picture
from ..widgets.parts.league_plot import LeaguePlot
from ..widgets.session import session_of
from ..widgets.state import State


class League(LeaguePlot):
    """The league chart with no key, no caption and no likely scores.

    Parameters
    ----------
    state
        What to show.
    thresholds
        Whether to write each unit's σ* on the right, which may give an answer away.

    Examples
    --------
    >>> League(State("paper"))
    <League>
    """

    def __init__(self, state: State, thresholds: bool = False) -> None:
        self._with_thresholds = thresholds
        super().__init__(session_of(state), 300, notes=False)

    def _load(self, picture: Picture) -> None:
        hidden = () if self._with_thresholds else ("thresholds",)
        static = {name: layer for name, layer in picture.static.items() if name not in hidden}
        super()._load(replace(picture, static=static, key={}))
