"""`UnitRows`: which rows of a table are units."""

import numpy as np
import pandas as pd

from ...data.checks import as_list
from ...engine.arrays import Flags, Floats, Ints
from ...errors import DataError, Message, PythonOnly, SuggestedFix, counted, listed, quoted, unknown
from ..columns.header_text import folded, text_of
from ..columns.periods import whole_text
from ..columns.roles import period_column, unit_names
from ..options import ReadOptions
from ..table.record import FILTERED, Record
from ..table.table import Table
from ..table.totals import find_summaries, with_summary_labels
from .names import present_name


class UnitRows:
    """Every row starts as a unit. Each one that is left out goes on the `record`."""

    def __init__(self, table: Table, options: ReadOptions, record: Record) -> None:
        self._table, self._options, self._record = table, options, record
        self.kept: Flags = np.ones(len(table), bool)
        self.excluded: Flags = np.zeros(len(table), bool)  # kept, so that they can be put back
        self.incomplete: tuple[str, ...] = ()  # the units that were left out for lack of a number

    @property
    def rated(self) -> Flags:
        return self.kept & ~self.excluded

    def keep_matching(self) -> None:
        """Leave out the rows that do not match the option `where`."""
        for name, wanted in (self._options.where or {}).items():
            column = self._table.column_named(name)
            texts = list(map(whole_text, self._table.columns[column]))
            folding = {text: folded(text) for text in texts}
            choices = [whole_text(c) if isinstance(c, str | float) else c for c in as_list(wanted)]
            for choice in choices:
                if folded(choice) not in folding.values():
                    raise unknown(f"row where {quoted(column)} is", choice, filter(None, folding))
            matching = set(map(folded, choices))
            differs = np.array([folding[text] not in matching for text in texts])
            self._leave_out(np.flatnonzero(differs & self.kept), f"{FILTERED}{column}")
        if not self.kept.any():
            cause = "No row matches all the conditions"
            raise DataError(Message(cause, PythonOnly(" in where="), "."))

    def keep_units(
        self, index: pd.Index, names: list[str], values: Floats, used: list[str]
    ) -> None:
        """Apply the options for totals, and for excluded, hidden and incomplete units."""
        if not self._options.keep_totals:
            unused = [cells for name, cells in self._table.columns.items() if name not in used]
            rows, names = np.flatnonzero(self.kept), with_summary_labels(names, unused)
            kept_names = names if self.kept.all() else [names[row] for row in rows]
            period = period_column(self._table, used)
            periods = [self._table.columns[period][row] for row in rows.tolist()] if period else []
            summaries, doubts = find_summaries(kept_names, values[rows], periods)
            for place, warning in summaries.items():
                self._leave_out(rows[[place]], "a total or a statistic", warning)
            self._record.warnings += doubts
        self._mark_excluded(index, used)
        self._check_hidden(index)
        unnamed = self.rated & np.array([not name for name in names])
        if unnamed.any():
            self._record.warn(f"Some units have no name, and are called {listed(index[unnamed])}.")
        incomplete = np.flatnonzero(self.rated & np.isnan(values).any(axis=1))
        if self._options.drop_incomplete and incomplete.size:
            warning = f"Left out for lack of a number: {listed(index[incomplete])}."
            self.incomplete = tuple(map(str, index[incomplete]))
            self._leave_out(incomplete, "incomplete", warning)
            if not self.rated.any():
                raise DataError("Every unit lacks a number in some used column. Use other columns.")

    def _mark_excluded(self, index: pd.Index, used: list[str]) -> None:
        """A name that no unit has exactly may differ from one in its type or its letter case."""
        kept = np.flatnonzero(self.kept).tolist()
        is_guessed = self._options.names is None and self._table.index is None
        for given in self._options.exclude:
            name = present_name(given, self._table, used, self.kept, index)
            rows = [row for row, unit in enumerate(index) if unit == name]
            typed = folded(_as_typed(name))
            rows = rows or [row for row, unit in enumerate(index) if folded(unit) == typed]
            if len(set(index[rows])) != 1:
                fix = " To leave none out, ", SuggestedFix(exclude=None), "."
                raise DataError(Message(unknown("unit", name, index[self.kept]), *fix))
            self.excluded[rows] = True
            is_other_row = isinstance(given, int) and given - 1 in set(kept) - set(rows)
            if is_other_row and is_guessed and not unit_names(self._table, used, kept):
                self._record.warn(
                    f"exclude={given} means the unit whose {quoted(index.name)} is {given}, and "
                    f"not the table's row number {given}. To number the rows, ",
                    SuggestedFix(names=False),
                    ".",
                )

    def _check_hidden(self, index: pd.Index) -> None:
        hidden = np.intersect1d(np.array(self._table.hidden, int), np.flatnonzero(self.rated))
        names = listed(index[hidden])
        if self._options.drop_hidden:
            self._leave_out(hidden, "hidden", f"Left out as hidden: {names}.")
        elif hidden.size:
            cause = f"The sheet has {counted(len(hidden), 'hidden row')}, read like the rest"
            fix = SuggestedFix(drop_hidden=True)
            self._record.warn(f"{cause}: {names}. ", fix, " to leave such rows out.")

    def _leave_out(self, rows: Ints, reason: str, warning: str = "") -> None:
        for row in rows:
            self._record.leave_out(self._table.lines[row], self._table.row(row), reason, warning)
        self.kept[rows] = False


def _as_typed(value: object) -> object:
    return text_of(value) if isinstance(value, float) else value
