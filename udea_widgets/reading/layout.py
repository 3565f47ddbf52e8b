"""Rows of cells to a table: where the header is, and which rows are only titles or notes."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

import numpy as np

from ..errors import DataError, quoted
from .headers import folded, name_and_mark, text_of
from .limits import check_shape
from .numbers import Numbers, is_gap, is_number

Row = list[Any]

HEAD = 200
RULE = re.compile(r"[-=_:+|\s]*")
NOTE = re.compile(r"[*#†(¹²`]|(sources?|notes?|quelle|fuente|nb)\b|.*(:|\.$)|(\S+\s+){4}", re.I)


@dataclass
class Table:
    """Columns of cells as they were written, each under a name of its own."""

    columns: dict[str, Sequence[Any]]
    marks: dict[str, str] = field(default_factory=dict)
    delimiter: str = ""
    notes: list[str] = field(default_factory=list)  # what was passed over, for whoever asks
    doubts: list[str] = field(default_factory=list)  # what the user must be told
    repeated: set[str] = field(default_factory=set)  # headers that several columns have
    index: Any = None  # the units' names, if they are known already
    _numbers: dict[str, Numbers] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    def numbers(self, name: str) -> Numbers:
        if name not in self._numbers:
            self._numbers[name] = Numbers.of(name, self.columns[name])
        return self._numbers[name]

    def is_numeric(self, name: str) -> bool:
        cells = [cell for cell in self.columns[name][:HEAD] if not is_gap(cell)]
        return 2 * sum(map(is_number, cells)) > len(cells)


def _filled(cell: Any) -> bool:
    return not isinstance(cell, str) or bool(cell.strip())


def _count(row: Row) -> int:
    return sum(map(is_number, row))


def find_table(rows: list[Row], wanted: list[Any], delimiter: str = "") -> Table:
    """Return the table in a sheet. Its header is the row with the `wanted` names, if any has."""
    numbers = [i for i, row in enumerate(rows) if any(map(_filled, row)) and not _is_rule(row)]
    head = [rows[i] for i in numbers[:HEAD]]
    if not any(map(_count, head)):
        raise DataError(
            "No table of numbers was found. It needs a header, and below it a row for each unit."
        )
    top = _header_row(head, wanted)
    header = _header_cells(head, top, numbers)
    body = [i for i in numbers[top + 1 :] if rows[i] != header]
    numeric = Counter(j for i in body[:HEAD] for j, cell in enumerate(rows[i]) if is_number(cell))
    measured = {j for j, count in numeric.items() if 2 * count > max(numeric.values())}

    notes = [f"Left out above the table: {_shown(row)}." for row in head[: max(top, 0)][:5]]
    doubts = [] if top >= 0 else ["The table has no header, so its columns are numbered."]
    while len(body) > 1 and _is_subheader(rows[body[0]], measured):
        doubts.append(
            "The row below the header has no numbers, and was left out: "
            f"{_shown(rows[body.pop(0)])}."
        )
    end = _end(rows, body, measured)
    notes += [f"Left out below the table: {_shown(rows[i])}." for i in body[end:][:5]]
    body = body[:end]
    if not body:
        raise DataError("The table has a header, but no units below it.")
    if delimiter and top >= 0:
        header = _fitted(header, rows, body, delimiter)

    check_shape(len(body), max(len(rows[i]) for i in body))
    table = Table({}, delimiter=delimiter, notes=notes, doubts=doubts)
    columns = zip_longest(*(rows[i] for i in body), fillvalue="")
    for place, (title, cells) in enumerate(zip_longest(header, columns, fillvalue=""), 1):
        name, mark = name_and_mark(title)
        if name or any(map(_filled, cells)):
            name = name or f"Column {place}"
            if name in table.columns:
                table.repeated.add(name)
                name = f"{name} ({place})"
            table.columns[name], table.marks[name] = cells or ("",) * len(body), mark
    return table


def _is_rule(row: Row) -> bool:
    return all(isinstance(cell, str) and RULE.fullmatch(cell) for cell in row) and any(
        len(cell) > 2 for cell in row
    )


def _shown(row: Row) -> str:
    return quoted(" ".join(text_of(cell) for cell in row if _filled(cell)))


def _header_row(head: list[Row], wanted: list[Any]) -> int:
    """Return the header's place among the first rows, or −1 if the table has none."""
    names = set(map(folded, wanted))
    for place, row in enumerate(head if names else []):
        if names <= {folded(text_of(cell)) for cell in row}:
            return place
    counts = list(map(_count, head))
    usual = np.quantile([count for count in counts if count], 0.75, method="higher")
    first = next(i for i, count in enumerate(counts) if count >= min(usual, max(2, usual / 2)))
    measured = [j for j, cell in enumerate(head[first]) if is_number(cell)]

    def cover(place: int) -> tuple[int, int, int]:
        row = head[place]
        words = [j for j, cell in enumerate(row) if _filled(cell)]
        units = sum(
            str(cell).strip().startswith(("(", "[")) and str(cell).strip().endswith((")", "]"))
            for cell in row
        )
        return len(set(words) & set(measured)) - units, len(set(map(str, row))), place

    best = max(range(first), key=cover, default=-1)
    if best >= 0 and 2 * cover(best)[0] > len(measured):
        return best
    # A header may have numbers in it, such as years.
    row, below = head[first], head[min(first + 1, len(head) - 1)]
    years = all(re.fullmatch(r"(19|20)\d\d", text_of(row[j])) for j in measured)
    words = any(
        is_number(under) and not is_number(cell) and not is_gap(cell)
        for cell, under in zip(row, below, strict=False)
    )
    if years or words:
        return first
    return best if best >= 0 and cover(best)[0] else first - 1 if first else -1


