"""Bringing the document back when the page of the `udea` command is reloaded.

Each load of the page has a kernel of its own. That reads the document which the page's address
names, and keeps it under a new name, so that a duplicated tab does not change the first one's.
"""

import logging
import os
import secrets
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import parse_qs

import traitlets as tl

from ..document.document import Document
from ..document.store import Store, has_same_parts
from ..errors import DataError, quoted
from ..paths import legible
from ..threads import Workers
from .explorer import Explorer
from .jobs import STATE_LOCK
from .runtime.scripts import Scripted
from .session import Event, Session, session_of, state_for

LOST = "The work that this page held could not be brought back, so it starts afresh."


class FileVersion(NamedTuple):
    """A file that the command was given, as it was when the page read it."""

    path: str
    size_and_time: tuple[int, int] | None

    @classmethod
    def of(cls, path: str) -> "FileVersion":
        with suppress(OSError):
            status = os.stat(path)
            return cls(path, (status.st_size, status.st_mtime_ns))
        return cls(path, None)

    def notice(self, document: Document) -> str:
        """Say so if the document is of this file, and the file is no longer the same."""
        now, draft = self.of(self.path), document.latest_draft
        origin = draft.source.origin() if draft and draft.source else document.data.origin
        if now == self or self.path not in origin.paths:
            return ""
        name = quoted(legible(Path(self.path).name))
        if now.size_and_time is None:
            return f"{name} has been moved or deleted. This page shows it as it was."
        return (
            f"{name} has changed on disk, and this page shows it as it was. "
            "To read it as it is now, use “Open a file”."
        )


class Autosave(Scripted):
    """Stores the document after each change, and tells the page whether a reload would lose it."""

    name = tl.Unicode().tag(sync=True)
    is_stored = tl.Bool(False).tag(sync=True)
    is_working = tl.Bool(False).tag(sync=True)  # Actions may then be waiting for their turn.
    warning = tl.Unicode().tag(sync=True)

    def __init__(self, session: Session, store: Store, files: list[FileVersion]) -> None:
        super().__init__("reload", name=secrets.token_hex(8))
        self._session, self._store, self._files, self._queue = session, store, files, Workers(1)
        self._latest = session.editor.document
        self._write(self._latest)  # At once, as the page's address is about to name it.
        session.listeners.append(self._follow)
        session.observe(lambda _: self.set_trait("is_working", session.jobs.busy), "progress")

    def _follow(self, event: Event) -> None:
        if event == Event.MOVED:
            return
        document = self._session.editor.document
        if not has_same_parts(document, self._latest) or document.view != self._latest.view:
            self._latest, self.is_stored = document, False
            self._queue.submit(self._write, document)

    def _write(self, document: Document) -> None:
        if document is not self._latest:
            return
        warning = ""
        try:
            self._store.write(self.name, document, self._files)
        except Exception as error:
            cause = str(error) if isinstance(error, DataError) else f"The error was {error!r}."
            warning = (
                f"A reload of this page would lose your work, as it cannot be stored. {cause} "
                "To keep it, export a workbook."
            )
        with STATE_LOCK:
            if document is self._latest:
                self.warning, self.is_stored = warning, not warning


def page_store() -> Store | None:
    """Return the command's store, if this kernel is that of the command's own explorer page."""
    folder, page = os.environ.get("UDEA_STORE"), os.environ.get("SCRIPT_NAME", "")  # Voilà's
    return Store(Path(folder)) if folder and page.endswith("/render/explore.ipynb") else None


def reloadable_explorer(store: Store, source: Any, load: Callable[[], Document]) -> Explorer:
    """Open the document that the page's address names, or else `load` the one of `source`."""
    state, notice = None, ""
    if names := parse_qs(os.environ.get("QUERY_STRING", "")).get("document"):
        try:
            document, files = store.read(names[-1])
            notice = " ".join(filter(None, (file.notice(document) for file in files)))
            state = state_for(document)
        except Exception:  # It may be damaged, or of an earlier run of the command.
            logging.getLogger(__name__).info("A document was not restored.", exc_info=True)
            notice = LOST
    if state is None:
        paths = source if isinstance(source, list) else [source]
        files = [FileVersion.of(str(path)) for path in paths]
        state = state_for(load())
    session, explorer = session_of(state), Explorer(state)
    session.notice = notice
    explorer.children += (Autosave(session, store, files),)
    return explorer
