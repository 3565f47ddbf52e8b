"""The Data tab: the table as it was read, and each column's role and uncertainty."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from typing import Any

import ipywidgets as w
import pandas as pd

from ...data.checks import in_brief
from ...document import changes
from ...errors import Message, SuggestedFix, counted
from ...model import advice
from ...reading.draft import Draft
from ...reading.redrafting import with_reading
from ...reading.table.table_bounds import about_units_apart
from ...scene.text import markup
from ...scene.text.controls import MODEL_LABELS, READING_LABELS, in_controls
from ...scene.text.preview import FIRST, Preview, excluded_lines
from ..controls.clickable import Clickable
from ..controls.column_editor import ColumnEditor
from ..controls.messages import MessageBox, Options, changes_the_model
from ..controls.reading_controls import ReadingControls
from ..controls.refusal import ErrorLine
from ..controls.row_actions import RowActions
from ..runtime.layout import control, row, show, text
from ..runtime.view import View
from ..session import session_of
from ..state import State

COLUMNS_A_PAGE = 8
MORE_ROWS, MOST_ROWS = 50, 1000

ADVICE = "Check each column's role: inputs are what a unit uses, and outputs what it makes."
GUESS = "The roles are only a guess: inputs are what a unit uses, and outputs what it makes."
WIDTHS = "Each value may be off by σ, which the slider sets, times the width above its column."
STATED = "The file's own error bars are the widths: σ = 1 is your stated error, and is the cap."
EDITED = "This table shows the measured values. The results are of the edited ones."
ON_RECORD = re.compile("Left out as (?!hidden)")
"""How a note starts that only records a title, a footnote or the like, and is no warning."""


def _folded(label: str, lines: list[str]) -> str:
    body = markup.paragraphs(lines)
    return body and f"<details><summary>{label}</summary>{body}</details>"


class DataPanel(View):
    """The table as it was read, with each column's role and uncertainty to set.

    It also says what was left out or guessed, and why a table cannot be used. Where a reading
    option would help, a button sets it.

    Parameters
    ----------
    state : State
        The state whose data are shown. Each valid change gives it a new model.

    Examples
    --------
    >>> import ipywidgets, udea_widgets as udea
    >>> state = udea.State("metals")
    >>> page = ipywidgets.VBox([udea.Status(state), udea.DataPanel(state), udea.Sentence(state)])
    """

    def __init__(self, state: State) -> None:
        change, apply = self._guarded(self._change), self._guarded(self._apply)
        self._about, self._error = (
            text("udea-help"),
            MessageBox("udea-error", apply, self._can_apply),
        )
        self._notes = MessageBox("udea-notice", apply, self._can_apply)
        self._reading = ReadingControls(change)
        self._each_cell, self._width_note, self._record = text(), text(), text()
        self._width_errors = ErrorLine()
        self._editors = [
            ColumnEditor(self._change, self._on, self._width_errors) for _ in range(COLUMNS_A_PAGE)
        ]
        self._lines = Clickable(self._row_clicked).add_class("udea-lines")
        self._row_actions, self._first_rows = RowActions(change), FIRST
        self._page, self._position = 0, text()
        self._page_buttons = [control(w.Button, "‹ Columns"), control(w.Button, "Columns ›")]
        self._pager = row(self._page_buttons[0], self._position, self._page_buttons[1])
        self._done = control(w.Button).add_class("udea-shows-results")
        self._table = row(self._lines, *self._editors, kind="udea-columns")
        heading = row(self._about, self._done)
        choices = row(self._reading.common, self._pager.add_class("udea-last"))
        above = [heading, self._error, self._each_cell, choices, self._width_errors]
        below = [self._row_actions, self._notes, self._width_note, self._reading.rare, self._record]
        super().__init__(session_of(state), [*above, self._table, *below])
        self.add_class("udea-data")
        for step, button in zip((-1, 1), self._page_buttons, strict=True):
            self._on(button, partial(self._turn_page, step))
        self._on(self._done, lambda _: self._finish())
        self._refresh()

    def _change(self, changed: Callable[[Draft], Draft]) -> None:
        self._session.apply("a change on the Data tab", changes.change_draft, changed)

    def _apply(self, options: Options) -> None:
        if options.keys() <= MODEL_LABELS.keys():
            self._set_model(**options)
        else:
            self._change(partial(with_reading, **options))

    def _finish(self) -> None:
        editor = self._session.editor
        if editor.latest.unanswered:
            editor.apply("going back", changes.discard_draft)
        else:
            editor.apply("confirming the roles", changes.confirm_roles)

    def _can_apply(self, cure: SuggestedFix) -> bool:
        """Say whether a cure is for this draft, and not for a file that Python read earlier."""
        if changes_the_model(cure):
            return True
        outcome = self._draft.outcome
        own = Message(outcome.error or "", *outcome.record.warnings).cures
        is_own = any(cure.options == each.options for each in own)
        return is_own and cure.options.keys() <= READING_LABELS.keys()

    def _row_clicked(self, key: str) -> None:
        kind, number = key.split(":")
        if kind == "more":
            self._first_rows = min(self._first_rows + MORE_ROWS, MOST_ROWS)
        else:
            self._row_actions.line = None if self._row_actions.line == int(number) else int(number)
        self._refresh()

    def _turn_page(self, step: int, _: Any) -> None:
        self._page += step
        self._refresh()

    def _draw(self) -> None:
        document = self._session.editor.latest
        if self._changed("draft", document.data.unedited, document.latest_draft):
            self._draft = document.latest_draft or Draft.of_measurements(document.data.unedited)
        self._draw_messages(self._draft)
        self._reading.draw(self._draft)
        self._draw_table(self._draft)

    def _draw_messages(self, draft: Draft) -> None:
        editor, origin, table = self._session.editor, draft.origin, draft.table
        document, data = editor.latest, editor.latest.data
        error = document.unanswered and document.unanswered.error
        rows = len(set(table.lines) - draft.outcome.record.rows.keys() - set(excluded_lines(draft)))
        size = f"{counted(rows, 'row')} in use, and {counted(len(table.columns), 'column')}"
        about = f"{draft.title}: {size}."
        if document.is_setting_up:
            about += f" {GUESS if document.awaits_roles and draft.is_guess else ADVICE}"
        self._about.value = markup.paragraphs([about, EDITED if data.edits and not error else ""])
        widths = "" if isinstance(data.widths, pd.DataFrame) else WIDTHS
        self._width_note.value = markup.note(
            STATED if data.origin.stated_errors and not error else widths
        )

        notes = [*data.origin.notes, about_units_apart(data) or "", advice.on_size(data) or ""]
        if error:
            notes = draft.outcome.record.notes()
        elif document.analysis is not editor.shown.analysis:
            notes.insert(
                0, "This table is not analysed yet. Each change below starts on it afresh."
            )
        brief = in_brief(error or "")
        self._error.draw([brief])
        cells = in_controls(error).splitlines() if error and brief != str(error) else []
        self._each_cell.value = _folded("Cell by cell", cells)
        record = [note for note in notes if ON_RECORD.match(note)]
        self._notes.draw(note for note in notes if note not in record)
        self._record.value = _folded("Titles and notes that were left out", record) + _folded(
            "Source", [origin.source]
        )
        show(self._done, document.is_setting_up or error)
        self._done.description = (
            f"Go back to “{data.origin.title}”" if error else "Show the results"
        )
        self._done.button_style = "" if error else "primary"

    def _draw_table(self, draft: Draft) -> None:
        columns = list(draft.table.columns)
        if self._changed("columns", columns):
            self._page, self._first_rows, self._row_actions.line = 0, FIRST, None
        preview = Preview(draft, self._first_rows)
        first = self._page * COLUMNS_A_PAGE
        shown = columns[first : first + COLUMNS_A_PAGE]
        self._lines.value = preview.line_numbers(self._row_actions.line)
        self._row_actions.draw(draft)
        for place, editor in enumerate(self._editors):
            show(editor, place < len(shown))
            if place < len(shown):
                editor.draw(draft, shown[place], preview)
            else:
                editor.clear()
        show(self._pager, len(columns) > COLUMNS_A_PAGE)
        self._page_buttons[0].disabled = first == 0
        self._page_buttons[1].disabled = first + len(shown) == len(columns)
        position = f"{first + 1:,} to {first + len(shown):,} of {len(columns):,}"
        self._position.value = markup.paragraphs([position])
