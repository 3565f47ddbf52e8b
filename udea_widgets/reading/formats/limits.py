"""How large a file may be. Each limit is checked before the work that it guards."""

from ...errors import DataError

MB = 1_000_000
MOST_BYTES = 100 * MB
MOST_UNPACKED_BYTES = 1_500 * MB
MOST_CELLS = 30_000_000
MOST_ODS_CELLS = 10_000_000  # in all sheets; each takes more memory than one of xlsx
MOST_COLUMNS = 1_000


class TooLargeError(DataError):
    """A file or a sheet is beyond a limit, so what it holds is not known."""


def check_bytes(size: int) -> None:
    if size > MOST_BYTES:
        raise TooLargeError(
            f"The file is larger than the limit of {MOST_BYTES // MB} MB. "
            "Save only the rows and columns that you need."
        )


def check_shape(rows: int, columns: int) -> None:
    if columns > MOST_COLUMNS or rows * columns > MOST_CELLS:
        raise TooLargeError(
            f"The sheet spans {rows:,} rows and {columns:,} columns. The limit is "
            f"{MOST_COLUMNS:,} columns and {MOST_CELLS:,} cells. Copy the table to a new file."
        )
