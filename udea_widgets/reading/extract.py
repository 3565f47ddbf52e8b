"""A table to measurements: the columns that have a role, and the rows that are units."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..data.checks import Fault, FaultyRows, as_list, check_roles, check_size
from ..data.measurements import Measurements
from ..data.options import ATTRIBUTES
from ..data.origin import Origin
from ..data.widths import is_from_file
from ..engine.arrays import Flags, Floats, Ints
from ..errors import (
    DataError,
    Message,
    PythonOnly,
    SuggestedFix,
    counted,
    joined,
    listed,
    quoted,
    unknown,
)
from .columns.error_bars import Bars, with_widths
from .columns.header_text import folded, text_of
from .columns.numbers import Numbers, is_gap, with_bar
from .columns.roles import period_column, tell_apart, unit_names
from .options import ReadOptions
from .table.record import FILTERED, Record
from .table.table import Table
from .table.table_bounds import about_units_apart, units_apart
from .table.totals import STATISTIC, SURE_LABEL, find_summaries

NOT_A_NUMBER = "\u200b"
"""Invisible. It keeps the checks from reading "1.5" where the decimal mark is a comma."""


@dataclass
class Extraction:
    """One reading of a table. Its fields are filled in even if `measurements` then fails."""

    table: Table
    options: ReadOptions
    bars: dict[str, Bars]
    reads_bars: bool
    record: Record = field(init=False)
    naming: list[str] = field(default_factory=list)  # the columns that name the units
    used: list[str] = field(default_factory=list)  # the columns that values and widths come from
    faulty_lines: list[int] = field(default_factory=list)  # the rows that an error is about
    units: dict[int, Hashable] = field(default_factory=dict)  # the name on each line

    def __post_init__(self) -> None:
        self.record = self.table.record.copy()
        self._incomplete: tuple[str, ...] = ()
        self._kept: Flags = np.ones(len(self.table), bool)
        self._excluded: Flags = np.zeros(len(self.table), bool)  # kept, to be put back

    @property
    def _rated(self) -> Flags:
        return self._kept & ~self._excluded

    def measurements(
        self, options: dict[str, Any], labels_of: dict[str, Hashable], origin: Origin
    ) -> Measurements:
        """Return the data. The `options` of `Dataset` name each measure as `labels_of` does."""
        table, measure_of = self.table, {label: name for name, label in labels_of.items()}
        inputs, outputs = options["inputs"], options["outputs"]
        spelling = {measure_of[label]: label for label in inputs + outputs}
        check_size(len(table))
        self.used = [c for name in spelling for c in self.bars.get(name, Bars(name)).columns]
        self._keep_matching()
        index, labels = self._names()
        self.units = dict(zip(table.lines, index.tolist(), strict=True))

        check_roles(list(measure_of), inputs, outputs, [])
        values, bars = self._values(list(spelling))
        self._keep_units(index, labels, values)
        frame = self._frame(values, index, spelling)
        stated = pd.DataFrame(bars, index, frame.columns)[self._kept]
        for label in (options[name] for name in ATTRIBUTES if name in options):
            frame[label] = list(map(text_of, table.columns[measure_of[label]]))
        options = options | {"allow_negative": self.options.allow_negative}
        options["exclude"] = index[self._kept & self._excluded].tolist()
        try:
            if is_stated := is_from_file(options["widths"]):
                options["widths"] = self._stated_widths(stated, spelling)
                options["cap"] = 1.0 if options["cap"] is None else options["cap"]
            data = Measurements.of(frame[self._kept], **options)
        except FaultyRows as error:
            cures = self._cures_for(np.isnan(values) & self._rated[:, None], list(spelling))
            raise DataError(Message(self._located(error.faults), *cures)) from None
        notes = (*origin.notes, *self.record.notes())
        apart = (*origin.apart, *index[units_apart(table, self._kept)])
        origin = replace(origin, incomplete=origin.incomplete + self._incomplete, apart=apart)
        data = data.with_origin(
            replace(origin, notes=notes, stated_errors=is_stated or origin.stated_errors)
        )
        if warning := about_units_apart(data):
            self.record.warnings.append(warning)
        return data

    def _leave_out(self, rows: Ints | list[int], reason: str, warning: str = "") -> None:
        for row in rows:
            self.record.leave_out(self.table.lines[row], self.table.row(row), reason, warning)
        self._kept[rows] = False

    def _keep_matching(self) -> None:
        for name, wanted in (self.options.where or {}).items():
            column = self.table.column_named(name)
            texts = list(map(text_of, self.table.columns[column]))
            folding = {text: folded(text) for text in texts}
            choices = [text_of(v) if isinstance(v, float) else v for v in as_list(wanted)]
            for choice in choices:
                if folded(choice) not in folding.values():
                    raise unknown(f"row where {quoted(column)} is", choice, filter(None, folding))
            kept = set(map(folded, choices))
            other = np.array([folding[text] not in kept for text in texts])
            self._leave_out(np.flatnonzero(other & self._kept), f"{FILTERED}{column}")
        if not self._kept.any():
            raise DataError(
                Message("No row matches all the conditions", PythonOnly(" in where="), ".")
            )

    def _names(self) -> tuple[pd.Index, list[str]]:
        """Return the units' names, and the same as they were written, which may be blank."""
        table, given = self.table, self.options.names
        rows = range(len(table)) if self._kept.all() else np.flatnonzero(self._kept).tolist()
        if given is None:
            self.naming = unit_names(table, self.used, rows)
        elif given is not False:
            self.naming = [table.column_named(name) for name in as_list(given)]
        period = period_column(table, self.used)
        if given is not None and self.naming and period and period not in self.naming:
            with_period = [*self.naming, period]
            if not tell_apart(table, self.naming, rows) and tell_apart(table, with_period, rows):
                self.naming = with_period
        if period and self.naming != [period] and table.index is None:
            periods = sorted({text_of(table.columns[period][row]) for row in rows} - {""})
            asked = period in map(table.column_named, self.options.where or {})
            asked |= given is not None and len(self.naming) <= len(as_list(given))
            if 1 < len(periods) <= len(rows) / 2 and not asked:
                pooled = (
                    f"The periods {listed(periods)} of {quoted(period)} are pooled, so each unit "
                    "is compared with them all. For one alone, "
                )
                self.record.warnings.append(
                    Message(pooled, SuggestedFix(where={period: periods[-1]}), ".")
                )
        if not self.naming:
            if given is None and table.index is None:
                numbered = "No column names the units, so they are numbered from 1. If one does, "
                self.record.warnings.append(Message(numbered, SuggestedFix(names=...), "."))
            numbers = pd.RangeIndex(1, len(table) + 1, name="Unit")
            index = numbers if table.index is None else table.index
            return index, list(map(str, index))
        parts = [list(map(text_of, table.columns[name])) for name in self.naming]
        labels = (
            parts[0]
            if len(parts) == 1
            else [" ".join(filter(None, each)) for each in zip(*parts, strict=True)]
        )
        filled = [label or f"Unnamed {row}" for row, label in enumerate(labels, 1)]
        return pd.Index(filled, name=" ".join(self.naming)), labels

    @cached_property
    def _decimal_marks(self) -> set[str]:
        """The decimal marks that the used columns show or, failing that, any numeric column."""
        table = self.table
        marks = {mark for name in self.used for mark in table.numbers(name).marks}
        others = [name for name in table.columns if not marks and table.is_numeric(name)]
        return marks or {mark for name in others for mark in table.numbers(name).marks}

    def _values(self, names: list[str]) -> tuple[Floats, Floats]:
        """Return the values of the measures, with NaN for what is no number, and their bars."""
        table, warnings = self.table, self.record.warnings

        def values_of(numbers: Numbers) -> Floats:
            values, warning = numbers.values(
                self.options.decimal, lambda: self._decimal_marks, table.delimiter
            )
            if warning:
                warnings.append(warning)
            return values

        for column in self.used:
            if column in table.errors_if_used:
                raise DataError(table.errors_if_used[column])
            if column in table.warnings_if_used:
                warnings.append(table.warnings_if_used[column])
        values, bars = np.zeros((2, len(table), len(names)))
        for place, name in enumerate(names):
            if (
                self.reads_bars
                and name not in self.bars
                and np.isnan(table.numbers(name).point).any()
                and any(map(with_bar, table.columns[name]))
            ):
                self.bars[name] = Bars(name)  # Its first bar is below the rows that were sampled.
            if name in self.bars:
                values[:, place], bars[:, place] = with_widths(
                    table, name, self.bars[name], values_of, warnings
                )
            else:
                values[:, place] = values_of(table.numbers(name))
        return values, bars

    def _keep_units(self, index: pd.Index, labels: list[str], values: Floats) -> None:
        options, warnings = self.options, self.record.warnings
        if not options.keep_totals:
            rows, labels = np.flatnonzero(self._kept), self._with_side_labels(labels)
            own = labels if self._kept.all() else [labels[row] for row in rows]
            summaries, doubts = find_summaries(own, values[rows])
            for place, warning in summaries.items():
                self._leave_out(rows[[place]], "a total or a statistic", warning)
            warnings += doubts
        self._exclude(index)
        if hidden := [
            row for row in self.table.hidden if self._kept[row] and not self._excluded[row]
        ]:
            names = listed(index[hidden])
            if options.drop_hidden:
                self._leave_out(hidden, "hidden", f"Left out as hidden: {names}.")
            else:
                read = f"The sheet has {counted(len(hidden), 'hidden row')}, read like the rest"
                cure = SuggestedFix(drop_hidden=True), " to leave such rows out."
                warnings.append(Message(f"{read}: {names}. ", *cure))
        unnamed = self._rated & np.array([not label for label in labels])
        if unnamed.any():
            warnings.append(f"Some units have no name, and are called {listed(index[unnamed])}.")
        incomplete = np.flatnonzero(self._rated & np.isnan(values).any(axis=1))
        if options.drop_incomplete and incomplete.size:
            warning = f"Left out for lack of a number: {listed(index[incomplete])}."
            self._incomplete = tuple(map(str, index[incomplete]))
            self._leave_out(incomplete, "incomplete", warning)
            if not self._rated.any():
                raise DataError("Every unit lacks a number in some used column. Use other columns.")

    def _exclude(self, index: pd.Index) -> None:
        """Mark the excluded units. A name that none has exactly may differ in type or case."""
        for name in self.options.exclude:
            rows = [row for row, unit in enumerate(index) if unit == name]
            typed = folded(text_of(name) if isinstance(name, float) else name)
            rows = rows or [row for row, unit in enumerate(index) if folded(unit) == typed]
            if len(set(index[rows])) != 1:
                cure = " To leave none out, ", SuggestedFix(exclude=None), "."
                raise DataError(Message(unknown("unit", name, index[self._kept]), *cure))
            self._excluded[rows] = True

    def _with_side_labels(self, labels: list[str]) -> list[str]:
        """Return the labels, with "Total" also where it stands beside a missing name."""
        labels = list(labels)
        beside = [cells for name, cells in self.table.columns.items() if name not in self.used]
        for row in range(max(0, len(labels) - 8), len(labels)):
            if not labels[row] or labels[row].isdigit():
                texts = (text_of(cells[row])[:100] for cells in beside)
                words = (
                    t
                    for t in texts
                    if SURE_LABEL.fullmatch(t)
                    or (len(t) > 1 and STATISTIC.fullmatch(t) and not labels[row])
                )
                labels[row] = next(words, labels[row])
        return labels

    def _frame(
        self, values: Floats, index: pd.Index, spelling: dict[str, Hashable]
    ) -> pd.DataFrame:
        """Return the values. A cell that is no number keeps its text, for an error to quote."""
        frame = pd.DataFrame(values, index, list(spelling.values()))
        for place, name in enumerate(spelling):
            gaps = np.flatnonzero(np.isnan(values[:, place]) & self._rated)
            if gaps.size:
                cells = values[:, place].astype(object)
                columns = [self.table.columns[c] for c in self.bars.get(name, Bars(name)).columns]
                for row in gaps.tolist():
                    written = " / ".join(text_of(column[row]) for column in columns)
                    cells[row] = None if is_gap(written) else written + NOT_A_NUMBER
                frame.isetitem(place, cells)
        return frame

    def _stated_widths(self, bars: pd.DataFrame, spelling: dict[str, Hashable]) -> pd.DataFrame:
        if not self.bars.keys() & spelling.keys():
            cause = (
                "No input or output has an error bar, such as 12.5 ± 0.5, [12, 13], a column "
                '"Cost error", or "Cost low" and "Cost high". To pair the columns yourself, '
            )
            raise DataError(Message(cause, SuggestedFix(errors=...), "."))
        rated = bars[~self._excluded[self._kept]]
        for row, place in np.argwhere(rated.to_numpy() < 0)[:1]:
            cause = (
                f"The error bar of {quoted(rated.index[row])} for {quoted(bars.columns[place])} is "
                "upside down: its error is below 0, or its low end above its high end."
            )
            raise FaultyRows.of([Fault(cause, [row], "Correct it{}.")])
        return bars.fillna(0.0)

    def _located(self, faults: Sequence[Fault]) -> Message:
        """Word the faults with the row numbers that the user sees, and record those rows."""
        table = self.table
        lines = np.asarray(table.lines)[self._rated]
        self.faulty_lines = [int(lines[row]) for fault in faults for row in fault.rows[:2]]

        def prefix(rows: Sequence[int]) -> str:
            # A table that was transposed, or joined from two sheets, has no row numbers of its own.
            if table.transposed or not (table.sheet or table.delimiter):
                return ""
            numbers = joined(lines[list(rows)] + table.first_line, most=5)
            return f"{'Rows' if len(rows) > 1 else 'Row'} {numbers}: "

        faults = [
            fault._replace(cause=fault.cause.replace(NOT_A_NUMBER, "")) if fault.rows else fault
            for fault in faults
        ]
        return Message(FaultyRows.of(faults, " in the file" if table.is_from_file else "", prefix))

    def _cures_for(self, gaps: Flags, names: list[str]) -> list[str | SuggestedFix]:
        cures: list[str | SuggestedFix] = []
        cells = (self.table.columns[names[place]][row] for row, place in np.argwhere(gaps)[:100])
        if not self.reads_bars and any(map(with_bar, cells)):
            cures += ["\nTo read the error bars in such cells, ", SuggestedFix(widths="file"), "."]
        if gaps.any():
            cures += [
                "\nTo leave out the units with gaps, ",
                SuggestedFix(drop_incomplete=True),
                ".",
            ]
        return cures
