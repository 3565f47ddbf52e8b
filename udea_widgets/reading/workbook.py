"""Workbooks (xlsx, xlsb, xls, ods) to rows of cells."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..errors import DataError
from .limits import MB, MOST_CELLS, MOST_UNPACKED_BYTES, check_shape

ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP, OLE))


class Workbook:
    def __init__(self, content: bytes) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        with _refusing_damage():
            if content.startswith(ZIP):
                _check_archive(content)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
            sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    def rows(self, name: str) -> list[list[Any]]:
        """Return a sheet's cells, each a number or a text."""
        with _refusing_damage():
            sheet = self._book.get_sheet_by_name(name)
            check_shape(sheet.height, sheet.width)
            rows: list[list[Any]] = sheet.to_python()
        plain = {float, str}
        return [
            row if plain.issuperset(map(type, row)) else [_plain(cell) for cell in row]
            for row in rows
        ]


def _plain(cell: Any) -> float | str:
    return float(cell) if type(cell) in (int, float) else str(cell)


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (DataError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # A panic in the Rust reader is not an Exception.
        raise DataError(
            f"The file cannot be read as a workbook ({error}). It may be damaged, or have a "
            "password. Save it again as xlsx or CSV."
        ) from None


def _check_archive(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        if size > MOST_UNPACKED_BYTES:
            raise DataError(
                f"The workbook unpacks to {size // MB:,} MB, and the limit is "
                f"{MOST_UNPACKED_BYTES // MB:,} MB. Copy the table to a new file."
            )
        for name in archive.namelist():
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                _check_extent(archive, name)


def _check_extent(archive: zipfile.ZipFile, name: str) -> None:
    """Refuse a stray value far from the table: the reader would allocate all cells up to it."""
    with archive.open(name) as sheet:
        block = sheet.read(4 * MB)
        declared = re.search(rb'<(?:\w+:)?dimension ref="[A-Z]+\d+:([A-Z]+)(\d+)"', block)
        if declared and _column_number(declared[1]) * int(declared[2]) <= MOST_CELLS:
            return
        rows = columns = 0
        while block:  # The declared range counts cells that are only formatted. These have values.
            cells = re.findall(rb'<(?:\w+:)?c [^>]*?r="([A-Z]+)(\d+)"[^>]*(?<!/)><(?!/)', block)
            rows = max([rows, *(int(row) for _, row in cells[-1:])])
            columns = max([columns, *map(_column_number, {letters for letters, _ in cells})])
            more = sheet.read(4 * MB)
            block = more and block[-200:] + more
    if rows * columns > MOST_CELLS:
        check_shape(rows, columns)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
