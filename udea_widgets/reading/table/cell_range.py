"""`CellRange`: a range of cells, such as B4:F29, that the user says the table lies in."""

import re
from dataclasses import dataclass, replace

from ...errors import DataError, quoted
from ..formats.cell_formats import column_number
from ..formats.sheet import Sheet, is_filled

CORNER = r"([A-Z]{1,3})?([1-9]\d{0,8})?"


@dataclass(frozen=True)
class CellRange:
    """The first and the last row and column, counted from 1. None stands for all of them."""

    rows: tuple[int, int] | None = None
    columns: tuple[int, int] | None = None

    @classmethod
    def of(cls, cells: object) -> "CellRange":
        match = re.fullmatch(f"{CORNER}:{CORNER}", re.sub(r"[\s$]", "", str(cells)).upper())
        left, top, right, bottom = match.groups("") if match else [""] * 4
        if not (left or top) or (bool(left), bool(top)) != (bool(right), bool(bottom)):
            raise DataError(
                f'Give cells as a range, such as "B4:F29" or the rows "4:29", not {quoted(cells)}.'
            )
        rows = sorted(int(row) for row in (top, bottom) if row)
        columns = sorted(column_number(column.encode()) for column in (left, right) if column)
        return cls(*((ends[0], ends[1]) if ends else None for ends in (rows, columns)))

    def __str__(self) -> str:
        letters = map(_letters, self.columns) if self.columns else ("", "")
        return ":".join(f"{a}{b}" for a, b in zip(letters, self.rows or ("", ""), strict=True))

    def cut_from(self, sheet: Sheet, first_column: int) -> Sheet:
        """Return the sheet with the cells outside the range emptied. The rest keep their places."""
        top, bottom = self.rows or (1, len(sheet.rows) + sheet.first_line)
        start, stop = 0, None
        if self.columns:
            left, right = self.columns
            start, stop = max(left - first_column, 0), max(right + 1 - first_column, 0)
        rows = [
            [*[""] * min(start, len(row)), *row[start:stop]] if top <= number <= bottom else []
            for number, row in enumerate(sheet.rows, sheet.first_line)
        ]
        if not any(any(map(is_filled, row)) for row in rows):
            raise DataError(f"The cells {self} are empty.")
        return replace(sheet, rows=rows)


def _letters(number: int) -> str:
    return _letters((number - 1) // 26) + chr(ord("A") + (number - 1) % 26) if number else ""
