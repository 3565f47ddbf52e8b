"""The line above the results that names the model, and any edits and exclusions."""

from collections.abc import Callable

import ipywidgets as w

from ..controls.changes import ChangesLine
from ..runtime.layout import control, row
from ..runtime.view import View
from ..session import session_of
from ..state import State


class ModelLine(View):
    shows_results = False

    def __init__(self, state: State, change_model: Callable[[], None]) -> None:
        session = session_of(state)
        self._model = control(w.Button, tooltip="Change the model").add_class("udea-model")
        self._line = ChangesLine(session.editor, self._guarded)
        super().__init__(session, [row(self._model, self._line).add_class("udea-model-line")])
        self._model.on_click(lambda _: change_model())
        self._refresh()

    def _draw(self) -> None:
        snapshot = self._session.snapshot
        self._model.description = f"Model: {snapshot.analysis.spec.in_words()}"
        self._line.draw(self._session.editor.shown)
