"""The line that names what-if edits."""

from collections.abc import Callable
from html import escape

import ipywidgets as w

from ...data.measurements import Measurements
from ...scene import words
from .layout import control, show, text


class EditsLine(w.Box):
    def __init__(self, reset: Callable[[], None]) -> None:
        self._text, self._reset = text(), control(w.Button, "Reset data")
        super().__init__([self._text, self._reset])
        self._reset.on_click(lambda _: reset())
        self.add_class("udea-edits")

    def draw(self, data: Measurements | None) -> None:
        show(self, data and data.is_edited)
        show(self._reset, data and data.edits)
        said = escape(words.edits(data)) if data else ""
        self._text.value = said and f'<p title="{said}">{said}</p>'
