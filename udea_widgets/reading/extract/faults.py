"""Errors in the values, worded with the cells and the row numbers that the user sees."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...data.checks import Fault, FaultyRows
from ...engine.arrays import Flags, Ints
from ...errors import DataError, Message, SuggestedFix, joined, quoted
from ..columns.header_text import text_of
from ..columns.numbers import is_gap, split_error_bar
from ..table.table import Table

ZERO_WIDTH_SPACE = "\u200b"
"""After a cell's text, it keeps the checks from reading "1.5" where the decimal mark is a comma."""


def write_text_in_gaps(
    frame: pd.DataFrame, gaps: Flags, table: Table, columns: list[list[str]]
) -> None:
    """Put back the text of each value that is no number, for an error to quote."""
    for place in np.flatnonzero(gaps.any(axis=0)):
        cells = frame.iloc[:, place].to_numpy(object)
        for row in np.flatnonzero(gaps[:, place]).tolist():
            written = " / ".join(text_of(table.columns[name][row]) for name in columns[place])
            cells[row] = None if is_gap(written) else written + ZERO_WIDTH_SPACE
        frame.isetitem(place, cells)


def check_error_bars(widths: pd.DataFrame, has_bars: bool) -> None:
    if not has_bars:
        cause = (
            "No input or output has an error bar, such as 12.5 ± 0.5, [12, 13], a column "
            '"Cost error", or "Cost low" and "Cost high". To pair the columns yourself, '
        )
        raise DataError(Message(cause, SuggestedFix(errors=...), "."))
    for row, place in np.argwhere(widths.to_numpy() < 0)[:1]:
        cause = (
            f"The error bar of {quoted(widths.index[row])} for {quoted(widths.columns[place])} is "
            "upside down: its error is below 0, or its low end above its high end."
        )
        raise FaultyRows.of([Fault(cause, [row], "Correct it{}.")])


def with_row_numbers(faults: Sequence[Fault], table: Table, lines: Ints) -> FaultyRows:
    """Word the faults again. `lines` has the line in the sheet of each unit that is rated."""

    def prefix(rows: Sequence[int]) -> str:
        # A table that was transposed, or joined from two sheets, has no row numbers of its own.
        if table.transposed or not (table.sheet or table.delimiter):
            return ""
        numbers = joined(lines[list(rows)] + table.first_line, most=5)
        return f"{'Rows' if len(rows) > 1 else 'Row'} {numbers}: "

    faults = [
        fault._replace(cause=fault.cause.replace(ZERO_WIDTH_SPACE, "")) if fault.rows else fault
        for fault in faults
    ]
    return FaultyRows.of(faults, " in the file" if table.is_from_file else "", prefix)


def fixes_for_gaps(table: Table, gaps: Flags, names: list[str], reads_bars: bool) -> Message:
    fix = Message("\nTo leave out the units with gaps, ", SuggestedFix(drop_incomplete=True), ".")
    cells = (table.columns[names[place]][row] for row, place in np.argwhere(gaps)[:100])
    if not reads_bars and any(map(split_error_bar, cells)):
        read = "\nTo read the error bars in such cells, "
        return Message(read, SuggestedFix(widths="file"), ".", fix)
    return fix if gaps.any() else Message()
