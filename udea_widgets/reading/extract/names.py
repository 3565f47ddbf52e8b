"""The units' names: the columns that they come from, and the name on each row."""

import re
from collections.abc import Hashable

import numpy as np
import pandas as pd

from ...data.checks import as_list
from ...engine.arrays import Flags
from ...errors import SuggestedFix, listed, quoted
from ..columns.header_text import folded, text_of
from ..columns.periods import periods_in, whole_text
from ..columns.roles import is_period, lasting_names, period_column, tell_apart, unit_names
from ..options import ReadOptions
from ..table.record import Record
from ..table.table import Table


def name_columns(
    table: Table, options: ReadOptions, used: list[str], kept: Flags, record: Record
) -> list[str]:
    """Return the columns that name the units, with the period if their names repeat without it."""
    rows = range(len(table)) if kept.all() else np.flatnonzero(kept).tolist()
    period = period_column(table, used)
    asked = [table.column_named(name) for name in options.where or {}]
    may_pool_periods = period in asked
    if options.names is None:
        plain = unit_names(table, used, rows)
        naming = lasting_names(table, used, rows, plain)
        if plain and naming[: len(plain)] == plain != naming:
            twins = f"Some units share their {listed(plain)}, so {listed(naming[len(plain) :])} "
            record.warn(twins, "was added to the names. For others, ", SuggestedFix(names=...), ".")
        fixed = [
            name
            for name in asked
            if is_period(table, name) and len(periods_in(table.columns[name][r] for r in rows)) == 1
        ]
        naming = [name for name in naming if name not in fixed] or naming
    else:
        naming = (
            [] if options.names is False else [*map(table.column_named, as_list(options.names))]
        )
        is_ambiguous = naming and period and not tell_apart(table, naming, rows)
        if period and is_ambiguous and tell_apart(table, [*naming, period], rows):
            naming.append(period)
        else:
            may_pool_periods = True
    if period and not may_pool_periods and naming != [period] and table.index is None:
        periods = periods_in(table.columns[period][row] for row in rows)
        if 1 < len(periods) <= len(rows) / 2:
            pooled = (
                f"The periods {listed(periods)} of {quoted(period)} are pooled, so each unit "
                "is compared with them all. For one alone, "
            )
            record.warn(pooled, SuggestedFix(where={period: periods[-1]}), ".")
    if not naming and options.names is None and table.index is None:
        numbered = "No column names the units, so they are numbered from 1. If one does, "
        record.warn(numbered, SuggestedFix(names=...), ".")
    return naming


def names_of(table: Table, naming: list[str]) -> tuple[pd.Index, list[str]]:
    """Return the units' names, and the same as they were written, which may be blank."""
    if not naming:
        numbers = pd.RangeIndex(1, len(table) + 1, name="Unit")
        index = numbers if table.index is None else table.index
        return index, list(map(str, index))
    parts = [
        list(map(whole_text if is_period(table, name) else text_of, table.columns[name]))
        for name in naming
    ]
    written = parts[0]
    if parts[1:]:
        written = [" ".join(filter(None, each)) for each in zip(*parts, strict=True)]
    filled = [name or f"Unnamed {row}" for row, name in enumerate(written, 1)]
    return pd.Index(filled, name=" ".join(naming)), written


def present_name(
    name: Hashable, table: Table, used: list[str], kept: Flags, index: pd.Index
) -> Hashable:
    """Return the unit in `index` that a name means, or else the name.

    Saved code may call a unit by its row's own id, with a period that `where` has fixed, or with a
    year as "2021.0".
    """
    if name in index or folded(name) in map(folded, index):
        return name
    rows, wanted = np.flatnonzero(kept).tolist(), folded(re.sub(r"(?<=\d)\.0\b", "", str(name)))
    plain, period = unit_names(table, used, rows), period_column(table, used)
    spellings = [list(index), names_of(table, plain)[1] if plain else []]
    if period:
        periods = map(whole_text, table.columns[period])
        spellings.append([f"{unit} {each}" for unit, each in zip(index, periods, strict=True)])
    found = {index[r] for names in spellings if names for r in rows if folded(names[r]) == wanted}
    return found.pop() if len(found) == 1 else name