def _header_cells(head: list[Row], top: int, numbers: list[int]) -> Row:
    """Return the header. A cell merged over two rows keeps its text in the upper one."""
    if top < 0:
        return []
    header = head[top]
    if top and numbers[top] - numbers[top - 1] == 1 and sum(map(_filled, head[top - 1])) > 1:
        above = head[top - 1] + [""] * len(header)
        return [cell if _filled(cell) else above[j] for j, cell in enumerate(header)]
    return header


def _is_subheader(row: Row, measured: set[int]) -> bool:
    """Say whether a row gives the columns' units, such as "FTE" and "EUR"."""
    words = [row[j] for j in measured if j < len(row) and not is_gap(row[j])]
    nameless = not any(_filled(cell) for j, cell in enumerate(row) if j not in measured)
    return (nameless or 2 * len(words) > len(measured)) and not any(map(is_number, words))


def _end(rows: list[Row], body: list[int], measured: set[int]) -> int:
    """Return how many rows of the body come before the notes. A unit with gaps is no note."""

    def values(place: int) -> int:
        row = rows[body[place]]
        labelled = text_of(next(filter(_filled, row))).endswith(":")
        count = sum(is_number(row[j]) for j in measured if j < len(row))
        return 0 if labelled and count < len(measured) else count

    end = len(body)
    while end > 1 and not values(end - 1):
        end -= 1
    for place in range(end, len(body)):
        words = [text_of(cell) for cell in rows[body[place]] if _filled(cell)]
        marked_missing = any(map(is_gap, words))
        if not marked_missing and (body[place] - body[place - 1] > 1 or NOTE.match(words[0])):
            return place
    return len(body)


def _fitted(header: Row, rows: list[Row], body: list[int], delimiter: str) -> Row:
    """Return the header, if no row of a text file runs past it and so has shifted cells."""
    width = len(header)
    longer = [i for i in body if len(rows[i]) > width and any(map(_filled, rows[i][width:]))]
    if not longer:
        return header
    # R writes no header above the rows' names.
    if len(longer) == len(body) and {len(rows[i]) for i in body} == {width + 1}:
        first = [rows[i][0] for i in body]
        counting = first == [str(n + 1) for n in range(len(body))]
        if counting or _count(rows[body[0]][1:]) == width:
            return ["", *header]
    raise DataError(
        f"Row {longer[0] + 1} ({_shown(rows[longer[0]])}) has more cells than the header. Put "
        f"quotation marks round a cell with {quoted(delimiter)} in it, or add the missing header."
    )
