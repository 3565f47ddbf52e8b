"""The line that names what makes the data differ from the measured ones: edits and exclusions."""

from collections.abc import Callable
from html import escape
from typing import Any

import ipywidgets as w

from ...data.measurements import Measurements
from ...scene import words
from ..builder import ModelBuilder
from .layout import control, show, text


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
    def __init__(self, builder: ModelBuilder, guarded: Callable[..., Any]) -> None:
        self._edits = _Change("udea-edits", "Reset data", guarded(lambda _: builder.reset()))
        self._left_out = _Change(
            "udea-left-out", "Put back", guarded(lambda _: builder.exclude([]))
        )
        super().__init__([self._edits, self._left_out])
        self.add_class("udea-changes")

    def draw(self, data: Measurements | None) -> None:
        self._edits.draw(words.edits(data) if data else "", data and data.edits)
        self._left_out.draw(words.exclusions(data) if data else "", data and data.exclude)
        self._left_out.undo.description = (
            "Put all back" if data and data.exclude[1:] else "Put back"
        )
