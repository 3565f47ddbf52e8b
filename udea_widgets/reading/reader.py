"""`read`: from a file to a `Dataset`."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..data.checks import as_list, check_roles, check_size
from ..data.dataset import Dataset, as_dataset, measurements_of
from ..data.measurements import Origin
from ..data.widths import DEFAULT_WIDTH, Widths
from ..errors import DataError, listed, one_of, warn
from .headers import folded, text_of
from .layout import Table
from .numbers import is_gap
from .roles import column_named, marked, names_column
from .source import Source
from .totals import SURE_LABEL, find_totals


def read(
    path_or_file: Any,
    inputs: Any = None,
    outputs: Any = None,
    fixed: Any = None,
    widths: Widths = DEFAULT_WIDTH,
    cap: float | None = None,
    *,
    names: Any = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    drop_incomplete: bool = False,
    keep_totals: bool = False,
) -> Dataset:
    """Read a CSV, TSV, text, xlsx, xls or ods file, as its author saved it.

    Whatever is left out or guessed comes with a `DataWarning`.

    Parameters
    ----------
    path_or_file
        A path, an open file, or bytes.
    inputs, outputs, fixed, widths, cap
        As for `Dataset`. Letter case and spacing need not match the file's. Headers such as
        ``(I)Beds`` and ``Visits {O}`` give their own roles.
    names
        The column that names the units, or False to number them.
    sheet
        A sheet's name, or its place counted from 0.
    decimal, delimiter, encoding
        For a file that does not show which it uses. A delimiter of ``" "`` means aligned text.
    drop_incomplete
        Leave out the units that lack a number in a used column.
    keep_totals
        Keep rows that are the total or the mean of the others.

    Examples
    --------
    >>> file = "Ward;Nurses;Visits\\nEast;12,5;1.320\\nWest;20;980".encode()
    >>> read(file, inputs="nurses", outputs="visits").frame.loc["East"].tolist()
    [12.5, 1320.0]
    """
    source = Source(path_or_file)
    wanted = as_list(inputs) + as_list(outputs)
    table, _ = source.table(wanted, sheet, encoding, delimiter)
    choices = {"names": names, "decimal": decimal}
    choices |= {"drop_incomplete": drop_incomplete, "keep_totals": keep_totals}
    data, doubts = to_dataset(table, inputs, outputs, fixed, widths, cap, **choices)
    choices |= {"sheet": sheet, "delimiter": delimiter, "encoding": encoding}
    data = as_dataset(
        measurements_of(data).with_origin(file_origin(source, choices, doubts + table.notes))
    )
    for doubt in doubts:
        warn(doubt)
    return data


def file_origin(source: Source, choices: dict[str, Any], notes: list[str]) -> Origin:
    given = {k: v for k, v in choices.items() if v is not None and (v is not False or k == "names")}
    return Origin(Path(source.path).name, file=source.path, read_options=given, notes=tuple(notes))


class Incomplete(DataError):
    """Some units lack a number, and leaving them out would help."""


def to_dataset(
    table: Table,
    inputs: Any,
    outputs: Any,
    fixed: Any,
    widths: Widths,
    cap: float | None,
    names: Any = None,
    decimal: str | None = None,
    drop_incomplete: bool = False,
    keep_totals: bool = False,
) -> tuple[Dataset, list[str]]:
    """Return the dataset, and what the user must be told about how it was read."""
    inputs = marked(table, "I", "IN") if inputs is None else as_list(inputs)
    outputs = marked(table, "O", "ON") if outputs is None else as_list(outputs)
    if not inputs or not outputs:
        raise DataError(
            f"Name the inputs= and the outputs=. The columns are {listed(table.columns)}."
        )
    # Columns take the user's own spelling, under which she will look for them.
    spelling: dict[str, Any] = {}
    for name in inputs + outputs:
        spelling.setdefault(column_named(table, name), name)

    def spelt(name: Any) -> Any:
        alike = [typed for column, typed in spelling.items() if folded(column) == folded(name)]
        return alike[0] if alike and name not in spelling.values() else name

    fixed = [c for c in marked(table, "IN", "ON") if c in spelling] if fixed is None else fixed
    inputs, outputs, fixed = ([*map(spelt, as_list(role))] for role in (inputs, outputs, fixed))
    if isinstance(widths, Mapping):
        widths = {spelt(name): width for name, width in widths.items()}
    check_roles([spelling.get(name, name) for name in table.columns], inputs, outputs, fixed)
    check_size(len(table))

    values, doubts = _values(table, list(spelling), decimal)
    index, labels, unnamed = _index(table, list(spelling), names)
    keep = np.ones(len(table), bool)
    if not keep_totals:
        totals, messages = find_totals(_with_side_labels(table, list(spelling), labels), values)
        keep[totals] = False
        doubts += messages
    if (unnamed & keep).any():
        doubts.append(f"Some units have no name, and are called {listed(index[unnamed & keep])}.")
    incomplete = keep & np.isnan(values).any(axis=1)
    if drop_incomplete and incomplete.any():
        keep &= ~incomplete
        if not keep.any():
            raise DataError("Every unit lacks a number in some used column. Use other columns.")
        doubts.append(f"Left out for lack of a number: {listed(index[incomplete])}.")

    frame = pd.DataFrame(values, index, list(spelling.values()))
    for place in np.flatnonzero(np.isnan(values[keep]).any(axis=0)):
        # The error should quote what stands in place of a number. The invisible character keeps
        # Dataset from reading "1.5" after all, where the decimal mark is a comma.
        cells = zip(values[:, place], table.columns[list(spelling)[place]], strict=True)
        shown = [v if v == v else None if is_gap(cell) else f"{cell}\u200b" for v, cell in cells]
        frame.isetitem(place, np.array(shown, object))
    try:
        return Dataset(frame[keep], inputs, outputs, fixed, widths, cap), table.doubts + doubts
    except DataError as error:
        if not (incomplete & keep).any():
            raise
        message = str(error).replace("\u200b", "")
        raise Incomplete(
            f"{message}\ndrop_incomplete=True leaves out the units with gaps."
        ) from None


def _with_side_labels(table: Table, used: list[str], labels: list[str]) -> list[str]:
    """Return the labels, with "Total" also where it stands beside a missing name."""
    labels = list(labels)
    beside = [cells for name, cells in table.columns.items() if name not in used]
    for row in range(max(0, len(labels) - 3), len(labels)):
        if not labels[row] or labels[row].isdigit():
            texts = (text_of(cells[row]) for cells in beside)
            labels[row] = next(filter(SURE_LABEL.fullmatch, texts), labels[row])
    return labels


def _values(table: Table, used: list[str], decimal: str | None) -> tuple[np.ndarray, list[str]]:
    @cache
    def file_marks() -> set[str]:
        marks = {mark for name in used for mark in table.numbers(name).marks}
        others = [name for name in table.columns if not marks and table.is_numeric(name)]
        return marks or {mark for name in others for mark in table.numbers(name).marks}

    if decimal is not None:
        one_of("decimal mark", decimal, [".", ","])
    read = [table.numbers(name).values(decimal, file_marks, table.delimiter) for name in used]
    return np.column_stack([values for values, _ in read]), [doubt for _, doubt in read if doubt]


def _index(table: Table, used: list[str], names: Any) -> tuple[pd.Index, list[str], np.ndarray]:
    """Return the units' names, the same as they were written, and which of them were blank."""
    column = None
    if names is None:
        column = names_column(table, used)
    elif names is not False:
        column = column_named(table, names)
    if column is None:
        index = (
            pd.RangeIndex(1, len(table) + 1, name="Unit") if table.index is None else table.index
        )
        return index, list(map(str, index)), np.zeros(len(table), bool)
    labels = list(map(text_of, table.columns[column]))
    filled = [label or f"Unnamed {row}" for row, label in enumerate(labels, 1)]
    return pd.Index(filled, name=column), labels, np.array([not label for label in labels])
