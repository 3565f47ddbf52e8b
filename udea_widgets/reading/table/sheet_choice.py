"""Which of a workbook's sheets holds the table, or which two hold it between them."""

from collections.abc import Callable, Iterable
from difflib import SequenceMatcher
from itertools import combinations

from ...errors import DataError, Message, SuggestedFix, listed, on_lines, quoted
from ..columns.error_bars import find_error_bars
from ..columns.header_text import folded, is_role, mark_in_words, text_of
from ..columns.roles import names_column
from ..formats.limits import TooLargeError
from ..formats.sheet import Cell, Sheet
from ..formats.workbook import Workbook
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
    """Choose a table, or join two, and warn of any others that would do."""
    visible = [tables[name] for name in book.visible if name in tables]
    if not visible:
        cause = f"The only tables are on hidden sheets: {listed(tables)}. To choose one, "
        raise DataError(Message(cause, SuggestedFix(sheet=...), "."))

    found = {table: names & set(map(folded, table.columns)) for table in tables.values()}
    most = max(len(found[table]) for table in visible)
    for first, second in combinations(visible, 2):
        if most < len(names) and found[first] | found[second] == names:
            return _joined(first, second)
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


def _matching_rows(first: Table, second: Table, keys: list[str | None]) -> list[int]:
    """Return the second table's row for each of the first's. `keys` are their columns of names."""
    sheets = listed([first.sheet, second.sheet])
    if not (keys[0] and keys[1]):
        if len(first) != len(second):
            raise DataError(f"The sheets {sheets} cannot be joined: they share no column of names.")
        first.record.warn(f"The sheets {sheets} share no names, and were joined by row.")
        return list(range(len(second)))
    written = [*map(text_of, first.columns[keys[0]]), *map(text_of, second.columns[keys[1]])]
    names = [" ".join(text.casefold().split()) for text in written]
    ours, theirs = names[: len(first)], names[len(first) :]
    if unmatched := set(ours) ^ set(theirs):
        texts = (text for text, name in zip(written, names, strict=True) if name in unmatched)
        raise DataError(
            f"The sheets {sheets} hold the table between them, but only one of them has "
            f"{listed(texts)}. Give both the same units."
        )
    if ours == theirs:
        return list(range(len(second)))
    if len(set(ours)) < len(ours) or len(ours) != len(theirs):
        raise DataError(f"The sheets {sheets} cannot be joined, as a name is used twice.")
    row_of = {name: row for row, name in enumerate(theirs)}
    return [row_of[name] for name in ours]


def _joined(first: Table, second: Table) -> Table:
    """Return the first table with the second's columns beside it, matched by the units' names."""
    keys = [names_column(first), names_column(second)]
    order = _matching_rows(first, second, keys)
    for table, key in zip((first, second), keys, strict=True):
        if is_role(str(table.sheet)):
            measures = (name for name in table.columns if name != key and table.is_numeric(name))
            table.marks = dict.fromkeys(measures, mark_in_words(str(table.sheet))) | table.marks
    for name, cells in second.columns.items():
        ordered: list[Cell] = [cells[row] for row in order]
        if (name == keys[1] and keys[0]) or ordered == list(first.columns.get(name, ())):
            continue
        own = f"{name} ({second.sheet})" if name in first.columns else name
        first.places[own], first.columns[own] = max(first.places.values()) + 1, ordered
        for known, added in (
            (first.marks, second.marks),
            (first.warnings_if_used, second.warnings_if_used),
            (first.errors_if_used, second.errors_if_used),
        ):
            if name in added:
                known[own] = added[name]
    hidden = set(second.hidden)
    first.hidden = sorted({*first.hidden, *(row for row, at in enumerate(order) if at in hidden)})
    first.record.warnings += second.record.warnings
    for place, left_out in enumerate(second.record.rows.values(), 1):
        first.record.rows[max([*first.lines[-1:], *first.record.rows]) + place] = left_out
    first.sheet = None
    return first
