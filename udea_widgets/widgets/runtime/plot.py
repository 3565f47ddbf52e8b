"""`Plot`: a view of a `Picture`, which the page moves."""

from collections.abc import Iterable
from typing import Any

import ipywidgets as w
import numpy as np

from ...scene.chart import keyframes
from ...scene.chart.layers import Chart
from ...scene.chart.picture import Picture
from ..session import Event, Session
from .canvas import Canvas
from .layout import fold, show, text
from .player import Player
from .view import View


class Plot(View):
    follows = Event.MOVED

    def __init__(
        self,
        session: Session,
        canvas: Canvas,
        above: Iterable[w.Widget] = (),
        has_caption: bool = True,
    ) -> None:
        self._canvas, caption = canvas, text("udea-caption")
        self._player = Player(session, {"caption": caption} if has_caption else {}, canvas)
        self._reading = fold("How to read this", caption)
        show(self._reading, has_caption)
        super().__init__(session, [*above, canvas, self._reading, self._player])
        canvas.on_click = self._guarded(self._clicked)
        canvas.present_chart = self._present_chart
        self._player.on_msg(self._on_message)

    def set_visible(self, visible: bool) -> None:
        super().set_visible(visible)
        self._player.paused = not visible

    def _load(self, picture: Picture) -> None:
        self._player.load(keyframes.with_markup(picture.frames), picture)

    def _present_chart(self) -> Chart | None:
        picture = self._player.picture
        return picture.chart(self.state.sigma) if picture else None

    def _clicked(self, row: int) -> None:
        self._session.click(row)

    def _on_message(self, _: Any, message: dict[str, Any], buffers: Any) -> None:
        if "click" in message and (row := self._unit_at(message["click"])) is not None:
            self._canvas.on_click(row)

    def _unit_at(self, shares: list[float]) -> int | None:
        picture = self._player.picture
        return picture.unit_near(np.array(shares), self.state.sigma) if picture else None
