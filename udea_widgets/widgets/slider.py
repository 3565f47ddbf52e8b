"""The controls of σ and of the cap."""

import ipywidgets as w
import numpy as np

from ..errors import DataError, quoted
from ..model.model import analysis_of
from ..reading.numbers import readings
from ..scene.words import number, sigma_label
from .base import View, control, row, text
from .state import State

FRAMES = 50


def _typed(what: str, entry: str) -> float:
    point, comma, _ = readings(entry)
    value = comma if "," in entry else point
    if np.isnan(value):
        raise DataError(f"{what} must be a number, and {quoted(entry)} is not.")
    return value


class SigmaSlider(View):
    """The σ slider, with Play, a box to type in, "Go to σ*" and the cap.

    Play runs from 0 to where the focus unit meets the frontier, or to the end if all units move.

    Examples
    --------
    >>> SigmaSlider(State("paper"), cap=False)
    <SigmaSlider>
    """

    def __init__(self, state: State, cap: bool = True) -> None:
        self._play = w.Play(max=FRAMES, interval=70, show_repeat=False)
        self._slider = control(w.FloatSlider, "σ", readout=False, tooltip="The error allowed")
        self._slider.layout.flex = "1 1 200px"
        self._box = control(w.Text, "", 70, continuous_update=False).add_class("udea-sigma")
        self._unit, self._go = text("udea-label"), control(w.Button, "Go to σ*")
        hint = "The largest σ that you find plausible"
        self._cap = control(
            w.Text, "Cap", 105, placeholder="none", continuous_update=False, tooltip=hint
        )
        controls = row(self._play, self._slider, self._box, self._unit, self._go, self._cap)
        super().__init__(state, [controls])
        self._cap.layout.display = None if cap else "none"
        self._on(self._slider, self._slid)
        self._on(self._play, lambda frame: self._set(self._goal() * frame / FRAMES))
        self._on(self._box, lambda entry: self._set(_typed("σ", entry)))
        self._on(self._go, lambda _: self._set(self._met()))
        self._on(self._cap, self._capped)
        self._refresh()

    def _set(self, sigma: float) -> None:
        self.state.sigma = sigma

    def _capped(self, entry: str) -> None:
        self.state.cap = _typed("The cap", entry) if entry.strip() not in ("", "none") else None

    def _slid(self, value: float) -> None:
        # The browser may echo the step nearest to an exact σ*. That is not the user's doing.
        if abs(value - self.state.sigma) > 0.501 * self._slider.step or value == 0:
            self._set(value)

    def _met(self) -> float:
        """Return the focus unit's turning point, or a σ just past it if it is not attained."""
        moment = self.state._moment
        late = not analysis_of(moment.model).min_sigma.attained[moment.row]
        return moment.turn + late * 1e-6 * (moment.turn or moment.span[0])

    def _goal(self) -> float:
        moment = self.state._moment
        return (
            self._met() if moment.look == "focus" and 0 < moment.turn < np.inf else moment.span[0]
        )

    def _draw(self) -> None:
        state, moment = self.state, self.state._moment
        end, step = moment.span
        if self._changed("play", moment.model, moment.row, moment.look):
            self._play.playing, self._play.value = False, 0
        with self._slider.hold_sync():
            self._slider.max, self._slider.step = max(end, state.sigma), step
            if abs(self._slider.value - state.sigma) > 1e-6 * step:
                self._slider.value = state.sigma
        self._box.value = number(state.sigma).replace(",", "")
        self._cap.value = "" if state.cap is None else f"{state.cap:g}"
        self._unit.value = sigma_label(moment.unit)
        self._go.description = "Go to its limit" if moment.efficient else "Go to σ*"
        self._go.disabled = bool(np.isinf(moment.turn))
