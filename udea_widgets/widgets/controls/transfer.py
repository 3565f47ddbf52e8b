"""Opening a file, and the Export menu. Files go through the kernel's own connection."""

import io
from collections.abc import Callable
from typing import Any

import traitlets as tl

from ...errors import DataError, quoted
from ...reading.formats.limits import MB, MOST_BYTES, check_bytes
from ..runtime.scripts import Scripted

Files = list[tuple[bytes, str]]
"""The content and the name of each file."""


class Transfer(Scripted):
    """Each message names the `client`, a view in one browser tab, which alone takes the reply."""

    exports: Any = tl.Dict().tag(sync=True)
    limit = tl.Unicode(f"{MOST_BYTES // MB} MB").tag(sync=True)

    def __init__(self, exports: dict[str, str]) -> None:
        super().__init__("transfer", exports=exports)
        self._content = bytearray()

    def receive(self, message: Any, buffers: list[Any], use: Callable[[Files], None]) -> None:
        """Take one piece of an upload, and `use` its files once it is whole.

        Several files come as one run of bytes, and `files` gives the name and size of each.
        """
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
        files, stream = message.get("files", [message]), io.BytesIO(content)
        use([(stream.read(file["size"]), file["name"]) for file in files])

    def download(self, client: str, name: str, content: bytes) -> None:
        self.send({"kind": "download", "client": client, "name": name}, [content])

    def copy(self, client: str, text: str) -> None:
        self.send({"kind": "copy", "client": client, "text": text})
