"""The Upload button and the Export menu. Files go through the kernel's own connection."""

from collections.abc import Callable
from typing import Any

import traitlets as tl

from ...errors import DataError, quoted
from ...reading.formats.limits import MB, MOST_BYTES, check_bytes
from ..runtime.scripts import Scripted


class Transfer(Scripted):
    """Each message names the `client`, a view in one browser tab, which alone takes the reply."""

    exports: Any = tl.Dict().tag(sync=True)
    limit = tl.Unicode(f"{MOST_BYTES // MB} MB").tag(sync=True)

    def __init__(self, exports: dict[str, str]) -> None:
        super().__init__("transfer", exports=exports)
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
            self.send(reply | {"client": message.get("client")})
        content, self._content = bytes(self._content), bytearray()
        use(content, message["name"])

    def download(self, client: str, name: str, content: bytes) -> None:
        self.send({"kind": "download", "client": client, "name": name}, [content])

    def copy(self, client: str, text: str) -> None:
        self.send({"kind": "copy", "client": client, "text": text})
