"""`Outcome`: the data that a table gives with some roles, or the error that it gives instead."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from ...data.checks import FaultyRows, check_roles, check_size
from ...data.measurements import Measurements
from ...data.options import ATTRIBUTES
from ...data.origin import Origin
from ...data.widths import is_from_file
from ...errors import DataError, Message
from ..columns.error_bars import ErrorBars, about_unpaired_errors
from ..columns.header_text import folded, text_of
from ..options import ReadOptions
from ..table.record import Record
from ..table.table import Table
from ..table.table_bounds import about_units_apart, units_apart
from .faults import check_error_bars, fixes_for_gaps, with_row_numbers, write_text_in_gaps
from .names import name_columns, names_of, present_name
from .rows import UnitRows
from .values import values_and_widths


@dataclass
class Outcome:
    """Where there is an `error`, the other fields hold what was found before it."""

    record: Record
    data: Measurements | None = None
    error: DataError | None = None
    naming: list[str] = field(default_factory=list)  # the columns that name the units
    faulty_lines: list[int] = field(default_factory=list)  # the rows that the error is about
    units: dict[int, Hashable] = field(default_factory=dict)  # the name on each line of the table
    unit_called: Callable[[Hashable], Hashable] = lambda name: name  # see `present_name`

    def extract(
        self,
        table: Table,
        options: ReadOptions,
        bars: dict[str, ErrorBars] | None,
        chosen: dict[str, Any],
        measure_of: dict[Hashable, str],
        origin: Origin,
    ) -> Measurements:
        """Return the data, and fill in the fields on the way. With no `bars`, none are read.

        `chosen` holds options of `Dataset`, and `measure_of` the measure that each label means.
        """
        check_size(len(table))
        labels = {measure_of[label]: label for label in chosen["inputs"] + chosen["outputs"]}
        columns = {name: (bars or {}).get(name, ErrorBars(name)).columns for name in labels}
        used = [column for own in columns.values() for column in own]
        rows = UnitRows(table, options, self.record)
        rows.keep_matching()
        self.naming = name_columns(table, options, used, rows.kept, self.record)
        index, written_names = names_of(table, self.naming)
        self.units = dict(zip(table.lines, index.tolist(), strict=True))
        self.unit_called = lambda name: present_name(name, table, used, rows.kept, index)

        check_roles(list(measure_of), chosen["inputs"], chosen["outputs"], [])
        values, widths, has_bars = values_and_widths(
            table, list(labels), used, bars, options.decimal, self.record.warnings
        )
        self.record.warnings += about_unpaired_errors(table, options.errors, [*used, *self.naming])
        rows.keep_units(index, written_names, values, used)
        gaps = np.isnan(values) & rows.rated[:, None]
        frame = pd.DataFrame(values, index, list(labels.values()))
        stated = pd.DataFrame(widths, index, frame.columns)
        write_text_in_gaps(frame, gaps, table, list(columns.values()))
        for label in (chosen[name] for name in ATTRIBUTES if name in chosen):
            frame[label] = list(map(text_of, table.columns[measure_of[label]]))
        chosen = chosen | {"allow_negative": options.allow_negative}
        chosen["exclude"] = index[rows.kept & rows.excluded].tolist()
        if verified := {folded(self.unit_called(name)) for name in chosen["verified"]}:
            chosen["verified"] = [
                name for name in index[rows.kept].tolist() if folded(name) in verified
            ]
        try:
            if is_stated := is_from_file(chosen["widths"]):
                check_error_bars(stated[rows.rated], has_bars)
                chosen["widths"] = stated[rows.kept].fillna(0.0)
                chosen["cap"] = 1.0 if chosen["cap"] is None else chosen["cap"]
            data = Measurements.of(frame[rows.kept], **chosen)
        except FaultyRows as error:
            lines = np.asarray(table.lines)[rows.rated]
            self.faulty_lines = [int(lines[row]) for each in error.faults for row in each.rows[:2]]
            fixes = fixes_for_gaps(table, gaps, list(labels), reads_bars=bars is not None)
            raise DataError(Message(with_row_numbers(error.faults, table, lines), fixes)) from None
        origin = replace(
            origin,
            notes=(*origin.notes, *self.record.notes()),
            apart=(*origin.apart, *index[units_apart(table, rows.kept)]),
            incomplete=origin.incomplete + rows.incomplete,
            stated_errors=is_stated or origin.stated_errors,
        )
        data = data.with_origin(origin)
        if warning := about_units_apart(data):
            self.record.warnings.append(warning)
        return data
