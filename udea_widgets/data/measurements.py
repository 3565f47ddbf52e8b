"""`Measurements`: a checked table as arrays. `Dataset` is its public wrapper."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ..engine.arrays import Flags, Floats, Ints
from ..errors import DataError, Message, PythonOnly, amount, quoted, switch, unknown
from .checks import Names, as_list, check_roles, checked_values
from .widths import DEFAULT_WIDTH, Widths, cell_widths, own_copy, sigma_unit

OPTIONS = ("frame", "inputs", "outputs", "fixed", "widths", "cap", "allow_negative", "exclude")

Edits = dict[tuple[Hashable, Hashable], float]
"""What-if values, by unit and column."""


def index_of(labels: list[Hashable]) -> pd.Index:
    """Return an index of exactly these labels: pandas would make floats of ints among floats."""
    is_mixed = len(set(map(type, labels))) > 1
    return pd.Index(labels, dtype=object if is_mixed else None, tupleize_cols=False)


def _without(frame: pd.DataFrame, exclude: list[Hashable]) -> pd.DataFrame:
    for name in exclude:
        if name not in frame.index:
            raise unknown("unit", name, frame.index)
    excluded = set(exclude)
    kept = frame[[name not in excluded for name in frame.index]].copy()
    if not len(kept):
        raise DataError("That would leave out every unit. Keep at least one.")
    return kept


@dataclass(frozen=True)
class Origin:
    """Where a dataset came from: what to call it, and how to get it again.

    A workbook stores every field but those in `READ_FROM`, so each must be a plain value.
    """

    title: str = "Your data"
    about: str = ""
    source: str = ""
    bundled: str | None = None
    file: str | None = None
    read_options: dict[str, Any] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    stated_errors: bool = False  # whether the widths are the file's own error bars
    incomplete: tuple[str, ...] = ()  # the units that were left out for lack of a number
    apart: tuple[Hashable, ...] = ()  # the units that empty cells set apart from the file's table
    lost_edits: str = ""  # what-if edits that a workbook names without their measured values


READ_FROM = ("bundled", "file", "read_options")
"""The fields of `Origin` that say how to read the data again."""


@dataclass(frozen=True, eq=False)
class Measurements:
    """An immutable table. `of` makes one, after all the checks."""

    frame: pd.DataFrame  # the units that are rated
    inputs: list[Hashable]
    outputs: list[Hashable]
    fixed: list[Hashable]
    widths: Widths  # as the user gave them
    cap: float | None
    allow_negative: bool
    columns: pd.Index  # the inputs, and then the outputs
    values: Floats  # (n, d)
    cell_widths: Floats  # (n, d)
    whole: pd.DataFrame  # with the excluded units too, whose cells may hold anything
    exclude: list[Hashable]
    origin: Origin = field(default_factory=Origin)
    before_edits: "Measurements | None" = None  # set only if some value differs from these

    @classmethod
    def of(
        cls,
        frame: pd.DataFrame,
        inputs: Names = None,
        outputs: Names = None,
        fixed: Names = (),
        widths: Widths = DEFAULT_WIDTH,
        cap: float | None = None,
        allow_negative: bool = False,
        exclude: Names = (),
    ) -> "Measurements":
        if not isinstance(frame, pd.DataFrame):
            cause = f"A Dataset is made from a pandas DataFrame, not a {type(frame).__name__}."
            raise DataError(Message(cause, PythonOnly(" For a file, use udea.read.")))
        inputs, outputs, fixed = as_list(inputs), as_list(outputs), as_list(fixed)
        check_roles(list(frame.columns), inputs, outputs, fixed)
        allow_negative = switch("allow_negative", allow_negative)
        frame = frame.copy()
        frame.index, frame.columns = frame.index.to_flat_index(), frame.columns.to_flat_index()
        whole, exclude = frame, list(dict.fromkeys(as_list(exclude)))
        if exclude:
            frame = _without(whole, exclude)
        columns = index_of(inputs + outputs)
        values = checked_values(frame[columns], len(inputs), allow_negative)
        used = pd.DataFrame(values, frame.index, columns)
        for column in columns:
            frame[column] = used[column]
        widths = own_copy(widths)
        cells = cell_widths(widths, used, fixed)
        cap = None if cap is None else amount("The cap", cap)
        roles = inputs, outputs, fixed
        return cls(
            frame, *roles, widths, cap, allow_negative, columns, values, cells, whole, exclude
        )

    @property
    def arguments(self) -> dict[str, Any]:
        """The arguments from which `of` makes these measurements."""
        return {name: getattr(self, name) for name in OPTIONS} | {"frame": self.whole}

    def __len__(self) -> int:
        return len(self.frame)

    @property
    def units(self) -> pd.Index:
        return self.frame.index

    @property
    def is_input(self) -> Flags:
        return np.arange(len(self.columns)) < len(self.inputs)

    @property
    def is_fixed(self) -> Flags:
        return np.asarray(self.columns.isin(self.fixed))

    @property
    def sigma_unit(self) -> str:
        """How σ reads: "percent", "data" (the columns' own units), "widths" or "errors"."""
        return "errors" if self.origin.stated_errors else sigma_unit(self.widths)

    @cached_property
    def common_relative_width(self) -> float | None:
        """Width over value, if that is one number in the free columns and the rest are certain."""
        free, values, widths = ~self.is_fixed, self.values, self.cell_widths
        share = float(widths[:, free].max() / (np.abs(values[:, free]).max() or 1))
        fits = np.allclose(widths, share * values * free, rtol=1e-12, atol=0)
        return share if fits and (values >= 0).all() else None

    def position(self, unit: object) -> int:
        """Return the row of the unit with this name."""
        if not isinstance(unit, Hashable) or unit not in self.units:
            raise unknown("unit", unit, self.units)
        return int(self.units.get_loc(unit))

    def value(self, unit: Hashable, column: Hashable) -> float:
        return float(self.values[self.position(unit), self.columns.get_loc(column)])

    def unit_at(self, row: int) -> Hashable:
        """Return a unit's name as the user gave it, and not as a NumPy scalar."""
        name: Hashable = self.units[[row]].tolist()[0]
        return name

    def names(self, rows: Sequence[int] | Ints) -> list[str]:
        """Return what to call some units in a sentence."""
        prefix = "Unit " if self.units.dtype.kind in "iu" else ""
        return [f"{prefix}{name}" for name in self.units[np.asarray(rows, int)].tolist()]

    def role(self, place: int) -> str:
        side = "input" if self.is_input[place] else "output"
        return f"fixed {side}" if self.is_fixed[place] else side

    @property
    def unedited(self) -> "Measurements":
        return self if self.before_edits is None else self.before_edits

    @property
    def is_edited(self) -> bool:
        return self.before_edits is not None or bool(self.origin.lost_edits)

    @cached_property
    def edits(self) -> Edits:
        cells = np.argwhere(self.values != self.unedited.values)
        columns = self.columns.tolist()
        return {(self.unit_at(row), columns[j]): float(self.values[row, j]) for row, j in cells}

    def with_origin(self, origin: Origin) -> "Measurements":
        before = self.before_edits and self.before_edits.with_origin(origin)
        return replace(self, origin=origin, before_edits=before)

    def changed(self, edits: Edits | None = None, **changes: Any) -> "Measurements":
        """Return measurements like these, but for some of the OPTIONS or the what-if `edits`."""
        for name in changes.keys() - set(OPTIONS):
            raise unknown("option", name, [*OPTIONS, "edits"])
        origin = self.origin
        if "frame" in changes:
            origin = replace(origin, bundled=None, file=None)
        if "widths" in changes:
            origin = replace(origin, stated_errors=False)
        arguments = self.unedited.arguments | changes
        if "frame" in changes and "exclude" not in changes:
            units = getattr(changes["frame"], "index", ())
            arguments["exclude"] = [name for name in self.exclude if name in units]
        data = Measurements.of(**arguments).with_origin(origin)
        if edits is not None:
            return data.edited(edits)
        kept = data.applicable(self.edits)
        if "frame" in changes:  # A cell that still holds its what-if value is still an edit.
            kept = {cell: value for cell, value in kept.items() if data.value(*cell) == value}
            data = data.with_values({cell: self.unedited.value(*cell) for cell in kept})
        return data.edited(kept)

    @property
    def apart(self) -> list[Hashable]:
        """The rated units that stand apart in the file, and so may be no units at all."""
        return [name for name in self.origin.apart if name in self.units]

    def applicable(self, edits: Edits) -> Edits:
        """Return the edits whose unit and column these data use."""
        return {
            (unit, column): value
            for (unit, column), value in edits.items()
            if unit in self.units and column in self.columns
        }

    def edited(self, edits: Edits) -> "Measurements":
        """Return the measured data with these what-if edits, in place of any earlier ones."""
        data = self.unedited.with_values(edits)
        if np.array_equal(data.values, self.unedited.values):
            return self.unedited
        return replace(data, before_edits=self.unedited)

    def edited_to(self, values: Floats) -> "Measurements":
        """Return the data with other `values` (n, d), as what-if edits."""
        data = self.changed(allow_negative=True) if (values < 0).any() else self
        units, columns = self.units.tolist(), self.columns.tolist()
        cells = np.argwhere(values != self.unedited.values)
        return data.edited({(units[row], columns[j]): values[row, j] for row, j in cells})

    def with_values(self, cells: Edits) -> "Measurements":
        """Return the data as if some cells had been measured to hold other values."""
        if not isinstance(cells, Mapping) or not all(
            isinstance(cell, tuple) and len(cell) == 2 for cell in cells
        ):
            example = PythonOnly(', as in edits={("East", "Beds"): 12}')
            raise DataError(Message("Give edits by unit and column", example, "."))
        if not cells:
            return self
        frame = self.whole.copy()
        for column in self.columns if self.exclude else ():  # They may not be floats there.
            frame[column] = frame[column].astype(object)
        rows = np.flatnonzero([name not in self.exclude for name in frame.index])
        for (unit, column), value in cells.items():
            if column not in self.columns:
                raise unknown("input or output", column, self.columns)
            if not isinstance(value, Real):
                raise DataError(f"{quoted(column)} of {quoted(unit)} must be a number.")
            frame.iloc[rows[self.position(unit)], frame.columns.get_loc(column)] = float(value)
        return Measurements.of(**self.arguments | {"frame": frame}).with_origin(self.origin)
