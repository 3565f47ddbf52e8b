"""Which columns are the inputs, the outputs and the names."""

import re
from typing import Any

from ..errors import DataError, listed, quoted, unknown
from .headers import NAMING, REMARKING, folded, text_of
from .layout import Table

NOT_A_MEASURE = re.compile(r"\b(id|code|no|nr|year|date|zip|postcode)\b|^#$", re.IGNORECASE)


def column_named(table: Table, name: Any) -> str:
    """Return the table's column that the user means, whatever her letter case or spacing."""
    alike = [column for column in table.columns if folded(column) == folded(name)]
    matches = [name] if name in table.columns else alike
    if not matches:
        raise unknown("column", name, table.columns)
    if len(matches) > 1 or matches[0] in table.repeated:
        raise DataError(f"Several columns are called {quoted(name)}. Rename all but one.")
    return str(matches[0])


def marked(table: Table, *marks: str) -> list[str]:
    return [name for name, mark in table.marks.items() if mark in marks]


def names_column(table: Table, used: list[str]) -> str | None:
    """Return the column that names the units, or None if they should be numbered."""
    if table.index is not None:
        return None
    numbered = None
    columns = list(table.columns)
    first_used = min(map(columns.index, used), default=len(columns))
    for place, name in enumerate(columns):
        if name in used or REMARKING.search(name):
            continue
        cells = [text for text in map(text_of, table.columns[name]) if text]
        distinct, says_so = len(set(cells)), bool(NAMING.search(name.replace("_", " ")))
        if 2 * len(cells) <= len(table):
            continue
        if not table.is_numeric(name):
            varied = 3 * distinct >= 2 * len(cells) or len(cells) == 2
            if varied and (place < first_used or says_so or distinct == len(table)):
                return name
        elif place == 0 and 3 * distinct >= 2 * len(cells) and all(map(str.isdigit, cells)):
            padded = any(len(cell) > 1 and cell[0] == "0" for cell in cells)
            counts = cells == [str(int(cells[0]) + n) for n in range(len(cells))] if len(cells[0]) < 19 else False
            if says_so or padded or (used and distinct == len(table)) or (counts and len(columns) > 2):
                numbered = name
    return numbered


def guess_roles(table: Table) -> tuple[list[str], list[str]]:
    """Return inputs and outputs to start from: the marked ones, or the last column as the output."""
    inputs, outputs = marked(table, "I", "IN"), marked(table, "O", "ON")
    if inputs and outputs:
        return inputs, outputs
    names = names_column(table, [])
    numeric = [name for name in table.columns if name != names and table.is_numeric(name)]
    measures = [name for name in numeric if not NOT_A_MEASURE.search(name.replace("_", " "))]
    measures = measures if len(measures) >= 2 else numeric
    if len(measures) < 2:
        raise DataError(
            "The table needs two columns of numbers, an input and an output. "
            f"Its columns are {listed(table.columns)}."
        )
    # A wide file would make a first analysis slow and meaningless.
    return measures[:-1][:6], measures[-1:]
