"""Errors that show beside the control that caused them."""

from functools import partial

import ipywidgets as w

from ...scene.text.controls import in_controls
from ...scene.text.markup import paragraphs
from ..runtime.layout import show
from ..session import Refusal


class ErrorLine(w.HTML):
    """The errors of the controls that it stands beside. It is hidden while they have none."""

    def __init__(self) -> None:
        super().__init__()
        self._errors: dict[object, str] = {}
        self.add_class("udea-error-line")
        show(self, False)

    def refusal(self, lasts: bool = True) -> Refusal:
        return Refusal(partial(self.draw, object()), lasts)

    def draw(self, source: object, error: str) -> None:
        self._errors[source] = error
        self._errors = {key: each for key, each in self._errors.items() if each}
        lines = [line for each in self._errors.values() for line in in_controls(each).splitlines()]
        self.value = f'<div class="udea-error" role="alert">{paragraphs(lines)}</div>' * bool(lines)
        show(self, lines)
