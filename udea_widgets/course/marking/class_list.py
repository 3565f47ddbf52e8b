"""The names in a class list."""

import os
import re

from ...errors import DataError, listed, quoted, warn
from ...reading.columns.header_text import text_of
from ...reading.columns.numbers import is_error
from ...reading.options import ReadOptions
from ...reading.source import Source
from ...reading.table.record import shown

HEADER = re.compile(r"((first|last|full|given|family|student)[ _]?)?(sur)?names?|students?", re.I)


def read_class_list(path: str | os.PathLike[str]) -> list[str]:
    """Return the columns that are headed as names or, with no such header, each whole line."""
    source = Source(path)
    sheet = source.sheet(ReadOptions(), aligned=False)
    rows = {line: list(map(text_of, row)) for line, row in enumerate(sheet.rows)}
    rows = {line: row for line, row in rows.items() if any(row)}
    names = {line: ", ".join(filter(None, row)) for line, row in rows.items()}
    warnings = list(sheet.warnings)
    for top in list(rows)[:10]:
        places = [place for place, cell in enumerate(rows[top]) if HEADER.fullmatch(cell)]
        if places:
            warnings += [
                f"Left out above the header: {shown(sheet.rows[i])}." for i in rows if i < top
            ]
            names = {
                line: " ".join(row[place] for place in places if place < len(row)).strip()
                for line, row in rows.items()
                if line > top
            }
            break

    for line, name in names.items():
        uncalculated = any(line in lines for lines in sheet.uncalculated.values())
        if any(map(is_error, name.replace(",", "").split())) or (
            uncalculated and "0" in name.split()
        ):
            raise DataError(
                f"Row {line + sheet.first_line} of the class list has a formula with no result "
                f"({quoted(name)}) in place of a name. Type the name in."
            )
        if not name:
            warnings.append(f"A row with no name was left out: {shown(sheet.rows[line])}.")
    if hidden := [name for line, name in names.items() if line in sheet.hidden_rows]:
        warnings.append(f"The class list has hidden rows, which were read too: {listed(hidden)}.")
    if others := [
        name
        for name in source.sheets
        if name != sheet.name and source.sheet(ReadOptions(sheet=name)).rows
    ]:
        warnings.append(f"The sheet {quoted(sheet.name)} was read, and not {listed(others)}.")
    for warning in warnings:
        warn(warning)
    return list(filter(None, names.values()))
