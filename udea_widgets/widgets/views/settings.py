"""The Model tab: a control for each field of `Spec`, and the widths."""

from collections.abc import Callable
from functools import partial
from typing import Any

import ipywidgets as w
import traitlets as tl

from ...data.widths import Widths
from ...document.changes import set_widths
from ...model.analysis import Analysis
from ...model.spec import OPTIONS, Spec
from ...scene.text import markup
from ..controls.messages import NearbyMessage
from ..controls.ratio_rows import RatioRows
from ..runtime.layout import control, offer, row, show, text, unlabelled
from ..runtime.view import View
from ..session import session_of
from ..state import State

SHARE_LABEL = "Each column counts for at least"
WIDTHS_HELP = "What σ = 1 stands for. The Data tab sets it column by column."
WIDTHS = [("1% of each value", "percent"), ("The same amount for all", "number")]


IN_PERCENT = {
    "sync": True,
    "to_json": lambda share, _: round(100 * share, 10),
    "from_json": lambda percent, _: round(percent / 100, 12),
}


class _PercentSlider(w.FloatSlider):
    """A fraction to Python and a percentage to the page, where a user may type "10" or "10%"."""

    value = tl.CFloat(0.0).tag(**IN_PERCENT)
    max = tl.CFloat(1.0).tag(**IN_PERCENT)
    step = tl.CFloat(0.01).tag(**IN_PERCENT)


def share_slider() -> w.FloatSlider:
    slider = control(_PercentSlider, SHARE_LABEL, 440, max=0.5, readout_format=".1f")
    return slider.add_class("udea-share").add_class("udea-percent")


def largest_share(analysis: Analysis) -> float:
    data = analysis.data
    free = max((~data.is_fixed & (data.is_input == side)).sum() for side in (True, False))
    return max(1 / int(free), analysis.spec.min_share)


def _control(name: str, guarded: Callable[..., Any]) -> w.Widget:
    """Return the control of a field of `Spec`. Its ``value`` is that of the field."""
    option = OPTIONS[name]
    if name == "weight_ratios":
        return RatioRows(option.label, guarded)
    if name == "min_share":
        return share_slider()
    if option.choices:
        choices = [(label, value) for value, label in option.choices.items()]
        return control(w.Dropdown, option.label, 300, options=choices)
    by_type = {bool: w.Checkbox, float: w.FloatText}
    return control(by_type[type(getattr(Spec(), name))], option.label, 300)


def _with_help(sentences: str, *controls: w.Widget) -> w.Box:
    return row(*controls, text("udea-help", markup.note(sentences)))


class ModelSettings(View):
    def __init__(self, state: State) -> None:
        self._options = {name: _control(name, self._guarded) for name in OPTIONS}
        self._widths = control(w.Dropdown, "Widths", 300)
        self._amount = unlabelled(control(w.FloatText, "Width of every value", 90))
        rows = {name: _with_help(OPTIONS[name].help, each) for name, each in self._options.items()}
        # The restrictions come first, so that the league chart is in view while they change.
        self._restrictions = w.VBox(
            [
                text(value="<b>Weight restrictions</b>"),
                rows.pop("min_share"),
                rows.pop("weight_ratios"),
            ]
        )
        self._message = NearbyMessage()
        widths = _with_help(WIDTHS_HELP, self._widths, self._amount)
        super().__init__(
            session_of(state), [self._restrictions, self._message, *rows.values(), widths]
        )
        for name, widget in self._options.items():
            self._on(widget, partial(self._set_option, name))
        # The widths by column or by cell, and whether the file states them, so they can come back.
        self._own: tuple[Widths, bool] | None = None
        self._on(self._widths, self._set_kind)
        self._on(self._amount, self._set_widths)
        self._refresh()

    def _set_option(self, name: str, value: Any) -> None:
        is_slider = name == "min_share"
        if is_slider:  # Another step of it is likely to follow.
            self._session.postpone_background_work()
        self._set_model(name if is_slider else None, **{name: value})

    def _set_widths(self, widths: Widths, is_stated: bool = False) -> None:
        self._session.editor.apply("changing the widths", set_widths, widths, is_stated)

    def _set_kind(self, kind: str) -> None:
        if kind == "own" and self._own:
            self._set_widths(*self._own)
        else:
            self._set_widths("percent" if kind == "percent" else 1.0)

    def _draw(self) -> None:
        document = self._session.editor.latest
        analysis = document.analysis
        data, kind = analysis.data, "own"
        self._message.draw(self._session.error, self._session.notice)
        free = [[c for c in side if c not in data.fixed] for side in (data.inputs, data.outputs)]
        sides = [side for side in free if len(side) > 1]
        show(self._restrictions, sides)
        self._options["min_share"].max = largest_share(analysis)
        self._options["weight_ratios"].draw(sides, analysis.spec.weight_ratios)
        for name, widget in self._options.items():
            widget.value = getattr(analysis.spec, name)
        if self._changed("table", document.key, list(data.columns)):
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
