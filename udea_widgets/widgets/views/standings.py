"""The answer for all units: three counts."""

from __future__ import annotations

from functools import partial

import ipywidgets as w

from ...model.analysis import STANDINGS
from ...scene.chart import keyframes
from ...scene.text import markup, words
from ..runtime.layout import control, row, show, text
from ..runtime.player import Player
from ..runtime.view import View
from ..session import Event, session_of
from ..state import State


class Standings(View):
    """How many units are surely efficient, undecided and surely inefficient. A click lists them.

    Parameters
    ----------
    state
        What to show. Views of one state move together.

    Examples
    --------
    >>> import udea_widgets as udea
    >>> state = udea.State("schools", sigma=2)
    >>> udea.Standings(state)
    <Standings>
    """

    follows = Event.MOVED

    def __init__(self, state: State) -> None:
        session = session_of(state)
        self._buttons = {
            word: control(w.Button, tooltip=f"{words.MEANINGS[word]} Click to list them.")
            for word in STANDINGS
        }
        self._player, self._list = Player(session, self._buttons), text("udea-list")
        counts = row(*self._buttons.values()).add_class("udea-counts")
        super().__init__(session, [counts, self._list, self._player])
        for word, button in self._buttons.items():
            self._on(button.add_class(word.replace(" ", "-")), partial(self._toggle, word))
        self._refresh()

    def _toggle(self, word: str, _: w.Button) -> None:
        self._session.list_units(None if word == self._session.listed_standing else word)

    def _draw(self) -> None:
        setting, listed = self._session.view_settings, self._session.listed_standing
        if self._changed("counts", setting):
            self._player.load(keyframes.count_frames(setting))
        else:
            self._player.follow()
        if self._event == Event.MOVED:
            return
        for word, button in self._buttons.items():
            (button.add_class if word == listed else button.remove_class)("mod-active")
        show(self._list, listed and setting.knows_stability)
        if listed and setting.knows_stability:
            self._list.value = markup.paragraphs([words.members(self._session.snapshot, listed)])
