"""`Plot`: a view of a `Picture`, which the page moves."""

from collections.abc import Iterable, Sequence
from typing import Any

import ipywidgets as w
import numpy as np

from ...scene.chart import keyframes, labels
from ...scene.chart.layers import Chart
from ...scene.chart.picture import REACH, Picture
from ..session import Event, Session
from .canvas import WIDTHS, Canvas
from .layout import fold, show, text
from .player import Player
from .view import View


class Plot(View):
    follows = Event.MOVED
    _longest_name = labels.LONGEST_NAME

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
        name, picture = self._session.snapshot.name, picture.fitted(self._canvas.room)
        self._canvas.footnote = f"In focus: {name}" if len(name) > self._longest_name else ""
        self._player.load(keyframes.with_markup(picture.frames), picture)

    def _present_chart(self) -> Chart | None:
        picture = self._player.picture
        return picture.chart(self.state.sigma) if picture else None

    def _clicked(self, row: int) -> None:
        self._session.click(row)

    def _on_message(self, _: Any, message: dict[str, Any], buffers: Any) -> None:
        if "width" in message:
            least = next((width for width in WIDTHS if width <= message["width"]), WIDTHS[-1])
            if least != self._canvas.least_width:
                self._canvas.least_width = least
                self._seen.pop("picture", None)
                self._refresh()
        elif "click" in message:
            row = self._unit_at(message["click"], message.get("reach", REACH))
            if row is not None:
                self._canvas.on_click(row)

    def _unit_at(self, shares: list[float], reach: Sequence[float] = REACH) -> int | None:
        picture = self._player.picture
        return picture.unit_near(np.array(shares), self.state.sigma, reach) if picture else None
