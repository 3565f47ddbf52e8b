"""`Source`: a file's bytes, its sheets, and the table on them. `Sources` joins several."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, cast

from ..data.origin import Origin
from ..errors import DataError, Message, PythonOnly, listed, quoted, unknown
from ..paths import expanded, legible
from ..writing import CLOSE_IT
from .columns.header_text import folded, mark_in_words
from .formats.compression import unpacked
from .formats.encoding import decode
from .formats.limits import MOST_BYTES, check_bytes
from .formats.sheet import Row, Sheet
from .formats.stata import is_stata, stata_sheet
from .formats.text import split
from .formats.workbook import Workbook, is_workbook
from .options import ReadOptions
from .table.cell_range import CellRange
from .table.direction import runs_across, transposed
from .table.header import find_table
from .table.joining import joined_tables, settle_decimals
from .table.sheet_choice import best_table
from .table.table import Table


def is_source(file: object) -> bool:
    kinds = Source | str | os.PathLike | bytes | bytearray | memoryview
    return isinstance(file, kinds) or hasattr(file, "read")


def opened(files: Any) -> "Source":
    """Return the source for one file, or for a list of files that hold a table between them."""
    if not isinstance(files, list | tuple):
        return files if isinstance(files, Source) else Source(files)
    if not files:
        raise DataError("The list of files is empty.")
    return Sources(files) if files[1:] else opened(files[0])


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

    def __reduce__(self) -> tuple[Any, ...]:
        return Source, (self.content, self.path)  # An open workbook cannot be pickled.

    @property
    def sheets(self) -> list[str]:
        return self._book.names if self._book else []

    @property
    def title(self) -> str:
        return legible(Path(self.path).name)

    def origin(self, **fields: Any) -> Origin:
        return replace(Origin(self.title, file=self.path, paths=(self._full_path,)), **fields)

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
            cause = f"The file is {'Stata data' if is_stata(self.content) else 'text'}"
            raise DataError(
                Message(cause, ", and has no sheets.", PythonOnly(" Leave sheet= out."))
            )
        if is_stata(self.content):
            return stata_sheet(self.content)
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


class Sources(Source):
    """Files with different columns for the same units. The limit on size is for all together."""

    def __init__(self, files: Iterable[Any]) -> None:
        self._book = None
        self._parts: dict[str, Source] = {}
        for place, file in enumerate(files, 1):
            is_path = isinstance(file, str | os.PathLike)
            with _naming(legible(Path(file).name) if is_path else f"number {place}"):
                part = opened(file)
            title = f"{part.title} ({place})" if part.title in self._parts else part.title
            self._parts[title] = part
            check_bytes(sum(len(each.content) for each in self._parts.values()))

    def __reduce__(self) -> tuple[Any, ...]:
        return Sources, (list(self._parts.values()),)

    @property
    def title(self) -> str:
        return " + ".join(self._parts)

    def origin(self, **fields: Any) -> Origin:
        parts = self._parts.values()
        paths = tuple(path for part in parts for path in part.origin().paths)
        return replace(
            Origin(self.title, file=[part.path for part in parts], paths=paths), **fields
        )

    def table(self, wanted: list[object], options: ReadOptions) -> Table:
        """Return the files' tables side by side. The options apply to each file that they can."""
        tables: dict[str, Table] = {}
        has_sheets = any(part.sheets for part in self._parts.values())
        for title, part in self._parts.items():
            own = options.changed(sheet=None) if has_sheets and not part.sheets else options
            with _naming(title):
                table = part.table(wanted, own)
            if options.decimal is None:
                settle_decimals(table)
            headers = {folded(name) for name in table.columns if not table.is_untitled(name)}
            for other, earlier in tables.items():
                if headers and headers == set(map(folded, earlier.columns)):
                    raise DataError(
                        f"The files {listed([other, title])} have the same columns. Files are "
                        "joined side by side, as one of inputs and one of outputs are. Open these "
                        "one at a time, or copy their rows into one file."
                    )
            tables[title] = table
        marks = {title: mark_in_words(Path(title).stem) for title in tables}
        return joined_tables(tables, "files", marks if {*marks.values()} == {"I", "O"} else {})


@contextmanager
def _naming(title: str) -> Iterator[None]:
    """Say which of several files an error is about."""
    try:
        yield
    except DataError as error:
        raise DataError(Message(f"File {quoted(title)}: ", error)) from None


def _read_path(path: Path) -> bytes:
    try:
        check_bytes(path.stat().st_size)
        with path.open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except FileNotFoundError:
        beside = path.parent.glob(f"*{path.suffix}") if path.parent.is_dir() else iter(())
        raise unknown("file", path, sorted(beside)) from None
    except OSError as error:
        is_locked = isinstance(error, PermissionError) and os.path.isfile(path)
        advice = f" {CLOSE_IT}." if is_locked and os.access(path, os.R_OK) else ""
        raise DataError(f"{quoted(path)} cannot be opened: {error.strerror}.{advice}") from None
