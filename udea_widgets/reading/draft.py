"""`Draft`: a table whose roles are still being chosen, as the Data tab holds it."""

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import pandas as pd

from ..data.measurements import Measurements
from ..data.options import ATTRIBUTES
from ..data.origin import Origin
from ..data.widths import Widths, only_for
from ..errors import DataError, Message, SuggestedFix, quoted
from .columns.error_bars import ErrorBars, find_error_bars
from .columns.header_text import folded
from .columns.roles import measures, unit_names
from .extract.outcome import Outcome
from .options import ReadOptions
from .positions import table_with
from .source import Source
from .table.table import Table, table_of_frame

UNWANTED_OUTPUT = "unwanted output (counts as an input)"
MEASURE_ROLES = ("input", "output", "fixed input", "fixed output", UNWANTED_OUTPUT)
ROLES = ("unused", "name", *MEASURE_ROLES, *ATTRIBUTES)


@dataclass(frozen=True, eq=False)
class Draft:
    """A draft is immutable. `assignment` gives it its first roles, and `redrafting` edits it."""

    table: Table
    options: ReadOptions
    labels: dict[str, Hashable] = field(default_factory=dict)  # the user's own spellings
    roles: dict[str, str] = field(default_factory=dict)  # of the columns that are used
    widths: Widths = "percent"
    reads_bars: bool = False
    cap: float | None = None
    verified: tuple[Hashable, ...] = ()
    source: Source | None = None
    origin: Origin = field(default_factory=Origin)
    is_guess: bool = False  # whether some role is neither given, nor stated by a convention

    @classmethod
    def of_file(
        cls, source: Source, options: ReadOptions, wanted: list[Any], is_lenient: bool = False
    ) -> "Draft":
        """With `is_lenient`, a file that only another sheet or encoding makes readable is read."""
        try:
            return cls(table_with(source, wanted, options), options, source=source)
        except DataError as error:
            others = [{"sheet": name} for name in source.sheets] or [{"encoding": "cp1252"}]
            may_retry = is_lenient and options.sheet is None and options.encoding is None
            for other in others if may_retry else []:
                with suppress(DataError):
                    draft = cls.of_file(source, options.changed(**other), wanted)
                    taken = f" For now, {quoted(*other.values())} was taken."
                    draft.table.record.warn(error, taken)
                    return draft
            raise

    @classmethod
    def of_frame(cls, frame: pd.DataFrame, options: ReadOptions) -> "Draft":
        is_numbered = frame.index.equals(pd.RangeIndex(len(frame))) and frame.index.name is None
        if options.transpose:
            frame = (frame.set_index(frame.columns[0]) if is_numbered else frame).T.infer_objects()
        table, labels = table_of_frame(frame)
        has_names = options.names or unit_names(table, [], range(len(table)))
        if options.transpose or not (is_numbered and has_names):
            table.index = frame.index.to_flat_index()
        options = replace(options, keep_totals=True, decimal=options.decimal or ".")
        return cls(table, options, labels)

    @classmethod
    def of_measurements(cls, data: Measurements) -> "Draft":
        options = ReadOptions(allow_negative=data.allow_negative, exclude=data.exclude)
        draft = cls.of_frame(data.whole, options)
        draft.table.index = data.whole.index
        roles = {str(column): data.role(place) for place, column in enumerate(data.columns)}
        roles |= {str(name): UNWANTED_OUTPUT for name in data.unwanted if name not in data.fixed}
        roles |= {str(column): name for name, column in data.attribute_columns.items()}
        return replace(
            draft,
            roles=roles,
            widths=data.widths,
            cap=data.cap,
            origin=data.origin,
            verified=tuple(data.verified),
        )

    @cached_property
    def offered_bars(self) -> dict[str, ErrorBars]:
        return find_error_bars(self.table, self.options.errors)

    @property
    def bars(self) -> dict[str, ErrorBars]:
        return self.offered_bars if self.reads_bars else {}

    @property
    def measures(self) -> list[str]:
        return measures(self.table, self.bars)

    @property
    def title(self) -> str:
        return self.source.title if self.source else self.origin.title

    def label(self, column: str) -> Hashable:
        return self.labels.get(column, column)

    def measure_named(self, name: object) -> str:
        try:
            return self.table.column_named(name, list(self.bars))
        except DataError as error:
            if folded(name) in map(folded, self.offered_bars.keys() - self.bars.keys()):
                advice = " For its low and high columns, ", SuggestedFix(widths="file"), "."
                raise DataError(Message(error, *advice)) from None
            raise

    def measure_of(self, column: str) -> str:
        return next((name for name, bars in self.bars.items() if column in bars.columns), column)

    def column_role(self, column: str) -> str | tuple[str, str]:
        """Return one of ROLES, or "error" or "other end" and the measure that it belongs to."""
        measure = self.measure_of(column)
        bars = self.bars.get(measure, ErrorBars(column))
        if column in bars.columns[1:]:
            return "error" if column == bars.error else "other end", measure
        return self.roles.get(measure, "name" if column in self.outcome.naming else "unused")

    @property
    def usable(self) -> list[str]:
        """What can have a role: the measures, and then the columns that hold their error bars."""
        return list(dict.fromkeys([*self.measures, *self.table.columns]))

    def in_table_order(self, roles: dict[str, str]) -> dict[str, str]:
        return {name: roles[name] for name in self.usable if name in roles}

    @property
    def chosen_columns(self) -> dict[str, Any]:
        """The roles, as options of `Dataset`."""

        def having(*roles: str) -> list[Hashable]:
            known = set(self.usable)
            return [self.label(c) for c, role in self.roles.items() if role in roles and c in known]

        return {
            "inputs": having("input", "fixed input", UNWANTED_OUTPUT),
            "outputs": having("output", "fixed output"),
            "fixed": having("fixed input", "fixed output"),
            "unwanted": having(UNWANTED_OUTPUT),
            **{name: column for name in ATTRIBUTES for column in having(name)},
        }

    def with_options(self, **changes: Any) -> "Draft":
        """Return the same table, with other options for choosing from it."""
        return replace(self, options=self.options.changed(**changes))

    def measurements(self) -> Measurements:
        if self.outcome.data is None:
            raise DataError(Message(self.outcome.error or "The table cannot be analysed."))
        return self.outcome.data

    @cached_property
    def outcome(self) -> Outcome:
        outcome, chosen = Outcome(self.table.record.copy()), self.chosen_columns
        widths = only_for(self.widths, chosen["inputs"] + chosen["outputs"])
        chosen |= {"widths": widths, "cap": self.cap, "verified": self.verified}
        bars = self.offered_bars if self.reads_bars else None
        measure_of = {self.label(name): name for name in self.usable}
        try:
            outcome.data = outcome.extract(
                self.table, self.options, bars, chosen, measure_of, self._origin()
            )
        except DataError as error:
            outcome.error = error
        return outcome

    def _origin(self) -> Origin:
        source, options = self.source, self.options.changed(transpose=self.table.transposed or None)
        if not source:
            is_stated = self.origin.stated_errors and isinstance(self.widths, pd.DataFrame)
            selection = self.origin.selection | options.selection()
            return replace(self.origin, stated_errors=is_stated, selection=selection)
        if len(source.sheets) > 1 and self.table.sheet is not None:
            options = options.changed(sheet=self.table.sheet)
        # The data keep the exclusions, since those can change without a new reading.
        given = options.changed(exclude=[]).arguments()
        given |= {"widths": "file"} if self.reads_bars else {}
        return source.origin(selection=options.selection(), read_options=given)
