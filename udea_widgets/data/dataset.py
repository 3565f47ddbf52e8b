"""`Dataset`: a table of units, the roles of its columns, and how uncertain they are."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from ..errors import DataError, amount, joined, unknown
from .checks import as_list, check_roles, checked_values
from .widths import DEFAULT_WIDTH, Widths, cell_widths, own_copy


@dataclass(frozen=True)
class Origin:
    """Where a dataset came from: what to call it, and how to get it again."""

    title: str = "Your data"
    about: str = ""
    source: str = ""
    bundled: str | None = None
    file: str | None = None
    read_options: dict[str, Any] = field(default_factory=dict)
    notes: tuple[str, ...] = ()


class Dataset:
    """A table of units with inputs and outputs. It never changes: `replace` makes another.

    Parameters
    ----------
    frame
        A row for each unit, named by the index. Columns with no role may hold anything.
    inputs, outputs
        The columns of which less, and more, is better. One name needs no list.
    fixed
        The inputs or outputs that a unit cannot choose. The score does not scale them.
    widths
        At uncertainty σ a cell may be off by ±σ × its width. Give one number, ``"percent"``, a
        mapping from column to a number or to a text such as ``"5%"``, or a DataFrame of cells.
        The first two leave the fixed columns certain, and the last two those that are not named.
    cap
        The largest σ that is plausible for these data.

    Examples
    --------
    >>> wards = pd.DataFrame({"Beds": [10, 20], "Visits": [50, 80]}, index=["East", "West"])
    >>> Dataset(wards, inputs="Beds", outputs="Visits", widths="percent")
    <Dataset: 2 units, Beds → Visits, widths='percent'>
    """

    def __init__(
        self,
        frame: pd.DataFrame,
        inputs: Any = None,
        outputs: Any = None,
        fixed: Any = (),
        widths: Widths = DEFAULT_WIDTH,
        cap: float | None = None,
    ) -> None:
        if not isinstance(frame, pd.DataFrame):
            raise DataError(
                f"A Dataset is made from a pandas DataFrame, not a {type(frame).__name__}. "
                "For a file, use udea.read."
            )
        self._inputs, self._outputs, self._fixed = map(as_list, (inputs, outputs, fixed))
        check_roles(list(frame.columns), self._inputs, self._outputs, self._fixed)
        self._frame = frame.copy()
        self._frame.index = frame.index.to_flat_index()
        self._frame.columns = frame.columns.to_flat_index()
        self._columns = pd.Index(self._inputs + self._outputs, tupleize_cols=False)
        self._values = checked_values(self._frame[self._columns], len(self._inputs))
        table = pd.DataFrame(self._values, self._units, self._columns)
        for column in self._columns:
            self._frame[column] = table[column]
        self._widths = own_copy(widths)
        self._cell_widths = cell_widths(self._widths, table, self._fixed)
        self._cap = None if cap is None else amount("The cap", cap)
        self._origin = Origin()

    @property
    def frame(self) -> pd.DataFrame:
        """A copy of the table."""
        return self._frame.copy()

    @property
    def inputs(self) -> list[Hashable]:
        return list(self._inputs)

    @property
    def outputs(self) -> list[Hashable]:
        return list(self._outputs)

    @property
    def fixed(self) -> list[Hashable]:
        return list(self._fixed)

    @property
    def widths(self) -> Widths:
        return own_copy(self._widths)

    @property
    def cap(self) -> float | None:
        return self._cap

    def replace(self, **changes: Any) -> "Dataset":
        """Return a dataset like this one, but for the arguments that are given.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> udea.load("paper").replace(widths="percent", cap=5).cap
        5.0
        """
        names = ("frame", "inputs", "outputs", "fixed", "widths", "cap")
        arguments = {name: getattr(self, f"_{name}") for name in names}
        for name in changes.keys() - arguments.keys():
            raise unknown("option", name, names)
        other = Dataset(**arguments | changes)
        other._origin = self._origin
        if "frame" in changes:
            other._origin = replace(self._origin, bundled=None, file=None)
        return other

    @property
    def _units(self) -> pd.Index:
        return self._frame.index

    def _position(self, unit: Any) -> int:
        """Return the row of the unit with this name."""
        if not isinstance(unit, Hashable) or unit not in self._units:
            raise unknown("unit", unit, self._units)
        return int(self._units.get_loc(unit))

    @property
    def _is_input(self) -> np.ndarray:
        return np.arange(len(self._columns)) < len(self._inputs)

    def __len__(self) -> int:
        return len(self._frame)

    def __repr__(self) -> str:
        def role(names: list[Hashable]) -> str:
            return joined([f"{n} (fixed)" if n in self._fixed else n for n in names], 6)

        name = "" if self._origin.title == Origin.title else f" {self._origin.title!r}"
        widths = "per cell" if isinstance(self._widths, pd.DataFrame) else repr(self._widths)
        cap = "" if self._cap is None else f", cap={self._cap:g}"
        return (
            f"<Dataset{name}: {len(self):,} unit{'s' * (len(self) != 1)}, "
            f"{role(self._inputs)} → {role(self._outputs)}, widths={widths}{cap}>"
        )
