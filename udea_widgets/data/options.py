"""`DataOptions`: the roles of a table's columns, its uncertainty, and who is left out."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import partial
from typing import Any

import pandas as pd

from ..errors import DataError, check_nonnegative, joined
from ..options import Options, option
from .checks import Names, as_list
from .widths import DEFAULT_WIDTH, Widths, own_copy


def _with_commas(names: list[Hashable]) -> str:
    return ", ".join(map(str, names)) or "none"


def _role(label: str, help: str) -> Any:
    return option((), label, help, check=as_list, flag="COLUMN...", cell=_with_commas)


def _units(label: str, help: str) -> Any:
    def check(names: Names) -> list[Hashable]:
        return list(dict.fromkeys(as_list(names)))

    return option((), label, help, check=check, flag="UNIT...", cell=lambda n: joined(n, len(n)))


def _attribute(label: str, help: str) -> Any:
    """Declare a column that describes each unit, and that is neither an input nor an output."""

    def check(column: object) -> Hashable:
        if not isinstance(column, Hashable):
            raise DataError(f"Give the {label.lower()} as the name of one column.")
        return column

    return option(None, label, help, check=check, flag="COLUMN", cell=str, is_attribute=True)


def _widths_in_words(widths: Widths) -> object:
    if isinstance(widths, dict):
        return ", ".join(f"{column}: {width}" for column, width in widths.items())
    return "per cell" if isinstance(widths, pd.DataFrame) else widths


@dataclass(frozen=True, eq=False, kw_only=True)
class DataOptions(Options):
    """`Dataset` describes them."""

    always_named = ("inputs", "outputs", "fixed", "widths")

    inputs: list[Hashable] = _role("Inputs", "What a unit uses.")
    outputs: list[Hashable] = _role("Outputs", "What a unit makes.")
    fixed: list[Hashable] = _role("Fixed", "Those of them that it cannot change.")
    unwanted: list[Hashable] = _role("Unwanted outputs", "What it makes, but should make less of.")
    group: Hashable | None = _attribute("Group", "The column that names each unit's group.")
    allow_negative: bool = option(
        False, "Negative values", "Accept negative values.", flag="", cell=lambda _: "allowed"
    )
    widths: Widths = option(
        DEFAULT_WIDTH,
        "Widths",
        '"percent" (the default), a number in the data\'s own units, "file" for the file\'s error '
        "bars, or COLUMN=WIDTH for each uncertain column, as in Beds=2 Cost=1%.",
        check=own_copy,
        flag="WIDTH...",
        cell=_widths_in_words,
    )
    cap: float | None = option(
        None,
        "Cap",
        "The largest σ that is plausible.",
        check=partial(check_nonnegative, "The cap"),
        flag="NUMBER",
        cell=lambda cap: "none" if cap is None else cap,
    )
    exclude: list[Hashable] = _units("Left out", "Leave out these units.")
    verified: list[Hashable] = _units("Checked and right", "Units whose odd figures are right.")

    @property
    def attribute_columns(self) -> dict[str, Hashable]:
        """The column of each attribute that the units have."""
        return {name: column for name in ATTRIBUTES if (column := getattr(self, name)) is not None}


DATA_OPTIONS = DataOptions.declared()
ATTRIBUTES = tuple(name for name, declared in DATA_OPTIONS.items() if declared.is_attribute)
ROLES = ("inputs", "outputs", "fixed", "unwanted")
