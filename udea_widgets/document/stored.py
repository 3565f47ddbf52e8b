"""A document in a workbook: what is stored, and how it is restored.

From format 3 on, the numbers come from the Data and Widths sheets, and all else from the hidden
sheet. A change to those numbers is used, with a warning. A change to Settings or Edits is refused.
Format 4 adds unwanted outputs, the units' attributes, suspended edits and the part of the file that
was read. Each is absent from format 3, and takes its default.
"""

from dataclasses import replace
from itertools import zip_longest
from typing import Any

import pandas as pd

from ..data.checks import to_floats
from ..data.measurements import Edit, Measurements, index_of
from ..data.options import ATTRIBUTES
from ..data.origin import READ_FROM, Origin
from ..data.screening import suspect_rows, total_rows
from ..errors import MOST_LISTED, DataError, Message, PythonOnly, quoted
from ..model.spec import Spec
from ..reading.columns.header_text import text_of
from ..reading.formats.sheet import Row
from ..reading.options import READ_OPTIONS, ReadOptions
from ..reading.source import Source
from ..reading.table.totals import find_summaries
from . import stored_before_3
from .cells import STORED, cell_of, checksum, from_cells, is_read_back, rows_of, table_of
from .document import Document

FORMAT = 4

CHANGED = (
    "The workbook's data were changed after it was exported. The analysis uses the data as they "
    "are now, so it may differ from the results in the workbook."
)


def record_of(document: Document, sheets: dict[str, pd.DataFrame]) -> dict[str, Any]:
    """Return what `restored` needs, besides the cells of the Data and Widths sheets."""
    data, plain, view = document.data, vars(Origin()), document.view.as_dict()
    options = data.arguments() | {"cap": view.pop("cap")}
    if isinstance(data.widths, pd.DataFrame):
        del options["widths"]
    origin = vars(data.origin).items()
    return {
        "model": document.spec.arguments(),
        "data": options,
        "origin": {
            name: each for name, each in origin if name not in READ_FROM and each != plain[name]
        },
        "view": view,
        "excluded": _excluded(data),
        "index_name": data.units.name,
        "units": data.units.tolist(),
        "attributes": {
            name: cells.drop_duplicates().tolist() for name, cells in data.attributes.items()
        },
        "measured": {cell: data.unedited.value(*cell) for cell in data.edits},
        "suspended": list(map(list, data.suspended)),
        # These two show whether someone has changed the workbook since.
        "checksum": checksum(data),
        "sheets": {
            name: [list(map(cell_of, row)) for row in table.itertuples(index=False)]
            for name, table in sheets.items()
            if name in ("Settings", "Edits")
        },
    }


def _excluded(data: Measurements) -> list[dict[str, Any]]:
    """Return what it takes to put back each excluded unit: its place, cells and own widths."""
    rows = [row for row, name in enumerate(data.whole.index) if name in data.exclude]
    table = data.whole.iloc[rows]
    described = table[list(data.attribute_columns.values())].to_numpy(object).tolist()
    pairs = zip(to_floats(table[data.columns]).tolist(), described, strict=True)
    found = {"place": rows, "unit": table.index.tolist(), "values": [a + b for a, b in pairs]}
    if isinstance(data.widths, pd.DataFrame):
        widths = data.widths.reindex(index=table.index).reindex(columns=data.columns, fill_value=0)
        found["widths"] = to_floats(widths).tolist()
    return [dict(zip(found, each, strict=True)) for each in zip(*found.values(), strict=True)]


def restored(source: Source) -> Document | None:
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
        is_recent = STORED in source.sheets or settings.get("Format") in range(3, FORMAT + 1)
        document = _restored(source) if is_recent else stored_before_3.restored(source, settings)
    except (KeyError, TypeError, ValueError) as error:
        cause = error if isinstance(error, DataError) else f"Its settings cannot be read ({error})."
        changed = "This exported workbook has been changed, and does not reopen as an analysis. "
        # A refused upload leaves no Sheet control on screen to choose the sheet with.
        cure = PythonOnly('set sheet="Data"', "save the Data sheet as a file of its own")
        raise DataError(Message(changed, cause, " To read the data alone, ", cure, ".")) from None
    data = document.data
    origin = replace(data.origin, implied=(*data.arguments(), *["edits"] * bool(data.all_edits)))
    if cells := settings.get(label := READ_OPTIONS["cells"].label):  # Format 3 has it only here.
        origin = replace(origin, selection=origin.selection | {label: str(cells)})
    return document.changed(data=data.with_origin(origin), notices=document.notices)


def _restored(source: Source) -> Document:
    record = from_cells([row[0] for row in rows_of(source, STORED)[1:]])
    for name, written in record["sheets"].items():
        _check_unchanged(name, rows_of(source, name)[1:], written)
    options: dict[str, Any] = record["data"]
    units, columns = record["units"], options["inputs"] + options["outputs"]
    described = {name: options[name] for name in ATTRIBUTES if name in options}
    headers = [*columns, *described.values()]
    frame = table_of(source, "Data", units, headers)
    frame.index.name = record["index_name"]
    for name, column in described.items():
        labels = {cell_of(label): label for label in record["attributes"][name]}
        frame[column] = [labels.get(cell, cell) for cell in frame[column]]
    options["exclude"] = [name for name in options.get("exclude", []) if name not in frame.index]
    excluded = [each for each in record.get("excluded", []) if each["unit"] in options["exclude"]]
    if "widths" not in options:
        widths = table_of(source, "Widths", units, columns)
        options["widths"] = _with_rows(widths, columns, excluded, "widths")
    totals = _added_totals(frame, columns, units)
    verified, options["exclude"] = options.pop("verified", []), options["exclude"] + totals
    data = Measurements.of(_with_rows(frame, headers, excluded, "values"), **options)
    is_same = data.units.tolist() == units and list(frame.columns) == headers and not totals
    is_same = is_same and checksum(data) == record["checksum"]
    if is_same and verified:  # Changed figures have to be checked again.
        data = data.changed(verified=verified)
    measured = {cell: value for cell, value in record["measured"].items() if cell[0] in data.units}
    edits = {cell: data.value(*cell) for cell in measured}
    suspended = [Edit(*each) for each in record.get("suspended", [])]
    data = data.with_values(measured).edited(edits, suspended)
    origin, view = source.origin(**{"title": Origin.title} | record["origin"]), record["view"]
    notices = () if is_same else (CHANGED, *_about_new_figures(data, totals))
    if notices:
        origin, view["facet"] = replace(origin, notes=(*origin.notes, CHANGED)), None
    document = Document.of(data.with_origin(origin), Spec(**record["model"]), notices=notices)
    return document.with_view(**view)


def _added_totals(frame: pd.DataFrame, columns: list[Any], units: list[Any]) -> list[Any]:
    """Return the rows that were added to the Data sheet, and that sum up the others."""
    known = set(units)
    if known.issuperset(frame.index) or not set(columns) <= set(frame.columns):
        return []
    values = to_floats(frame[columns])
    rows = {*find_summaries(list(map(str, frame.index)), values)[0], *total_rows(values).tolist()}
    return [name for name in frame.index[sorted(rows)].tolist() if name not in known]


def _about_new_figures(data: Measurements, totals: list[Any]) -> list[str]:
    found = suspect_rows(data)
    rows = sorted(found)[:MOST_LISTED]
    notices = [f"{quoted(name)} was left out, as it sums up other rows." for name in totals]
    return notices + [f"Check {data.names([row])[0]}: {found[row].reason}" for row in rows]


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
