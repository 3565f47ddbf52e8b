"""Errors that show beside the control that caused them."""

from collections.abc import Callable
from functools import partial

import ipywidgets as w

from ...scene.text.controls import in_controls
from ...scene.text.markup import paragraphs
from ..runtime.layout import show


class Refusal:
    """Why a control's last entry was not taken. `tell` is called with that error, or with "".

    If it `lasts`, the control keeps the entry, so the error outlives the actions of other controls.
    """

    def __init__(self, tell: Callable[[str], None], lasts: bool) -> None:
        self._tell, self.lasts = tell, lasts
        self._error = ""
        self._in_force: tuple[object, ...] = ()

    def set(self, error: str) -> None:
        if error != self._error:
            self._error = error
            self._tell(error)

    def stands(self, *in_force: object) -> bool:
        """Say whether an entry is still refused. It lapses when what is `in_force` changes."""
        if in_force != self._in_force:
            self._in_force = in_force
            self.set("")
        return bool(self._error)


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
