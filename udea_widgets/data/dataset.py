"""`Dataset`: a table of units, the roles of its columns, and how uncertain they are."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import pandas as pd

from ..errors import counted, joined
from .checks import Names
from .display import summary_html
from .measurements import Measurements
from .options import DataOptions
from .origin import Origin
from .widths import DEFAULT_WIDTH, Widths, own_copy


class Dataset:
    """A table of units with inputs and outputs. It never changes: `replace` makes another.

    Parameters
    ----------
    frame : DataFrame
        A row for each unit, named by the index. Columns with no role may hold anything.
    inputs, outputs : label or list of labels
        The columns of which less, and more, is better. One name needs no list.
    fixed : label or list of labels, optional
        The inputs or outputs that a unit cannot choose. The score does not scale them.
    widths : float, str, dict or DataFrame, default 1.0
        At uncertainty σ a cell may be off by ±σ × its width. Give one number, ``"percent"``, a
        mapping from column to a number or to a text such as ``"5%"``, or a DataFrame of cells.
        The first two leave the fixed columns certain, and the last two those that are not named.
    cap : float, optional
        The largest σ that is plausible for these data.
    allow_negative : bool, default False
        Let negative values in. `Model` refuses them where they have no meaning.
    exclude : name or list of names, optional
        The units to leave out. Every view and export names them.
    unwanted : label or list of labels, optional
        The outputs of which less is better, such as CO₂. `inputs` includes them.
    group : label, optional
        The column that names each unit's group. `groups` has it, and `frame` does not.
    verified : name or list of names, optional
        The units whose odd figures have been checked, and are right. `Model.screen` passes them.

    Raises
    ------
    DataError
        If a column is unknown, two units share a name, or a value is missing, negative or not a
        number. The message names the cells.

    Examples
    --------
    >>> import pandas as pd, udea_widgets as udea
    >>> wards = pd.DataFrame({"Beds": [10, 20], "Visits": [50, 80]}, index=["East", "West"])
    >>> udea.Dataset(wards, inputs="Beds", outputs="Visits", widths="percent")
    <Dataset: 2 units, Beds → Visits, widths='percent'>
    """

    def __init__(
        self,
        frame: pd.DataFrame,
        inputs: Names = None,
        outputs: Names = None,
        fixed: Names = (),
        widths: Widths = DEFAULT_WIDTH,
        cap: float | None = None,
        *,
        allow_negative: bool = False,
        exclude: Names = (),
        unwanted: Names = (),
        group: Hashable | None = None,
        verified: Names = (),
    ) -> None:
        self._inner = Measurements.of(frame, **DataOptions.among(locals()))

    @property
    def frame(self) -> pd.DataFrame:
        """A copy of the table."""
        return self._inner.frame.copy()

    @property
    def inputs(self) -> list[Hashable]:
        """The columns of which less is better."""
        return list(self._inner.inputs)

    @property
    def outputs(self) -> list[Hashable]:
        """The columns of which more is better."""
        return list(self._inner.outputs)

    @property
    def fixed(self) -> list[Hashable]:
        """The inputs and outputs that the score does not scale."""
        return list(self._inner.fixed)

    @property
    def unwanted(self) -> list[Hashable]:
        """The outputs of which less is better. They are among the `inputs`."""
        return list(self._inner.unwanted)

    @property
    def groups(self) -> pd.Series | None:
        """Each unit's group, or None."""
        groups = self._inner.attributes.get("group")
        return None if groups is None else groups.copy()

    @property
    def widths(self) -> Widths:
        """How far each cell may be off at σ = 1, in the form that was given."""
        return own_copy(self._inner.widths)

    @property
    def cap(self) -> float | None:
        """The largest σ that is plausible, or None."""
        return self._inner.cap

    @property
    def allow_negative(self) -> bool:
        """Whether the table may hold negative values."""
        return self._inner.allow_negative

    def replace(self, **changes: Any) -> Dataset:
        """Return a dataset like this one, but for the arguments that are given.

        Parameters
        ----------
        **changes
            Any arguments of `Dataset`. One more is ``edits``: what-if values by unit and column.
            Every view and export then says that the data are edited. ``edits={}`` undoes them.
            ``exclude=[]`` puts back the units that were left out.

        Returns
        -------
        Dataset
            The new dataset. This one stays as it is.

        Raises
        ------
        DataError
            If an argument is unknown, or the new data fail the checks of `Dataset`.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> udea.load("paper").replace(widths="percent", cap=5).cap
        5.0
        >>> what_if = udea.load("paper").replace(edits={("E", "x"): 6})
        >>> round(float(udea.Model(what_if).scores()["E"]), 2)
        0.72
        """
        return as_dataset(self._inner.changed(**changes))

    def __len__(self) -> int:
        return len(self._inner)

    def _repr_html_(self) -> str:
        return summary_html(self._inner, "Dataset")

    def __repr__(self) -> str:
        inner = self._inner

        def role(names: list[Hashable]) -> str:
            return joined([f"{n} (fixed)" if n in inner.fixed else n for n in names], 6)

        name = "" if inner.origin.title == Origin.title else f" {inner.origin.title!r}"
        widths = "per cell" if isinstance(inner.widths, pd.DataFrame) else repr(inner.widths)
        cap = "" if inner.cap is None else f", cap={inner.cap:g}"
        edited = ", edited" if inner.is_edited else ""
        edited += f", {len(inner.exclude):,} left out" if inner.exclude else ""
        return (
            f"<Dataset{name}: {counted(len(self), 'unit')}, "
            f"{role(inner.inputs)} → {role(inner.outputs)}, widths={widths}{cap}{edited}>"
        )


def measurements_of(data: Dataset) -> Measurements:
    return data._inner  # noqa: SLF001


def as_dataset(measurements: Measurements) -> Dataset:
    data = Dataset.__new__(Dataset)
    data._inner = measurements  # noqa: SLF001
    return data
