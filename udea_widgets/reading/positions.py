"""Columns by position: a whole number that is no column's name counts the columns from 1."""

import re
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from numbers import Integral
from typing import Any

from ..data.checks import as_list
from ..data.options import ATTRIBUTES, ROLES
from ..errors import DataError, joined, quoted
from ..options import Given
from .columns.header_text import NAMING, folded, text_of
from .columns.numbers import is_number
from .columns.vocabulary import KINDS_OF_UNIT
from .formats.limits import MOST_COLUMNS
from .options import ReadOptions
from .source import Source
from .table.table import Table


def position_in(name: object) -> int | None:
    """Return the number in 2 or "2". One that is too large for a position, as a year is, is not."""
    is_whole = isinstance(name, Integral | str) and re.fullmatch(r"-?[0-9]{1,4}", str(name))
    return int(str(name)) if is_whole and int(str(name)) <= MOST_COLUMNS else None


def table_with(source: Source, wanted: list[object], options: ReadOptions) -> Table:
    """Return the table with the `wanted` columns. A number among its data is no column's name."""
    words = [name for name in wanted if position_in(name) is None]
    if len(words) == len(wanted):
        return source.table(wanted, options)
    # A range starts with its header, unless a numbered column is asked for.
    sought = words or ["Column 1"] * bool(options.cells)
    plain = source.table(sought, options)
    with suppress(DataError):
        named = source.table(wanted, options)
        if set(map(folded, wanted)) <= set(map(folded, named.columns)):
            is_same = named.sheet == plain.sheet
            other = plain if is_same else source.table(sought, options.changed(sheet=named.sheet))
            if _has_numbers_as_headers(named, other, wanted):
                return named
    return plain


def _has_numbers_as_headers(named: Table, plain: Table, wanted: list[object]) -> bool:
    """Say whether the table that has the `wanted` numbers as its headers is the right reading.

    `plain` is the table that is found without looking for them.
    """
    known = set(map(folded, plain.columns))
    if any(position_in(name) is None and folded(name) not in known for name in wanted):
        return True  # A word that is wanted stands with the numbers.
    fits = [n in numbered(plain) for name in wanted if (n := position_in(name)) is not None]
    if named.transposed != plain.transposed:
        return not any(fits) and not {"1", "2"} <= named.columns.keys()
    if len(named) >= len(plain):
        return True
    has_header = not all(map(plain.is_untitled, filter(plain.is_numeric, plain.columns)))
    if has_header or len(named) < len(plain) - 1:
        return False
    header = list(map(text_of, named.record.headers[max(named.record.headers)]))
    numbers, label = [text for text in header if is_number(text)], header[0]
    from_0, from_1 = (numbers == [str(n + i) for n in range(len(numbers))] for i in (0, 1))
    heads_names = NAMING.search(label) or KINDS_OF_UNIT.fullmatch(label)
    is_word = re.fullmatch(r"\D{3,}|", label) and (heads_names or from_1)
    if is_word or (from_0 and len(numbers) > 2):
        return True
    if all(fits) or (any(fits) and not re.fullmatch(r"\D{3,}", label)):
        return False
    named.record.warn(
        f"The row {quoted(' '.join(header))} was read as the header, since it has the numbers that "
        f"were given as columns. Positions run only from 1 to {max(numbered(plain))}."
    )
    return True


def numbered(table: Table) -> dict[int, Hashable]:
    """Return a table's columns by position. An empty column between two of them counts."""
    first = min(table.places.values())
    return {place - first + 1: name for name, place in table.places.items()}


def with_names(
    given: Given, columns: Mapping[int, Hashable], others: Iterable[str] = ()
) -> tuple[Given, str]:
    """Return the options with names in place of positions, and a warning that lists them, or "".

    `others` are further names that may be given, such as those of measures with error bars.
    """
    known = set(map(folded, [*columns.values(), *others]))
    spelt = {folded(name): name for role in ROLES for name in as_list(given.get(role))}
    chosen: dict[int, Hashable] = {}

    def name_of(name: Any) -> Any:
        if (position := position_in(name)) is None or folded(name) in known:
            return name
        if position not in columns:
            raise DataError(
                f"There is no column {quoted(name)}, by name or by position. Counted from 1, "
                f"{_in_words(columns)}."
            )
        column = chosen[position] = columns[position]
        return spelt.get(folded(column), column)

    def names_of(names: Any) -> Any:
        before = as_list(names)
        after = list(map(name_of, before))
        return names if after == before else after

    def by_name(option: str, values: Mapping[Any, Any]) -> dict[Any, Any]:
        found = {
            tuple(names_of(key)) if isinstance(key, tuple) else name_of(key): each
            for key, each in values.items()
        }
        if len(found) < len(values):
            raise DataError(f"A column is given twice in {option}: by name and by position.")
        return found

    given = dict(given)
    for option, value in given.items():
        if option in (*ROLES, "names"):
            given[option] = names_of(value)
        elif option in ATTRIBUTES:
            given[option] = name_of(value)
        elif option == "errors" and isinstance(value, Mapping):
            given[option] = by_name(option, {key: names_of(each) for key, each in value.items()})
        elif option in ("where", "widths", "weight_ratios") and isinstance(value, Mapping):
            given[option] = by_name(option.replace("_", " "), value)
    warning = f"Columns were chosen by position, counted from 1: {_in_words(chosen)}."
    return given, warning if chosen else ""


def _in_words(columns: Mapping[int, Hashable]) -> str:
    return joined((f"{n} is {quoted(columns[n])}" for n in sorted(columns)), most=50)
