"""A slider with a box for its number, and the one for the minimum share."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import ipywidgets as w

from ...model.analysis import Analysis
from ..runtime.layout import control, row, text, unlabelled
from .entries import number_box, typed_number
from .refusal import ErrorLine

SHARE_LABEL = "Each column counts for at least"


class NumberSlider(w.VBox):
    """A slider's own readout would cut "7,5" to 7 and clip it to the range, all in silence.

    With `in_percent`, the slider's value is a fraction, and the box shows it as a percentage.
    """

    def __init__(self, label: str, what: str, in_percent: bool = False, **limits: Any) -> None:
        self._scale, errors = 100 if in_percent else 1, ErrorLine()
        self.slider = control(w.FloatSlider, label, readout=False, **limits).add_class("udea-share")
        self.box = unlabelled(number_box(what, 70, partial(typed_number, what), errors))
        unit = [text(value="<p>%</p>")] if in_percent else []
        super().__init__([row(self.slider, self.box, *unit, kind="udea-number-slider"), errors])

    def connect(self, on: Callable[..., None], action: Callable[[float], Any]) -> None:
        """Have a view's `on` call `action` with each number that is slid to or typed."""
        on(self.slider, action, self.box.refusal)
        on(self.box, lambda number: action(round(number / self._scale, 14)))

    def draw(self, value: float) -> None:
        # The page would move a value that lies between two steps, and send that back.
        low, step = self.slider.min, self.slider.step
        self.slider.value = round(low + step * math.floor((value - low) / step + 1e-9), 12)
        self.box.draw(round(self._scale * value, 12))


class MinimumShare(NumberSlider):
    def __init__(self) -> None:
        super().__init__(SHARE_LABEL, "The minimum share", in_percent=True, max=0.5, step=0.01)

    def draw_model(self, analysis: Analysis) -> None:
        data = analysis.data
        free = max((~data.is_fixed & (data.is_input == side)).sum() for side in (True, False))
        self.slider.max = max(100 // int(free), 1) / 100
        self.draw(analysis.spec.min_share)
