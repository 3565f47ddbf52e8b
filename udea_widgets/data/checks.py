"""The checks on a table of units. One error lists all that is wrong with it."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..engine.arrays import Floats
from ..errors import (
    MOST_LISTED,
    DataError,
    Message,
    SuggestedFix,
    joined,
    listed,
    on_lines,
    quoted,
    unknown,
)

MOST_UNITS = 500_000
MOST_USED_COLUMNS = 200
SMALLEST, LARGEST = 1e-100, 1e100
FILL_IN = "Fill in the value{}, or leave the unit out."
CORRECT = "Correct it{}, or leave the unit out."

Names = Hashable | Iterable[Hashable]
"""One name, several, or None."""


class Fault(NamedTuple):
    """One line of an error: what is wrong, and in which rows of the table."""

    cause: str
    rows: Sequence[int] = ()
    advice: str = ""  # with {} where "in the file" may go
    in_all: str = ""  # a sentence that counts the faults of its kind, if there are several


class _OneKind(str):
    """The lines about all the faults of one kind, and the `brief` line that can stand for them."""

    brief: str


def in_brief(error: str | Exception) -> Message:
    """Return an error with one line for each kind of fault, and not one for each cell."""
    return Message(*(p.brief if isinstance(p, _OneKind) else p for p in Message(error).parts))


class FaultyRows(DataError):
    """Some rows cannot be used. A reader words the `faults` again, with the file's row numbers."""

    faults: Sequence[Fault] = ()

    @classmethod
    def of(
        cls,
        faults: Sequence[Fault],
        where: str = "",
        prefix: Callable[[Sequence[int]], str] = lambda rows: "",
    ) -> "FaultyRows":
        lines: list[str] = []
        for in_all, group in groupby(faults, lambda fault: fault.in_all):
            own = [
                f"{prefix(rows)}{cause} {advice.format(where)}" if rows else cause
                for cause, rows, advice, _ in group
            ]
            if in_all:
                kind = _OneKind("\n".join(own))
                kind.brief, own = f"{own[0]} {in_all}", [kind]
            lines += own
        error = cls(on_lines(lines))
        error.faults = faults
        return error


def as_list(names: Names) -> list[Hashable]:
    """Return the names in a role. A single one may come without a list."""
    if names is None:
        return []
    if isinstance(names, Iterable) and not isinstance(names, str | bytes):
        return list(names)
    return [names]


def check_roles(
    columns: Sequence[Hashable],
    inputs: list[Hashable],
    outputs: list[Hashable],
    fixed: list[Hashable],
) -> None:
    for role, names in (("input", inputs), ("output", outputs)):
        if not names:
            raise DataError(f"Choose at least one {role}. The columns are {listed(columns)}.")
    used = inputs + outputs
    if len(used) > MOST_USED_COLUMNS:
        raise DataError(
            f"{len(used):,} columns are inputs or outputs, and the limit is {MOST_USED_COLUMNS}. "
            "Use fewer."
        )
    for name in used + fixed:
        if name not in columns:
            raise unknown("column", name, columns)
        if list(columns).count(name) > 1:
            raise DataError(f"Several columns are called {quoted(name)}. Rename all but one.")
        if name in inputs and name in outputs:
            raise DataError(f"{quoted(name)} is both an input and an output. Give it one role.")
        if used.count(name) > 1:
            raise DataError(f"{quoted(name)} is listed twice. Name each column once.")
        if name not in used:
            raise DataError(
                f"{quoted(name)} is fixed, but is neither an input nor an output. "
                "List it under one of those as well."
            )


def check_attribute(frame: pd.DataFrame, name: str, column: Hashable, used: pd.Index) -> pd.Series:
    """Return the column that gives each unit's group, or another attribute of that `name`."""
    if column not in frame.columns:
        raise unknown("column", column, frame.columns)
    if column in used or list(frame.columns).count(column) > 1:
        raise DataError(f"{quoted(column)} cannot be the {name}: another role or column has it.")
    cells = frame[column]
    if len(blank := frame.index[cells.isna() | (cells.map(str).str.strip() == "")]):
        raise DataError(
            f"{quoted(column)} gives no {name} for {listed(blank)}. Fill it in, or leave out each "
            "unit that has none."
        )
    return cells


