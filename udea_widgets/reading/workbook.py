"""Workbooks (xlsx, xlsb, xls, ods) to sheets of cells."""

import io
import re
import zipfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

from ..errors import DataError
from .formats import Formats, column_number, formats_of
from .limits import MB, MOST_CELLS, MOST_COLUMNS, MOST_UNPACKED_BYTES, check_shape
from .sheet import Cell, Places, Sheet

ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
PLAIN = frozenset({float, str})


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP, OLE))


class Workbook:
    def __init__(self, content: bytes) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self._content = content
        with _errors_as_data_errors():
            if content.startswith(ZIP):
                _check_archive(content)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
            sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    def sheet(self, name: str) -> Sheet:
        with _errors_as_data_errors(), ThreadPoolExecutor(1) as pool:
            formats = pool.submit(formats_of, self._content, name)
            cells = self._book.get_sheet_by_name(name)
            check_shape(cells.height, cells.width)
            rows = [_plain(row) for row in cells.to_python()]
            found = formats.result()
            merged = cells.merged_cell_ranges or []
        top, left = cells.start or (0, 0)
        sheet = Sheet(rows, name, first_line=top + 1)
        sheet.merged = {
            (row - top, first - left): last - left for (row, first), (_, last) in merged
        }
        _apply(found, sheet, top, left)
        return sheet


def _plain(row: list[Any]) -> list[Cell]:
    if PLAIN.issuperset(map(type, row)):
        return row
    return [float(cell) if type(cell) in (int, float) else str(cell) for cell in row]


def _apply(formats: Formats, sheet: Sheet, top: int, left: int) -> None:
    """Put the formats on a sheet whose first cell is not A1, but at `top` and `left`."""

    def shifted(places: Places) -> Places:
        return {
            column - left: {row - top for row in rows if row >= top}
            for column, rows in places.items()
            if left <= column < left + MOST_COLUMNS
        }

    sheet.hidden_rows = {row - top for row in formats.hidden_rows}
    sheet.hidden_columns = {column - left for column in formats.hidden_columns}
    sheet.percent, sheet.uncalculated = shifted(formats.percent), shifted(formats.uncalculated)
    for column, rows in sheet.uncalculated.items():
        for row in rows:
            sheet.put(row, column, 0.0)
    for (row, column), text in formats.errors.items():
        if row >= top and left <= column < left + MOST_COLUMNS:
            sheet.put(row - top, column - left, text or "#N/A")


@contextmanager
def _errors_as_data_errors() -> Iterator[None]:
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
        if declared and column_number(declared[1]) * int(declared[2]) <= MOST_CELLS:
            return
        rows = columns = 0
        while block:  # The declared range counts cells that are only formatted. These have values.
            cells = re.findall(rb'<(?:\w+:)?c [^>]*?r="([A-Z]+)(\d+)"[^>]*(?<!/)><(?!/)', block)
            rows = max([rows, *(int(row) for _, row in cells[-1:])])
            columns = max([columns, *map(column_number, {letters for letters, _ in cells})])
            more = sheet.read(4 * MB)
            block = more and block[-200:] + more
    if rows * columns > MOST_CELLS:
        check_shape(rows, columns)
