"""Which columns are the inputs, the outputs, the names and the periods."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import combinations

from ..table.table import HEAD, Table
from .error_bars import ErrorBars, measure_by_column
from .header_text import (
    NAMING,
    REMARKING,
    UNWANTED,
    mark_by_convention,
    mark_in_letters,
    mark_in_prefix,
    mark_in_words,
    text_of,
    words_of,
)
from .numbers import is_gap
from .periods import whole_text
from .vocabulary import CODES, IDS, KINDS_OF_UNIT, MEASURES, OUTPUTS, PERIODS

MOST_GUESSED = 6
"""More inputs than this would make a first analysis of a wide file slow and meaningless."""

COUNTER = re.compile(r"(column|unnamed) \d+|no|nr|n|s ?no|row|index|obs|")


class Rank(IntEnum):
    """How well a column names the units."""

    UNSUITABLE = 0
    TEXT_AFTER_THE_DATA = 1
    ROW_NUMBERS = 2
    WHOLE_NUMBERS = 3
    CODES_OR_PERIODS = 4
    TEXT = 5


@dataclass(frozen=True)
class Roles:
    inputs: list[str]  # the unwanted outputs too, since less of them is better
    outputs: list[str]
    fixed: list[str]
    stated: frozenset[str] = frozenset()  # the columns whose role a convention gives

    def states(self, inputs: list[str], outputs: list[str]) -> bool:
        """Say whether each of these columns has its role by a convention."""
        is_known = {*inputs} <= {*self.inputs} and {*outputs} <= {*self.outputs}
        return is_known and {*inputs, *outputs} <= self.stated


def measures(table: Table, bars: dict[str, ErrorBars]) -> list[str]:
    """Return the table's columns, with those of one measure's error bars as that one measure."""
    owner = measure_by_column(bars)
    return list(dict.fromkeys(owner.get(column, column) for column in table.columns))


def header_roles(table: Table, bars: dict[str, ErrorBars]) -> Roles:
    """Return the roles from the headers: by "(I)Beds", "Input 1", "x1", or else a mere word."""
    names = [name for name in measures(table, bars) if name in bars or table.is_numeric(name)]
    marks = {}
    for name in measures(table, bars):
        column = bars[name].columns[0] if name in bars else name
        if column in table.marks and (name in bars or not is_period(table, name)):
            marks[name] = table.marks[column]
    stated = frozenset(marks)
    if not marks:
        conventions = mark_by_convention, mark_in_letters, mark_in_words, mark_in_prefix
        found = [
            {name: mark for name in names if (mark := mark_of(name))} for mark_of in conventions
        ]
        complete = [f for f in found if len({mark in ("O", "ON") for mark in f.values()}) == 2]
        marks = complete[0] if complete else found[2] or found[3]
        stated = frozenset(found[0] | found[1])

    def having(*kinds: str) -> list[str]:
        return [name for name, mark in marks.items() if mark in kinds]

    return Roles(having("I", "IN", UNWANTED), having("O", "ON"), having("IN", "ON"), stated)


def guess_roles(table: Table, bars: dict[str, ErrorBars]) -> Roles:
    """Return the roles from the headers, or a guess in which the last columns are the outputs."""
    stated = header_roles(table, bars)
    if stated.inputs and stated.outputs:
        return stated
    naming = unit_names(table, [], range(len(table)))

    def holds_values(name: str) -> bool:
        is_label = name in naming or is_period(table, name) or _counts_rows(table, name)
        return table.is_numeric(name) and not is_label

    numeric = [name for name in measures(table, bars) if name in bars or holds_values(name)]
    likely = [name for name in numeric if name in bars or _is_likely_measure(table, name)]
    candidates = likely if len(likely) >= 2 else numeric
    unassigned = [name for name in candidates if name not in stated.inputs + stated.outputs]
    if stated.outputs:
        return Roles(unassigned[:MOST_GUESSED], stated.outputs, stated.fixed)
    if stated.inputs and unassigned:
        return Roles(stated.inputs, unassigned[-MOST_GUESSED:], stated.fixed)
    first_output = len(unassigned) - 1
    while first_output > 1 and OUTPUTS.search(words_of(unassigned[first_output - 1])):
        first_output -= 1
    inputs = stated.inputs or unassigned[:first_output][:MOST_GUESSED]
    return Roles(inputs, unassigned[first_output:][-MOST_GUESSED:], stated.fixed)


def _is_likely_measure(table: Table, name: str) -> bool:
    is_suspect = name in table.repeated or name in table.warnings_if_used
    return not (is_suspect or CODES.search(name.replace("_", " ")))


def _names_a_measure(table: Table, name: str) -> bool:
    has_role = name in table.marks or mark_in_words(name) or mark_in_prefix(name)
    return bool(has_role or MEASURES.search(words_of(name)))


def _counts_rows(table: Table, name: str) -> bool:
    """Say whether a column is 1, 2, 3, … or 0, 1, 2, …, and is first or headed as row numbers."""
    is_first = name == next(iter(table.columns)) and len(table.columns) > 2
    if not (is_first or COUNTER.fullmatch(words_of(name))) or _names_a_measure(table, name):
        return False
    cells = [text for text in map(text_of, table.columns[name][:HEAD]) if text.isdigit()]
    counts = (list(map(str, range(start, start + len(cells)))) for start in (0, 1))
    return 2 * len(cells) > min(len(table), HEAD) and cells in counts


def is_period(table: Table, name: str) -> bool:
    texts = [whole_text(cell) for cell in table.columns[name][:HEAD] if not is_gap(cell)]
    are_years = bool(texts) and all(re.fullmatch(r"(19[5-9]|20[0-4])\d", text) for text in texts)
    if PERIODS.search(words_of(name)):
        is_counted = not table.is_numeric(name) or all(re.fullmatch(r"[\d-]+", t) for t in texts)
        is_rate = re.search(r"\b(per|a|each)\b|/", name)  # "Visits per year" is a measure.
        is_phrase = " " in name and table.is_numeric(name)
        return are_years or (is_counted and not is_rate and not is_phrase)
    return are_years and 2 * len(set(texts)) <= len(texts)


def period_column(table: Table, used: Sequence[str]) -> str | None:
    periods = (name for name in table.columns if name not in used and is_period(table, name))
    return next(periods, None)


def tell_apart(table: Table, columns: Sequence[str], rows: Sequence[int]) -> bool:
    cells = [table.columns[name] for name in columns]
    return len({tuple(column[row] for column in cells) for row in rows}) == len(rows)


def unit_names(table: Table, used: Sequence[str], rows: Sequence[int]) -> list[str]:
    """Return the columns that name some `rows`: the best one, or else several between them."""
    if table.index is not None:
        return []
    ranks, period = _ranks(table, used), period_column(table, used)
    single = _best(table, ranks, rows)
    is_good = single is not None and ranks[single] != Rank.ROW_NUMBERS
    if single and is_good and (not period or tell_apart(table, [single], rows)):
        return [single]
    labels = [name for name in ranks if ranks[name] != Rank.ROW_NUMBERS and name != period]
    choices = [[name, period] for name in labels] if period else []
    if not is_good:  # Otherwise a name that is used twice is likely a mistake, and is reported.
        leading = [name for name in labels if ranks[name] > Rank.ROW_NUMBERS][:4]
        ending = [period] if period else []
        groups = (group for size in (2, 3, 4) for group in combinations(leading, size))
        choices += [[*group, *ending] for group in groups]
    unique = (choice for choice in choices if tell_apart(table, choice, rows))
    return next(unique, [single] if single else [])


def lasting_names(
    table: Table, used: Sequence[str], rows: Sequence[int], naming: list[str]
) -> list[str]:
    """Return columns that say better than `naming` which unit a row is about, or else `naming`."""
    if table.index is not None:
        return naming
    ranks, period = _ranks(table, used), period_column(table, used)
    ending = [period] if period else []
    ids = [name for name in table.columns if name not in [*used, period] and _is_id(table, name)]
    ids = [name for name in ids if name not in naming]
    choices: list[list[str]] = []
    if period and len(naming) == 1 and _numbers_records(table, naming[0]):
        labels = sorted(dict.fromkeys([*ranks, *ids]), key=lambda name: -ranks.get(name, 0))
        choices = [[name] for name in labels if _recurs(table, name, period)]
    if all(ranks[name] == Rank.ROW_NUMBERS for name in naming):
        choices += [[name] for name in ids if name not in ranks]
    elif ids and not tell_apart(table, naming, rows):
        codes = [name for name in ids if IDS.fullmatch(words_of(name))]
        choices += [[*naming, name] for name in codes]
    with_period = (each for choice in choices for each in (choice, [*choice, *ending]))
    return next((choice for choice in with_period if tell_apart(table, choice, rows)), naming)


def _is_id(table: Table, name: str) -> bool:
    """Say whether a column is headed as the units' codes, and holds no fractions."""
    kind = KINDS_OF_UNIT.fullmatch(name)
    if not (IDS.fullmatch(words_of(name)) or (kind and not kind[2])):
        return False
    cells = (whole_text(cell) for cell in table.columns[name][:HEAD] if not is_gap(cell))
    return not table.is_numeric(name) or all(map(str.isdigit, cells))


