"""The explorer's top row: the data, the focus unit, and taking the results away."""

import re
from functools import partial
from html import escape
from pathlib import PurePath

import ipywidgets as w

from ..data.bundled import catalogue, load
from ..data.dataset import Dataset, measurements_of
from ..errors import unknown
from ..export.code import code
from ..export.files import FORMATS
from ..model.model import analysis_of
from ..reading.draft import Draft
from ..reading.limits import MB, MOST_BYTES
from ..reading.source import Source
from ..scene.markup import paragraphs
from .base import View, control, row, show, text
from .data_panel import draft_of
from .state import LIVE, State
from .transfer import Transfer

OWN = "own"
EXPORTS = [
    ("Export…", ""),
    ("Workbook (xlsx)", "xlsx"),
    ("Report (HTML)", "html"),
    ("Summary (CSV)", "csv"),
    ("Plot (PNG)", "png"),
    ("Plot (SVG)", "svg"),
    ("Copy as code", "code"),
]


class Toolbar(View):
    def __init__(self, state: State) -> None:
        self._data, self._transfer = control(w.Dropdown, "Data", 255), Transfer()
        self._focus = control(w.Dropdown, "Focus", 220)
        self._search = control(w.Text, "Focus", 220, continuous_update=False)
        self._export, self._code = control(w.Dropdown, "", 140, options=EXPORTS), text("udea-code")
        limit = text("udea-label", paragraphs([f"up to {MOST_BYTES // MB} MB"], "udea-note"))
        top = row(self._data, self._transfer, limit, self._focus, self._search, self._export)
        self._export.layout.margin = "2px 2px 2px auto"
        super().__init__(state, [top, self._code])
        self._own: tuple[Dataset, Draft | None] | None = None  # The user's data, to come back to.
        self._on(self._data, self._pick)
        self._on(self._focus, self._focus_on)
        self._on(self._search, self._find)
        self._on(self._export, self._take)
        self._transfer.on_msg(
            self._guarded(
                lambda _, message, parts: self._transfer.receive(message, parts, self._open)
            )
        )
        self._refresh()

    def _pick(self, name: str) -> None:
        data, draft = self._own if name == OWN and self._own else (load(name), None)
        self.state._setting_up = False
        self.state._rebuild(lambda: data, {}, draft)

    def _open(self, content: bytes, name: str) -> None:
        self.state._propose(lambda: draft_of(Source(content, name)), fresh=True)

    def _find(self, typed: str) -> None:
        names = self.state._moment.names(analysis_of(self.state.model).problem.everyone)
        folded = [name.casefold() for name in names]
        for wanted in (typed.strip().casefold(), f"unit {typed.strip()}"):
            if wanted in folded:
                self._focus_on(folded.index(wanted))
                return
        raise unknown("unit", typed, names)

    def _take(self, kind: str) -> None:
        if not kind:
            return
        state = self.state
        self._export.value = ""
        if kind == "code":
            lines = code(state._moment, state._unedited, state._edits)
            self._code.value = f"<pre>{escape(lines)}</pre>"
            show(self._code, True)
            self._transfer.copy(lines)
            return
        origin = measurements_of(state.model.data).origin
        stem = re.sub(r"[^\w-]+", "-", PurePath(origin.title).stem).strip("-") or "data"
        save = partial(self._transfer.download, f"{stem}-results.{kind}")
        state._work(partial(FORMATS[kind], state._moment), save)

    def _draw(self) -> None:
        state, moment, data = self.state, self.state._moment, self.state._unedited
        show(self._code, False)  # It would no longer be the code of what is on screen.
        if not measurements_of(data).origin.bundled and not state._draft_error:
            self._own = data, state._draft
        options = [(entry["title"], name) for name, entry in catalogue().items()]
        options += [(measurements_of(self._own[0]).origin.title, OWN)] if self._own else []
        if self._changed("datasets", options):
            self._data.options = options
        self._data.value = measurements_of(data).origin.bundled or OWN

        listed = len(data) <= LIVE
        show(self._focus, listed)
        show(self._search, not listed)
        if self._changed("units", moment.model):
            rows = list(range(len(data) * listed))
            self._focus.options = list(zip(moment.names(rows), rows, strict=True))
        if listed:
            self._focus.value = moment.row
        self._search.value = moment.name
