"""The line that names what makes the results differ from those of the measured data."""

from collections.abc import Callable
from html import escape
from typing import Any

import ipywidgets as w

from ...document import changes
from ...document.document import Document
from ...scene.text import words
from ..editor import Editor
from ..runtime.layout import control, show, text

OUT_OF_DATE = (
    "These results are from before the last change on the Data tab, which cannot be analysed yet."
)


def has_changes(document: Document) -> bool:
    return bool(document.data.is_edited or words.exclusions(document.data) or document.unanswered)


class _Change(w.Box):
    def __init__(self, css_class: str, label: str, undo: Callable[[Any], None]) -> None:
        self._text, self.undo = text(), control(w.Button, label)
        super().__init__([self._text, self.undo])
        self.undo.on_click(undo)
        self.add_class("udea-change").add_class(css_class)

    def draw(self, sentence: str, can_undo: object) -> None:
        show(self, sentence)
        show(self.undo, can_undo)
        said = escape(sentence)
        self._text.value = said and f'<p title="{said}">{said}</p>'


class ChangesLine(w.Box):
    def __init__(self, editor: Editor, guarded: Callable[..., Any]) -> None:
        def line(css_class: str, label: str, action: str, *change: Any) -> _Change:
            return _Change(css_class, label, guarded(lambda _: editor.apply(action, *change)))

        self._edits = line("udea-edits", "Reset data", "resetting the data", changes.reset)
        self._left_out = line("udea-left-out", "Put back", "putting back", changes.exclude, [])
        self._stale = line("udea-edits", "Discard it", "discarding a change", changes.discard_draft)
        super().__init__([self._edits, self._left_out, self._stale])
        self.add_class("udea-changes")

    def draw(self, document: Document | None) -> None:
        data = document.data if document else None
        self._edits.draw(words.edits(data) if data else "", data and data.edits)
        self._left_out.draw(words.exclusions(data) if data else "", data and data.exclude)
        self._left_out.undo.description = (
            "Put all back" if data and data.exclude[1:] else "Put back"
        )
        self._stale.draw(OUT_OF_DATE if document and document.unanswered else "", True)
