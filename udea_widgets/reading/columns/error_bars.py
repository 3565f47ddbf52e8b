"""Error bars in a table: in the cells, in a column beside the value, or as low and high columns."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from ...data.checks import Names, as_list
from ...engine.arrays import Floats
from ...errors import DataError, quoted
from ..table.table import HEAD, Table
from .header_text import folded
from .numbers import Numbers, is_gap, split_error_bar

WORDS = {
    "error": r"±|\+/?-|pm|err(?:ors?)?|unc(?:ert(?:ainty)?)?|tol(?:erance)?"
    r"|sd|se|sem|std ?(?:dev|err)?"
    r"|stdev|sigma|σ|delta|Δ|moe|margin of error|fehler|erreur|half[ _-]?width",
    "low": r"lo|low(?:er)?(?:[ _]bound)?|min(?:imum)?|lb|l|from",
    "high": r"hi|high(?:er)?|upp?(?:er)?(?:[ _]bound)?|max(?:imum)?|ub|u|to",
}
SEPARATOR = r"[\s_.:,(\[-]"


@dataclass(frozen=True)
class ErrorBars:
    """The columns that hold one measure. With only a `value`, the bars are in its cells."""

    value: str | None
    error: str | None = None
    low: str | None = None
    high: str | None = None

    @property
    def columns(self) -> list[str]:
        return [name for name in (self.value, self.error, self.low, self.high) if name]


def _split_header(header: str) -> tuple[str, str] | None:
    """Return "error", "low" or "high", and the rest of the header: "" if that is all of it."""
    for part, words in WORDS.items():
        word = rf"(?:{words})(?:{SEPARATOR}*%[)\]]?)?"
        for pattern in (
            rf"(){SEPARATOR}*{word}[)\]]?",
            rf"(.+?)(?:{SEPARATOR}+|(?=[±+])|(?-i:(?<=[a-z\d])(?=[A-Z]))){word}[)\]]?",
            rf"{word}(?:{SEPARATOR}+|(?<=[±Δσ]))(?:of |in )?(.+?)[)\]]?",
        ):
            if match := re.fullmatch(pattern, header[:200], re.IGNORECASE):
                return part, match[1]
    return None


def measure_by_column(bars: dict[str, ErrorBars]) -> dict[str, str]:
    return {column: name for name, each in bars.items() for column in each.columns}


def find_error_bars(
    table: Table, given: Mapping[object, Names] | None = None
) -> dict[str, ErrorBars]:
    """Return the bars of each measure that has any. Those that are `given` override the rest."""
    by_name = {folded(name): name for name in table.columns}
    found = _from_headers_and_cells(table, by_name)
    for key, names in (given or {}).items():
        columns = [table.column_named(name) for name in as_list(names)]
        if len(columns) > 2:
            raise DataError(f"Give {quoted(key)} one error column, or a low and a high column.")
        measure = by_name.get(folded(key), str(key))
        found.pop(measure, None)
        found = {name: bars for name, bars in found.items() if not {*columns} & {*bars.columns}}
        if len(columns) == 1:
            found[measure] = ErrorBars(table.column_named(key), columns[0])
        elif columns:
            is_own = measure in table.columns and measure not in columns
            found[measure] = ErrorBars(measure if is_own else None, None, *columns)
    return found


def _from_headers_and_cells(table: Table, by_name: dict[str, str]) -> dict[str, ErrorBars]:
    parts: dict[str, dict[str, str]] = {}
    last_value = ""
    for name in filter(table.is_numeric, table.columns):
        split = _split_header(table.repeated.get(name, name))
        if not split:
            last_value = name
            if any(map(split_error_bar, table.columns[name][:HEAD])):
                parts.setdefault(name, {})
        elif measure := by_name.get(folded(split[1]), split[1]) or last_value:
            spelling = next((known for known in parts if folded(known) == folded(measure)), measure)
            parts.setdefault(spelling, {})[split[0]] = name
    found = {}
    for measure, own in parts.items():
        value = measure if measure in table.columns else None
        if "low" in own and "high" in own:
            found[measure] = ErrorBars(value, None, own["low"], own["high"])
        elif value and (not own or "error" in own):
            found[measure] = ErrorBars(value, own.get("error"))
    return found


def with_widths(
    table: Table,
    name: str,
    bars: ErrorBars,
    values_of: Callable[[Numbers], Floats],
    warnings: list[str],
) -> tuple[Floats, Floats]:
    """Return a measure's values and widths. A width is below 0 where low and high are swapped."""
    if bars.low and bars.high:
        low, high = values_of(table.numbers(bars.low)), values_of(table.numbers(bars.high))
        if not bars.value:
            return (low + high) / 2, (high - low) / 2
        values = values_of(table.numbers(bars.value))
        below, above = values - low, high - values
        if (np.abs(above - below) > 0.02 * (high - low)).any():
            warnings.append(
                f"{quoted(name)} is not midway between its low and high values. Its error bar "
                "was made symmetric, and reaches the further of the two."
            )
        widths = np.where(np.minimum(below, above) < 0, -1.0, np.maximum(below, above))
        return np.where(np.isnan(widths), np.nan, values), widths

    assert bars.value
    if bars.error:
        values, errors = values_of(table.numbers(bars.value)), table.numbers(bars.error)
        widths = values_of(errors)
        is_percent = "%" in errors.symbols - table.numbers(bars.value).symbols
        if is_percent or "%" in bars.error.replace(name, ""):
            widths = widths * np.abs(values) / 100
        blank = np.array(list(map(is_gap, table.columns[bars.error]))) & ~np.isnan(values)
        if blank.any():
            warnings.append(f"Where {quoted(bars.error)} is empty, {quoted(name)} counts as exact.")
        widths = np.where(blank, 0.0, widths)
        return np.where(np.isnan(widths), np.nan, values), widths

    split = [split_error_bar(cell) or (cell, "0", False) for cell in table.columns[bars.value]]
    is_range = np.array([each[2] for each in split])
    is_relative = np.array(["%" in second and "%" not in str(first) for first, second, _ in split])
    # Both halves are read as one column, so that they have one decimal mark.
    halves = [first for first, _, _ in split] + [second.replace("%", "") for _, second, _ in split]
    numbers = Numbers.of(name, [c.replace("%", "") if isinstance(c, str) else c for c in halves])
    first, second = np.split(values_of(numbers), 2)
    widths = np.where(is_relative, second * np.abs(first) / 100, second)
    middle, half = (first + second) / 2, (second - first) / 2
    return np.where(is_range, middle, first), np.where(is_range, half, widths)
