"""Stata's .dta files to a sheet of cells, through pandas."""

import io
import re
from contextlib import suppress

import pandas as pd

from ...data.checks import MOST_UNITS
from ...errors import DataError
from .limits import MOST_CELLS, TooLargeError, check_shape
from .sheet import Cell, Row, Sheet


def is_stata(content: bytes) -> bool:
    return bool(re.match(rb"<stata_dta>|[\x66-\x73][\x00-\x02]\x01", content))


def stata_sheet(content: bytes) -> Sheet:
    """Return the variables' names, and below them a row for each observation."""
    try:
        frame = _frame(content)
    except DataError:
        raise
    except Exception as error:  # pandas raises many kinds for a damaged file.
        raise DataError(
            f"The file cannot be read as Stata data ({error}). It may be damaged or cut short. "
            "Save its table as CSV or xlsx."
        ) from None
    header: Row = list(frame.columns)
    columns = [_cells(column) for _, column in frame.items()]
    return Sheet([header, *map(list, zip(*columns, strict=True))])


def _frame(content: bytes) -> pd.DataFrame:
    with pd.read_stata(io.BytesIO(content), iterator=True) as reader:
        width = len(reader.variable_labels())
        check_shape(1, width)
        most = min(MOST_UNITS, MOST_CELLS // max(width, 1))
        frame = reader.read(most + 1, convert_categoricals=False)
        if len(frame) > most:
            raise TooLargeError(
                f"The file has more than {most:,} rows, which is the limit for its {width:,} "
                "columns. Save only the rows and columns that you need."
            )
    with suppress(ValueError):  # Labels that several values share cannot stand for them.
        return pd.read_stata(io.BytesIO(content))
    return frame


def _cells(column: pd.Series) -> list[Cell]:
    """Return a variable as Stata shows it: 32.4, and not the 32.400002 that four bytes hold."""
    known = column.dropna()
    if column.dtype.kind == "M":
        are_years = (known.dt.day_of_year == 1).all()
        known = known.dt.year if are_years else known.astype(str)
    elif column.dtype == "float32":
        known = pd.Series(known.to_numpy().astype(str).astype(float), known.index)
    cells = known.astype(object).reindex(column.index, fill_value="")
    return [cell if isinstance(cell, str) else float(cell) for cell in cells]
