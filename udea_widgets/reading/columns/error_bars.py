"""Error bars in a table: in the cells, in a column beside the value, or as low and high columns."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from ...data.checks import Names, as_list
from ...engine.arrays import Floats
from ...errors import DataError, Message, SuggestedFix, listed, quoted
from ..table.table import HEAD, Table
from .header_text import folded, text_of
from .numbers import Numbers, is_gap, split_error_bar

WORDS = {
    "error": r"±|\+/?-|pm|err(?:ors?)?|unc(?:ert(?:ainty)?)?|tol(?:erance)?"
    r"|sd|se|sem|std ?(?:dev|err)?"
    r"|stdev|sigma|σ|delta|Δ|moe|margin of error|fehler|erreur|half[ _-]?width",
    "low": r"lo|low(?:er)?(?:[ _]bound)?|min(?:imum)?|lb|l|from",
    "high": r"hi|high(?:er)?|upp?(?:er)?(?:[ _]bound)?|max(?:imum)?|ub|u|to",
}
SEPARATOR = r"[\s_.:,(\[-]"
WITH_UNIT = re.compile(r"(.+?)(?:\s*[(\[]([^()\[\]]+)[)\]]|(?:,| in | /)\s*(.+)| (\S*[$£€¥%]\S*))")
PERCENT = re.compile(r"%|\b(per ?cent|pct)", re.IGNORECASE)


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


def _split_unit(header: str) -> tuple[str, str]:
    """Return "Cost" and "k€" for "Cost (k€)", "Cost, k€" or "Cost in k€"."""
    match = WITH_UNIT.fullmatch(header[:200])
    return (match[1], match[2] or match[3] or match[4]) if match else (header, "")


def _part_and_measure(
    header: str, by_name: dict[str, str], last_value: str
) -> tuple[str, str] | None:
    """Return which part of an error bar a column is, and of which measure, if it is any.

    Either header may have a unit of measure that the other lacks. Two units must be the same.
    """
    split = _split_header(header)
    if split and (not split[1] or folded(split[1]) in by_name):
        return split[0], by_name.get(folded(split[1]), last_value)
    bare, unit = _split_unit(header)
    without_unit = _split_header(bare) if unit else None
    if not (found := without_unit or split):
        return None
    part, stem = found
    unit = unit if without_unit else ""
    named = {name: _split_unit(name) for name in (by_name.values() if stem else [last_value])}
    fitting = [
        name
        for name, (own, own_unit) in named.items()
        if not stem or folded(own) == folded(stem)
        if folded(own_unit) == folded(unit) or (stem and (not (unit and own_unit) or unit == "%"))
        # "Cost (low)" is no measure, but "Time (min)" may have an error.
        if not (other := _split_header(name)) or part == "error" != other[0]
    ]
    if len(fitting) == 1:
        return part, fitting[0]
    return split or ((part, f"{stem} ({unit})") if stem else None)


def about_unpaired_errors(
    table: Table, given: Mapping[object, Names] | None, used: list[str]
) -> list[str]:
    """Return a warning if some column is headed as an error, but is the error of no column."""

    def is_error(name: str) -> bool:
        header = table.repeated.get(name, name)
        split = _split_header(header) or _split_header(_split_unit(header)[0])
        if not split or split[0] != "error" or (name in used and "±" not in name):
            return False
        return table.is_numeric(name) or any("±" in text_of(c) for c in table.columns[name][:HEAD])

    unpaired = list(filter(is_error, table.columns))
    for pairs in (None, given) if unpaired else ():
        paired = measure_by_column(find_error_bars(table, pairs))
        unpaired = [name for name in unpaired if name not in paired]
    if not unpaired:
        return []
    cause = f"{listed(unpaired)} may hold error bars, but no column was paired with "
    cause += f"{'them' if unpaired[1:] else 'it'}. To pair the columns yourself, "
    return [Message(cause, SuggestedFix(errors=...), ".")]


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
        split = _part_and_measure(table.repeated.get(name, name), by_name, last_value)
        if not split:
            last_value = name
            if any(map(split_error_bar, table.columns[name][:HEAD])):
                parts.setdefault(name, {})
        elif measure := split[1]:
            spelling = next((known for known in parts if folded(known) == folded(measure)), measure)
            parts.setdefault(spelling, {})[split[0]] = name
    found = {}
    for measure, own in parts.items():
        value = measure if measure in table.columns else None
        if "low" in own and "high" in own:
            found[measure] = ErrorBars(value, None, own["low"], own["high"])
            # "Cost low" and "Cost high" make a measure "Cost", also beside "Cost (k€)".
            if value:
                table.aliases.setdefault(folded(_split_unit(value)[0]), value)
        elif value and (not own or "error" in own):
            found[measure] = ErrorBars(value, own.get("error"))
    return found


def _whole_of_relative_error(table: Table, value: str, error: str) -> int:
    """Return 100 for an error in percent of the value, 1 for a fraction of it, and else 0.

    The error of a value that is itself in percent is in percentage points.
    """

    def is_percent(name: str) -> bool:
        is_stated = PERCENT.search(f"{name} {table.units_of_measure.get(name, '')}")
        return bool(is_stated) or "%" in table.numbers(name).symbols or name in table.fractions

    if error in table.fractions:
        return int(not is_percent(value))
    is_marked = value in error and "%" in error.replace(value, "")
    return 100 if is_marked or (is_percent(error) and not is_percent(value)) else 0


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
        values, widths = values_of(table.numbers(bars.value)), values_of(table.numbers(bars.error))
        if whole := _whole_of_relative_error(table, bars.value, bars.error):
            widths = widths * np.abs(values) / whole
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
