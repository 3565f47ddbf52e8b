"""`Draft`: a table whose roles are still being chosen, as the Data tab holds it."""

from collections.abc import Hashable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..data.checks import as_list
from ..data.measurements import Measurements, Origin
from ..data.widths import Widths, is_from_file, only_for, percent_in
from ..errors import DataError, Message, amount, quoted
from .area import Area
from .bars import Bars, find_bars
from .headers import UNWANTED, folded, mark_in_words
from .options import PARSING, ReadOptions
from .reader import file_origin
from .record import Record
from .roles import guess_roles, header_roles, measures, unit_names
from .selection import Selection
from .source import Source
from .table import Table, table_of_frame

UNWANTED_OUTPUT = "unwanted output (counts as an input)"
ROLES = ("unused", "name", "input", "output", "fixed input", "fixed output", UNWANTED_OUTPUT)


@dataclass(frozen=True)
class Outcome:
    """The result of reading a draft: its data or an error, and a record of what was left out."""

    data: Measurements | None
    error: DataError | None
    record: Record
    naming: list[str]
    faulty_lines: list[int]  # the rows that the error is about
    units: dict[int, Hashable]  # the name on each line of the table


@dataclass(frozen=True, eq=False)
class Draft:
    """Immutable, so a change that fails leaves the previous draft as it was."""

    table: Table
    options: ReadOptions
    labels: dict[str, Hashable] = field(default_factory=dict)  # the user's own spellings
    roles: dict[str, str] = field(default_factory=dict)  # of the inputs and the outputs
    widths: Widths = "percent"
    reads_bars: bool = False
    cap: float | None = None
    source: Source | None = None
    origin: Origin = field(default_factory=Origin)
    is_guess: bool = False  # whether some role is neither given, nor stated by a convention

    @classmethod
    def of_file(
        cls, source: Source, options: ReadOptions, wanted: list[Any] | None = None
    ) -> "Draft":
        return cls(source.table(wanted or [], options), options, source=source)

    @classmethod
    def of_frame(cls, frame: pd.DataFrame, options: ReadOptions) -> "Draft":
        is_numbered = frame.index.equals(pd.RangeIndex(len(frame))) and frame.index.name is None
        if options.transpose:
            frame = (frame.set_index(frame.columns[0]) if is_numbered else frame).T.infer_objects()
        table, labels = table_of_frame(frame)
        draft = cls(
            table, replace(options, keep_totals=True, decimal=options.decimal or "."), labels
        )
        has_names = options.names or unit_names(table, [], range(len(table)))
        if options.transpose or not (is_numbered and has_names):
            table.index = frame.index.to_flat_index()
        return draft

    @classmethod
    def of_measurements(cls, data: Measurements) -> "Draft":
        options = ReadOptions(allow_negative=data.allow_negative, exclude=data.exclude or None)
        draft = cls.of_frame(data.whole, options)
        draft.table.index = data.whole.index
        roles = {str(column): data.role(place) for place, column in enumerate(data.columns)}
        return replace(draft, roles=roles, widths=data.widths, cap=data.cap, origin=data.origin)

    @cached_property
    def offered_bars(self) -> dict[str, Bars]:
        return find_bars(self.table, self.options.errors)

    @property
    def bars(self) -> dict[str, Bars]:
        return self.offered_bars if self.reads_bars else {}

    @property
    def measures(self) -> list[str]:
        return measures(self.table, self.bars)

    @property
    def title(self) -> str:
        return self.source.title if self.source else self.origin.title

    def label(self, column: str) -> Hashable:
        return self.labels.get(column, column)

    def settled(
        self,
        inputs: list[Hashable],
        outputs: list[Hashable],
        fixed: list[Hashable] | None = None,
        widths: Widths | None = None,
    ) -> "Draft":
        """Return the draft with the roles and widths that are given, and a guess at the rest."""
        if widths is None:
            # Roles that can be read without the bars keep the meaning that they have without them.
            named = set(map(folded, inputs + outputs))
            offered = self.offered_bars.items()
            needed = any(
                folded(name) in named and not (bars.value and bars.columns[1:])
                for name, bars in offered
            )
            is_open = not (inputs and outputs) or bool(self.options.errors)
            widths = "file" if offered and (needed or is_open) else "percent"
        draft = replace(
            self, widths=widths, reads_bars=is_from_file(widths) or bool(self.options.errors)
        )

        def columns(names: list[Hashable]) -> list[str]:
            return [self.table.column_named(name, list(draft.bars)) for name in names]

        used, made = columns(inputs), columns(outputs)
        labels = self.labels | dict(zip(used + made, inputs + outputs, strict=True))
        stated, is_guess = header_roles(self.table, draft.bars), False
        fixed_names = [name for name in stated.fixed if name in self.table.marks]
        if not used or not made:
            guess = guess_roles(self.table, draft.bars)
            unassigned = [
                [c for c in side if c not in used + made] for side in (guess.inputs, guess.outputs)
            ]
            given = used + made
            made = made or unassigned[1] or unassigned[0][-1:]
            used = used or [name for name in unassigned[0] or unassigned[1] if name not in made]
            taken = ([name for name in side if name not in given] for side in (used, made))
            fixed_names, is_guess = guess.fixed, not (used and made and stated.states(*taken))
        if both := set(used) & set(made):
            raise DataError(
                f"{quoted(both.pop())} is both an input and an output. Give it one role."
            )
        fixed_names = fixed_names if fixed is None else columns(fixed)
        roles = dict.fromkeys(used, "input") | dict.fromkeys(made, "output")
        for name in used:
            if UNWANTED in (self.table.marks.get(name), mark_in_words(name)):
                roles[name] = UNWANTED_OUTPUT
        for name in fixed_names:
            if name in roles:
                roles[name] = "fixed input" if name in used else "fixed output"
            elif fixed is not None:
                raise DataError(f"{quoted(name)} is fixed, but is neither an input nor an output.")
        if isinstance(widths, Mapping):
            widths = {
                labels.get(c, c): w
                for c, w in zip(columns(list(widths)), widths.values(), strict=True)
            }
        return replace(draft, labels=labels, roles=roles, widths=widths, is_guess=is_guess)

    def with_options(self, **changes: Any) -> "Draft":
        """Return the draft with other options. If they give another table, guess its roles."""
        if "widths" in changes:
            is_stated = is_from_file(changes.pop("widths"))
            return self.with_stated_errors(is_stated).with_options(**changes)
        if changes.get("sheet", self.options.sheet) != self.options.sheet:
            changes = {"cells": None, "exclude": None} | changes
        options = replace(self.options, **changes)
        if not (self.source and changes.keys() & set(PARSING)):
            return replace(self, options=options)
        other = Draft.of_file(self.source, options)
        if other.table.columns.keys() == self.table.columns.keys():
            return replace(self, table=other.table, options=options)
        options = replace(options, names=None, where=None, errors=None, exclude=None)
        return replace(other, options=options).settled([], [])

    def with_header_at(self, line: int) -> "Draft":
        """Return the draft with this line as the header. The end stays, if it lies below."""
        end = self.table.lines[-1]
        return self._with_lines(line, end if end > line else max([line, *self.table.record.rows]))

    def with_end_at(self, line: int) -> "Draft":
        """Return the draft with this line as the table's last."""
        headers = self.table.record.headers
        if self.source and not (headers and line > max(headers)):
            raise DataError("A table ends below its header. Choose the header first.")
        return self._with_lines(min(headers, default=0), line)

    def _with_lines(self, first: int, last: int) -> "Draft":
        table, source = self.table, self.source
        if not source or (source.sheets and table.sheet is None):
            raise DataError("The header and the end can only be chosen on one sheet of a file.")
        area = Area.of(self.options.cells) if self.options.cells else Area()
        left = source.first_column(table.sheet) if table.transposed or table.has_neighbour else 1
        down = left if table.transposed else table.first_line
        lines, places = (first + down, last + down), area.rows if table.transposed else area.columns
        if table.has_neighbour and not table.transposed:
            places = left, left + max(table.places.values())
        area = Area(places, lines) if table.transposed else Area(lines, places)
        sheet = table.sheet if len(source.sheets) > 1 else self.options.sheet
        options = replace(self.options, sheet=sheet, transpose=table.transposed or None)
        draft = replace(self, options=options).with_options(cells=str(area))
        if exclude := as_list(draft.options.exclude):
            gone = set(map(folded, self.outcome.units.values()))
            gone -= set(map(folded, draft.outcome.units.values()))
            return draft.with_options(exclude=[n for n in exclude if folded(n) not in gone] or None)
        return draft

    def with_role(self, column: str, role: str) -> "Draft":
        roles = {name: own for name, own in self.roles.items() if name != column}
        options, naming = self.options, self.outcome.naming
        if role == "name":
            options = replace(
                options, names=[c for c in self.table.columns if c in [*naming, column]]
            )
        elif column in naming:
            options = replace(options, names=[c for c in naming if c != column] or False)
        if role not in ("unused", "name"):
            roles[column] = role
        return replace(self, roles=roles, options=options)

    def width(self, column: str) -> tuple[float, bool]:
        """Return a column's width, and whether that is in percent."""
        width: Any = self.widths
        if isinstance(width, dict):
            width = width.get(self.label(column), 0.0)
        elif "fixed" in self.roles.get(column, ""):
            return 0.0, width == "percent"
        percent = percent_in(width)
        return (float(width), False) if percent is None else (percent, True)

    def with_width(self, column: str, width: float, percent: bool) -> "Draft":
        widths = {name: self.width(name) for name in self.measures}
        widths[column] = amount(f"The uncertainty of {quoted(column)}", width), percent
        written = {self.label(c): f"{w:.12g}%" if p else w for c, (w, p) in widths.items()}
        return replace(self, widths=written)

    def with_stated_errors(self, wanted: bool) -> "Draft":
        """Return the draft with the file's error bars as its widths, or else with percentages."""
        if not wanted:
            return replace(self, widths="percent")
        owner = {c: name for name, bars in self.offered_bars.items() for c in bars.columns}
        roles: dict[str, str] = {}
        for column, role in self.roles.items():
            roles.setdefault(owner.get(column, column), role)
        return replace(self, widths="file", reads_bars=True, roles=roles)

    def measure_of(self, column: str) -> str:
        return next((name for name, bars in self.bars.items() if column in bars.columns), column)

    def column_role(self, column: str) -> str | tuple[str, str]:
        """Return one of ROLES, or "error" or "other end" and the measure that it belongs to."""
        measure = self.measure_of(column)
        bars = self.bars.get(measure, Bars(column))
        if column in bars.columns[1:]:
            return "error" if column == bars.error else "other end", measure
        return self.roles.get(measure, "name" if column in self.outcome.naming else "unused")

    def with_column_role(self, column: str, role: str) -> "Draft":
        """Return the draft with a role for a column, which stops being an error bar."""
        measure = self.measure_of(column)
        first = self.bars.get(measure, Bars(column)).columns[0]
        if column == first:
            return self.with_role(column if role == "name" else measure, role)
        roles = {first if name == measure else name: own for name, own in self.roles.items()}
        unpaired = replace(self._with_errors(measure, []), roles=roles)
        if not unpaired.bars.keys() & roles.keys():
            unpaired = replace(unpaired, widths="percent")
        return unpaired.with_role(column, role)

    def with_partner(self, column: str, part: str, measure: str) -> "Draft":
        """Return the draft with a column as the "error" or the "other end" of a measure."""
        first = self.bars.get(measure, Bars(measure)).columns[0]
        partners = [column]
        if part != "error":
            partners = sorted([first, column], key=lambda c: np.nansum(self.table.numbers(c).point))
        roles = {first if name == measure else name: own for name, own in self.roles.items()}
        roles.pop(column, None)
        return replace(self._with_errors(first, partners), roles=roles).with_stated_errors(True)

    def _with_errors(self, measure: str, columns: list[str]) -> "Draft":
        errors = {**(self.options.errors or {}), measure: columns}
        return replace(self, options=replace(self.options, errors=errors))

    @cached_property
    def outcome(self) -> Outcome:
        def having(word: str) -> list[Hashable]:
            return [self.label(name) for name in self.measures if word in self.roles.get(name, "")]

        inputs = having("input")
        outputs = [name for name in having("output") if name not in inputs]
        origin = self.origin
        if self.source:
            options = self.options
            if options.sheet is None and len(self.source.sheets) > 1:
                options = replace(options, sheet=self.table.sheet)
            origin = file_origin(
                self.source,
                replace(options, transpose=self.table.transposed or None),
                self.reads_bars,
            )
        if not isinstance(self.widths, pd.DataFrame):
            origin = replace(origin, stated_errors=False)
        selection = Selection(self.table, self.options, self.reads_bars)
        widths = only_for(self.widths, inputs + outputs)
        data = error = None
        try:
            data = selection.measurements(
                inputs, outputs, having("fixed"), widths, self.cap, origin
            )
        except DataError as raised:
            error = raised
        found = selection.record, selection.naming, selection.faulty_lines, selection.units
        return Outcome(data, error, *found)


def first_draft(source: Source, options: ReadOptions) -> Draft:
    """Return a draft for the Data tab, even of a file that only another option makes readable."""
    try:
        return Draft.of_file(source, options)
    except DataError as error:
        others = [{"sheet": name} for name in source.sheets] or [{"encoding": "cp1252"}]
        for other in others if not options.given().keys() & {"sheet", "encoding"} else []:
            with suppress(DataError):
                draft = Draft.of_file(source, replace(options, **other))  # type: ignore[arg-type]
                taken = quoted(*other.values())
                draft.table.record.warnings.append(Message(error, f" For now, {taken} was taken."))
                return draft
        raise
