"""The Model panel: a control for each field of `Spec`, and the widths."""

from functools import partial
from typing import Any

import ipywidgets as w

from ...data.widths import Widths
from ...document.changes import set_widths
from ...errors import check_nonnegative
from ...model.spec import OPTIONS
from ...scene.text import markup
from ..controls.entries import amount_box
from ..controls.number_slider import SHARE_LABEL as SHARE_LABEL
from ..controls.number_slider import MinimumShare
from ..controls.ratio_rows import RatioRows
from ..controls.refusal import ErrorLine
from ..runtime.layout import control, fold, offer, row, show, text, unlabelled
from ..runtime.view import View
from ..session import session_of
from ..state import State

WIDTHS = [("1% of each value", "percent"), ("The same amount for all", "number")]

SHORT_HELP = {name: option.help for name, option in OPTIONS.items()} | {
    "rts": "Variable compares a unit with others of its size, and constant with any size.",
    "min_share": "It keeps a unit from ignoring an input or an output.",
    "weight_ratios": "A ratio is in the columns' own units.",
    "widths": "This is what σ = 1 stands for, which the Data tab sets by column.",
}


def _control(name: str) -> w.Widget:
    """Return the dropdown or the checkbox of a field of `Spec`."""
    option = OPTIONS[name]
    if not option.choices:
        return control(w.Checkbox, option.label)
    choices = [(label, value) for value, label in option.choices.items()]
    return control(w.Dropdown, option.label, options=choices).add_class("udea-choice")


def _with_help(name: str, *parts: w.Widget) -> w.Box:
    return w.VBox([*parts, text(value=markup.note(SHORT_HELP[name]))]).add_class("udea-setting")


class ModelSettings(View):
    def __init__(self, state: State) -> None:
        self._share = MinimumShare()
        self._ratios = RatioRows(OPTIONS["weight_ratios"].label, self._guarded)
        self._options = {
            name: _control(name) for name in OPTIONS if name not in ("min_share", "weight_ratios")
        }
        errors = {name: ErrorLine() for name in (*self._options, "widths")}
        rows = {name: _with_help(name, each, errors[name]) for name, each in self._options.items()}
        self._widths = control(w.Dropdown, "Widths").add_class("udea-choice")
        self._amount = unlabelled(
            amount_box("Width of every value", 90, "The width", errors["widths"])
        )
        self._restrictions = fold(
            "Weight restrictions",
            _with_help("min_share", self._share),
            _with_help("weight_ratios", self._ratios),
        )
        widths = _with_help("widths", row(self._widths, self._amount), errors["widths"])
        uncertainty = fold("Uncertainty", widths, rows.pop("floor"))
        super().__init__(session_of(state), [*rows.values(), self._restrictions, uncertainty])
        self.add_class("udea-settings")
        for name, widget in self._options.items():
            self._on(widget, partial(self._set_option, name), errors[name].refusal(lasts=False))
        self._on(self._ratios, partial(self._set_option, "weight_ratios"), self._ratios.refusal)
        self._share.connect(self._on, self._set_share)
        # The widths by column or by cell, and whether the file states them, so they can come back.
        self._own: tuple[Widths, bool] | None = None
        self._on(self._widths, self._set_kind, errors["widths"].refusal(lasts=False))
        self._on(self._amount, self._set_amount)
        self._refresh()

    def _set_option(self, name: str, value: Any) -> None:
        self._set_model(**{name: value})

    def _set_share(self, share: float) -> None:
        self._session.postpone_background_work()  # Another step of the slider is likely to follow.
        self._set_model("min_share", min_share=share)

    def _set_widths(self, widths: Widths, is_stated: bool = False) -> None:
        self._session.apply("changing the widths", set_widths, widths, is_stated)

    def _set_amount(self, amount: float) -> None:
        data = self._session.editor.latest.data
        if "%" in self._amount.value:
            percent = f"{check_nonnegative('The width', amount):.12g}%"
            self._set_widths(dict.fromkeys(data.columns[~data.is_fixed], percent))
        else:
            self._set_widths(amount)

    def _set_kind(self, kind: str) -> None:
        if kind == "own" and self._own:
            self._set_widths(*self._own)
        else:
            self._set_widths("percent" if kind == "percent" else 1.0)

    def _draw(self) -> None:
        document = self._session.editor.latest
        analysis = document.analysis
        data, kind = analysis.data, "own"
        free = [[c for c in side if c not in data.fixed] for side in (data.inputs, data.outputs)]
        sides = [side for side in free if len(side) > 1]
        show(self._restrictions, sides)
        self._share.draw_model(analysis)
        self._ratios.draw(sides, analysis.spec.weight_ratios)
        for name, widget in self._options.items():
            widget.value = getattr(analysis.spec, name)
        if self._changed("table", document.key, list(data.columns)):
            self._own = None
        if isinstance(data.widths, float):
            kind = "number"
        elif isinstance(data.widths, str) and data.widths == "percent":
            kind = "percent"
        else:
            self._own = data.widths, data.origin.stated_errors
        options = list(WIDTHS)
        if self._own:
            options.append(("The file's errors" if self._own[1] else "By column or cell", "own"))
        offer(self._widths, options, kind)
        self._amount.draw(data.widths if isinstance(data.widths, float) else None)
        show(self._amount, kind == "number")
