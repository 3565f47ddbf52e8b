"""`Source`: a file's bytes, its sheets, and the table on them."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any, cast

from ..data.origin import Origin
from ..errors import DataError, Message, PythonOnly, quoted, unknown
from ..paths import expanded, legible
from ..writing import CLOSE_IT
from .columns.header_text import folded
from .formats.compression import unpacked
from .formats.encoding import decode
from .formats.limits import MOST_BYTES, check_bytes
from .formats.sheet import Row, Sheet
from .formats.text import split
from .formats.workbook import Workbook, is_workbook
from .options import ReadOptions
from .table.cell_range import CellRange
from .table.direction import runs_across, transposed
from .table.header import find_table
from .table.sheet_choice import best_table
from .table.table import Table


def is_source(file: object) -> bool:
    kinds = str | os.PathLike | bytes | bytearray | memoryview
    return isinstance(file, kinds) or hasattr(file, "read")


class Source:
    """A path, an open file, or bytes."""

    def __init__(self, file: Any, name: str | None = None) -> None:
        if not is_source(file):
            raise DataError(f"Give a path or an open file to read, not a {type(file).__name__}.")
        self.path = name or "your-file"
        if isinstance(file, str | os.PathLike):
            self.path = os.fsdecode(file)
            content = _read_path(expanded(self.path))
        elif hasattr(file, "read"):
            self.path = str(name or getattr(file, "name", self.path))
            try:
                content = file.read(MOST_BYTES + 1)
            except UnicodeError:
                raise DataError(
                    'The file was opened in the wrong encoding. Use mode "rb".'
                ) from None
        else:
            content = file
        self._full_path = os.path.abspath(expanded(self.path))
        self.content = content.encode() if isinstance(content, str) else bytes(content)
        check_bytes(len(self.content))
        self.content = unpacked(self.content)
        if not self.content.strip():
            raise DataError("The file is empty.")
        self._book = Workbook(self.content) if is_workbook(self.content) else None

    @property
    def sheets(self) -> list[str]:
        return self._book.names if self._book else []

    @property
    def title(self) -> str:
        return legible(Path(self.path).name)

    def origin(self, **fields: Any) -> Origin:
        return replace(Origin(self.title, file=self.path, path=self._full_path), **fields)

    def first_column(self, sheet: str | None) -> int:
        """Return the number of the column that the rows of a `Sheet` start in."""
        return self._book.first_column(sheet) if self._book and sheet is not None else 1

    def sheet(self, options: ReadOptions, aligned: bool = True) -> Sheet:
        """Return the sheet that the options name, or else the first that is visible."""
        if self._book:
            first = (self._book.visible or self.sheets)[0]
            return self._book.sheet(
                first if options.sheet is None else self._sheet_name(options.sheet)
            )
        if options.sheet is not None:
            raise DataError(
                Message("The file is text, and has no sheets.", PythonOnly(" Leave sheet= out."))
            )
        text, warning = decode(self.content, options.encoding)
        start = text[:1000].lstrip().lower()
        if start.startswith(("<!doctype", "<html", "<?xml", "<table", "%pdf")):
            raise DataError("The file is a web page or a document. Save its table as xlsx or CSV.")
        rows, delimiter = split(text, options.delimiter, aligned)
        sheet = Sheet(cast(list[Row], rows), delimiter=delimiter, quotes_header=start[:1] == '"')
        if warning:
            sheet.warnings.append(warning)
        return sheet

    def table(self, wanted: list[object], options: ReadOptions) -> Table:
        """Return the table with the `wanted` columns."""

        def table_on(sheet: Sheet) -> Table:
            whole = None
            if options.cells:
                cell_range, whole = CellRange.of(options.cells), sheet
                left = self.first_column(sheet.name) if cell_range.columns else 1
                sheet = cell_range.cut_from(sheet, left)
            across = runs_across(sheet, wanted) if options.transpose is None else options.transpose
            if across:
                sheet, whole = transposed(sheet), whole and whole.transposed()
            table = find_table(sheet, wanted, options.row_names, whole)
            table.transposed = across
            return table

        if (book := self._book) and options.sheet is None:
            if {"Data", "Settings", "Targets"} <= set(self.sheets):  # Targets has the same columns.
                return table_on(book.sheet("Data"))
            return best_table(book, wanted, table_on)
        return table_on(self.sheet(options))

    def _sheet_name(self, sheet: str | int) -> str:
        if isinstance(sheet, int) and 0 <= sheet < len(self.sheets):
            return self.sheets[sheet]
        for name in sorted(self.sheets, key=lambda name: name != sheet):
            if folded(name) == folded(sheet):
                return name
        raise unknown("sheet", sheet, self.sheets)


def _read_path(path: Path) -> bytes:
    try:
        check_bytes(path.stat().st_size)
        with path.open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except FileNotFoundError:
        beside = path.parent.glob(f"*{path.suffix}") if path.parent.is_dir() else iter(())
        raise unknown("file", path, sorted(map(str, beside))) from None
    except OSError as error:
        is_locked = isinstance(error, PermissionError) and os.path.isfile(path)
        advice = f" {CLOSE_IT}." if is_locked and os.access(path, os.R_OK) else ""
        raise DataError(f"{quoted(path)} cannot be opened: {error.strerror}.{advice}") from None
