"""Errors and progress."""

from __future__ import annotations

from typing import Any

import ipywidgets as w

from ...errors import Message, SuggestedFix
from ...scene.text.markup import paragraphs
from ..controls.messages import MessageBox, changes_the_model
from ..runtime.layout import control, row, show, text
from ..runtime.view import View
from ..session import session_of
from ..state import State


class Status(View):
    """The last error, and the progress of long work with a button to stop it.

    An error that another model option would cure has a button that sets the option.

    Parameters
    ----------
    state : State
        The state whose errors and progress are shown.

    Examples
    --------
    In a layout of your own, it has the progress and the errors of all the views in one place.

    >>> import ipywidgets, udea_widgets as udea
    >>> state = udea.State("paper")
    >>> page = ipywidgets.VBox([udea.Status(state), udea.DataPanel(state)])
    """

    shows_results = False

    def __init__(self, state: State) -> None:
        session = session_of(state)
        set_options = self._guarded(lambda options: self._set_model(**options))
        self._error = MessageBox("udea-error", set_options, self._is_new_model)
        self._notice, self._label = text("udea-notice"), text("udea-label")
        self._bar, stop = w.FloatProgress(max=1), control(w.Button, "Stop")
        self._busy = row(self._bar, self._label, stop)
        super().__init__(session, [self._error, self._notice, self._busy])
        self._on(stop, lambda _: self._session.stop())
        self._session.observe(self._draw, ["error", "notice", "progress"])
        self._refresh()

    def _is_new_model(self, cure: SuggestedFix) -> bool:
        """After a refused change, a cure may only name the model that is still in force."""
        spec = self._session.snapshot.analysis.spec
        return changes_the_model(cure) and spec.changed(**cure.options) != spec

    def _draw(self, _: Any = None) -> None:
        progress = self._session.progress
        error = Message(self._session.error)
        # On a page of ours, an error that shows beside its control is repeated only for a button.
        is_shown = self.is_nested and self._session.refusal
        self._error.draw(
            [] if is_shown and not any(map(self._is_new_model, error.cures)) else [error]
        )
        self._notice.value = paragraphs([self._session.notice])
        show(self._notice, self._session.notice)
        show(self._busy, progress)
        if progress:
            self._label.value, self._bar.value = paragraphs([f"{progress[0]}…"]), progress[1]
