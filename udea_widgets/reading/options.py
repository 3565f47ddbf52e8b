"""`ReadOptions`: what a user may say about how a file is to be read."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from functools import partial
from numbers import Integral
from typing import Any

from ..data.checks import Names, as_list
from ..data.options import DATA_OPTIONS
from ..errors import DataError, joined, one_of
from ..options import Options, option, shared
from .table.cell_range import CellRange

PARSING = ("sheet", "encoding", "delimiter", "transpose", "row_names", "cells")
"""The options that decide which table is found. The rest choose from that table."""


def _check(is_valid: Callable[[Any], object], rule: str) -> Callable[[Any], Any]:
    def check(value: Any) -> Any:
        if not is_valid(value):
            raise DataError(f"{rule}, not {value!r}.")
        return value

    return check


def _by_column(name: str, example: str) -> Callable[[Any], Any]:
    def check(value: Any) -> dict[Any, Names]:
        if not isinstance(value, Mapping):
            raise DataError(f"Give {name} by column, as in {name}={example}.")
        return dict(value)

    return check


def _conditions(where: Mapping[Any, Names]) -> str:
    return joined(f"{name} is {joined(as_list(each), last='or')}" for name, each in where.items())


@dataclass(frozen=True, kw_only=True)
class ReadOptions(Options):
    """`read` describes them. None leaves the choice to the reader.

    Those with a `cell` choose a part of the file, so they are named beside the results.
    """

    sheet: str | int | None = option(
        None,
        "Sheet",
        "The sheet of a workbook.",
        check=_check(
            lambda sheet: isinstance(sheet, str | Integral) and not isinstance(sheet, bool),
            "Give the sheet by its name, or by its place from 0",
        ),
        flag="NAME",
        cell=str,
    )
    cells: str | None = option(
        None,
        "Cells read",
        "Read only this range, such as B4:F29, header first.",
        check=lambda cells: CellRange.of(cells) and cells,
        flag="RANGE",
        cell=str,
    )
    where: Mapping[Any, Names] | None = option(
        None,
        "Rows read",
        "Keep only the rows that match.",
        check=_by_column("where", '{"Year": 2022}'),
        flag="COLUMN=VALUE...",
        cell=_conditions,
    )
    names: Names = option(
        None,
        "Names",
        "The columns that name the units.",
        check=_check(lambda names: names is not True, "Give names as columns, or as False"),
        flag="COLUMN...",
    )
    errors: Mapping[Any, Names] | None = option(
        None,
        "Error columns",
        "Pair a column with its error, or with its ends as COLUMN=LOW,HIGH.",
        check=_by_column("errors", '{"Cost": "Cost error"}'),
        flag="COLUMN=ERROR...",
    )
    decimal: str | None = option(
        None,
        "Decimal mark",
        'The decimal mark: "." or ",".',
        check=partial(one_of, "decimal mark", valid=[".", ","]),
        flag="MARK",
        choices={".": "Point: 1,234.5", ",": "Comma: 1.234,5"},
    )
    delimiter: str | None = option(
        None,
        "Separator",
        'What separates the cells, such as ";" or tab.',
        check=_check(
            lambda mark: isinstance(mark, str) and len(mark) == 1 and mark not in '"\r\n',
            'The delimiter must be one character, such as ";"',
        ),
        flag="CHARACTER",
        choices={",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar", " ": "Spaces"},
    )
    encoding: str | None = option(
        None,
        "Encoding",
        "The text's encoding, such as cp1252.",
        check=_check(lambda name: isinstance(name, str), 'Give an encoding such as "cp1252"'),
        flag="NAME",
    )
    transpose: bool | None = option(
        None, "Units run across", "Whether the units run across.", flag=""
    )
    row_names: bool | None = option(
        None,
        "Column with no header",
        "Where rows are longer than the header: whether it is the first column that has none.",
        flag="",
        choices={True: "The first", False: "The last"},
    )
    drop_incomplete: bool = option(
        False, "Leave out the incomplete units", "Leave out the units that lack a number.", flag=""
    )
    drop_hidden: bool = option(
        False, "Leave out hidden rows", "Leave out a sheet's hidden rows.", flag=""
    )
    keep_totals: bool = option(
        False, "Keep total rows", "Keep rows that are the total or the mean of the others.", flag=""
    )
    allow_negative: bool = shared(DATA_OPTIONS["allow_negative"])
    exclude: list[Hashable] = shared(DATA_OPTIONS["exclude"])

    def selection(self) -> dict[str, str]:
        """Return which part of the file is read, in words."""
        rows = self.changed(allow_negative=False, exclude=[]).settings()
        return {label: str(part) for label, part in rows.items() if part}


READ_OPTIONS = ReadOptions.declared()
