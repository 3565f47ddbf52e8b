"""The values of the inputs and outputs, and the widths of their error bars."""

from functools import cache

import numpy as np

from ...engine.arrays import Floats
from ...errors import DataError
from ..columns.error_bars import ErrorBars, with_widths
from ..columns.numbers import Numbers, split_error_bar
from ..table.table import Table


def values_and_widths(
    table: Table,
    measures: list[str],
    used: list[str],
    bars: dict[str, ErrorBars] | None,
    decimal: str | None,
    warnings: list[str],
) -> tuple[Floats, Floats, bool]:
    """Return the values (NaN for what is no number), the widths, and whether any has error bars."""

    @cache
    def decimal_marks() -> set[str]:
        """Return the marks that the `used` columns show or, failing that, any numeric column."""
        marks = {mark for name in used for mark in table.numbers(name).decimal_marks}
        numeric = filter(table.is_numeric, table.columns)
        return marks or {mark for name in numeric for mark in table.numbers(name).decimal_marks}

    def values_of(numbers: Numbers) -> Floats:
        return numbers.values(decimal, decimal_marks, table.delimiter, warnings)

    for column in used:
        if column in table.errors_if_used:
            raise DataError(table.errors_if_used[column])
        if column in table.warnings_if_used:
            warnings.append(table.warnings_if_used[column])
    values, widths = np.zeros((2, len(table), len(measures)))
    has_bars = False
    for place, name in enumerate(measures):
        if bars is not None and (name in bars or _has_bar_in_a_cell(table, name)):
            own, has_bars = bars.get(name, ErrorBars(name)), True
            values[:, place], widths[:, place] = with_widths(table, name, own, values_of, warnings)
        else:
            values[:, place] = values_of(table.numbers(name))
    return values, widths, has_bars


def _has_bar_in_a_cell(table: Table, name: str) -> bool:
    """Look in the whole column, since `find_error_bars` looks only in its first rows."""
    has_gaps = np.isnan(table.numbers(name).point).any()
    return bool(has_gaps) and any(map(split_error_bar, table.columns[name]))
