"""The control of σ."""

from __future__ import annotations

from typing import Any

from ...scene.chart import keyframes, track
from ..controls.entries import cap_box, typed_number
from ..controls.refusal import ErrorLine
from ..runtime.layout import row, show
from ..runtime.player import SliderPlayer
from ..runtime.view import View
from ..session import Event, session_of
from ..state import State


class SigmaSlider(View):
    """The σ slider, with Play, a box to type in, "Go to σ*" and the cap.

    Play runs up to where the focus unit meets the frontier, or to the end if all units move.

    Parameters
    ----------
    state
        What to show. Views of one state move together.
    cap
        Whether to show a box for the cap.
    threshold
        Whether to mark the focus unit's σ* or stability, and offer a button to go there.
    standings
        Whether its track shows how many units have each standing at every σ.

    Examples
    --------
    >>> import udea_widgets as udea
    >>> state = udea.State("paper")
    >>> udea.SigmaSlider(state, cap=False)
    <SigmaSlider>
    """

    follows = Event.MOVED

    def __init__(
        self, state: State, cap: bool = True, *, threshold: bool = True, standings: bool = False
    ) -> None:
        session, self._marks = session_of(state), (threshold, standings)
        errors = ErrorLine()
        self._player, self._cap = SliderPlayer(session, {}), cap_box(errors)
        self._sigma_refusal = errors.refusal()
        show(self._cap, cap)
        super().__init__(session, [row(self._player, self._cap), errors])

        self._player.observe(self._guarded(self._slider_moved), "slider_input")
        self._player.on_msg(self._on_message)
        self._on(self._cap, lambda cap: setattr(state, "cap", cap))
        self._refresh()

    def _slider_moved(self, change: Any) -> None:
        moved = change["new"]
        self._session.follow_slider(moved["page"], moved["sigma"], moved["movesSeen"])

    def _on_message(self, _: Any, message: dict[str, Any], buffers: Any) -> None:
        if "typed" in message:
            self._guarded(self._typed, self._sigma_refusal)(message["typed"])

    def _typed(self, entry: str) -> None:
        self.state.sigma = typed_number("σ", entry)

    def _draw(self) -> None:
        setting = self._session.view_settings
        subject = setting.analysis, setting.row, setting.cap, setting.look, setting.knows_stability
        self._sigma_refusal.stands(
            self.state.sigma, *subject
        )  # The page rewrites its box on these.
        if self._changed("range", *subject):
            self._player.range = track.slider(setting, *self._marks)
            self._player.load(keyframes.slider_frames(setting))
        else:
            self._player.follow(always=True)  # Other browser tabs learn of the move from this.
        if self._event == Event.CHANGED:
            self._cap.draw(setting.cap)
