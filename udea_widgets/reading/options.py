"""What a user may say about how a file is to be read."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, fields
from typing import Any

from ..data.checks import Names
from ..errors import DataError, one_of, switch
from .area import Area

PARSING = ("sheet", "encoding", "delimiter", "transpose", "row_names", "cells")
"""The options that decide which table is found. The rest choose from that table."""


@dataclass(frozen=True)
class ReadOptions:
    """`read` describes them. None leaves the choice to the reader."""

    sheet: str | int | None = None
    encoding: str | None = None
    delimiter: str | None = None
    transpose: bool | None = None
    row_names: bool | None = None
    cells: str | None = None
    names: Names = None
    exclude: Names = None
    where: Mapping[Any, Names] | None = None
    errors: Mapping[Any, Names] | None = None
    decimal: str | None = None
    drop_incomplete: bool = False
    drop_hidden: bool = False
    keep_totals: bool = False
    allow_negative: bool = False

    def __post_init__(self) -> None:
        if self.cells is not None:
            Area.of(self.cells)
        if self.decimal is not None:
            one_of("decimal mark", self.decimal, [".", ","])
        for name in ("transpose", "row_names", "drop_hidden", "allow_negative"):
            if getattr(self, name) is not None:
                switch(name, getattr(self, name))
        examples = {"where": '{"Year": 2022}', "errors": '{"Cost": "Cost error"}'}
        for name, example in examples.items():
            if not isinstance(getattr(self, name), Mapping | None):
                raise DataError(f"Give {name} by column, as in {name}={example}.")

    def given(self) -> dict[str, Hashable]:
        """Return the options that differ from their defaults."""
        values = {field.name: (getattr(self, field.name), field.default) for field in fields(self)}
        return {name: value for name, (value, default) in values.items() if value is not default}


READ_OPTIONS = tuple(field.name for field in fields(ReadOptions))
