"""The Model tab: returns to scale, orientation, widths and the floor."""

from functools import partial
from typing import Any

import ipywidgets as w

from ...data.widths import Widths
from ...scene import markup
from ...scene.words import RETURNS
from ..parts.layout import control, offer, row, show, text, unlabelled
from ..parts.view import View
from ..session import session_of
from ..state import State

HELP = {
    "rts": "Variable compares a unit with units of its own size. Constant compares it with any "
    "unit scaled up or down. Non-increasing only scales down, and non-decreasing only up.",
    "orientation": "Whether the score asks how far inputs could shrink, or outputs could grow.",
    "widths": "What σ = 1 stands for. The Data tab sets it column by column.",
    "floor": "However large σ is, no value goes below 0.",
}
WIDTHS = [("1% of each value", "percent"), ("The same amount for all", "number")]


class ModelSettings(View):
    def __init__(self, state: State) -> None:
        returns = [(f"{word.capitalize()} ({rts})", rts) for rts, word in RETURNS.items()]
        sides = [("Shrink inputs", "input"), ("Grow outputs", "output")]
        self._options = {
            "rts": control(w.Dropdown, "Returns to scale", 300, options=returns),
            "orientation": control(w.Dropdown, "Orientation", 300, options=sides),
            "floor": control(w.Checkbox, "Floor at 0", 300),
        }
        self._widths = control(w.Dropdown, "Widths", 300)
        self._amount = unlabelled(control(w.FloatText, "Width of every value", 90))
        controls = {name: [widget] for name, widget in self._options.items()}
        controls["widths"] = [self._widths, self._amount]
        rows = [row(*controls[name], text("udea-help", markup.note(HELP[name]))) for name in HELP]
        super().__init__(session_of(state), rows)
        for name, widget in self._options.items():
            self._on(widget, partial(self._set_option, name))
        # The widths by column or by cell, and whether the file states them, so they can come back.
        self._own: tuple[Widths, bool] | None = None
        self._on(self._widths, self._set_kind)
        self._on(self._amount, self._session.builder.set_widths)
        self._refresh()

    def _set_option(self, name: str, value: Any) -> None:
        self._session.builder.set_options(**{name: value})

    def _set_kind(self, kind: str) -> None:
        if kind == "own" and self._own:
            self._session.builder.set_widths(*self._own)
        else:
            self._session.builder.set_widths("percent" if kind == "percent" else 1.0)

    def _draw(self) -> None:
        analysis = self._session.snapshot.analysis
        data, kind = analysis.data, "own"
        for name, widget in self._options.items():
            widget.value = getattr(analysis.spec, name)
        if self._changed("table", data.origin.title, len(data), list(data.columns)):
            self._own = None
        if isinstance(data.widths, float):
            kind, self._amount.value = "number", data.widths
        elif isinstance(data.widths, str) and data.widths == "percent":
            kind = "percent"
        else:
            self._own = data.widths, data.origin.stated_errors
        options = list(WIDTHS)
        if self._own:
            options.append(("The file's errors" if self._own[1] else "By column or cell", "own"))
        offer(self._widths, options, kind)
        show(self._amount, kind == "number")
