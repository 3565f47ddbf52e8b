"""The Data tab: what was read, and each column's role and uncertainty."""

from dataclasses import replace
from functools import partial
from typing import Any

import ipywidgets as w
import pandas as pd

from ..data.dataset import measurements_of
from ..model import advice
from ..reading.draft import ROLES, Draft
from ..reading.encoding import CODE_PAGES
from ..reading.headers import text_of
from ..reading.reader import Incomplete
from ..reading.source import Source
from ..scene.markup import paragraphs
from .base import View, control, dispose, row, show, text
from .state import Pending, State

AUTOMATIC = [("Automatic", "")]  # A dropdown shows None as blank.


def draft_of(source: Source, **options: Any) -> Draft:
    return Draft.of_file(source, **options).with_roles([], [], None)


class DataPanel(View):
    """What was read, with each column's role and uncertainty to set.

    Examples
    --------
    >>> DataPanel(State("metals"))
    <DataPanel>
    """

    def __init__(self, state: State) -> None:
        self._about, self._error, self._notes = text(), text("udea-error"), text("udea-notice")
        encodings = [(name, name) for name in ("utf-8", "utf-16", *CODE_PAGES)]
        marks = [("Point: 1,234.5", "."), ("Comma: 1.234,5", ",")]
        self._reading = {
            "sheet": control(w.Dropdown, "Sheet", 220),
            "decimal": control(w.Dropdown, "Decimal mark", 230, options=AUTOMATIC + marks),
            "encoding": control(w.Dropdown, "Encoding", 180, options=AUTOMATIC + encodings),
            "keep_totals": control(w.Checkbox, "Keep total rows"),
        }
        self._drop = control(w.Button, "Leave out the incomplete units", button_style="warning")
        self._done = control(w.Button, "Show the results", button_style="primary")
        self._columns = w.VBox().add_class("udea-columns")
        parts = [self._about, self._error, self._notes, row(*self._reading.values()), self._columns]
        super().__init__(state, [*parts, row(self._drop, self._done)])
        for name, widget in self._reading.items():
            self._on(widget, partial(self._set_option, name))
        self._on(self._drop, lambda _: self._set_option("drop_incomplete", True))
        self._on(self._done, self._finish)
        self._refresh()

    def _finish(self, _: Any) -> None:
        state = self.state
        if state._draft_error:
            state._jobs.stop()
            state._draft = state._draft_error = None
        state._setting_up = False
        state._publish()

    def _set_option(self, name: str, value: Any) -> None:
        draft = self._draft
        options = draft.options | {name: None if value == "" else value}
        if name in ("sheet", "encoding") and (source := draft.source):
            self.state._propose(lambda: draft_of(source, **options), fresh=True)
        else:
            self.state._propose(lambda: replace(draft, options=options))

    def _draw(self) -> None:
        state, data = self.state, self.state._unedited
        if self._changed("draft", data, id(state._draft)):
            self._draft = state._draft or Draft.of_dataset(data)
        draft, error = self._draft, state._draft_error
        title = draft.source.path if draft.source else draft.origin.title
        about = [f"{title}: {len(draft.table):,} rows. {draft.origin.about}"]
        about += [f"Source: {draft.origin.source}."] * bool(draft.origin.source)
        if state._setting_up:
            about.append(
                "Check each column's role. Inputs are what a unit uses, outputs what it makes."
            )
        self._about.value = paragraphs(about)
        lines = [line for line in str(error or "").splitlines() if "drop_incomplete" not in line]
        self._error.value = paragraphs(lines)
        pending = isinstance(error, Pending)
        notes = (
            lines * pending
            if error
            else [*measurements_of(data).origin.notes, advice.on_size(measurements_of(data))]
        )
        self._notes.value = paragraphs(notes)
        show(self._error, error and not pending)
        show(self._notes, self._notes.value)
        show(self._drop, isinstance(error, Incomplete))
        show(self._done, state._setting_up or error)
        self._done.description = "Back to the last results" if error else "Show the results"
        self._done.button_style = "" if error else "primary"
        self._draw_reading(draft)
        self._draw_columns(draft)

    def _draw_reading(self, draft: Draft) -> None:
        sheets = draft.source.sheets if draft.source else []
        if self._changed("sheets", sheets):
            self._reading["sheet"].options = sheets
        offered = {"sheet": len(sheets) > 1, "encoding": not sheets}
        for name, widget in self._reading.items():
            show(widget, draft.source and offered.get(name, True))
            value = draft.options.get(name)
            if name == "keep_totals":
                widget.value = bool(value)
            elif name == "sheet":
                widget.value = value
            elif (value or "") in dict(widget.options).values():
                widget.value = value or ""

    def _draw_columns(self, draft: Draft) -> None:
        if self._changed("columns", id(draft.table), list(draft.table.columns)):
            old, self._table = self._columns.children, draft.table
            self._columns.children = [self._line(draft, name) for name in draft.table.columns]
            for line in old:
                dispose(line)
        per_cell = isinstance(draft.widths, pd.DataFrame)
        for line, name in zip(self._columns.children, draft.table.columns, strict=True):
            _, role, width, unit, _ = line.children
            role.value = draft.role(name)
            used = role.value not in ("unused", "name") and not per_cell
            width.layout.visibility = unit.layout.visibility = None if used else "hidden"
            if used:
                width.value, unit.value = draft.width(name)

    def _line(self, draft: Draft, name: str) -> w.Box:
        role = control(w.Dropdown, "", 120, options=ROLES)
        width = control(w.FloatText, "± σ ×", 125)
        unit = control(w.Dropdown, "", 125, options=[("percent", True), ("in its units", False)])

        def set_width(_: Any) -> None:
            self.state._propose(partial(self._draft.with_width, name, width.value, unit.value))

        self._on(
            role, lambda value: self.state._propose(partial(self._draft.with_role, name, value))
        )
        self._on(width, set_width)
        self._on(unit, set_width)
        first = " · ".join(
            text_of(cell)[:24] or "(empty)" for cell in draft.table.columns[name][:5]
        )
        title, preview = text("udea-column", paragraphs([name])), paragraphs([first], "udea-note")
        return row(title, role, width, unit, text("udea-help", preview))
