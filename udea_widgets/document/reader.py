"""`read`: from a file to a `Dataset`."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any

from ..data.checks import Names
from ..data.dataset import Dataset, as_dataset
from ..data.widths import DEFAULT_WIDTH, Widths, is_default
from ..errors import warn
from ..reading.source import opened
from .loader import READ, load_finished


def read(
    path_or_file: Any,
    inputs: Names = None,
    outputs: Names = None,
    fixed: Names = None,
    widths: Widths = DEFAULT_WIDTH,
    cap: float | None = None,
    *,
    names: Names = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    drop_incomplete: bool = False,
    keep_totals: bool = False,
    where: Mapping[Any, Names] | None = None,
    transpose: bool | None = None,
    allow_negative: bool = False,
    errors: Mapping[Any, Names] | None = None,
    row_names: bool | None = None,
    drop_hidden: bool = False,
    cells: str | None = None,
    exclude: Names = None,
    unwanted: Names = None,
    group: Hashable | None = None,
    verified: Names = None,
) -> Dataset:
    """Read a CSV, TSV, text, xlsx, xls, ods or Stata file, as its author saved it.

    Whatever is left out or guessed comes with a `DataWarning`. A workbook that was exported gives
    back its dataset.

    Parameters
    ----------
    path_or_file : str, Path, file, bytes, or a list of them
        A path, an open file, or bytes. Several files, such as one of inputs and one of outputs, are
        joined by the units' names.
    inputs, outputs : str or list of str, optional
        The columns that a unit uses, and those that it makes. Letter case and spacing need not
        match the file's. Headers such as ``(I)Beds``, ``Visits {O}`` and ``Output 1`` give their
        own roles, and a warning lists them. Here and wherever a column is named, a whole number
        that is no column's name is a position, counted from 1.
    fixed : str or list of str, optional
        The inputs and outputs that a unit cannot change, and that the score does not scale.
    widths : float, "percent", "file", dict or DataFrame, default 1.0
        How far each value may be off at σ = 1, as for `Dataset`. ``"file"`` takes the file's error
        bars, so that σ = 1 is the stated error, and makes that the cap.
    cap : float, optional
        The largest σ that is plausible.
    names : str, list of str or False, optional
        The column that names the units, several to join, or False to number them.
    sheet : str or int, optional
        A sheet's name, or its place counted from 0.
    decimal, delimiter, encoding : str, optional
        For a file that does not show which it uses. A delimiter of ``" "`` means aligned text.
    drop_incomplete : bool, default False
        Leave out the units that lack a number in a used column.
    keep_totals : bool, default False
        Keep rows that are the total, the mean or another statistic of the others.
    where : dict, optional
        Keep only the rows that match, as in ``{"Year": 2022}``.
    transpose : bool, optional
        Whether the units run across. By default they do if the named inputs and outputs are rows.
    allow_negative : bool, default False
        Accept negative values. They need variable returns, and a column that is not scaled.
    errors : dict, optional
        Pairs columns by hand for ``widths="file"``, as in ``{"Cost": "e1", "Beds": ("lo", "hi")}``.
    row_names : bool, optional
        Where rows have more cells than the header: whether it is the first column that has none.
    drop_hidden : bool, default False
        Leave out a sheet's hidden rows.
    cells : str, optional
        Read only this range, such as ``"B4:F29"`` or the rows ``"4:29"``. It starts at the header,
        if the table has one.
    exclude : label or list of labels, optional
        The names of units to leave out. Their cells may hold anything.
    unwanted : str or list of str, optional
        The outputs of which less is better, such as CO₂. They count as inputs.
    group : str, optional
        The column that names each unit's group.
    verified : label or list of labels, optional
        The units whose odd figures have been checked, and are right.

    Returns
    -------
    Dataset
        The units, with the columns that have a role.

    Raises
    ------
    DataError
        If the file cannot be read, can be read in two ways, or has a value that cannot be used.
        The message names the row, and the argument that would help.

    Examples
    --------
    >>> file = "Ward;Nurses;Visits\\nEast;12,5;1.320\\nWest;20;980".encode()
    >>> read(file, inputs="nurses", outputs="visits").frame.loc["East"].tolist()
    [12.5, 1320.0]

    One year of a panel, with the file's own error bars:

    >>> file = "Ward,Year,Cost,Visits\\nA,2023,9 ± 1,70\\nA,2024,8 ± 1,75\\nB,2024,6 ± 2,40"
    >>> data = read(file.encode(), "Cost", "Visits", widths="file", where={"Year": 2024})
    >>> data.widths["Cost"].to_dict()
    {'A': 1.0, 'B': 2.0}
    """
    given = {name: value for name, value in locals().items() if value is not None}
    if is_default(widths):
        del given["widths"]
    if not allow_negative:  # A workbook that allows them still does.
        given.pop("allow_negative", None)
    document = load_finished(opened(given.pop("path_or_file", None)), given, READ)
    for notice in document.notices:
        warn(notice)
    return as_dataset(document.data)
