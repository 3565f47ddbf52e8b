"""The explorer's top row: what the data are, and taking files in and results away."""

import re
from functools import partial
from html import escape
from pathlib import PurePath
from typing import Any

import ipywidgets as w

from ...data.bundled import catalogue, load
from ...data.dataset import measurements_of
from ...data.measurements import Measurements
from ...errors import DataError
from ...export.code import code
from ...export.files import PLOT_FORMATS, content_of
from ...model.spec import Spec
from ...reading.draft import Draft
from ...scene import markup, words
from ..parts.layout import control, offer, row, show, text
from ..parts.transfer import Transfer
from ..parts.view import View
from ..session import Event, session_of
from ..state import SETTINGS, State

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


class Toolbar(View):
    follows = Event.MOVED

    def __init__(self, state: State) -> None:
        self._data, self._transfer = control(w.Dropdown, "Data", 250), Transfer(EXPORTS)
        self._about, self._code = text("udea-help"), text("udea-code")
        top = row(self._data, self._about, self._transfer)
        super().__init__(session_of(state), [top, self._code])
        # The user's own data, to come back to.
        self._own: tuple[Measurements, Spec, Draft | None, dict[str, Any]] | None = None
        self._on(self._data, self._pick)
        self._transfer.on_msg(self._guarded(self._on_message))
        self._refresh()

    def _pick(self, name: str) -> None:
        if name == OWN and self._own:
            self._session.builder.switch_to(*self._own)
        else:
            self._session.builder.switch_to(measurements_of(load(name)), Spec.of())

    def _on_message(self, _: Any, message: dict[str, Any], buffers: list[memoryview]) -> None:
        if "export" in message:
            self._export(message["export"], message["client"])
        else:
            self._transfer.receive(message, buffers, self._session.builder.open)

    def _export(self, kind: str, client: str) -> None:
        snapshot, builder = self._session.snapshot, self._session.builder
        if builder.awaits_roles:
            raise DataError("This table has no results to export yet. Finish setting it up below.")
        if kind == "code":
            lines = code(snapshot)
            self._code.value = f"<pre>{escape(lines)}</pre>"
            show(self._code, True)
            self._transfer.copy(client, lines)
            return
        stem = (
            re.sub(r"[^\w-]+", "-", PurePath(snapshot.data.origin.title).stem).strip("-") or "data"
        )
        stem = re.sub("(-edited)?-results$", "", stem) + "-edited" * snapshot.data.is_edited
        kind, _, view = kind.partition(" ")
        save = partial(self._transfer.download, client, f"{stem}-{view or 'results'}.{kind}")
        self._session.work(partial(content_of, snapshot, kind, view or None), save)

    def _draw(self) -> None:
        show(self._code, False)  # It would no longer be the code of what is on screen.
        builder, analysis = self._session.builder, self._session.snapshot.analysis
        origin = analysis.data.origin
        if not origin.bundled and not builder.draft_error:
            view = {name: getattr(self.state, name) for name in ("focus", *SETTINGS)}
            self._own = analysis.data, analysis.spec, builder.draft, view
        if self._event != Event.CHANGED:
            return
        options = [(entry["title"], name) for name, entry in catalogue().items()]
        if self._own:
            options.append((self._own[0].origin.title, OWN))
        is_unfinished = builder.is_setting_up and builder.draft_error
        if is_unfinished and builder.draft:
            options.append((builder.draft.title, UNFINISHED))
        offer(self._data, options, UNFINISHED if is_unfinished else origin.bundled or OWN)
        about = "" if is_unfinished else words.about(self._session.snapshot.data)
        self._about.value = markup.paragraphs([about])
