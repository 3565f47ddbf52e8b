"""How a workbook holds an analysis: labels in cells, and any plain value as JSON."""

import datetime
import hashlib
import json
import math
import re
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Mapping, Sequence
from decimal import Decimal
from itertools import count, takewhile
from typing import Any
from uuid import UUID

import numpy as np
import pandas as pd

from ..data.measurements import Measurements, index_of
from ..errors import DataError, quoted
from ..reading.columns.header_text import text_of
from ..reading.formats.sheet import Cell, Row, is_filled
from ..reading.options import ReadOptions
from ..reading.source import Source

STORED = "Stored"
"""The hidden sheet whose first column, below its header, is one JSON text."""

LONGEST_TEXT = 32_767
"""The characters that an Excel cell holds."""

FROM_TEXT: dict[str, tuple[type, Callable[[str], object]]] = {
    "timestamp": (pd.Timestamp, pd.Timestamp),
    "datetime": (datetime.datetime, datetime.datetime.fromisoformat),
    "date": (datetime.date, datetime.date.fromisoformat),
    "time": (datetime.time, datetime.time.fromisoformat),
    "timedelta": (datetime.timedelta, pd.Timedelta),
    "decimal": (Decimal, Decimal),
    "uuid": (UUID, UUID),
}
"""The types that are stored as their `str`, and how each is read. A subclass precedes its base."""


def _tagged(value: Any) -> object:
    """Return a value in JSON's types. Any other is an object with the keys "$" and "value"."""
    if isinstance(value, np.number | np.bool_):
        value = value.item()
    if isinstance(value, str | int | float | None):
        return value
    if isinstance(value, list):
        return [_tagged(each) for each in value]
    if isinstance(value, Mapping):
        if all(isinstance(key, str) and key != "$" for key in value):
            return {key: _tagged(each) for key, each in value.items()}
        return {"$": "dict", "value": [_tagged(list(pair)) for pair in value.items()]}
    if isinstance(value, tuple):
        return {"$": "tuple", "value": _tagged(list(value))}
    if isinstance(value, pd.Period):
        return {"$": "period", "value": [value.ordinal, value.freqstr]}
    for tag, (kind, _) in FROM_TEXT.items():
        if isinstance(value, kind):
            return {"$": tag, "value": str(value)}
    return str(value)


def _untagged(stored: dict[str, Any]) -> object:
    if "$" not in stored:
        return stored
    tag, value = stored["$"], stored["value"]
    if tag == "period":
        return pd.Period(ordinal=value[0], freq=value[1])
    if tag in FROM_TEXT:
        return FROM_TEXT[tag][1](value)
    return {"dict": dict, "tuple": tuple}[tag](value)


def to_cells(record: dict[str, Any]) -> list[str]:
    """Return JSON in pieces that fit a cell, and that hold no markup or escape of Excel's."""
    text = json.dumps(_tagged(record)).replace("_x", r"\u005fx").replace("<", r"\u003c")
    return [text[start : start + LONGEST_TEXT] for start in range(0, len(text), LONGEST_TEXT)]


def from_cells(cells: Sequence[Cell]) -> Any:
    return json.loads("".join(map(str, cells)), object_hook=_untagged)


def cell_of(value: Any) -> Cell:
    """Return a value as a cell holds it. A whole number past Excel's 15 digits is text."""
    if isinstance(value, float) and math.isfinite(value):
        return value
    is_whole = isinstance(value, int | np.integer) and not isinstance(value, bool)
    if is_whole and abs(value) < 1e15:
        return float(value)
    text = str(value)[:LONGEST_TEXT]
    # XlsxWriter would write a text between these tags as markup.
    return f" {text}"[:LONGEST_TEXT] if text.startswith("<r>") and text.endswith("</r>") else text


def label_of(cell: Cell) -> Hashable:
    return int(cell) if isinstance(cell, float) and cell.is_integer() else cell


def is_read_back(cell: Cell, written: Cell) -> bool:
    """Say whether a cell is as it was written, but for what spreadsheet programs do to it."""
    if isinstance(cell, str) and isinstance(written, str):
        # Excel's escapes, such as _x000D_, are not always undone exactly.
        escape = re.search(r"_x[0-9A-Fa-f]{4}|[\x00-\x08\x0b-\x1f]", written)
        return cell.startswith(written[: escape.start()]) if escape else cell == written
    return text_of(cell) == text_of(written)


def _labels(cells: list[Cell], labels: Sequence[Hashable], written: list[Cell]) -> pd.Index:
    """Return the stored labels that some cells stand for, in any order. Others stand as read."""
    by_cell: dict[Cell, deque[Hashable]] = defaultdict(deque)
    for cell, label in zip(written, labels, strict=True):
        by_cell[cell].append(label)
    found, present = [], set(cells)
    for place, cell in enumerate(cells):
        if not by_cell[cell] and place < len(written) and written[place] not in present:
            cell = written[place] if is_read_back(cell, written[place]) else cell
        found.append(by_cell[cell].popleft() if by_cell[cell] else label_of(cell))
    return index_of(found)


def rows_of(source: Source, name: str) -> list[Row]:
    """Return the rows of a table that may run on over the sheets "Data", "Data 2" and so on."""
    parts = takewhile(source.sheets.__contains__, (f"{name} {n}" for n in count(2)))
    rows: list[Row] = []
    for part in [name, *parts] if name in source.sheets else []:
        sheet = source.sheet(ReadOptions(sheet=part))
        for column, places in sheet.uncalculated.items():
            for place in places:
                sheet.put(place, column, "a formula that was never calculated")
        rows += [row for row in sheet.rows if any(map(is_filled, row))][bool(rows) :]
    if not rows:
        raise DataError(f"The sheet {quoted(name)} is missing or empty.")
    return rows


def table_of(
    source: Source, name: str, units: Sequence[Hashable] = (), columns: Sequence[Hashable] = ()
) -> pd.DataFrame:
    """Return a table of units by columns, under the labels that were stored for them, if any."""
    header, *rows = rows_of(source, name)
    index = _labels([row[0] for row in rows], units, list(map(cell_of, units)))
    names = _labels(list(map(str, header[1:])), columns, [cell_of(str(c)) for c in columns])
    return pd.DataFrame([row[1:] for row in rows], index.rename(text_of(header[0])), names)


def checksum(data: Measurements) -> str:
    """Return a checksum of the values and widths, to about 10 digits: some programs keep 15."""
    widths = data.cell_widths if isinstance(data.widths, pd.DataFrame) else np.empty(0)
    bits = (np.append(data.values, widths) + 0.0).view(np.int64)
    described = "".join(f"{cell}\n" for cells in data.attributes.values() for cell in cells)
    rounded = ((bits + 2**19) >> 20).astype("<i8").tobytes()
    return hashlib.sha256(rounded + described.encode(errors="replace")).hexdigest()
