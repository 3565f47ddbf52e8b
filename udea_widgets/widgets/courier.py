"""One message for all the marks that move together.

Each widget's update is a message of its own, and a browser paints between messages. That is slow,
and shows the new frontier beside the old units.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import anywidget
import bqplot as bq
import traitlets as tl

from .base import asset


class Courier(anywidget.AnyWidget):
    """Until its script reports from the page, the marks send their own updates as usual."""

    _esm = asset("widgets/courier.js")
    parcel = tl.Dict().tag(sync=True)

    def __init__(self, marks: list[Any]) -> None:
        super().__init__(layout={"display": "none"})
        self._marks, self._ready = marks, False
        self.on_msg(self._reported)

    def _reported(self, *_: Any) -> None:
        if self._ready:  # This is a reloaded page, which may have missed a parcel.
            for mark in self._marks:
                mark.send_state()
        self._ready = True

    @contextmanager
    def together(self) -> Iterator[None]:
        updates: dict[str, dict[str, Any]] = {}
        for mark in self._marks:
            mark.outbox = updates if self._ready else None
        try:
            yield
        finally:
            for mark in self._marks:
                mark.outbox = None
            if updates:
                # The number makes a parcel count as new even if it repeats the last.
                self.parcel = {"number": self.parcel.get("number", 0) + 1, "updates": updates}


class _Carried(bq.Mark):
    outbox: dict[str, dict[str, Any]] | None = None

    def send_state(self, key: Any = None) -> None:
        if self.outbox is None:
            super().send_state(key)
        elif state := self.get_state(key):
            self.outbox.setdefault(self.model_id, {}).update(state)


class Scatter(bq.Scatter, _Carried):
    pass


class Lines(bq.Lines, _Carried):
    pass


class Label(bq.Label, _Carried):
    pass
