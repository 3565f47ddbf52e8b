"""The view of the focus unit: its peers and targets, and its values to edit."""

from functools import partial

import ipywidgets as w

from ..data.dataset import measurements_of
from ..scene.markup import focus_details, paragraphs
from .base import View, control, dispose, row, text
from .state import State


class FocusPanel(View):
    """The focus unit's peers, and each column as measured, as moved by σ and as its target.

    Its values can be edited to ask "what if". The dataset that was given is never changed.

    Examples
    --------
    >>> FocusPanel(State("schools"))
    <FocusPanel>
    """

    def __init__(self, state: State) -> None:
        self._details, self._question, self._editors = text(), text(), row()
        self._reset = control(w.Button, "Reset data")
        super().__init__(state, [self._details, row(self._question, self._reset), self._editors])
        self._on(self._reset, lambda _: state._rebuild(edits={}))
        self._refresh()

    def _draw(self) -> None:
        moment, data = self.state._moment, self.state.model.data
        if self._changed("editors", list(measurements_of(data).columns)):
            old = self._editors.children
            self._editors.children = [
                self._editor(place) for place in range(len(measurements_of(data).columns))
            ]
            for editor in old:
                dispose(editor)
        for editor, value in zip(
            self._editors.children, measurements_of(data).values[moment.row], strict=True
        ):
            editor.children[1].value = value
        self._details.value = focus_details(moment)
        self._question.value = paragraphs([f"What if {moment.name} had other values?"])
        self._reset.disabled = not self.state._edits

    def _editor(self, place: int) -> w.VBox:
        column = measurements_of(self.state.model.data).columns[place]
        box = control(w.FloatText, "", 120)
        self._on(box, partial(self._edited, column))
        return w.VBox([text(value=paragraphs([str(column)], "udea-note")), box])

    def _edited(self, column: object, value: float) -> None:
        self.state._edit(self.state.focus, {column: value})
