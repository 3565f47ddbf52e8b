"""The explorer's top row: what the data are, and taking files in and results away."""

import re
from collections.abc import Callable
from functools import partial
from html import escape
from pathlib import PurePath
from typing import Any

import ipywidgets as w

from ...data.bundled import catalogue
from ...document.changes import switch_to
from ...document.document import Document
from ...document.loader import load_document
from ...export.code import code
from ...export.files import PLOT_FORMATS, content_of
from ...reading.source import Source
from ...scene.snapshot import Snapshot
from ...scene.text import markup, words
from ..controls.transfer import Files, Transfer
from ..runtime.layout import control, offer, row, show, text, unlabelled
from ..runtime.view import View
from ..session import Event, session_of
from ..state import State

OWN, UNFINISHED = "own", "unfinished"
EXPORTS = {
    "xlsx": "Workbook (xlsx)",
    "html": "Report (HTML)",
    "csv": "Summary (CSV)",
    "png": "Plot (PNG)",
    "svg": "Plot (SVG)",
    "pdf": "Plot (PDF)",
    **{f"{kind} league": f"League chart ({kind.upper()})" for kind in PLOT_FORMATS},
    **{f"{kind} curve": f"Scores against σ ({kind.upper()})" for kind in PLOT_FORMATS},
    "code": "Copy as code",
}


def _opened(document: Document, source: Any) -> Document:
    found = load_document(source, {})
    if isinstance(found, Document) and found.draft:  # A file is looked over before it is used.
        found = found.changed(is_setting_up=True, notices=found.notices)
    return switch_to(document, found)


def _exported(kind: str, document: Document) -> tuple[str, bytes]:
    """Return the name and the content of a file, or "" and the code."""
    document.check_finished()
    snapshot, data = Snapshot.of(document), document.data
    if kind == "code":
        return "", code(snapshot.document).encode()
    stem = re.sub(r"[^\w-]+", "-", PurePath(data.origin.title).stem).strip("-") or "data"
    stem = re.sub("(-edited)?-results$", "", stem) + "-edited" * data.is_edited
    kind, _, view = kind.partition(" ")
    return f"{stem}-{view or 'results'}.{kind}", content_of(snapshot, kind, view or None)


class Toolbar(View):
    follows = Event.MOVED

    def __init__(self, state: State, toggle_model: Callable[[], None]) -> None:
        self._data = unlabelled(control(w.Dropdown, "Data")).add_class("udea-dataset")
        self._model = control(w.Button, tooltip="Change the model").add_class("udea-model")
        self._model.on_click(lambda _: toggle_model())
        self._transfer = Transfer(EXPORTS)
        self._about, self._code = text("udea-about"), text("udea-code")
        self._undo, self._redo = control(w.Button, "Undo"), control(w.Button, "Redo")
        actions = row(self._undo, self._redo, self._transfer)
        top = row(self._data, self._about, self._model, actions).add_class("udea-toolbar")
        super().__init__(session_of(state), [top, self._code])
        self._editor = self._session.editor
        self._own: Document | None = None  # the user's own data, to come back to
        self._on(self._data, self._pick)
        self._on(self._undo, lambda _: self._editor.undo())
        self._on(self._redo, lambda _: self._editor.redo())
        self._transfer.on_msg(self._guarded(self._on_message))
        self._refresh()

    def _pick(self, name: str) -> None:
        action = f"opening “{self._data.label}”"
        if name == OWN and self._own:
            self._editor.apply(action, switch_to, self._own)
        else:
            self._editor.apply(action, _opened, name)

    def _on_message(self, _: Any, message: dict[str, Any], buffers: list[memoryview]) -> None:
        if "export" in message:
            deliver = partial(self._deliver, message["client"])
            self._editor.read(partial(_exported, message["export"]), deliver)
        else:
            self._transfer.receive(message, buffers, self._open)

    def _open(self, files: Files) -> None:
        action = f"opening “{' + '.join(name for _, name in files)}”"
        self._editor.apply(action, lambda old: _opened(old, [Source(*file) for file in files]))

    def _deliver(self, client: str, file: tuple[str, bytes]) -> None:
        name, content = file
        if name:
            self._transfer.download(client, name, content)
        else:
            self._code.value = f"<pre>{escape(content.decode())}</pre>"
            show(self._code, True)
            self._transfer.copy(client, content.decode())

    def _draw(self) -> None:
        show(self._code, False)  # It would no longer be the code of what is on screen.
        editor, document = self._editor, self._editor.document
        waiting = document.unanswered if document.is_setting_up else None
        if not document.data.origin.bundled and not waiting:
            self._own = document
        if self._event != Event.CHANGED:
            return
        options = [(entry["title"], name) for name, entry in catalogue().items()]
        options += [(self._own.data.origin.title, OWN)] if self._own else []
        options += [(waiting.draft.title, UNFINISHED)] if waiting else []
        offer(self._data, options, UNFINISHED if waiting else document.data.origin.bundled or OWN)
        self._about.value = markup.paragraphs(["" if waiting else words.about(document.data)])
        self._model.description = f"Model: {editor.shown.spec.in_words()}"
        show(self._model, not document.awaits_roles)
        for button, steps in ((self._undo, editor.past), (self._redo, editor.future)):
            button.disabled = not steps
            button.tooltip = f"{button.description} {steps[-1].action}" if steps else ""
        show(self._redo, editor.future)
