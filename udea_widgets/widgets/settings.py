"""The Model tab: returns to scale, orientation, widths and the floor."""

from dataclasses import replace
from functools import partial
from typing import Any

import ipywidgets as w

from ..data.dataset import measurements_of
from ..scene.markup import paragraphs
from ..scene.words import RETURNS
from .base import View, control, row, show, text
from .state import State

HELP = {
    "rts": "Variable compares a unit with units of its own size. Constant compares it with any "
    "unit scaled up or down. Non-increasing only scales down, and non-decreasing only up.",
    "orientation": "Whether the score asks how far inputs could shrink, or outputs could grow.",
    "widths": "What σ = 1 stands for. The Data tab sets it column by column.",
    "floor": "However large σ is, no value goes below 0.",
}


class ModelSettings(View):
    def __init__(self, state: State) -> None:
        returns = [(f"{word.capitalize()} ({rts})", rts) for rts, word in RETURNS.items()]
        sides = [("Shrink inputs", "input"), ("Grow outputs", "output")]
        self._options = {
            "rts": control(w.Dropdown, "Returns to scale", 300, options=returns),
            "orientation": control(w.Dropdown, "Orientation", 300, options=sides),
            "floor": control(w.Checkbox, "Floor at 0", 300),
        }
        self._widths, self._amount = (
            control(w.Dropdown, "Widths", 300),
            control(w.FloatText, "", 90),
        )
        controls = {name: [widget] for name, widget in self._options.items()}
        controls["widths"] = [self._widths, self._amount]
        notes = {name: text("udea-help", paragraphs([HELP[name]], "udea-note")) for name in HELP}
        super().__init__(state, [row(*controls[name], notes[name]) for name in HELP])
        for name, widget in self._options.items():
            self._on(widget, partial(self._set_option, name))
        self._own: Any = None  # The widths by column or by cell, kept so that they can come back.
        self._on(self._widths, self._set_kind)
        self._on(self._amount, self._set_widths)
        self._refresh()

    def _set_option(self, name: str, value: Any) -> None:
        self.state._rebuild(**{name: value})

    def _set_kind(self, kind: str) -> None:
        self._set_widths({"percent": "percent", "number": 1.0, "own": self._own}[kind])

    def _set_widths(self, widths: Any) -> None:
        state = self.state
        draft = (
            None if state._draft_error else state._draft and replace(state._draft, widths=widths)
        )
        state._rebuild(lambda: state._unedited.replace(widths=widths), draft=draft)

    def _draw(self) -> None:
        model, data = self.state.model, self.state.model.data
        for name, widget in self._options.items():
            widget.value = getattr(model, name)
        if self._changed(
            "table",
            measurements_of(data).origin.title,
            len(data),
            list(measurements_of(data).columns),
        ):
            self._own = None
        widths = measurements_of(data).widths
        kind = (
            "percent"
            if isinstance(widths, str)
            else "number"
            if isinstance(widths, float)
            else "own"
        )
        if kind == "own":
            self._own = widths
        options = [("1% of each value", "percent"), ("The same amount for all", "number")]
        options += [("As set by column or cell", "own")] * (self._own is not None)
        if list(self._widths.options) != options:
            self._widths.options = options
        self._widths.value = kind
        show(self._amount, kind == "number")
        if kind == "number":
            self._amount.value = widths