def _numbers_records(table: Table, name: str) -> bool:
    """Say whether a column has a code of its own for each row, such as 17 or "REC_17"."""
    has_digits = all(re.search(r"\d", text_of(cell)) for cell in table.columns[name][:HEAD])
    return has_digits and tell_apart(table, [name], range(len(table)))


def _recurs(table: Table, name: str, period: str) -> bool:
    """Say whether a column has the same units in most periods, once in each."""
    units, periods = (len(set(table.columns[each])) for each in (name, period))
    is_panel = min(units, periods) > 1 and 3 * units <= 2 * len(table)
    is_dense = units * periods <= 1.5 * len(table)
    return is_panel and is_dense and tell_apart(table, [name, period], range(len(table)))


def names_column(table: Table) -> str | None:
    """Return the one column that names the units best, if any does."""
    return _best(table, _ranks(table, []), range(len(table)))


def _best(table: Table, ranks: dict[str, Rank], rows: Sequence[int]) -> str | None:
    """Return the best column whose cells mostly differ. One of a low rank may repeat none."""
    for name, rank in sorted(ranks.items(), key=lambda item: -item[1]):
        column = table.columns[name]
        cells = [text for row in rows if (text := text_of(column[row]))]
        distinct = len(set(cells))
        if rank == Rank.TEXT_AFTER_THE_DATA:
            worded = sum(bool(re.search(r"[^\W\d]", cell)) for cell in cells)
            suits = distinct == len(rows) < 1.5 * worded
        elif rank == Rank.WHOLE_NUMBERS or (rank != Rank.TEXT and is_period(table, name)):
            suits = distinct == len(cells)
        else:
            suits = 3 * distinct >= 2 * len(cells) or len(cells) == 2
        if suits and 2 * len(cells) > len(rows):
            return name
    return None


