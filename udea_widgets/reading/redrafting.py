"""The changes that the Data tab makes to a draft. Each returns another draft."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..data.options import ATTRIBUTES
from ..data.widths import is_from_file, percent_in
from ..errors import DataError, check_nonnegative, quoted
from .assignment import with_guessed_roles
from .columns.error_bars import ErrorBars, measure_by_column
from .columns.header_text import folded
from .draft import Draft
from .options import PARSING
from .source import Sources
from .table.cell_range import CellRange


def with_reading(draft: Draft, **changes: Any) -> Draft:
    """Return the draft with other options. If they give another table, guess its roles."""
    if "widths" in changes:
        draft = with_stated_errors(draft, is_from_file(changes.pop("widths")))
    if changes.get("sheet", draft.options.sheet) != draft.options.sheet:
        changes = {"cells": None, "exclude": None} | changes
    if changes.keys() & {"sheet", "where", "decimal"}:  # The same names then have other figures.
        draft = replace(draft, verified=())
    draft = draft.with_options(**changes)
    parsing = {*PARSING, "decimal"} if isinstance(draft.source, Sources) else set(PARSING)
    if not (draft.source and changes.keys() & parsing):
        return draft
    other = Draft.of_file(draft.source, draft.options, [])
    if other.table.columns.keys() == draft.table.columns.keys():
        return replace(draft, table=other.table)
    return with_guessed_roles(
        other.with_options(names=None, where=None, errors=None, exclude=None), {}
    )


def with_header_at(draft: Draft, line: int) -> Draft:
    """Return the draft with this line as the header. The end stays, if it lies below."""
    end = draft.table.lines[-1]
    return _with_lines(draft, line, end if end > line else max([line, *draft.table.record.rows]))


def with_end_at(draft: Draft, line: int) -> Draft:
    """Return the draft with this line as the table's last."""
    table, headers = draft.table, draft.table.record.headers
    if not headers and all(map(table.is_numeric, table.columns)) and line in table.lines:
        return _with_lines(draft, table.lines[0], line)
    if draft.source and not (headers and line > max(headers)):
        raise DataError("A table ends below its header. Choose the header first.")
    return _with_lines(draft, min(headers, default=0), line)


def _with_lines(draft: Draft, first: int, last: int) -> Draft:
    table, source = draft.table, draft.source
    if not source or isinstance(source, Sources) or (source.sheets and table.sheet is None):
        raise DataError("The header and the end can only be chosen on one sheet of a file.")
    cell_range = CellRange.of(draft.options.cells) if draft.options.cells else CellRange()
    left = source.first_column(table.sheet) if table.transposed or table.has_neighbour else 1
    if table.transposed:
        cell_range = CellRange(cell_range.rows, (first + left, last + left))
    else:
        places = (
            (left, left + max(table.places.values())) if table.has_neighbour else cell_range.columns
        )
        cell_range = CellRange((first + table.first_line, last + table.first_line), places)
    sheet = table.sheet if len(source.sheets) > 1 else draft.options.sheet
    cut = draft.with_options(sheet=sheet, transpose=table.transposed or None)
    cut = with_reading(cut, cells=str(cell_range))
    if not cut.options.exclude:
        return cut
    gone = {*map(folded, draft.outcome.units.values())} - {*map(folded, cut.outcome.units.values())}
    return cut.with_options(exclude=[n for n in cut.options.exclude if folded(n) not in gone])


def with_role(draft: Draft, column: str, role: str) -> Draft:
    """Return the draft with a role for a column, which stops being an error bar."""
    measure = draft.measure_of(column)
    if column != _first_column(draft, measure):
        draft = _with_partners(draft, measure, measure, [])
        if not draft.bars.keys() & draft.roles.keys():
            draft = replace(draft, widths="percent")
    elif role != "name":
        column = measure
    roles = {c: own for c, own in draft.roles.items() if c != column}
    if role in ATTRIBUTES:  # Only one column can be each attribute.
        roles = {c: own for c, own in roles.items() if own != role}
    naming = draft.outcome.naming
    if role == "name":
        draft = draft.with_options(names=[c for c in draft.table.columns if c in [*naming, column]])
    elif column in naming:
        draft = draft.with_options(names=[c for c in naming if c != column] or False)
    if role not in ("unused", "name"):
        roles[column] = role
    return replace(draft, roles=draft.in_table_order(roles))


def with_partner(draft: Draft, column: str, part: str, measure: str) -> Draft:
    """Return the draft with a column as the "error" or the "other end" of a measure."""
    first, partners = _first_column(draft, measure), [column]
    if part != "error":
        partners = sorted([first, column], key=lambda c: np.nansum(draft.table.numbers(c).point))
    draft = _with_partners(draft, measure, first, partners)
    roles = {name: role for name, role in draft.roles.items() if name != column}
    return with_stated_errors(replace(draft, roles=roles), True)


def _first_column(draft: Draft, measure: str) -> str:
    return draft.bars.get(measure, ErrorBars(measure)).columns[0]


def _with_partners(draft: Draft, measure: str, name: str, partners: list[str]) -> Draft:
    """Pair the measure of that `name` by hand. Its role goes to the first of its columns."""
    first = _first_column(draft, measure)
    roles = {first if each == measure else each: role for each, role in draft.roles.items()}
    errors = {**(draft.options.errors or {}), name: partners}
    return replace(draft.with_options(errors=errors), roles=roles)


def with_stated_errors(draft: Draft, wanted: bool) -> Draft:
    """Return the draft with the file's error bars as its widths, or else with percentages."""
    if not wanted:
        return replace(draft, widths="percent")
    owner = measure_by_column(draft.offered_bars)
    roles: dict[str, str] = {}
    for column, role in draft.roles.items():
        roles.setdefault(owner.get(column, column), role)
    return replace(draft, widths="file", reads_bars=True, roles=roles)


def width_of(draft: Draft, column: str) -> tuple[float, bool]:
    """Return a column's width, and whether that is in percent."""
    width: Any = draft.widths
    if isinstance(width, dict):
        width = width.get(draft.label(column), 0.0)
    elif "fixed" in draft.roles.get(column, ""):
        return 0.0, width == "percent"
    percent = percent_in(width)
    return (float(width), False) if percent is None else (percent, True)


def with_width(draft: Draft, column: str, width: float, percent: bool) -> Draft:
    widths = {name: width_of(draft, name) for name in draft.measures}
    width = check_nonnegative(f"The uncertainty of {quoted(column)}", width)
    widths[draft.measure_of(column)] = width, percent
    written = {draft.label(c): f"{w:.12g}%" if p else w for c, (w, p) in widths.items()}
    return replace(draft, widths=written)
