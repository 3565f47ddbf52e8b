"""Which way a table runs: units down, units across, or one row for each value."""

from collections import Counter

from ...errors import DataError, Message, PythonOnly, SuggestedFix, listed, quoted
from ..columns.header_text import folded, text_of
from ..formats.limits import MOST_COLUMNS
from ..formats.sheet import Cell, Sheet
from .header import find_table
from .table import HEAD


def runs_across(sheet: Sheet, wanted: list[object]) -> bool:
    """Say whether the `wanted` names stand below each other, and in no one row.

    If they do so again and again, the table is in long form, and is refused.
    """
    names, columns = set(map(folded, wanted)), dict[int, set[str]]()
    for row in sheet.rows[:HEAD] if len(names) > 1 else []:
        texts = list(map(_folded, row))
        if names <= set(texts):
            return False
        for place, text in enumerate(texts):
            if text in names:
                columns.setdefault(place, set()).add(text)
    for place in columns:
        counts = Counter[str]()
        for cell, count in Counter(row[place] for row in sheet.rows if place < len(row)).items():
            counts[_folded(cell)] += count
        repeated = [name for name in wanted if counts[folded(name)] > 1]
        if len(repeated) > 1:
            _refuse_long_form(sheet, place, repeated)
    return any(names <= texts for place, texts in columns.items() if place < 5)


def transposed(sheet: Sheet) -> Sheet:
    if len(sheet.rows) > MOST_COLUMNS:
        cause = (
            f"The table has {len(sheet.rows):,} rows, and one whose units run across may have "
            f"{MOST_COLUMNS:,}. If each row is a unit, "
        )
        raise DataError(Message(cause, SuggestedFix(transpose=False), "."))
    return sheet.transposed()


def _folded(cell: Cell) -> str:
    return folded(text_of(cell)[:1000])


def _refuse_long_form(sheet: Sheet, place: int, repeated: list[object]) -> None:
    table = find_table(sheet, [])
    column = next((name for name, at in table.places.items() if at == place), None)
    if column is None or set(map(folded, repeated)) & set(map(folded, table.columns)):
        return  # The names are headers, as of several tables below each other.
    cause = (
        f"{listed(repeated)} are not columns, but values of the column {quoted(column)}. Pivot "
        f"the table, so that each unit has one row and each value of {quoted(column)} a column"
    )
    in_pandas = (
        f": frame.pivot(index=..., columns={quoted(column)}, values=...) in pandas, where index "
        "lists the columns that name a unit, and values is the column of numbers."
    )
    raise DataError(Message(cause, PythonOnly(in_pandas, ", as a spreadsheet's pivot table does.")))
