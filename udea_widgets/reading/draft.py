"""`Draft`: a table whose roles are still being chosen, as the Data tab holds it."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from ..data.dataset import Dataset, as_dataset, measurements_of
from ..data.measurements import Origin
from ..data.widths import Widths, percent_in
from ..errors import amount, quoted
from .layout import Table
from .reader import file_origin, to_dataset
from .roles import column_named, guess_roles, marked, names_column
from .source import Source

ROLES = ("unused", "name", "input", "output", "fixed input", "fixed output")
PARSING = ("sheet", "encoding", "delimiter")


@dataclass(frozen=True)
class Draft:
    """It never changes, so a draft that fails cannot harm the one before it."""

    table: Table
    labels: dict[str, Hashable]  # each column's name as the user knows it
    roles: dict[str, str]
    widths: Widths = "percent"
    cap: float | None = None
    source: Source | None = None
    origin: Origin = field(default_factory=Origin)
    options: dict[str, Any] = field(default_factory=dict)  # as for `read`

    @classmethod
    def of_file(cls, source: Source, wanted: list[Any] | None = None, **options: Any) -> "Draft":
        table, sheet = source.table(wanted or [], *(options.get(name) for name in PARSING))
        options |= {"sheet": sheet if len(source.sheets) > 1 else None}
        labels: dict[str, Hashable] = {name: name for name in table.columns}
        return cls(table, labels, {}, source=source, options=options)

    @classmethod
    def of_frame(cls, frame: pd.DataFrame) -> "Draft":
        columns, labels, repeated = {}, {}, set()
        for label, column in frame.items():
            if str(label) in columns:
                repeated.add(str(label))
            elif column.dtype.kind in "fiu":
                columns[str(label)] = column.to_numpy(float, na_value=float("nan")).tolist()
            else:
                columns[str(label)] = column.astype(object).fillna("").map(str).tolist()
            labels[str(label)] = label
        table = Table(dict(columns), repeated=repeated)
        unnamed = frame.index.equals(pd.RangeIndex(len(frame))) and frame.index.name is None
        if not unnamed or names_column(table, []) is None:
            table.index = frame.index.to_flat_index()
        return cls(table, labels, {}, options={"keep_totals": True, "decimal": "."})

    @classmethod
    def of_dataset(cls, data: Dataset) -> "Draft":
        draft = cls.of_frame(measurements_of(data).frame)
        draft.table.index = measurements_of(data).units
        roles = draft._roles(data.inputs, data.outputs, data.fixed)
        return replace(
            draft,
            roles=roles,
            widths=measurements_of(data).widths,
            cap=data.cap,
            origin=measurements_of(data).origin,
        )

    def with_roles(self, inputs: list[Any], outputs: list[Any], fixed: list[Any] | None) -> "Draft":
        """Return the draft with the roles that are given, and a guess at those that are not."""
        typed = {column_named(self.table, name): name for name in inputs + outputs}
        if not inputs or not outputs:
            spare = [[c for c in side if c not in typed] for side in guess_roles(self.table)]
            inputs = inputs or spare[0] or spare[1]
            outputs = outputs or spare[1] or spare[0][-1:]
            inputs = [name for name in inputs if name not in outputs]
        fixed = marked(self.table, "IN", "ON") if fixed is None else fixed
        return replace(self, labels=self.labels | typed, roles=self._roles(inputs, outputs, fixed))

    def _roles(self, inputs: list[Any], outputs: list[Any], fixed: list[Any]) -> dict[str, str]:
        table = self.table
        held = [column_named(table, name) for name in fixed]
        roles = {}
        for role, names in (("input", inputs), ("output", outputs)):
            for column in (column_named(table, name) for name in names):
                roles[column] = "fixed " * (column in held) + role
        given = self.options.get("names")
        naming = names_column(table, list(roles)) if given is None else given
        return roles | ({column_named(table, naming): "name"} if naming else {})

    def role(self, column: str) -> str:
        return self.roles.get(column, "unused")

    def with_role(self, column: str, role: str) -> "Draft":
        roles = {c: r for c, r in self.roles.items() if not r == role == "name"}
        return replace(self, roles=roles | {column: role})

    def width(self, column: str) -> tuple[float, bool]:
        """Return a column's width, and whether that is in percent."""
        width: Any = self.widths
        if isinstance(width, dict):
            width = width.get(self.labels[column], 0.0)
        elif "fixed" in self.role(column):
            return 0.0, width == "percent"
        percent = percent_in(width)
        return (float(width), False) if percent is None else (percent, True)

    def with_width(self, column: str, width: float, percent: bool) -> "Draft":
        widths = {name: self.width(name) for name in self.table.columns}
        widths[column] = amount(f"The uncertainty of {quoted(column)}", width), percent
        written = {self.labels[c]: f"{w:.12g}%" if p else w for c, (w, p) in widths.items()}
        return replace(self, widths=written)

    def build(self) -> Dataset:
        def having(word: str) -> list[Hashable]:
            return [self.labels[c] for c in self.table.columns if word in self.role(c)]

        inputs, outputs, widths = having("input"), having("output"), self.widths
        if isinstance(widths, dict):
            widths = {name: width for name, width in widths.items() if name in inputs + outputs}
        elif isinstance(widths, pd.DataFrame):
            widths = widths.loc[:, widths.columns.isin(inputs + outputs)]
        options: dict[str, Any] = self.options | {"names": next(iter(having("name")), False)}
        choices = {name: value for name, value in options.items() if name not in PARSING}
        data, doubts = to_dataset(
            self.table, inputs, outputs, having("fixed"), widths, self.cap, **choices
        )
        data = as_dataset(
            measurements_of(data).with_origin(
                replace(self.origin, notes=(*self.origin.notes, *doubts))
            )
        )
        if self.source:
            data = as_dataset(
                measurements_of(data).with_origin(
                    file_origin(self.source, options, doubts + self.table.notes)
                )
            )
        return data
