"""Tables from several sheets or files, put side by side and matched by the units' names."""

from ...errors import DataError, Message, listed, quoted
from ..columns.header_text import REMARKING, folded, text_of
from ..columns.numbers import Numbers
from ..columns.roles import is_period, names_column, tell_apart
from ..formats.limits import check_shape
from ..formats.sheet import Cell
from .table import Table


def joined_tables(tables: dict[str, Table], kind: str, marks: dict[str, str]) -> Table:
    """Return the first table, with the columns of the others beside it.

    The tables are keyed by the names of their "sheets" or "files", which is their `kind`. `marks`
    holds the role that such a name gives to all its measures.
    """
    (title, first), *others = tables.items()
    own_columns = list(first.columns)
    for name, second in others:
        ours, theirs = _keys(first, second)
        order = _matching_rows(first, second, ours, theirs, f"The {kind} {listed([title, name])}")
        _mark(first, [column for column in own_columns if column not in ours], marks.get(title))
        _mark(
            second, [column for column in second.columns if column not in theirs], marks.get(name)
        )
        added = [column for column in second.columns if not (ours and column in theirs)]
        check_shape(len(first), len(first.columns) + len(added))
        _add(first, second, added, order, name)
    first.sheet, first.delimiter = None, ""
    return first


def settle_decimals(table: Table) -> None:
    """Read cells such as "1.320" by the marks of their own file, since another's may differ."""
    columns = [Numbers.of(n, cells) for n, cells in table.columns.items() if table.is_numeric(n)]
    marks = {mark for numbers in columns for mark in numbers.decimal_marks}
    for numbers in columns:
        name, warnings = numbers.name, list[str]()
        is_ambiguous = (numbers.point < numbers.comma) | (numbers.point > numbers.comma)
        if numbers.decimal_marks or not is_ambiguous.any():
            continue
        try:
            values = numbers.values(None, marks.copy, table.delimiter, warnings).tolist()
        except DataError as error:
            table.errors_if_used[name] = Message(error)
            continue
        cells = zip(table.columns[name], values, is_ambiguous, strict=True)
        table.columns[name] = [value if is_open else cell for cell, value, is_open in cells]
        if warnings:
            table.warnings_if_used[name] = warnings[0]


def _mark(table: Table, columns: list[str], mark: str | None) -> None:
    if mark:
        table.marks = dict.fromkeys(filter(table.is_numeric, columns), mark) | table.marks


def _keys(first: Table, second: Table) -> tuple[list[str], list[str]]:
    """Return the columns of each table that say who a row is: a name, or a name and a period."""
    ours, theirs = ([name] if (name := names_column(t)) else [] for t in (first, second))
    if ours and theirs and tell_apart(first, ours, range(len(first))):
        return ours, theirs
    twins = {folded(name): name for name in second.columns if not second.is_untitled(name)}

    def is_key(name: str, twin: str) -> bool:
        if not first.is_numeric(name) or is_period(first, name):
            return not REMARKING.search(name)
        return sorted(_texts(first, [name])) == sorted(_texts(second, [twin]))

    shared = {n: twin for n in first.columns if (twin := twins.get(folded(n))) and is_key(n, twin)}
    return (list(shared), list(shared.values())) if shared else (ours, theirs)


def _texts(table: Table, keys: list[str]) -> list[str]:
    rows = zip(*(table.columns[key] for key in keys), strict=True)
    return [" ".join(map(text_of, row)) for row in rows]


def _matching_rows(
    first: Table, second: Table, our_keys: list[str], their_keys: list[str], both: str
) -> list[int]:
    """Return the second table's row for each of the first's. `both` names the two in a message."""
    if not (our_keys and their_keys):
        if len(first) != len(second):
            raise DataError(f"{both} cannot be joined: they share no column of names.")
        first.record.warn(f"{both} share no names, and were joined by row.")
        return list(range(len(second)))
    written = _texts(first, our_keys) + _texts(second, their_keys)
    names = [" ".join(text.casefold().split()) for text in written]
    ours, theirs = names[: len(first)], names[len(first) :]
    if unmatched := set(ours) ^ set(theirs):
        texts = (text for text, name in zip(written, names, strict=True) if name in unmatched)
        raise DataError(
            f"{both} hold the table between them, but only one of them has "
            f"{listed(texts)}. Give both the same units."
        )
    repeats = len(set(ours)) < len(ours)
    if ours != theirs and (repeats or len(ours) != len(theirs)):
        raise DataError(f"{both} cannot be joined, as a name is used twice.")
    if repeats:
        first.record.warn(f"{both} repeat their names in the same order, and were joined by row.")
        return list(range(len(second)))
    row_of = {name: row for row, name in enumerate(theirs)}
    return [row_of[name] for name in ours]


def _add(first: Table, second: Table, columns: list[str], order: list[int], title: str) -> None:
    """Put some columns of the second table, which has this `title`, beside the first."""
    twins = {folded(name): name for name in first.columns}
    for name in columns:
        ordered: list[Cell] = [second.columns[name][row] for row in order]
        twin = twins.get(folded(name))
        if twin and not second.is_untitled(name):
            if list(map(text_of, ordered)) == _texts(first, [twin]):
                continue
            first.warnings_if_used[twin] = (
                f"{quoted(title)} has other values for {quoted(twin)}, which were not used. "
                f"They are in the column {quoted(f'{name} ({title})')}."
            )
        own = f"{name} ({title})" if twin else name
        first.places[own], first.columns[own] = max(first.places.values()) + 1, ordered
        for known, added in (
            (first.marks, second.marks),
            (first.repeated, second.repeated),
            (first.units_of_measure, second.units_of_measure),
            (first.warnings_if_used, second.warnings_if_used),
            (first.errors_if_used, second.errors_if_used),
        ):
            if name in added:
                known[own] = added[name]
        if name in second.fractions:
            first.fractions.add(own)
    hidden, warnings = set(second.hidden), first.record.warnings
    first.hidden = sorted({*first.hidden, *(row for row, at in enumerate(order) if at in hidden)})
    warnings += [warning for warning in second.record.warnings if warning not in warnings]
    last = max([*first.lines[-1:], *first.record.rows])
    first.record.rows |= dict(enumerate(second.record.rows.values(), last + 1))
