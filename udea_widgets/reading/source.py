"""A file's bytes, and the table on each of its sheets."""

import os
from pathlib import Path
from typing import Any

from ..errors import DataError, listed, quoted, unknown
from .encoding import decode
from .headers import folded
from .layout import Table, find_table
from .limits import MOST_BYTES, check_bytes
from .text import split
from .workbook import Workbook, is_workbook


def is_source(file: Any) -> bool:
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
            content = _read_path(Path(self.path).expanduser())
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
        self.content = content.encode() if isinstance(content, str) else bytes(content)
        check_bytes(len(self.content))
        if not self.content.strip():
            raise DataError("The file is empty.")
        self._book = Workbook(self.content) if is_workbook(self.content) else None

    @property
    def sheets(self) -> list[str]:
        return self._book.names if self._book else []

    def table(
        self,
        wanted: list[Any],
        sheet: str | int | None = None,
        encoding: str | None = None,
        delimiter: str | None = None,
    ) -> tuple[Table, str | None]:
        """Return the table with the `wanted` columns, and the name of its sheet."""
        if self._book:
            if sheet is None:
                return _best_sheet(self._book, wanted)
            name = self._sheet_name(sheet)
            return find_table(self._book.rows(name), wanted), name
        if sheet is not None:
            raise DataError("The file is text, and has no sheets. Leave sheet= out.")
        if delimiter is not None and (len(str(delimiter)) != 1 or delimiter in '"\r\n'):
            raise DataError(f'The delimiter must be one character, such as ";", not {delimiter!r}.')
        text, doubt = decode(self.content, encoding)
        if text.lstrip()[:9].lower().startswith(("<!doctype", "<html", "<?xml", "<table", "%pdf")):
            raise DataError("The file is a web page or a document. Save its table as xlsx or CSV.")
        rows, delimiter = split(text, delimiter)
        table = find_table(rows, wanted, delimiter)
        table.doubts += [doubt] * bool(doubt)
        return table, None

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
        raise DataError(f"{quoted(path)} cannot be opened: {error.strerror}.") from None


def _best_sheet(book: Workbook, wanted: list[Any]) -> tuple[Table, str]:
    """Return the first visible sheet with the wanted columns, or else the largest table."""
    tables, errors = {}, []
    for name in book.visible:
        try:
            tables[name] = find_table(book.rows(name), wanted)
        except DataError as error:
            errors.append(f"Sheet {quoted(name)}: {error}")
    if not tables:
        raise DataError(
            "\n".join(errors) or "The workbook has no visible sheet. Name one with sheet=."
        )
    names = set(map(folded, wanted))
    found = {name: len(names & set(map(folded, t.columns))) for name, t in tables.items()}
    rivals = [name for name in tables if found[name] == max(found.values())]
    size = {n: len(tables[n]) * sum(map(tables[n].is_numeric, tables[n].columns)) for n in rivals}
    rivals = [name for name in rivals if 3 * size[name] >= max(size.values())]
    if len(rivals) > 1:
        tables[rivals[0]].doubts.append(
            f"The sheets {listed(rivals)} each hold such a table, and the first was read. "
            "Choose with sheet=."
        )
    return tables[rivals[0]], rivals[0]
