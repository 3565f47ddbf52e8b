"""The four ways to say how uncertain the cells are, turned into one array."""

import re
from collections.abc import Hashable, Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from ..engine.arrays import Floats
from ..errors import DataError, check_nonnegative, one_of, quoted, unknown
from .checks import to_floats

Widths: TypeAlias = float | str | Mapping[Any, float | str] | pd.DataFrame

SIGMA_MEANINGS = {
    "percent": "a percentage of each value",
    "data": "an amount in the data's own units",
    "widths": "a multiple of the widths that are set",
    "errors": "a multiple of the file's stated errors",
}


class _DefaultWidth(float):
    """A width that the user did not choose."""


DEFAULT_WIDTH = _DefaultWidth(1.0)


def is_default(widths: Widths) -> bool:
    return isinstance(widths, _DefaultWidth)


def is_from_file(widths: object) -> bool:
    return isinstance(widths, str) and widths == "file"


def percent_in(width: object) -> float | None:
    """Return 5 for the text "5%", and None for anything that is not such a text."""
    text = "1%" if isinstance(width, str) and width == "percent" else width
    match = isinstance(text, str) and re.fullmatch(r"\s*(\d*\.?\d+(?:e-?\d+)?)\s*%\s*", text)
    return float(match[1]) if match else None


def own_copy(widths: Widths) -> Widths:
    """Return the widths in a form that later changes to the user's object cannot reach."""
    if isinstance(widths, pd.DataFrame):
        return widths.copy()
    if isinstance(widths, Mapping | pd.Series):
        return dict(widths.items())
    if isinstance(widths, str):
        if widths == "file":
            raise DataError('widths="file" needs a file to read. For a table, give a DataFrame.')
        return one_of("kind of widths", widths, ["percent"])
    if isinstance(widths, list | tuple | np.ndarray):
        raise DataError('Give the widths by column name, as in widths={"Cost": 100, "Beds": 2}.')
    return widths if is_default(widths) else check_nonnegative("The width", widths)


def only_for(widths: Widths, columns: list[Hashable]) -> Widths:
    """Return the widths without those of other columns."""
    if isinstance(widths, Mapping):
        return {name: width for name, width in widths.items() if name in columns}
    if isinstance(widths, pd.DataFrame):
        return widths.loc[:, widths.columns.isin(columns)]
    return widths


def check_columns(widths: Widths, columns: list[Hashable]) -> None:
    """Refuse a width for any other column."""
    for column in widths if isinstance(widths, Mapping | pd.DataFrame) else ():
        if column not in columns:
            raise DataError(f"In widths: {unknown('input or output', column, columns)}")


def cell_widths(widths: Widths, table: pd.DataFrame, fixed: list[Hashable]) -> Floats:
    """Return the width of each cell of `table`, which holds the used columns."""
    check_columns(widths, list(table.columns))
    if isinstance(widths, pd.DataFrame):
        return _from_frame(widths, table)
    if not isinstance(widths, Mapping):
        widths = {column: widths for column in table.columns if column not in fixed}
    cells = np.zeros(table.shape)
    for column, width in widths.items():
        place, percent = table.columns.get_loc(column), percent_in(width)
        if percent is None:
            cells[:, place] = check_nonnegative(f"The width of {quoted(column)}", width)
        else:
            cells[:, place] = np.abs(table[column].to_numpy()) * (percent / 100)
    return cells


def _from_frame(widths: pd.DataFrame, table: pd.DataFrame) -> Floats:
    for kind, labels in (("unit", widths.index), ("column", widths.columns)):
        if labels.has_duplicates:
            twice = quoted(labels[labels.duplicated()][0])
            raise DataError(f"The widths list the {kind} {twice} twice. Keep one.")
    places = [table.columns.get_loc(column) for column in widths.columns]
    given = to_floats(widths.reindex(table.index))
    for row, place in np.argwhere(~(np.isfinite(given) & (given >= 0)))[:1]:
        cell = f"The width of {quoted(table.index[row])} for {quoted(widths.columns[place])}"
        if np.isnan(given[row, place]):
            raise DataError(f"{cell} is missing, or not a number. Use 0 for a certain value.")
        check_nonnegative(cell, given[row, place])
    cells = np.zeros(table.shape)
    cells[:, places] = given
    return cells


def sigma_unit(widths: Widths) -> str:
    """Say how σ reads: as "percent", in the "data" columns' own units, or in "widths"."""
    if isinstance(widths, pd.DataFrame):
        return "widths"
    given = widths.values() if isinstance(widths, Mapping) else [widths]
    uncertain = [width for width in given if width != 0]
    if uncertain and all(percent_in(width) == 1 for width in uncertain):
        return "percent"
    return "data" if all(width == 1 for width in uncertain) else "widths"
