"""Which of a workbook's sheets holds the table, or which of them hold it between them."""

from collections.abc import Callable, Iterable
from difflib import SequenceMatcher
from itertools import combinations

from ...errors import DataError, Message, SuggestedFix, listed, on_lines, quoted
from ..columns.error_bars import find_error_bars
from ..columns.header_text import folded, is_role, mark_in_words
from ..formats.limits import TooLargeError
from ..formats.sheet import Cell, Sheet
from ..formats.workbook import Workbook
from .joining import joined_tables
from .table import HEAD, Table


def best_table(book: Workbook, wanted: list[object], table_on: Callable[[Sheet], Table]) -> Table:
    """Return the first visible table with the `wanted` columns, or else the closest to having them.

    If the closest sheet has no table, raise its error.
    """
    names = set(map(folded, wanted))
    tables, errors, too_large = {}, {}, []
    similarity: dict[str, float] = {}
    for name in book.names:
        head: list[Cell] = []
        try:
            sheet = book.sheet(name)
            head = [cell for row in sheet.rows[:HEAD] for cell in row]
            tables[name] = table_on(sheet)
        except DataError as error:
            errors[name] = Message(f"Sheet {quoted(name)}: ", error)
            similarity[name] = _similarity(names, head)
            if isinstance(error, TooLargeError):
                too_large.append(errors[name])
        else:
            similarity[name] = _similarity(names, tables[name].columns)
    closest = max(book.visible, key=lambda name: (similarity[name], name in tables), default="")
    if similarity.get(closest, 0) < len(names) and too_large:
        raise DataError(on_lines(too_large))
    _refuse_sheet_per_measure(book, tables.values(), names)
    if closest in errors and similarity[closest] > 0 and not _can_supply(tables.values(), names):
        raise DataError(errors[closest])
    if not tables:
        raise DataError(on_lines(errors.values()) or "The workbook has no sheet.")
    table = _choose_table(book, tables, names, similarity)
    table.record.warnings += [Message("A sheet was not read. ", error) for error in too_large]
    return table


def _similarity(names: set[str], cells: Iterable[Cell]) -> float:
    """Count the names that are among the cells, and a misspelt one as a fraction."""
    texts = dict.fromkeys(cell[:100] for cell in cells if names and isinstance(cell, str))
    known = list(map(folded, list(texts)[:2000]))

    def best_ratio(name: str) -> float:
        best = max((SequenceMatcher(None, name, text).ratio() for text in known), default=0)
        return best if best >= 0.6 else 0

    return sum(1 if name in known else best_ratio(name) for name in names)


def _can_supply(tables: Iterable[Table], names: set[str]) -> bool:
    """Say whether the tables have the names between them, as columns or as error bars."""
    return names <= {folded(name) for t in tables for name in (*t.columns, *find_error_bars(t))}


def _choose_table(
    book: Workbook, tables: dict[str, Table], names: set[str], similarity: dict[str, float]
) -> Table:
    """Choose a table, or join several, and warn of any others that would do."""
    visible = [tables[name] for name in book.visible if name in tables]
    if not visible:
        cause = f"The only tables are on hidden sheets: {listed(tables)}. To choose one, "
        raise DataError(Message(cause, SuggestedFix(sheet=...), "."))

    found = {table: names & set(map(folded, table.columns)) for table in tables.values()}
    most = max(len(found[table]) for table in visible)
    for first, second in combinations(visible, 2):
        if most < len(names) and found[first] | found[second] == names:
            return _joined(first, second)
    holders = [table for table in visible if found[table]]
    if most < len(names) and sorted(n for t in holders for n in found[t]) == sorted(names):
        return _joined(*holders)
    sides = {mark_in_words(str(t.sheet)): t for t in visible if is_role(str(t.sheet))}
    if not names and {"I", "O"} <= sides.keys():
        return _joined(sides["I"], sides["O"])

    candidates = [table for table in tables.values() if len(found[table]) >= most]
    size = {table: len(table) * sum(map(table.is_numeric, table.columns)) for table in candidates}
    chosen = max((t for t in visible if t in candidates), key=lambda t: similarity[str(t.sheet)])
    if not names:
        largest = max(size[table] for table in visible)
        large = next(table for table in visible if 3 * size[table] >= largest)
        chosen = next(table for table in visible if table.columns.keys() == large.columns.keys())
        candidates = [t for t in candidates if t is chosen or size[t] >= 2 * max(len(t), 2)]
    others = [table.sheet for table in candidates if table is not chosen]
    if others:
        cause = (
            f"The sheet {quoted(chosen.sheet)} was read, but there is such a table on "
            f"{listed(others)} too. To read {quoted(others[0])} instead, "
        )
        chosen.record.warn(cause, SuggestedFix(sheet=others[0]), ".")
    return chosen


def _joined(*tables: Table) -> Table:
    named = {str(table.sheet): table for table in tables}
    marks = {name: mark_in_words(name) for name in named if is_role(name)}
    return joined_tables(named, "sheets", marks)


def _refuse_sheet_per_measure(book: Workbook, tables: Iterable[Table], names: set[str]) -> None:
    missing = {name for name in names if not _can_supply(tables, {name})}
    sheets = [name for name in book.names if folded(name) in missing]
    if len(sheets) > 1:
        raise DataError(
            f"{listed(sheets)} are not columns, but sheets. A workbook with a sheet for each "
            "measure cannot be read as it is. Copy the figures to one sheet, with a row for each "
            "unit and a column for each measure. If there are several periods, give each unit a "
            "row for each, and add a column for the period."
        )
