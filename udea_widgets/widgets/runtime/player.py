"""`Player`: sends keyframes to the page, which then moves marks and words without the kernel."""

from typing import Any

import ipywidgets as w
import numpy as np
import traitlets as tl

from ...scene.chart import keyframes
from ...scene.chart.picture import Frame, Frames, Picture
from ..jobs import KEYFRAME_QUEUE, STATE_LOCK, Jobs
from ..session import Session
from .canvas import Canvas
from .scripts import Scripted


def _trait_of(widget: w.Widget) -> str:
    return "description" if isinstance(widget, w.Button) else "value"


class Player(Scripted):
    """It updates the marks and the words in the plain way until every page is known to follow.

    A page's script says hello, and is ready once it has seen the answer arrive.
    `words` are the widgets that show each of a frame's words.
    """

    shared = tl.Unicode().tag(sync=True)  # the id of the σ that all players of one state share
    targets = tl.Dict().tag(sync=True)  # the ids of the widgets to move
    geometry: Any = tl.Dict(default_value=None, allow_none=True).tag(sync=True)
    keyframes: Any = tl.Dict(default_value=None, allow_none=True).tag(sync=True)
    latest = tl.Dict(default_value=None, allow_none=True).tag(
        sync=True
    )  # the kernel's σ, and its exact frame
    paused = tl.Bool(False).tag(sync=True)
    draggable = tl.Bool(False).tag(sync=True)

    def __init__(
        self, session: Session, words: dict[str, w.Widget], canvas: Canvas | None = None
    ) -> None:
        marks = canvas.marks if canvas else {}
        targets = {
            "marks": {name: mark.model_id for name, mark in marks.items()},
            "words": {name: [each.model_id, _trait_of(each)] for name, each in words.items()},
        }
        super().__init__("player", shared=session.id, targets=targets)
        self.add_class("udea-player")
        self._is_page_ready: dict[str, bool] = {}
        self.picture: Picture | None = None
        self._session, self._words, self._canvas = session, words, canvas
        self._frames: Frames | None = None
        self._keyframed: set[float] = set()
        self._last_move_shown = -1
        self._jobs = Jobs(queue=KEYFRAME_QUEUE)
        self.on_msg(self._on_message)

    @property
    def is_live(self) -> bool:
        return bool(self._is_page_ready) and all(self._is_page_ready.values())

    def load(self, frames: Frames, picture: Picture | None = None) -> None:
        """Show other frames: the present one now, and the rest as soon as they are made."""
        self._frames, self.picture, self._keyframed = frames, picture, set()
        frame = self._present_frame()
        if picture and self._canvas:
            chart = picture.chart(self._session.snapshot.sigma, frame)
            self._canvas.draw(chart, with_marks=not self.is_live)
        if not self.is_live:
            self._write(frame)
        if not self._is_page_ready:
            return
        with self.hold_sync():
            self.geometry, self.keyframes = keyframes.geometry(picture) if picture else None, None
            self._send_latest(frame)
        stops, window = self._session.view_settings.stops, picture.window if picture else None

        def use(packed: keyframes.Packed) -> None:
            self.keyframes, self._keyframed = packed, set(stops.tolist())

        self._session.work_in_background(
            self._jobs, lambda: keyframes.pack(stops, frames(stops), window), use
        )

    def add_overlay(self, picture: Picture) -> None:
        """Show a picture that differs from the present one only in its overlay."""
        self.picture = picture
        if self._canvas and not self.is_live:
            self._canvas.draw(picture.chart(self._session.snapshot.sigma, self._present_frame()))
        if self._is_page_ready:
            self.geometry = keyframes.geometry(picture)

    def follow(self, always: bool = False) -> None:
        """Show the present σ. The page whose slider moved it has shown it already."""
        session = self._session
        is_keyframed = session.snapshot.sigma in self._keyframed
        if session.moves == self._last_move_shown or (
            is_keyframed and session.mover and not always
        ):
            return
        frame = None if is_keyframed and self.is_live else self._present_frame()
        if frame and not self.is_live:
            if self.picture and self._canvas:
                self._canvas.draw(self.picture.chart(session.snapshot.sigma, frame))
            self._write(frame)
        if self._is_page_ready:
            self._send_latest(None if is_keyframed else frame)

    def reload(self) -> None:
        if self._frames:
            self.load(self._frames, self.picture)

    def close(self) -> None:
        if getattr(self, "comm", None) is not None:
            self._jobs.stop()
        super().close()

    def _present_frame(self) -> Frame:
        assert self._frames
        return self._frames(np.array([self._session.snapshot.sigma]))[0]

    def _write(self, frame: Frame) -> None:
        self._last_move_shown = self._session.moves
        for name, widget in self._words.items():
            setattr(widget, _trait_of(widget), frame.words[name])

    def _send_latest(self, frame: Frame | None) -> None:
        session, window = self._session, self.picture.window if self.picture else None
        sigma, self._last_move_shown = session.snapshot.sigma, session.moves
        packed = frame and keyframes.pack(np.array([sigma]), [frame], window)
        self.latest = {"sigma": sigma, "move": session.moves, "by": session.mover, "frame": packed}

    def _on_message(self, _: Any, message: dict[str, Any], buffers: Any) -> None:
        with STATE_LOCK:
            if "hello" in message:  # from a new page, or from one that was reloaded
                self._is_page_ready[message["hello"]] = False
                self.reload()
                self.send({"welcome": message["hello"]})
            if "ready" in message:
                self._is_page_ready[message["ready"]] = True


class SliderPlayer(Player):
    """It also draws the slider, which sets the σ that the page's views share."""

    range = tl.Dict(default_value=None, allow_none=True).tag(sync=True)
    slider_input = tl.Dict(default_value=None, allow_none=True).tag(sync=True, echo_update=False)
