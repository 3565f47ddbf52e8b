"""Errors and progress."""

from typing import Any

import ipywidgets as w

from ...scene.controls import in_controls
from ...scene.markup import paragraphs
from ..parts.layout import control, row, show, text
from ..parts.view import View
from ..session import session_of
from ..state import State


class Status(View):
    """The last error, and the progress of long work with a button to stop it.

    Examples
    --------
    >>> Status(State("paper"))
    <Status>
    """

    shows_results = False

    def __init__(self, state: State) -> None:
        self._notice = text("udea-notice")
        self._error, self._label = text("udea-error"), text("udea-label")
        self._bar, stop = w.FloatProgress(max=1), control(w.Button, "Stop")
        self._busy = row(self._bar, self._label, stop)
        super().__init__(session_of(state), [self._error, self._notice, self._busy])
        self._on(stop, lambda _: self._session.stop())
        self._session.observe(self._draw, ["error", "notice", "progress"])
        self._refresh()

    def _draw(self, _: Any = None) -> None:
        error, progress = self._session.error, self._session.progress
        self._error.value = paragraphs(in_controls(error).splitlines())
        show(self._error, error)
        self._notice.value = paragraphs([self._session.notice])
        show(self._notice, self._session.notice)
        show(self._busy, progress)
        if progress:
            self._label.value, self._bar.value = paragraphs([f"{progress[0]}…"]), progress[1]
