"""Where a table ends: at an empty row or column, if what follows has another shape."""

import re
from collections import Counter
from itertools import pairwise

import numpy as np

from ...data.measurements import Measurements
from ...engine.arrays import Flags, Ints
from ...errors import Message, SuggestedFix, listed
from ..columns.header_text import folded, text_of
from ..columns.numbers import is_error, is_gap, is_measure
from ..formats.sheet import Row, cells_at, is_filled
from .table import HEAD, Table

NOTE = re.compile(r"[*#†(¹²`]|(sources?|notes?|quelle|fuente|nb)\b|.*:", re.I)


def measured_places(rows: list[Row], lines: list[int]) -> set[int]:
    """Return the places of the columns that hold numbers in most of these lines."""
    numeric = Counter(j for i in lines[:HEAD] for j, cell in enumerate(rows[i]) if is_measure(cell))
    return {j for j, count in numeric.items() if 2 * count > max(numeric.values())}


def end_below(rows: list[Row], body: list[int]) -> int:
    """Return how many lines of `body` come before other numbers. Mere notes are not looked for."""
    starts = [
        place
        for place, (before, line) in enumerate(pairwise(body), 1)
        if line - before > 1 and not all(any(map(is_filled, r)) for r in rows[before + 1 : line])
    ]
    measured: set[int] = set()
    end, has_heading = 0, False
    for start, stop in pairwise([0, *starts, len(body)] if starts else []):
        lines = body[start:stop][:HEAD]
        if not measured:
            measured, end = measured_places(rows, lines), stop
            if measured and len(lines) == 1:  # There may be an empty row after every unit.
                break
            continue
        block = [cells_at(rows[line], measured) for line in lines]
        numbered = [cells for cells in block if any(map(is_measure, cells))]
        first = block.index(numbered[0]) if numbered else len(block)
        has_heading |= any(2 * sum(map(_is_word, cells)) > len(measured) for cells in block[:first])
        if numbered:
            is_note = NOTE.match(text_of(next(filter(is_filled, rows[lines[first]]))))
            if has_heading or (not is_note and _has_other_shape(numbered)):
                return end
            if len(lines) > 1:  # A single row is kept or left out with the block below it.
                end = stop
    return len(body)


def units_apart(table: Table, is_unit: Flags) -> Ints:
    """Return the units that empty rows set apart, singly or in pairs, above or below the rest.

    They have the table's shape, but so has a row of weights or targets below it.
    """
    rows, lines = np.flatnonzero(is_unit), np.array(table.lines, int)
    filled = np.union1d(lines, [*table.record.rows, *table.record.headers])
    empty_above = (lines - np.searchsorted(filled, lines))[rows]
    in_blocks = rows[np.bincount(empty_above)[empty_above] > 2]
    if 2 * len(in_blocks) <= len(rows):
        return rows[:0]
    return rows[(rows < in_blocks[0]) | (rows > in_blocks[-1])]


def about_units_apart(data: Measurements) -> str:
    """Return a warning, or "". It is never stored, since leaving the units out ends it."""
    if not (names := data.apart):
        return ""
    be, was_read = ("are", "were read as units") if names[1:] else ("is", "was read as a unit")
    cause = f"{listed(names)} {be} set apart from the table by empty cells, but {was_read}. "
    fix = "If that is right, close the gap in the file. If not, ", SuggestedFix(exclude=...)
    return Message(cause, *fix, " to leave a unit out.")


def _is_word(cell: float | str) -> bool:
    return not (is_measure(cell) or is_gap(cell) or is_error(cell))


def _has_other_shape(block: list[Row]) -> bool:
    """Say whether rows are mostly empty, or all have words, where the table has numbers."""
    is_sparse = all(2 * sum(map(is_filled, cells)) < len(cells) for cells in block)
    has_words = any(all(map(_is_word, column)) for column in zip(*block, strict=True))
    return is_sparse or (has_words and len(block) > 1)


def end_beside(header: Row, units: list[Row], wanted: list[object]) -> int | None:
    """Return the place of an empty column with another table beyond it, and nothing `wanted`."""
    titles = [folded(text_of(cell)) for cell in header]
    for place in range(1, max(map(len, [header, *units]))):
        if any(is_filled(row[place]) for row in [header, *units] if place < len(row)):
            continue
        left, right = set(titles[:place]) - {""}, list(filter(None, titles[place:]))
        own = [any(map(is_measure, row[:place])) for row in units]
        other = [any(map(is_measure, row[place:])) for row in units]
        if len(left) < 2 or not (any(own) and any(other) and left.issuperset(map(folded, wanted))):
            continue
        repeats = right and (right[0] in left or 2 * sum(t in left for t in right) > len(right))
        if repeats or 2 * sum(a and b for a, b in zip(own, other, strict=True)) <= len(units):
            return place
    return None
