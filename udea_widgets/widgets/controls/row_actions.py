"""What can be said of one row on the Data tab: it is the header, the last row, or left out."""

from functools import partial
from typing import Any

import ipywidgets as w

from ...reading.draft import Draft
from ...reading.redrafting import with_end_at, with_header_at, with_reading
from ...scene.text import markup
from ...scene.text.preview import excluded_lines
from ..runtime.layout import control, show, text
from .reading_controls import Change

HINT = "Click a row's number to leave its unit out"


class RowActions(w.Box):
    def __init__(self, change: Change) -> None:
        self.line: int | None = None  # the chosen row's place in the sheet
        self._change, self._about = change, text()
        self._header = control(w.Button, "This row is the header")
        self._end = control(w.Button, "The table ends here")
        self._unit, self._automatic = control(w.Button), control(w.Button, "Find the table again")
        super().__init__([self._about, self._header, self._end, self._unit, self._automatic])
        self.add_class("udea-row").add_class("udea-row-actions")
        self._header.on_click(partial(self._apply, with_header_at))
        self._end.on_click(partial(self._apply, with_end_at))
        self._unit.on_click(partial(self._apply, _with_unit_toggled))
        self._automatic.on_click(lambda _: change(lambda draft: with_reading(draft, cells=None)))

    def _apply(self, action: Any, _: w.Button) -> None:
        line, self.line = self.line, None
        if line is not None:
            self._change(lambda draft: action(draft, line))

    def draw(self, draft: Draft) -> None:
        line, table, cells = self.line, draft.table, draft.options.cells
        has_range = bool(draft.source) and not table.transposed
        unit = (
            None
            if line is None or line in draft.outcome.record.rows
            else draft.outcome.units.get(line)
        )
        if line is None:
            about = (
                f"{HINT}, or to say where the table starts or ends." if has_range else f"{HINT}."
            )
            about += (
                f" Only the {'rows' if cells[0].isdigit() else 'cells'} {cells} are read."
                if cells
                else ""
            )
        else:
            about = f"Row {line + table.first_line}{'' if unit is None else f', {unit}'}:"
        self._about.value = markup.paragraphs([about])
        show(self._header, line is not None and has_range)
        show(self._end, line is not None and has_range)
        show(self._unit, unit is not None)
        show(self._automatic, cells)
        is_out = line in excluded_lines(draft)
        self._unit.description = "Put this unit back" if is_out else "Leave this unit out"


def _with_unit_toggled(draft: Draft, line: int) -> Draft:
    lines = sorted(set(excluded_lines(draft)) ^ {line})
    return draft.with_options(exclude=[draft.outcome.units[each] for each in lines])
