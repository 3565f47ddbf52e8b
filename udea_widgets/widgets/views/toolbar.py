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
from ...export.files import FORMATS
from ...model.options import Options
from ...reading.draft import Draft
from ...scene import markup, words
from ..parts.layout import control, offer, row, show, text
from ..parts.transfer import Transfer
from ..parts.view import View
from ..session import Event, session_of
from ..state import State

OWN, UNFINISHED = "own", "unfinished"
EXPORTS = {
    "xlsx": "Workbook (xlsx)",
    "html": "Report (HTML)",
    "csv": "Summary (CSV)",
    "png": "Plot (PNG)",
    "svg": "Plot (SVG)",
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
        self._own: tuple[Measurements, Options, Draft | None] | None = None
        self._on(self._data, self._pick)
        self._transfer.on_msg(self._guarded(self._heard))
        self._refresh()

    def _pick(self, name: str) -> None:
        if name == OWN and self._own:
            self._session.bench.switch_to(*self._own)
        else:
            self._session.bench.switch_to(measurements_of(load(name)), Options.of())

    def _heard(self, _: Any, message: dict[str, Any], buffers: list[memoryview]) -> None:
        if "export" in message:
            self._export(message["export"], message["asker"])
        else:
            self._transfer.receive(message, buffers, self._session.bench.open)

    def _export(self, kind: str, asker: str) -> None:
        moment, bench = self._session.moment, self._session.bench
        if bench.is_setting_up and bench.draft_error:
            raise DataError("This table has no results to export yet. The Data tab says why.")
        if kind == "code":
            lines = code(moment)
            self._code.value = f"<pre>{escape(lines)}</pre>"
            show(self._code, True)
            self._transfer.copy(asker, lines)
            return
        stem = re.sub(r"[^\w-]+", "-", PurePath(moment.data.origin.title).stem).strip("-") or "data"
        stem = re.sub("(-edited)?-results$", "", stem) + "-edited" * moment.data.is_edited
        save = partial(self._transfer.download, asker, f"{stem}-results.{kind}")
        self._session.work(partial(FORMATS[kind], moment), save)

    def _draw(self) -> None:
        show(self._code, False)  # It would no longer be the code of what is on screen.
        if self._event != Event.CHANGED:
            return
        bench, analysis = self._session.bench, self._session.moment.analysis
        origin = analysis.data.origin
        if not origin.bundled and not bench.draft_error:
            self._own = analysis.data, analysis.options, bench.draft
        options = [(entry["title"], name) for name, entry in catalogue().items()]
        if self._own:
            options.append((self._own[0].origin.title, OWN))
        is_stand_in = bench.is_setting_up and bench.draft_error
        if is_stand_in and bench.draft:
            options.append((bench.draft.title, UNFINISHED))
        offer(self._data, options, UNFINISHED if is_stand_in else origin.bundled or OWN)
        about = "" if is_stand_in else words.about(self._session.moment.data)
        self._about.value = markup.paragraphs([about])
