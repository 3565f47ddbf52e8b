"""The sentence about the focus unit's chance."""

from __future__ import annotations

from ...scene.text import likely, markup
from ..runtime.layout import text
from ..runtime.view import View
from ..session import Event, session_of
from ..state import State


class Chance(View):
    """In how many random draws at σ the focus unit is efficient.

    Parameters
    ----------
    state
        What to show. Views of one state move together.

    Examples
    --------
    >>> import udea_widgets as udea
    >>> state = udea.State("paper", sigma=1)
    >>> udea.Chance(state)
    <Chance>
    """

    follows = Event.MOVED

    def __init__(self, state: State) -> None:
        self._text = text("udea-chance")
        assumption = text(value=markup.folded("What the draws assume", likely.ASSUMPTION))
        super().__init__(session_of(state), [self._text, assumption])
        self._refresh()

    def _draw(self) -> None:
        snapshot = self._session.snapshot
        if self._changed("subject", snapshot.analysis, snapshot.row, snapshot.sigma):
            self._jobs.stop()
            self._show("")
        if self._event != Event.MOVED and not self._jobs.busy and not self._text.value:
            self._in_background(lambda: likely.sentence(snapshot), self._show)

    def _show(self, sentence: str) -> None:
        self._text.value = markup.paragraphs([sentence])
