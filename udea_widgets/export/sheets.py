"""The results as CSV and as a workbook."""

import io
from dataclasses import replace
from itertools import groupby
from typing import Any

import pandas as pd

from ..data.measurements import Measurements
from ..document.cells import STORED, cell_of, to_cells
from ..document.stored import FORMAT, record_of
from ..model import tables
from ..model.results import COLUMNS, CSV, WORKBOOK, Results
from ..progress import track
from ..scene.snapshot import Snapshot
from ..scene.text import likely, words
from ..scene.text.controls import in_export
from ..scene.text.numerals import SIGMA_UNITS
from .overview import add_overview
from .sensitivity import add_sensitivity

MOST_ROWS = 1_048_575
"""What an Excel sheet holds below its header."""

PEERS = (
    "The mix that each unit is compared with, in its best case at the σ of these settings. For "
    "the measured values, export at σ = 0."
)
SUSPECTS = (
    "Why a unit's figures look wrong, and the mean rise in the other units' scores if it is left "
    "out. It is rated as it is."
)


def _glossary() -> dict[str, str]:
    columns = (column for column in COLUMNS.values() if column.name in WORKBOOK)
    groups = groupby(columns, lambda column: column.meaning)
    return {", ".join(column.name for column in same): meaning for meaning, same in groups}


def settings(snapshot: Snapshot) -> dict[str, object]:
    """Return the settings of the analysis, for people to read."""
    data, view = snapshot.data, snapshot.settings()
    lost_edits = [f"What if: {data.origin.lost_edits}."] if data.origin.lost_edits else []
    rows = {
        "Data": data.origin.title,
        "Source": data.origin.source,
        **data.origin.selection,
        "Notes": " ".join([*map(in_export, data.origin.notes), *lost_edits]),
        "Edits": words.edits(data),
        "Units": len(data),
        **data.settings(),
        "σ is in": SIGMA_UNITS[snapshot.sigma_unit],
        "σ": view["σ"],
        "Cap": view["Cap"],
        **snapshot.analysis.spec.settings(),
        "Focus": snapshot.name,
        "Draws": likely.draws_for(snapshot.analysis) if snapshot.sigma else "",
    }
    return {name: value for name, value in rows.items() if value != ""}


def _record(snapshot: Snapshot, sheets: dict[str, pd.DataFrame]) -> dict[str, Any]:
    """Return what is stored. The notes lose their buttons, so they are reworded for a file."""
    data = snapshot.data
    origin = replace(data.origin, notes=tuple(map(in_export, data.origin.notes)))
    return record_of(snapshot.document.changed(data=data.with_origin(origin)), sheets)


def _with_names(table: pd.DataFrame) -> pd.DataFrame:
    """Return a table with its index as the first column. `reset_index` could change its type."""
    names = pd.Series(table.index, dtype=object, name=table.index.name or "unit")
    return pd.concat([names, table.reset_index(drop=True)], axis=1)


def _summary(results: Results, names: tuple[str, ...]) -> pd.DataFrame:
    """Return the results, any edits, suspects and the part of the file, and then attributes."""
    data, table = results.analysis.data, results.table(results.columns(names))
    if data.is_edited:
        table["data"] = "edited"
    if data.origin.selection:
        table["read_from"] = "; ".join(f"{a}: {b}" for a, b in data.origin.selection.items())
    if reasons := {each.row: each.reason for each in results.analysis.suspects}:
        table["suspect"] = [reasons.get(row, "") for row in range(len(table))]
    return _with_names(pd.concat([table, results.table(results.attributes)], axis=1))


def _edits(data: Measurements) -> pd.DataFrame:
    rows = [(*cell, data.unedited.value(*cell), value) for cell, value in data.edits.items()]
    return pd.DataFrame(rows, columns=["unit", "column", "measured", "edited"], dtype=object)


def _inert(cell: object) -> object:
    # CSV cannot say that a cell is text. An apostrophe keeps a spreadsheet from running it.
    risky = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if risky else cell


def summary_csv(snapshot: Snapshot) -> bytes:
    table = _summary(snapshot.results(), CSV)
    for name in snapshot.data.attributes:
        table[name] = table[name].map(_inert)
    return as_csv(table)


def as_csv(table: pd.DataFrame) -> bytes:
    """Write a table with names in its first column. The byte-order mark is for Excel."""
    table = table.rename(columns=_inert)
    table.isetitem(0, table.iloc[:, 0].map(_inert))
    return str(table.to_csv(index=False)).encode("utf-8-sig")


def workbook(snapshot: Snapshot) -> bytes:
    from xlsxwriter import Workbook

    analysis, data = snapshot.analysis, snapshot.data
    found = analysis.targets(snapshot.sigma)
    facts = settings(snapshot) | snapshot.settings() | {"Format": FORMAT, "Peers, Targets": PEERS}
    if analysis.suspects:
        facts["suspect, influence"] = SUSPECTS
    summary = _summary(snapshot.results(likely.of_all(analysis, snapshot.sigma)), WORKBOOK)
    values = tables.by_cell(analysis, data.values)
    for cells in data.attributes.values():
        values[cells.name] = cells
    sheets = {
        "Summary": summary,
        "Peers": tables.peers(analysis, found),
        "Targets": _with_names(tables.by_cell(analysis, found.targets)),
        "Data": _with_names(values),
        "Settings": pd.DataFrame((facts | _glossary()).items(), columns=["name", "value"]),
    }
    if isinstance(data.widths, pd.DataFrame):
        sheets["Widths"] = _with_names(tables.by_cell(analysis, data.cell_widths))
    if data.edits:
        sheets["Edits"] = _edits(data)
    sheets[STORED] = pd.DataFrame({"json": to_cells(_record(snapshot, sheets))})
    file = io.BytesIO()
    with Workbook(file, {"constant_memory": True}) as book:
        for name, table in sheets.items():
            for part, first in enumerate(range(0, max(len(table), 1), MOST_ROWS), 1):
                sheet = book.add_worksheet(name if part == 1 else f"{name} {part}")
                _fill(book, sheet, table.iloc[first : first + MOST_ROWS])
        book.get_worksheet_by_name(STORED).hide()
        # These come last, since programs find the other sheets by their places.
        add_overview(book, snapshot, summary)
        add_sensitivity(book, snapshot)
        if analysis.suspects:
            suspects = tables.suspects(analysis).fillna("")
            suspects["effect"] = [each.effect for each in analysis.suspects]
            _fill(book, book.add_worksheet("Suspects"), _with_names(suspects))
    return file.getvalue()


class _AllDigits(float):
    """A number that XlsxWriter writes exactly. It formats a plain float to 16 digits of 17."""

    def __format__(self, _: str) -> str:
        return repr(self).removesuffix(".0").upper()


def _fill(book: Any, sheet: Any, table: pd.DataFrame) -> None:
    sheet.freeze_panes(1, 1)
    for place, (column, cells) in enumerate(table.items()):
        header, side = str(column), "right" if cells.dtype.kind in "fiu" else "left"
        sheet.set_column(place, place, min(max(15 if place else 28, 1.2 * len(header) + 1), 60))
        style = book.add_format({"bold": True, "align": side})
        sheet.write_string(0, place, cell_of(header), style)
    rows = track(table.itertuples(index=False), len(table), f"Writing {sheet.name}")
    for number, row in enumerate(rows, 1):
        for place, value in enumerate(row):
            if isinstance(value, bool):
                sheet.write_boolean(number, place, value)
            elif isinstance(cell := cell_of(value), str):
                sheet.write_string(number, place, cell)
            else:
                sheet.write_number(number, place, _AllDigits(cell))