def check_size(units: int) -> None:
    if not units:
        raise DataError("The table has no units. It needs a row for each.")
    if units > MOST_UNITS:
        raise DataError(f"The table has {units:,} units, and the limit is {MOST_UNITS:,}.")


def to_floats(table: pd.DataFrame) -> Floats:
    """Return the cells as floats, with NaN for whatever is not a real number."""
    values = np.full(table.shape, np.nan)
    for place, (_, column) in enumerate(table.items()):
        if column.dtype.kind not in "fiub":
            column = pd.to_numeric(column.astype(object).map(str), errors="coerce")
        values[:, place] = column.to_numpy(float, na_value=np.nan)
    return values


def checked_values(table: pd.DataFrame, input_count: int, allow_negative: bool) -> Floats:
    """Return the table, whose first columns are the inputs, as an array that can be rated."""
    check_size(len(table))
    values = to_floats(table)
    sizes = np.abs(values) if allow_negative else values
    usable = (values == 0) | (sizes >= SMALLEST) & (sizes <= LARGEST)
    rows, places = np.nonzero(~usable)
    # Gaps and wrong values are cut short separately, so that many gaps hide no wrong value.
    gaps = np.isnan(values[rows, places])
    faults = []
    for kind, advice, fault in (
        (gaps, FILL_IN, "lack a number"),
        (~gaps, CORRECT, "are out of range"),
    ):
        cells = zip(rows[kind][:MOST_LISTED], places[kind], strict=False)
        found = [Fault(_cause(table, values, row, place), [row], advice) for row, place in cells]
        columns = joined(map(quoted, table.columns[np.unique(places[kind])]), most=5)
        faults += _cut_short(found, int(kind.sum()), f"cells of {columns} {fault}")
    if (sizes < 0).any():
        needs = ". They need variable returns to scale, and a column that the score does not scale."
        cure = Message("If negative values are meant, ", SuggestedFix(allow_negative=True), needs)
        faults.append(Fault(cure))

    names, found = table.index, []
    twice = names[names.duplicated()].unique()
    for name in twice[:MOST_LISTED]:
        same = np.flatnonzero(names.isin([name])).tolist()
        cause = f"{len(same)} units are called {quoted(name)}."
        found.append(Fault(cause, same, "Give each its own name{}."))
    faults += _cut_short(found, len(twice), "names are used more than once")

    free = np.flatnonzero((values[:, :input_count] == 0).all(axis=1))
    cause = f"has 0 for every input ({listed(table.columns[:input_count])}), so it cannot be rated."
    found = [Fault(f"{quoted(names[row])} {cause}", [row], CORRECT) for row in free[:MOST_LISTED]]
    faults += _cut_short(found, len(free), "units have 0 for every input")
    if faults:
        raise FaultyRows.of(faults)
    return values + 0.0


def _cut_short(faults: list[Fault], total: int, what: str) -> list[Fault]:
    if more := total - len(faults):
        faults = [*faults, Fault(f"… and {more:,} more like these.")]
    return [each._replace(in_all=f"In all, {total:,} {what}." * (total > 1)) for each in faults]


def _cause(table: pd.DataFrame, values: Floats, row: int, place: int) -> str:
    unit, column = quoted(table.index[row]), quoted(table.columns[place])
    cell, value = table.iat[row, place], values[row, place]
    if -LARGEST <= value <= -SMALLEST:
        return f"{unit} has a negative value, {value:g}, for {column}."
    if np.isinf(value):
        return f"{unit} has an infinite value for {column}."
    if not np.isnan(value):
        return f"{unit} has {value:g} for {column}, outside {SMALLEST:g} to {LARGEST:g}."
    if pd.isna(cell) is True or not str(cell).strip():
        return f"{unit} has no value for {column}."
    return f"{unit} has {quoted(cell)} for {column}, which is not a number."
