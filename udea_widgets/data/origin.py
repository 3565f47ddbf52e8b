"""`Origin`: where a dataset came from, what to call it, and how to read it again."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Origin:
    """A workbook stores every field but those in `READ_FROM`, so each must be a plain value."""

    title: str = "Your data"
    about: str = ""
    source: str = ""
    notes: tuple[str, ...] = ()
    selection: dict[str, str] = field(default_factory=dict)  # the part of the file, by label
    stated_errors: bool = False  # whether the widths are the file's own error bars
    incomplete: tuple[str, ...] = ()  # the units that were left out for lack of a number
    apart: tuple[Hashable, ...] = ()  # the units that empty cells set apart from the file's table
    lost_edits: str = ""  # what-if edits that a workbook names without their measured values

    bundled: str | None = None
    file: str | list[str] | None = None  # as the user wrote it
    paths: tuple[str, ...] = ()  # in full, so that they hold after a change of folder
    read_options: dict[str, Any] = field(default_factory=dict)
    implied: tuple[str, ...] = ()  # the options that reading the file sets without being asked


READ_FROM = ("bundled", "file", "paths", "read_options", "implied")
"""The fields of `Origin` that say how to read the data again."""
