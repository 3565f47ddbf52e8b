"""The views that are words: the sentence, and errors and progress."""

from typing import Any

import ipywidgets as w

from ..scene.markup import paragraphs
from ..scene.words import sentences
from .base import View, control, row, show, text
from .state import State


class Sentence(View):
    """What the picture shows, in plain words.

    Examples
    --------
    >>> Sentence(State("paper"))
    <Sentence>
    """

    def __init__(self, state: State) -> None:
        self._text = text("udea-sentence")
        super().__init__(state, [self._text])
        self._refresh()

    def _draw(self) -> None:
        self._text.value = paragraphs(sentences(self.state._moment))


class Status(View):
    """The last error, and the progress of long work with a button to stop it.

    Examples
    --------
    >>> Status(State("paper"))
    <Status>
    """

    def __init__(self, state: State) -> None:
        self._error, self._label = text("udea-error"), text("udea-label")
        self._bar, stop = w.FloatProgress(max=1), control(w.Button, "Stop")
        self._busy = row(self._bar, self._label, stop)
        super().__init__(state, [self._error, self._busy])
        self._on(stop, lambda _: state._stop())
        state.observe(self._draw, ["_error", "_progress"])
        self._refresh()

    def _draw(self, _: Any = None) -> None:
        error, progress = self.state._error, self.state._progress
        self._error.value = paragraphs(error.splitlines())
        show(self._error, error)
        show(self._busy, progress)
        if progress:
            self._label.value, self._bar.value = paragraphs([f"{progress[0]}…"]), progress[1]
