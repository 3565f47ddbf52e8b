"""Text to rows of cells: the delimiter, or the columns of aligned text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice

import numpy as np

from ...data.checks import MOST_UNITS
from ...errors import DataError
from ..columns.numbers import is_measure, is_number
from .limits import MOST_BYTES, check_shape

Rows = list[list[str]]

DELIMITERS = "\t;|,"
SAMPLE = 200


@contextmanager
def _cells_of_any_length() -> Iterator[None]:
    before = csv.field_size_limit(MOST_BYTES)
    try:
        yield
    finally:
        csv.field_size_limit(before)


@_cells_of_any_length()
def split(text: str, delimiter: str | None, aligned: bool = True) -> tuple[Rows, str]:
    """Return the rows, and the delimiter that was used. Spaces are one only if `aligned`."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if declared := re.match(r'"?sep=(.)"?[;,\t]*\n', text, re.IGNORECASE):
        delimiter, text = delimiter or declared[1], text[declared.end() - 1 :]
    # The dialect is told from the start of the text: from more of it, where its lines are long.
    head = text[: 500_000 if text.count("\n", 0, 500_000) >= 20 else 10_000_000]
    delimiter = delimiter or _detect(head, aligned)
    if delimiter == " ":
        lines = text.split("\n")
        _check_size(len(lines), _split_at_spaces(lines[:SAMPLE]))
        return _split_at_spaces(lines), delimiter
    _check_size(len(re.findall(r"\n[^\n]*\w", text)), _sample(head, delimiter))
    reader = _reader(io.StringIO(text), delimiter)
    try:
        rows = list(reader)
    except csv.Error:
        raise DataError(
            "A cell of the file never ends. Look for a quotation mark that is not closed."
        ) from None
    _check_quotes(rows, delimiter)
    return rows, delimiter


def _reader(lines: Iterable[str], delimiter: str) -> Iterable[list[str]]:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _sample(head: str, delimiter: str) -> Rows:
    try:
        return list(islice(filter(any, _reader(io.StringIO(head), delimiter)), SAMPLE))
    except csv.Error:
        return []


def _check_size(lines: int, sample: Rows) -> None:
    if lines > 1.01 * MOST_UNITS:
        raise DataError(f"The file has {lines:,} lines, and the limit is {MOST_UNITS:,} units.")
    check_shape(lines, max(map(len, sample), default=0))


def _check_quotes(rows: Rows, delimiter: str) -> None:
    """Refuse a stray quotation mark, which would make one cell of the lines after it."""
    width = Counter(map(len, filter(any, rows))).most_common(1)
    for number, row in enumerate(rows, 1):
        if "\n" not in "".join(row):
            continue
        for cell in row:
            inside_quotes = [line.split(delimiter) for line in cell.split("\n")[:-1]]
            if any(len(c) >= width[0][0] - 1 and sum(map(is_number, c)) > 1 for c in inside_quotes):
                raise DataError(f"Row {number} has a quotation mark that is not closed. Remove it.")


def _split_score(rows: Rows) -> float:
    """Count the numbers in rows of the usual length: half, if no header stands above them."""
    counts = [sum(map(is_measure, row)) for row in rows]
    lengths = Counter(len(row) for row, count in zip(rows, counts, strict=True) if count)
    if not lengths or (usual := lengths.most_common(1)[0][0]) < 2:
        return 0.0
    numbers = sum(count for row, count in zip(rows, counts, strict=True) if len(row) == usual)
    above = rows[: counts.index(max(counts))]
    headed = any(len(row) >= max(2, usual - 1) for row in above)
    return numbers if headed else numbers / 2.01


def _detect(head: str, aligned: bool) -> str:
    samples = {delimiter: _sample(head, delimiter) for delimiter in DELIMITERS}
    scores = {delimiter: _split_score(rows) for delimiter, rows in samples.items()}
    best = max(scores, key=scores.__getitem__)
    lines = [line[:20_000] for line in head.split("\n")[:SAMPLE] if line.strip()]
    spaced = _split_at_spaces(lines) if aligned else []
    has_other_separator = any(
        re.search(r"[;|±]|,(\D|$)|,.*,", cell) for row in spaced[-3:] for cell in row[1:]
    )
    if _split_score(spaced) > scores[best] and not (
        scores[best] and (has_other_separator or best == "\t")
    ):
        return " "
    return best if scores[best] else max(DELIMITERS, key=head.count)


def _split_at_spaces(lines: list[str]) -> Rows:
    """Split at runs of spaces if that gives even rows, and else where the columns line up."""
    lines = [line.expandtabs().rstrip() for line in lines]
    body = [i for i, line in enumerate(lines) if sum(map(is_number, line.split()[-40:])) >= 2]
    above = [i for i in range(body[0] if body else 0) if re.search(r"\w", lines[i])]
    table = above[-1:] + body
    wide = [re.split(r" {2,}", line.strip()) for line in lines]
    if not table or (len({len(wide[i]) for i in table}) == 1 and len(wide[table[0]]) > 1):
        return wide
    try:
        narrow = [next(iter(_reader([line.strip()], " "))) for line in lines]
    except csv.Error:
        return wide
    lengths = {len(narrow[i]) for i in body}
    header = len(narrow[table[0]])
    if lengths == {header} or (lengths == {header + 1} and '"' in lines[table[0]]):
        return narrow
    spans = _spans([lines[i] for i in table[:: max(1, len(table) // 5000)]])
    if len(spans) < 2:
        return narrow
    inside = range(table[0], table[-1] + 1)
    return [
        [line[start:end].strip() for start, end in spans] if i in inside else wide[i]
        for i, line in enumerate(lines)
    ]


def _spans(lines: list[str]) -> list[tuple[int, int | None]]:
    """Return the columns between the places that are blank in every line. The first is a header."""
    is_occupied = np.zeros(max(map(len, lines)), bool)
    for line in lines:
        is_occupied[: len(line)] |= np.array(list(line)) != " "
    starts: list[int] = []
    end_before = 0
    for run in re.finditer(b"\x01+", is_occupied.tobytes()):
        start, end = run.span()
        # "Ward 1" under "Ward", or "12" under "Staff cost", is one column with a space in it.
        whole = lines[0][start:end].strip() and any(line[start:end].strip() for line in lines[1:])
        if not starts or whole or start - end_before > 1:
            starts.append(end_before)
        end_before = end
    return list(zip(starts, [*starts[1:], None], strict=True))
