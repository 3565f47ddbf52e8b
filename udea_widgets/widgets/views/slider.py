"""The control of σ."""

from typing import Any

import ipywidgets as w

from ...scene import keyframes
from ..parts.entries import cap_box, cap_text, typed_cap, typed_number
from ..parts.layout import control, row, show
from ..parts.player import SliderPlayer
from ..parts.view import View
from ..session import Event, session_of
from ..state import State

PLAIN_FRAMES = 50


class SigmaSlider(View):
    """The σ slider, with Play, a box to type in, "Go to σ*" and the cap.

    Play runs up to where the focus unit meets the frontier, or to the end if all units move.
    Without `threshold`, that place is neither marked nor named.

    Examples
    --------
    >>> SigmaSlider(State("paper"), cap=False)
    <SigmaSlider>
    """

    follows = Event.MOVED

    def __init__(self, state: State, cap: bool = True, *, threshold: bool = True) -> None:
        session, self._marks_threshold = session_of(state), threshold
        self._player, self._cap = SliderPlayer(session, {}), cap_box()
        show(self._cap, cap)
        # These plain controls stand in where the page cannot run the player's script.
        self._play = w.Play(max=PLAIN_FRAMES, interval=70, show_repeat=False)
        self._slider = control(w.FloatSlider, "σ", 360, readout_format=".3g")
        self._go = control(w.Button)
        plain = row(self._play, self._slider, self._go).add_class("udea-plain")
        super().__init__(session, [row(self._player, plain, self._cap)])

        self._player.observe(self._guarded(self._slider_moved), "slider_input")
        self._player.on_msg(self._on_message)
        self._on(self._cap, lambda entry: setattr(state, "cap", typed_cap(entry)))
        self._on(self._slider, self._slid)
        self._on(
            self._play, lambda frame: self._set(session.view_settings.goal * frame / PLAIN_FRAMES)
        )
        self._on(self._go, lambda _: self._set(session.view_settings.meeting))
        self._refresh()

    def _set(self, sigma: float) -> None:
        self.state.sigma = sigma

    def _slider_moved(self, change: Any) -> None:
        moved = change["new"]
        self._session.follow_slider(moved["page"], moved["sigma"], moved["movesSeen"])

    def _on_message(self, _: Any, message: dict[str, Any], buffers: Any) -> None:
        if "typed" in message:
            self._guarded(lambda: self._set(typed_number("σ", message["typed"])))()

    def _slid(self, value: float) -> None:
        # The browser may echo the step nearest to an exact σ*. That is not the user's doing.
        is_echo = value and abs(value - self.state.sigma) <= 0.501 * self._slider.step
        if not (is_echo or self._player.is_live):
            self._set(value)

    def _draw(self) -> None:
        setting = self._session.view_settings
        if self._changed("range", setting.analysis, setting.row, setting.cap, setting.look):
            self._player.range = wanted = keyframes.slider(setting, self._marks_threshold)
            self._player.load(keyframes.slider_frames(setting))
            self._play.playing, self._play.value = False, 0
            self._go.description = wanted["go"]
            show(self._go, wanted["meeting"] is not None)
        else:
            self._player.follow(always=True)  # Other tabs learn of the hand from this.
        if self._event == Event.CHANGED:
            self._cap.value = cap_text(setting.cap)
        if not self._player.is_live:
            (end, step), sigma = setting.span, self.state.sigma
            with self._slider.hold_sync():
                self._slider.max, self._slider.step = max(end, sigma), step
                self._slider.value = sigma
