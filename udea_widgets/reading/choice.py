"""Which of a workbook's sheets holds the table, or which two hold it between them."""

from collections.abc import Callable

from ..errors import Cure, DataError, Message, listed, on_lines, quoted
from .headers import folded, is_role, mark_in_words, text_of
from .roles import names_column
from .sheet import Cell
from .table import Table
from .workbook import Workbook


def best_table(book: Workbook, wanted: list[object], table_on: Callable[[str], Table]) -> Table:
    """Return the first visible table with the `wanted` columns, and warn of any others."""
    tables, errors = {}, []
    for name in book.names:
        try:
            tables[name] = table_on(name)
        except DataError as error:
            errors.append(Message(f"Sheet {quoted(name)}: ", error))
    visible = [tables[name] for name in book.visible if name in tables]
    if not visible and tables:
        cause = f"The only tables are on hidden sheets: {listed(tables)}. To choose one, "
        raise DataError(Message(cause, Cure(sheet=...), "."))
    if not visible:
        raise DataError(on_lines(errors) or "The workbook has no sheet.")

    names = set(map(folded, wanted))
    found = {table: names & set(map(folded, table.columns)) for table in tables.values()}
    most = max(len(found[table]) for table in visible)
    if names and most < len(names):
        for first in visible:
            for second in visible[visible.index(first) + 1 :]:
                if found[first] | found[second] == names:
                    return _joined(first, second)
    sides = {mark_in_words(str(t.sheet)): t for t in visible if is_role(str(t.sheet))}
    if not names and {"I", "O"} <= sides.keys():
        return _joined(sides["I"], sides["O"])

    candidates = [table for table in tables.values() if len(found[table]) >= most]
    size = {table: len(table) * sum(map(table.is_numeric, table.columns)) for table in candidates}
    chosen = next(table for table in visible if table in candidates)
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
        chosen.record.warnings.append(Message(cause, Cure(sheet=others[0]), "."))
    return chosen


def _joined(first: Table, second: Table) -> Table:
    """Return the first table with the second's columns beside it, matched by the units' names."""
    sheets = listed([first.sheet, second.sheet])
    keys = [names_column(table, []) for table in (first, second)]
    order = list(range(len(second)))
    if keys[0] and keys[1]:
        ours, theirs = (
            [" ".join(text_of(cell).casefold().split()) for cell in table.columns[str(key)]]
            for table, key in zip((first, second), keys, strict=True)
        )
        unmatched = [
            cell
            for table, key, own, other in (
                (first, keys[0], ours, set(theirs)),
                (second, keys[1], theirs, set(ours)),
            )
            for cell, name in zip(table.columns[key], own, strict=True)
            if name not in other
        ]
        if unmatched:
            raise DataError(
                f"The sheets {sheets} hold the table between them, but only one of them has "
                f"{listed(map(text_of, unmatched))}. Give both the same units."
            )
        if ours != theirs:
            if len(set(ours)) < len(ours) or len(ours) != len(theirs):
                raise DataError(f"The sheets {sheets} cannot be joined, as a name is used twice.")
            row_of = {name: row for row, name in enumerate(theirs)}
            order = [row_of[name] for name in ours]
    elif len(first) == len(second):
        first.record.warnings.append(f"The sheets {sheets} share no names, and were joined by row.")
    else:
        raise DataError(f"The sheets {sheets} cannot be joined: they share no column of names.")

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
