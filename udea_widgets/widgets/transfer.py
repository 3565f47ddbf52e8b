"""The Upload button, which also carries downloads. Both go through the kernel's own connection."""

from collections.abc import Callable
from typing import Any

import anywidget

from ..errors import DataError, quoted
from ..reading.limits import check_bytes
from .base import asset


class Transfer(anywidget.AnyWidget):
    _esm = asset("widgets/transfer.js")

    def __init__(self) -> None:
        super().__init__()
        self._content = bytearray()

    def receive(self, message: Any, buffers: list[Any], use: Callable[[bytes, str], None]) -> None:
        """Take one piece of an upload, and `use` the content and name once it is whole."""
        reply: dict[str, Any] = {"kind": "done"}
        try:
            start = message.get("start", 0)
            if message.get("unreadable") or start > len(self._content):
                raise DataError(f"The browser could not send {quoted(message['name'])}. Try again.")
            check_bytes(message["size"])
            self._content[start:] = b"".join(buffers)
            if len(self._content) < message["size"]:
                reply = {"kind": "next", "start": len(self._content)}
                return
        finally:
            self.send(reply)
        content, self._content = bytes(self._content), bytearray()
        use(content, message["name"])

    def download(self, name: str, content: bytes) -> None:
        self.send({"kind": "download", "name": name}, [content])

    def copy(self, text: str) -> None:
        self.send({"kind": "copy", "text": text})
