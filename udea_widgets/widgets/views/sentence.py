"""The sentence about the focus unit."""

from __future__ import annotations

from ...scene.chart import keyframes
from ..runtime.layout import text
from ..runtime.player import Player
from ..runtime.view import View
from ..session import Event, session_of
from ..state import State


class Sentence(View):
    """What the picture shows, in plain words.

    Parameters
    ----------
    state
        What to show. Views of one state move together.
    brief
        Whether to leave out σ* and the stability, which a lesson may not want yet.

    Examples
    --------
    >>> import udea_widgets as udea
    >>> state = udea.State("paper")
    >>> udea.Sentence(state)
    <Sentence>
    """

    follows = Event.MOVED

    def __init__(self, state: State, *, brief: bool = False) -> None:
        session, words = session_of(state), text("udea-sentence")
        self._player, self._brief = Player(session, {"sentence": words}), brief
        super().__init__(session, [words, self._player])
        self._refresh()

    def _draw(self) -> None:
        setting = self._session.view_settings
        if self._changed("words", setting.analysis, setting.row, setting.cap, setting.look):
            self._player.load(keyframes.sentence_frames(setting, self._brief))
        else:
            self._player.follow()
