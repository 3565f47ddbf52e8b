"""`Measurements`: a checked table as arrays. `Dataset` is its public wrapper."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..engine.arrays import Flags, Floats, Ints
from ..errors import DataError, Message, PythonOnly, quoted, unknown
from .checks import as_list, check_attribute, check_roles, checked_values, to_floats
from .options import DataOptions
from .origin import Origin
from .widths import cell_widths, sigma_unit

Edits = dict[tuple[Hashable, Hashable], float]
"""What-if values, by unit and column."""


class Edit(NamedTuple):
    """A what-if value. It applies only while its cell is rated, and holds the `measured` value."""

    unit: Hashable
    column: Hashable
    measured: float
    value: float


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


@dataclass(frozen=True, eq=False)
class Measurements(DataOptions):
    """An immutable table. `of` makes one, after all the checks."""

    frame: pd.DataFrame  # the units that are rated, without their attributes
    whole: pd.DataFrame  # with those, and with the excluded units, whose cells may hold anything
    columns: pd.Index  # the inputs, and then the outputs
    values: Floats  # (n, d)
    cell_widths: Floats  # (n, d)
    attributes: dict[str, pd.Series]
    origin: Origin = field(default_factory=Origin)
    before_edits: "Measurements | None" = None  # set only if some value differs from these
    suspended: tuple[Edit, ...] = ()  # the edits that do not apply at present

    def __post_init__(self) -> None:
        """`of` has checked the options already."""

    @classmethod
    def of(cls, frame: pd.DataFrame, **given: Any) -> "Measurements":
        if not isinstance(frame, pd.DataFrame):
            cause = f"A Dataset is made from a pandas DataFrame, not a {type(frame).__name__}."
            raise DataError(Message(cause, PythonOnly(" For a file, use udea.read.")))
        options = DataOptions(**given)
        inputs = options.inputs + [name for name in options.unwanted if name not in options.inputs]
        outputs = [name for name in options.outputs if name not in options.unwanted]
        check_roles(list(frame.columns), inputs, outputs, options.fixed)
        whole = frame = frame.copy()
        frame.index, frame.columns = frame.index.to_flat_index(), frame.columns.to_flat_index()
        for name in (name for name in options.verified if name not in whole.index):
            raise unknown("unit", name, whole.index)
        if options.exclude:
            frame = _without(whole, options.exclude)
        columns = index_of(inputs + outputs)
        values = checked_values(frame[columns], len(inputs), options.allow_negative)
        used = pd.DataFrame(values, frame.index, columns)
        for column in columns:
            frame[column] = used[column]
        described = options.attribute_columns
        attributes = {
            name: check_attribute(frame, name, column, columns)
            for name, column in described.items()
        }
        rated = frame.drop(columns=list(described.values())) if described else frame
        cells = cell_widths(options.widths, used, options.fixed)
        checked: dict[str, Any] = options.as_dict() | {"inputs": inputs, "outputs": outputs}
        return cls(rated, whole, columns, values, cells, attributes, **checked)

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
        if self.is_fixed[place]:
            return f"fixed {side}"
        return "unwanted output" if self.columns[place] in self.unwanted else side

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

    @property
    def all_edits(self) -> list[Edit]:
        measured = self.unedited.value
        return [*self.suspended, *(Edit(*c, measured(*c), v) for c, v in self.edits.items())]

    def changed(self, edits: Edits | None = None, **changes: Any) -> "Measurements":
        """Return measurements like these, but for some options, the frame or the what-if edits."""
        self.check_names(changes, "frame", "edits")
        origin, options = self.origin, self.as_dict()
        if "widths" in changes:
            origin = replace(origin, stated_errors=False)
        if "inputs" in changes:
            options["unwanted"] = [c for c in self.unwanted if c in as_list(changes["inputs"])]
        frame = changes.pop("frame", self.unedited.whole)
        if is_new := frame is not self.unedited.whole and isinstance(frame, pd.DataFrame):
            origin = replace(origin, bundled=None, file=None)
            options["exclude"] = [name for name in self.exclude if name in frame.index]
            options["verified"] = []  # Those were other figures.
            lacking = [c for c in self.attribute_columns.values() if c not in frame.columns]
            frame = frame.join(self.whole[lacking]) if lacking else frame
        data = Measurements.of(frame, **options | changes).with_origin(origin)
        if edits is not None:
            return data.edited(edits)
        kept = self.all_edits
        if is_new:  # A cell that still holds its what-if value is still an edit.
            kept = [each for each in kept if data.holds(each.unit, each.column, each.value)]
            data = data.with_values({(each.unit, each.column): each.measured for each in kept})
        return data.with_edits(kept)

    @property
    def apart(self) -> list[Hashable]:
        """The rated units that stand apart in the file, and so may be no units at all."""
        return [name for name in self.origin.apart if name in self.units]

    def holds(self, unit: Hashable, column: Hashable, value: float) -> bool:
        return unit in self.units and column in self.columns and self.value(unit, column) == value

    def with_edits(self, edits: Iterable[Edit]) -> "Measurements":
        """Return the measured data with these edits. Those that do not apply are suspended."""
        measured, applied, suspended = self.unedited, {}, []
        for edit in edits:
            if measured.holds(edit.unit, edit.column, edit.measured):
                applied[edit.unit, edit.column] = edit.value
            else:
                suspended.append(edit)
        return measured.edited(applied, suspended)

    def edited(self, edits: Edits, suspended: Iterable[Edit] = ()) -> "Measurements":
        """Return the measured data with these what-if values, in place of any earlier ones."""
        if not isinstance(edits, Mapping) or not all(
            isinstance(cell, tuple) and len(cell) == 2 for cell in edits
        ):
            example = PythonOnly(', as in edits={("East", "Beds"): 12}')
            raise DataError(Message("Give edits by unit and column", example, "."))
        measured, rated, waiting = self.unedited, Edits(), tuple(suspended)
        for (unit, column), value in edits.items():
            if column not in self.columns:
                raise unknown("input or output", column, self.columns)
            if not isinstance(value, Real):
                raise DataError(f"{quoted(column)} of {quoted(unit)} must be a number.")
            if unit in self.exclude:
                old = to_floats(measured.whole.loc[[unit], [column]])[0, 0]
                waiting += (Edit(unit, column, float(old), float(value)),)
            else:
                rated[unit, column] = value
        data = measured.with_values(rated)
        if not np.array_equal(data.values, measured.values):
            return replace(data, before_edits=measured, suspended=waiting)
        return measured if waiting == measured.suspended else replace(measured, suspended=waiting)

    def edited_to(self, values: Floats) -> "Measurements":
        """Return the data with other `values` (n, d), as what-if edits."""
        data = self.changed(allow_negative=True) if (values < 0).any() else self
        units, columns = self.units.tolist(), self.columns.tolist()
        cells = np.argwhere(values != self.unedited.values)
        return data.edited({(units[row], columns[j]): values[row, j] for row, j in cells})

    def with_values(self, cells: Edits) -> "Measurements":
        """Return the data as if some cells had been measured to hold other values."""
        if not cells:
            return self
        frame = self.whole.copy()
        for column in self.columns if self.exclude else ():  # They may not be floats there.
            frame[column] = frame[column].astype(object)
        rows = np.flatnonzero([name not in self.exclude for name in frame.index])
        for (unit, column), value in cells.items():
            frame.iloc[rows[self.position(unit)], frame.columns.get_loc(column)] = float(value)
        return Measurements.of(frame, **self.as_dict()).with_origin(self.origin)
