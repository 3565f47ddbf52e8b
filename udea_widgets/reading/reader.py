"""`read`: from a file to a `Dataset`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..data.checks import Names, as_list
from ..data.dataset import Dataset, as_dataset
from ..data.measurements import Origin
from ..data.widths import DEFAULT_WIDTH, Widths, is_default, is_from_file
from ..errors import DataError, listed, warn
from .options import ReadOptions
from .roles import stated_roles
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
) -> Dataset:
    """Read a CSV, TSV, text, xlsx, xls or ods file, as its author saved it.

    Whatever is left out or guessed comes with a `DataWarning`. A workbook that was exported gives
    back its dataset.

    Parameters
    ----------
    path_or_file
        A path, an open file, or bytes.
    inputs, outputs, fixed, widths, cap
        As for `Dataset`. Letter case and spacing need not match the file's. Headers such as
        ``(I)Beds``, ``Visits {O}`` and ``Output 1`` give their own roles. ``widths="file"`` takes
        the file's error bars, so that σ = 1 is the stated error, and makes that the cap.
    names
        The column that names the units, several to join, or False to number them.
    sheet
        A sheet's name, or its place counted from 0.
    decimal, delimiter, encoding
        For a file that does not show which it uses. A delimiter of ``" "`` means aligned text.
    drop_incomplete
        Leave out the units that lack a number in a used column.
    keep_totals
        Keep rows that are the total, the mean or another statistic of the others.
    where
        Keep only the rows that match, as in ``{"Year": 2022}``.
    transpose
        Whether the units run across. By default they do if the named inputs and outputs are rows.
    allow_negative
        As for `Dataset`.
    errors
        Pairs columns by hand for ``widths="file"``, as in ``{"Cost": "e1", "Beds": ("lo", "hi")}``.
    row_names
        Where rows have more cells than the header: whether it is the first column that has none.
    drop_hidden
        Leave out a sheet's hidden rows.

    Examples
    --------
    >>> file = "Ward;Nurses;Visits\\nEast;12,5;1.320\\nWest;20;980".encode()
    >>> read(file, inputs="nurses", outputs="visits").frame.loc["East"].tolist()
    [12.5, 1320.0]
    """
    source = Source(path_or_file)
    options = ReadOptions(
        sheet=sheet,
        encoding=encoding,
        delimiter=delimiter,
        transpose=transpose,
        row_names=row_names,
        names=names,
        where=where,
        errors=errors,
        decimal=decimal,
        drop_incomplete=drop_incomplete,
        drop_hidden=drop_hidden,
        keep_totals=keep_totals,
        allow_negative=allow_negative,
    )
    if saved := saved_analysis(source) if options.given().keys() <= {"allow_negative"} else None:
        given = {"inputs": inputs, "outputs": outputs, "fixed": fixed, "cap": cap}
        given["widths"] = None if is_default(widths) or is_from_file(widths) else widths
        return as_dataset(saved.with_changes(given))

    if errors and is_default(widths):
        widths = "file"
    table = source.table([*as_list(inputs), *as_list(outputs)], options)
    selection = Selection(table, options, reads_bars=is_from_file(widths) or bool(errors))
    stated = stated_roles(table, selection.bars)
    takes_stated = inputs is None or outputs is None
    inputs = as_list(stated.inputs if inputs is None else inputs)
    outputs = as_list(stated.outputs if outputs is None else outputs)
    if not inputs or not outputs:
        raise DataError(
            f"Name the inputs= and the outputs=. The columns are {listed(table.columns)}."
        )
    if takes_stated and stated.is_guess:
        selection.record.warnings.append(
            f"By their letters, {listed(inputs)} were taken as inputs and {listed(outputs)} as "
            "outputs. Name the inputs= and the outputs= to be sure."
        )
    if fixed is None:
        used = set(map(selection.measure_named, inputs + outputs))
        # A word in a header does not fix a column that the caller has given its role.
        fixed = [
            name for name in stated.fixed if name in used and (takes_stated or name in table.marks)
        ]
    origin = file_origin(source, options, selection.reads_bars)
    data = selection.measurements(inputs, outputs, as_list(fixed), widths, cap, origin)
    for warning in selection.record.warnings:
        warn(warning)
    return as_dataset(data)


def file_origin(source: Source, options: ReadOptions, reads_bars: bool) -> Origin:
    given = options.given() | ({"widths": "file"} if reads_bars else {})
    return Origin(Path(source.path).name, file=source.path, read_options=given)
