"""The view of the focus unit: its peers, targets and weights, and its values to edit."""

from __future__ import annotations

from collections.abc import Hashable
from functools import partial

import ipywidgets as w

from ...document import changes
from ...errors import quoted
from ...scene.text import markup
from ...scene.text.details import focus_details
from ..controls.entries import amount_box
from ..controls.refusal import ErrorLine
from ..runtime.layout import control, dispose, row, text, unlabelled
from ..runtime.view import View
from ..session import Event, session_of
from ..state import State


class FocusPanel(View):
    """The focus unit's peers, and each column as measured, as moved by σ and as its target.

    Its values can be edited to ask "what if". The dataset that was given is never changed.

    Parameters
    ----------
    state
        What to show. Views of one state move together.

    Examples
    --------
    >>> import udea_widgets as udea
    >>> state = udea.State("schools")
    >>> udea.FocusPanel(state)
    <FocusPanel>
    """

    follows = Event.SETTLED

    def __init__(self, state: State) -> None:
        self._details, self._question, self._editors = text(), text(), row()
        self._errors, self._next_focus = ErrorLine(), None
        self._reset = control(w.Button, "Reset data")
        self._leave_out = control(w.Button, "Leave this unit out").add_class("udea-last")
        parts = [self._details, row(self._question, self._reset, self._leave_out), self._editors]
        parts.append(self._errors)
        super().__init__(session_of(state), parts)
        self._on(
            self._reset, lambda _: self._session.editor.apply("resetting the data", changes.reset)
        )
        self._on(self._leave_out, self._exclude)
        self._refresh()

    def _exclude(self, _: w.Button) -> None:
        # The focus moves on to another unit, which the second of a double click must not leave out.
        if self._next_focus == self.state.focus and self._is_double_click():
            return
        action = f"leaving out {self._session.snapshot.name}"
        self._session.editor.apply(action, changes.leave_out, self.state.focus)
        self._next_focus = self.state.focus
        self._note_click()

    def _draw(self) -> None:
        snapshot = self._session.snapshot
        if self._changed("editors", list(snapshot.data.columns)):
            old = self._editors.children
            self._editors.children = [self._editor(column) for column in snapshot.data.columns]
            for editor in old:
                editor.children[1].refusal.set("")
                dispose(editor)
        values, latest = snapshot.data.values[snapshot.row], self._session.editor.latest.data
        if latest.columns.equals(snapshot.data.columns) and self.state.focus in latest.units:
            values = latest.values[latest.position(self.state.focus)]
        for editor, value in zip(self._editors.children, values, strict=True):
            editor.children[1].draw(float(value), self.state.focus)
        self._details.value = focus_details(snapshot)
        self._question.value = markup.paragraphs([f"What if {snapshot.name} had other values?"])
        self._reset.disabled = not snapshot.data.edits

    def _editor(self, column: Hashable) -> w.VBox:
        what = f"The value of {quoted(column)}"
        box = unlabelled(amount_box(f"What-if value of {column}", 120, what, self._errors))
        self._on(box, partial(self._edited, column))
        return w.VBox([text(value=markup.note(str(column))), box])

    def _edited(self, column: Hashable, value: float) -> None:
        self._edit(self.state.focus, {column: value})
