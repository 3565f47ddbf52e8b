"""Which columns are the inputs, the outputs, the names and the periods."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from .bars import Bars
from .headers import NAMING, REMARKING, UNWANTED, mark_in_letters, mark_in_words, text_of, words_of
from .numbers import is_gap
from .table import HEAD, Table
from .vocabulary import CODES, KINDS_OF_UNIT, OUTPUTS, PERIODS

MOST_GUESSED = 6
"""More inputs than this would make a first analysis of a wide file slow and meaningless."""


@dataclass(frozen=True)
class Roles:
    inputs: list[str]  # the unwanted outputs too, since less of them is better
    outputs: list[str]
    fixed: list[str]
    is_guess: bool = False


def measures(table: Table, bars: dict[str, Bars]) -> list[str]:
    """Return the table's columns, with those of one measure's error bars as that one measure."""
    owner = {column: name for name, each in bars.items() for column in each.columns}
    return list(dict.fromkeys(owner.get(column, column) for column in table.columns))


def stated_roles(table: Table, bars: dict[str, Bars]) -> Roles:
    """Return the roles from the headers: by "(I)Beds", else by "Input 1", else by "x1"."""
    names = [name for name in measures(table, bars) if name in bars or table.is_numeric(name)]
    marks = {}
    for name in measures(table, bars):
        column = bars[name].columns[0] if name in bars else name
        if column in table.marks and (name in bars or not is_period(table, name)):
            marks[name] = table.marks[column]
    is_guess = False
    if not marks:
        marks = {name: mark_in_words(name) for name in names}
    if not any(marks.values()):
        marks, is_guess = {name: mark_in_letters(name) for name in names}, True

    def having(*kinds: str) -> list[str]:
        return [name for name, mark in marks.items() if mark in kinds]

    return Roles(having("I", "IN", UNWANTED), having("O", "ON"), having("IN", "ON"), is_guess)


def guess_roles(table: Table, bars: dict[str, Bars]) -> Roles:
    """Return the stated roles, or a guess in which the last columns are the outputs."""
    stated = stated_roles(table, bars)
    if stated.inputs and stated.outputs:
        return stated
    naming = unit_names(table, [], range(len(table)))
    numeric = [
        name
        for name in measures(table, bars)
        if name in bars
        or (name not in naming and table.is_numeric(name) and not is_period(table, name))
    ]
    likely = [name for name in numeric if name in bars or _is_likely_measure(table, name)]
    unassigned = [
        n
        for n in (likely if len(likely) >= 2 else numeric)
        if n not in stated.inputs + stated.outputs
    ]
    if stated.outputs:
        return Roles(unassigned[:MOST_GUESSED], stated.outputs, stated.fixed, True)
    if stated.inputs and unassigned:
        return Roles(stated.inputs, unassigned[-MOST_GUESSED:], stated.fixed, True)
    first_output = len(unassigned) - 1
    while first_output > 1 and OUTPUTS.search(words_of(unassigned[first_output - 1])):
        first_output -= 1
    inputs = stated.inputs or unassigned[:first_output][:MOST_GUESSED]
    return Roles(inputs, unassigned[first_output:][-MOST_GUESSED:], stated.fixed, True)


def _is_likely_measure(table: Table, name: str) -> bool:
    is_suspect = name in table.repeated or name in table.warnings_if_used
    return (
        not (is_suspect or CODES.search(name.replace("_", " ")))
        and len(set(table.columns[name])) > 1
    )


def is_period(table: Table, name: str) -> bool:
    texts = [text_of(cell) for cell in table.columns[name][:HEAD] if not is_gap(cell)]
    are_years = bool(texts) and all(re.fullmatch(r"(19[5-9]|20[0-4])\d", text) for text in texts)
    if PERIODS.search(words_of(name)):
        is_counted = not table.is_numeric(name) or all(re.fullmatch(r"[\d-]+", t) for t in texts)
        is_rate = re.search(r"\b(per|a|each)\b|/", name)  # "Visits per year" is a measure.
        return are_years or (
            is_counted and not is_rate and (" " not in name or not table.is_numeric(name))
        )
    return are_years and 2 * len(set(texts)) <= len(texts)


def period_column(table: Table, used: Sequence[str]) -> str | None:
    return next(
        (name for name in table.columns if name not in used and is_period(table, name)), None
    )


def unit_names(table: Table, used: Sequence[str], rows: Sequence[int]) -> list[str]:
    """Return the columns that name some `rows`: none, one, or one and the period."""
    if table.index is not None:
        return []
    single, period = names_column(table, used, rows), period_column(table, used)

    def count(*columns: str) -> int:
        return len({tuple(table.columns[name][row] for name in columns) for row in rows})

    if period and count(period) > 1 and (not single or count(single) < len(rows)):
        for name in table.columns:
            has_naming_header = NAMING.search(words_of(name)) or KINDS_OF_UNIT.search(name)
            is_label = name not in [*used, period] and (
                has_naming_header or not table.is_numeric(name)
            )
            if is_label and count(name, period) == len(rows):
                return [name, period]
    return [single] if single else []


def names_column(
    table: Table, used: Sequence[str], rows: Sequence[int] | None = None
) -> str | None:
    """Return the one column that names the units best, if any does."""
    columns = list(table.columns)
    first_used = min(map(columns.index, used), default=len(columns))
    ranks = {
        name: _rank_as_names(table, name, place, place < first_used, rows)
        for place, name in enumerate(columns)
        if name not in used and not REMARKING.search(name)
    }
    return max(filter(ranks.get, ranks), key=ranks.__getitem__, default=None)


def _rank_as_names(
    table: Table, name: str, place: int, leading: bool, rows: Sequence[int] | None
) -> int:
    """Rank a column as the units' names: text before the numbers is best, and 0 is unsuitable."""
    column = table.columns[name]
    has_naming_header = bool(NAMING.search(name.replace("_", " ")))
    # In the first column, "10-19" is a name. Further on, it is a value with its error.
    are_bands = not place and all(re.fullmatch(r"\d+[-–]\d+", text_of(cell)) for cell in column[:2])
    numeric = table.is_numeric(name) and not are_bands
    if numeric and place and not has_naming_header:
        return 0
    if rows is not None and len(rows) < len(column):
        column = [column[row] for row in rows]
    cells = [text for text in map(text_of, column) if text]
    distinct = len(set(cells))
    if 2 * len(cells) <= len(column) or (3 * distinct < 2 * len(cells) and len(cells) != 2):
        return 0
    if not numeric and (leading or has_naming_header):
        return 3
    if not numeric:
        worded = sum(bool(re.search(r"[^\W\d]", cell)) for cell in cells)
        return 1 if distinct == len(column) < 1.5 * worded else 0
    padded = any(len(cell) > 1 and cell[0] == "0" for cell in cells)
    counts = len(table.columns) > 2 and cells == [str(n + 1) for n in range(len(cells))]
    return (
        2
        if leading and all(map(str.isdigit, cells)) and (has_naming_header or padded or counts)
        else 0
    )
