"""Workbooks (xlsx, xlsb, xls, ods) to sheets of cells."""

import io
import threading
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ...errors import DataError, quoted
from ...threads import Workers
from .cell_formats import Formats, formats_of
from .limits import MB, MOST_COLUMNS, MOST_UNPACKED_BYTES, TooLargeError, check_shape
from .sheet import Cell, Places, Sheet
from .size_limits import check_ods, check_sheet

ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
PLAIN = frozenset({float, str})


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP, OLE))


class Workbook:
    def __init__(self, content: bytes) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self._content = content
        self._lock = threading.Lock()  # python-calamine allows one call at a time.
        with _errors_as_data_errors():
            if content.startswith(ZIP):
                _check_archive(content)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
            sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    def sheet(self, name: str) -> Sheet:
        with _errors_as_data_errors(), Workers(1) as pool:
            if self._content.startswith(ZIP):
                with zipfile.ZipFile(io.BytesIO(self._content)) as archive:
                    check_sheet(archive, name)
            formats = pool.submit(formats_of, self._content, name)
            with self._lock:
                cells = self._book.get_sheet_by_name(name)
            check_shape(cells.height, cells.width)
            rows = [_plain(row) for row in cells.to_python()]
            merged = cells.merged_cell_ranges or []
            top, left = cells.start or (0, 0)
        sheet = Sheet(rows, name, first_line=top + 1)
        sheet.merged = {
            (row - top, first - left): last - left for (row, first), (_, last) in merged
        }
        if formats.exception() is None:
            _apply(formats.result(), sheet, top, left)
        else:
            sheet.warnings.append(
                f"The values on the sheet {quoted(name)} were read, but not their formats. So "
                "hidden rows and columns were read like any other, and an error cell as empty. "
                "To have them checked, open the file in a spreadsheet and save it again as xlsx."
            )
        return sheet

    def first_column(self, name: str) -> int:
        with _errors_as_data_errors(), self._lock:
            start = self._book.get_sheet_by_name(name).start
        return start[1] + 1 if start else 1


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
            raise TooLargeError(
                f"The workbook unpacks to {size // MB:,} MB, and the limit is "
                f"{MOST_UNPACKED_BYTES // MB:,} MB. Copy the table to a new file."
            )
        if "content.xml" in archive.namelist():
            with archive.open("content.xml") as cells:
                check_ods(cells)
