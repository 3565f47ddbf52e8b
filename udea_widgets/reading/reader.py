"""`read`: from a file to a `Dataset`."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..data.checks import Names, as_list
from ..data.dataset import Dataset, as_dataset
from ..data.measurements import Origin
from ..data.widths import DEFAULT_WIDTH, Widths, is_default, is_from_file
from ..errors import Cure, DataError, Message, listed, warn
from .options import READ_OPTIONS, ReadOptions
from .roles import header_roles
from .saved import saved_analysis
from .selection import Selection
from .source import Source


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
) -> Dataset:
    """Read a CSV, TSV, text, xlsx, xls or ods file, as its author saved it.

    Whatever is left out or guessed comes with a `DataWarning`. A workbook that was exported gives
    back its dataset.

    Parameters
    ----------
    path_or_file : str, Path, file or bytes
        A path, an open file, or bytes.
    inputs, outputs : str or list of str, optional
        The columns that a unit uses, and those that it makes. Letter case and spacing need not
        match the file's. Headers such as ``(I)Beds``, ``Visits {O}`` and ``Output 1`` give their
        own roles, and a warning lists them.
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
        Read only this range, such as ``"B4:F29"`` or the rows ``"4:29"``. It starts at the header.
    exclude : label or list of labels, optional
        The names of units to leave out. Their cells may hold anything.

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
    arguments = locals()
    source = Source(path_or_file)
    options = ReadOptions(**{name: arguments[name] for name in READ_OPTIONS})
    may_be_saved = options.given().keys() <= {"allow_negative", "exclude"}
    if saved := saved_analysis(source) if may_be_saved else None:
        given = {"inputs": inputs, "outputs": outputs, "fixed": fixed, "cap": cap}
        given["widths"] = None if is_default(widths) or is_from_file(widths) else widths
        return as_dataset(saved.with_changes(given | {"exclude": exclude}))

    if errors and is_default(widths):
        widths = "file"
    table = source.table([*as_list(inputs), *as_list(outputs)], options)
    selection = Selection(table, options, reads_bars=is_from_file(widths) or bool(errors))
    stated = header_roles(table, selection.bars)
    takes_stated = inputs is None or outputs is None
    inputs = as_list(stated.inputs if inputs is None else inputs)
    outputs = as_list(stated.outputs if outputs is None else outputs)
    name_roles = Cure(inputs=..., outputs=...)
    if not inputs or not outputs:
        raise DataError(Message(name_roles, f". The columns are {listed(table.columns)}."))
    if fixed is None:
        used = set(map(selection.measure_named, inputs + outputs))
        # A word in a header does not fix a column that the caller has given its role.
        fixed = [
            name for name in stated.fixed if name in used and (takes_stated or name in table.marks)
        ]
    origin = file_origin(source, options, selection.reads_bars)
    data = selection.measurements(inputs, outputs, as_list(fixed), widths, cap, origin)
    if takes_stated:
        left = [name for name in table.columns if name not in selection.used + selection.naming]
        taken = f"By the headers, the inputs are {listed(inputs)}, "
        taken += f"and the outputs are {listed(outputs)}. "
        unused = f"Left unused: {listed(left)}. " if left else ""
        warn(Message(taken, unused, name_roles, " to be sure."))
    for warning in selection.record.warnings:
        warn(warning)
    return as_dataset(data)


def file_origin(source: Source, options: ReadOptions, reads_bars: bool) -> Origin:
    given = options.given() | ({"widths": "file"} if reads_bars else {})
    given.pop("exclude", None)  # The data keep it, since it can change without a new reading.
    return Origin(source.title, file=source.path, read_options=given)
