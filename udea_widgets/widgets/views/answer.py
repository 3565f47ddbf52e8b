"""The focus unit's name, its standing, its three numbers, and the sentence that they make."""

from ...scene.text.answer import answer_frames
from ..controls.unit_picker import UnitPicker
from ..runtime.layout import row, text
from ..runtime.player import Player
from ..runtime.view import View
from ..session import Event, session_of
from ..state import State


class Answer(View):
    """`meaning` is not among its children, so that a picture can stand before that sentence."""

    follows = Event.MOVED

    def __init__(self, state: State) -> None:
        session, standing, numbers = session_of(state), text(), text()
        self.meaning = text("udea-meaning")
        words = {"standing": standing, "numbers": numbers, "meaning": self.meaning}
        self._player = Player(session, words)
        heading = row(UnitPicker(session), standing).add_class("udea-card-heading")
        super().__init__(session, [heading, numbers, self._player])
        self.detached.append(self.meaning)
        self._refresh()

    def _draw(self) -> None:
        setting = self._session.view_settings
        if self._changed("words", setting.analysis, setting.row):
            self._player.load(answer_frames(setting))
        else:
            self._player.follow()