def _ranks(table: Table, used: Sequence[str]) -> dict[str, Rank]:
    columns = list(table.columns)
    first_used = min(map(columns.index, used), default=len(columns))
    return {
        name: rank
        for place, name in enumerate(columns)
        if name not in used and not REMARKING.search(name)
        if (rank := _rank(table, name, place, place < first_used, bool(used)))
    }


def _rank(table: Table, name: str, place: int, leading: bool, knows_data: bool) -> Rank:
    """Rank a column as names. Until the data are known, numbers need a sign of being names."""
    cells = [text for text in map(text_of, table.columns[name][:HEAD]) if text]
    has_naming_header = bool(NAMING.search(name.replace("_", " ")))
    # In the first column, "10-19" is a name. Further on, it is a value with its error.
    are_bands = not place and all(re.fullmatch(r"\d+[-–]\d+", cell) for cell in cells[:2])
    if are_bands or not table.is_numeric(name):
        return Rank.TEXT if leading or has_naming_header else Rank.TEXT_AFTER_THE_DATA
    is_whole = all(cell.isdigit() for cell in cells if not re.search(r"[^\W\deE]", cell))
    if not leading or not (is_whole or PERIODS.search(words_of(name))):
        return Rank.UNSUITABLE
    counts_rows = _counts_rows(table, name)
    if counts_rows and COUNTER.fullmatch(words_of(name)):
        return Rank.ROW_NUMBERS
    kind = KINDS_OF_UNIT.fullmatch(name)
    is_padded = not place and any(len(cell) > 1 and cell[0] == "0" for cell in cells)
    if has_naming_header or (kind and not kind[2]) or is_padded or is_period(table, name):
        return Rank.CODES_OR_PERIODS
    is_label = counts_rows or (knows_data and is_whole and not _names_a_measure(table, name))
    return Rank.WHOLE_NUMBERS if is_label else Rank.UNSUITABLE
