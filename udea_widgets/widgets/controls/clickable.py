"""HTML with buttons in it."""

from collections.abc import Callable
from html import escape

import traitlets as tl

from ..runtime.scripts import Scripted


def button(key: str, label: str, enabled: bool = True) -> str:
    return f'<button data-key="{key}"{"" if enabled else " disabled"}>{escape(label)}</button>'


class Clickable(Scripted):
    """Shows its `value`, and tells `click` the ``data-key`` of whatever is clicked in it."""

    value = tl.Unicode().tag(sync=True)

    def __init__(self, click: Callable[[str], None]) -> None:
        super().__init__("clickable")
        self.click = click
        self.on_msg(lambda _, key, buffers: click(key))
