"""Which columns are the inputs, the outputs and the names."""

import re
from typing import Any

from ..errors import DataError, listed, quoted, unknown
from .headers import NAMING, REMARKING, folded, text_of
from .layout import Table

NOT_A_MEASURE = re.compile(
    r"\b(id|code|no|nr|year|jahr|jaar|année|año|anno|date|datum|zip|postcode|plz)\b|^#$",
    re.IGNORECASE,
)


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
    columns = list(table.columns)
    first_used = min(map(columns.index, used), default=len(columns))
    ranks = {
        name: _as_names(table, name, place, place < first_used)
        for place, name in enumerate(columns)
        if name not in used and not REMARKING.search(name)
    }
    return max(filter(ranks.get, ranks), key=ranks.__getitem__, default=None)


def _as_names(table: Table, name: str, place: int, leading: bool) -> int:
    """Rank a column as the units' names: text before the numbers is best, and 0 will not do."""
    says_so, numeric = bool(NAMING.search(name.replace("_", " "))), table.is_numeric(name)
    if numeric and place and not says_so:
        return 0
    cells = [text for text in map(text_of, table.columns[name]) if text]
    distinct = len(set(cells))
    if 2 * len(cells) <= len(table) or (3 * distinct < 2 * len(cells) and len(cells) != 2):
        return 0
    if not numeric:
        worded = sum(bool(re.search(r"[^\W\d]", cell)) for cell in cells)
        return 3 if leading or says_so else int(distinct == len(table) < 1.5 * worded)
    padded = any(len(cell) > 1 and cell[0] == "0" for cell in cells)
    counts = len(table.columns) > 2 and cells == [str(n + 1) for n in range(len(cells))]
    return 2 * (leading and all(map(str.isdigit, cells)) and (says_so or padded or counts))


def guess_roles(table: Table) -> tuple[list[str], list[str]]:
    """Return first inputs and outputs: the marked ones, or the last column as the output."""
    inputs, outputs = marked(table, "I", "IN"), marked(table, "O", "ON")
    if inputs and outputs:
        return inputs, outputs
    names = names_column(table, [])
    numeric = [name for name in table.columns if name != names and table.is_numeric(name)]
    measures = [
        name
        for name in numeric
        if not NOT_A_MEASURE.search(name.replace("_", " ")) and len(set(table.columns[name])) > 1
    ]
    measures = measures if len(measures) >= 2 else numeric
    if len(measures) < 2:
        raise DataError(
            "The table needs two columns of numbers, an input and an output. "
            f"Its columns are {listed(table.columns)}."
        )
    # A wide file would make a first analysis slow and meaningless.
    return measures[:-1][:6], measures[-1:]
