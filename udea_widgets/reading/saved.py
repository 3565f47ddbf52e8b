"""A workbook that was exported, read back as the analysis that it came from.

In format 3, the numbers come from the Data and Widths sheets, and all else from the hidden sheet.
A change to those numbers is used, with a warning. A change to Settings or Edits is refused.
"""

from dataclasses import replace
from itertools import zip_longest
from typing import Any

import pandas as pd

from ..data.measurements import Measurements, Origin, index_of
from ..errors import DataError, Message, PythonOnly, quoted
from . import saved_before_3
from .headers import text_of
from .options import ReadOptions
from .sheet import Row
from .source import Source
from .stored import FORMAT, STORED, Saved, checksum, from_cells, is_read_back, rows_of, table_of

CHANGED = (
    "The workbook's data were changed after it was exported. The analysis uses the data as they "
    "are now, so it may differ from the results in the workbook."
)


def saved_analysis(source: Source) -> Saved | None:
    """Return the analysis in an exported workbook, or None for any other file."""
    if not {"Data", "Settings"} <= set(source.sheets):
        return None
    rows = source.sheet(ReadOptions(sheet="Settings")).rows
    settings = {str(row[0]): row[1] for row in rows if len(row) > 1}
    is_stored = STORED in source.sheets and "Format" in settings
    if not (is_stored or {"Inputs", "Outputs", "σ is in", "Returns to scale"} <= settings.keys()):
        return None
    if settings.get("Format", 1) not in range(1, FORMAT + 1):
        raise DataError(
            f"This workbook has format {text_of(settings['Format'])}, and this version of "
            f"udea_widgets reads up to {FORMAT}. Update the package."
        )
    try:
        if STORED in source.sheets or settings.get("Format") == FORMAT:
            return _restored(source)
        return saved_before_3.restored(source, settings)
    except (KeyError, TypeError, ValueError) as error:
        cause = error if isinstance(error, DataError) else f"Its settings cannot be read ({error})."
        changed = "This exported workbook has been changed, and does not reopen as an analysis. "
        # A refused upload leaves no Sheet control on screen to choose the sheet with.
        cure = PythonOnly('set sheet="Data"', "save the Data sheet as a file of its own")
        raise DataError(Message(changed, cause, " To read the data alone, ", cure, ".")) from None


def _restored(source: Source) -> Saved:
    record = from_cells([row[0] for row in rows_of(source, STORED)[1:]])
    for name, written in record["sheets"].items():
        _check_unchanged(name, rows_of(source, name)[1:], written)
    options: dict[str, Any] = record["data"]
    units, columns = record["units"], options["inputs"] + options["outputs"]
    frame = table_of(source, "Data", units, columns)
    frame.index.name = record["index_name"]
    if "widths" not in options:
        options["widths"] = table_of(source, "Widths", units, columns)
    options["exclude"] = [name for name in options.get("exclude", []) if name not in frame.index]
    excluded = [each for each in record.get("excluded", []) if each["unit"] in options["exclude"]]
    if isinstance(options["widths"], pd.DataFrame):
        options["widths"] = _with_rows(options["widths"], columns, excluded, "widths")
    data = Measurements.of(_with_rows(frame, columns, excluded, "values"), **options)
    is_same = data.units.tolist() == units and list(frame.columns) == columns
    is_same = is_same and checksum(data) == record["checksum"]
    if measured := data.applicable(record["measured"]):
        edits = {cell: data.value(*cell) for cell in measured}
        data = data.with_values(measured).edited(edits)
    origin, view = Origin(**record["origin"], file=source.path), record["view"]
    if excluded:  # Copied code must then say which units are left out, even if none is.
        origin = replace(origin, read_options={"exclude": []})
    if not is_same:
        origin = replace(origin, notes=(*origin.notes, CHANGED))
        view["facet"] = None
        if view["focus"] not in data.units:
            del view["focus"]
    return Saved(data.with_origin(origin), record["model"], view, "" if is_same else CHANGED)


def _with_rows(
    table: pd.DataFrame, columns: list[Any], excluded: list[dict[str, Any]], part: str
) -> pd.DataFrame:
    """Return a table with the excluded units' values, or widths, back in their places."""
    if not excluded:
        return table
    names, rows = table.index.tolist(), table[columns].to_numpy().tolist()
    for each in excluded:
        names.insert(each["place"], each["unit"])
        rows.insert(each["place"], each[part])
    return pd.DataFrame(rows, index_of(names).rename(table.index.name), index_of(columns))


def _check_unchanged(sheet: str, rows: list[Row], written: list[Row]) -> None:
    """Refuse a change to a sheet that only describes what the hidden sheet stores."""

    def shown(row: Row) -> str:
        return quoted(": ".join(filter(None, map(text_of, row)))) if row else "nothing"

    for now, then in zip_longest(rows, written, fillvalue=list[Any]()):
        if not (now and then and all(map(is_read_back, now, then))):
            raise DataError(
                f"The {sheet} sheet has {shown(now)} where it had {shown(then)}. That sheet only "
                "describes the analysis. Undo the change, and make it in the explorer instead."
            )
