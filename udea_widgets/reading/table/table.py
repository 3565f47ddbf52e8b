"""`Table`: named columns of cells, still as they were written."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

import pandas as pd

from ...errors import DataError, listed, quoted, unknown
from ..columns.header_text import folded
from ..columns.numbers import Numbers, is_gap, is_measure
from ..formats.sheet import Cell, Row
from .record import Record

HEAD = 200
"""This many rows decide what kind of table, and what kind of column, it is."""


@dataclass(eq=False)
class Table:
    columns: dict[str, Sequence[Cell]]
    places: dict[str, int]  # each column's place in the sheet
    lines: Sequence[int]  # each row's place in the sheet
    record: Record = field(default_factory=Record)
    sheet: str | None = None
    first_line: int = 1
    delimiter: str = ""
    marks: dict[str, str] = field(default_factory=dict)  # the roles that the file states
    repeated: dict[str, str] = field(default_factory=dict)  # the header of columns that share one
    aliases: dict[str, str] = field(default_factory=dict)  # "count(2)" for "Lecturers Count"
    units_of_measure: dict[str, str] = field(default_factory=dict)  # from a row below the header
    fractions: set[str] = field(default_factory=set)  # the columns of a workbook's percent cells
    hidden: list[int] = field(default_factory=list)  # rows of the table
    warnings_if_used: dict[str, str] = field(default_factory=dict)
    errors_if_used: dict[str, str] = field(default_factory=dict)
    is_from_file: bool = True
    transposed: bool = False
    has_uneven_header: bool = False
    has_neighbour: bool = False  # whether another table beside it was left out
    index: pd.Index | None = None  # the units' names, if they are known already
    _numbers: dict[str, Numbers] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.lines)

    def numbers(self, name: str) -> Numbers:
        if name not in self._numbers:
            self._numbers[name] = Numbers.of(name, self.columns[name])
        return self._numbers[name]

    def is_numeric(self, name: str) -> bool:
        cells = [cell for cell in self.columns[name][:HEAD] if not is_gap(cell)]
        return 2 * sum(map(is_measure, cells)) > len(cells)

    def is_untitled(self, name: str) -> bool:
        """Say whether a column has no header, and is called by its number."""
        return name == f"Column {self.places[name] + 1}"

    def row(self, number: int) -> Row:
        """Return a row with each cell at its place in the sheet."""
        cells: Row = [""] * (max(self.places.values()) + 1)
        for name, place in self.places.items():
            cells[place] = self.columns[name][number]
        return cells

    def column_named(self, name: object, others: Sequence[str] = ()) -> str:
        """Return the column, or one of some `others`, that is meant, in any case or spacing."""
        known = list(dict.fromkeys([*self.columns, *others]))
        if name in known:
            return str(name)
        wanted = folded(name)
        alike = [column for column in known if folded(self.repeated.get(column, column)) == wanted]
        alike = alike or [column for column in self.repeated if folded(column) == wanted]
        if not alike and wanted in self.aliases:
            return self.aliases[wanted]
        if not alike:
            raise unknown("row" if self.transposed else "column", name, known)
        if len(alike) > 1:
            raise DataError(
                f"Several columns are called {quoted(name)}. Choose {listed(alike, 'or')}, or "
                "rename all but one."
            )
        return alike[0]


def table_of_frame(frame: pd.DataFrame) -> tuple[Table, dict[str, Hashable]]:
    """Return a DataFrame as a table, and the label that it has for each column."""
    table, labels = Table({}, {}, range(len(frame)), is_from_file=False), {}
    headers = list(map(str, frame.columns))
    for place, (label, column) in enumerate(frame.items()):
        name = headers[place]
        if headers.count(name) > 1:
            label = name = f"{name} ({place + 1})"
            table.repeated[name] = headers[place]
        if column.dtype.kind in "fiu":
            table.columns[name] = column.to_numpy(float, na_value=float("nan")).tolist()
        else:
            table.columns[name] = column.astype(object).fillna("").map(str).tolist()
        table.places[name], labels[name] = place, label
    return table, labels
