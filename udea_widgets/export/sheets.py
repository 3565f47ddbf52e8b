"""The results as CSV and as a workbook."""

import io
from dataclasses import replace
from typing import Any

import pandas as pd

from ..data.measurements import Measurements
from ..document.cells import STORED, cell_of, to_cells
from ..document.stored import FORMAT, record_of
from ..model import tables
from ..progress import track
from ..scene.snapshot import Snapshot
from ..scene.text import likely, words
from ..scene.text.controls import in_export
from ..scene.text.numerals import SIGMA_UNITS
from .overview import add_overview
from .sensitivity import add_sensitivity

MOST_ROWS = 1_048_575
"""What an Excel sheet holds below its header."""

GLOSSARY = {
    "Peers, Targets": "The mix that each unit is compared with, in its best case at the σ of these "
    "settings. For the measured values, export at σ = 0.",
    "score": "For the values on the Data sheet. 1 is efficient.",
    "min_sigma": "σ*: the least error in the data at which the unit could be efficient.",
    "attained": "If false, the unit is efficient only above σ*, and not at it.",
    "best_score, worst_score": "The scores at the cap or, with none, at a very large σ.",
    "best_at_sigma, worst_at_sigma": "The scores at the σ of these settings.",
    "verdict": "efficient at σ = 0, capable of it within the cap, or incapable.",
    "stability": "The error up to which an efficient unit is sure to stay so.",
    "has_slack": "Efficient, yet a mix of others is as good in all columns and better in some.",
    "floor_matters": "σ* would differ if values could go below 0.",
    "standing": "At σ: surely efficient or surely inefficient, if no such errors could change it.",
    "scale, returns": "The score under constant returns over that under variable returns, and "
    "whether returns to scale are increasing or decreasing there.",
    "times_a_peer": "For how many other units it is a peer, at σ = 0.",
    "chance": "The share of the random draws at σ in which it was efficient. 0 means in none of "
    f"them, and not never. {likely.ASSUMPTION}",
    "score_low, score_high, rank_low, rank_high": "The range that holds nine draws of ten.",
}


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
    """Return what is stored. The notes lose their cures, so they are worded for a file's reader."""
    data = snapshot.data
    origin = replace(data.origin, notes=tuple(map(in_export, data.origin.notes)))
    return record_of(snapshot.document.changed(data=data.with_origin(origin)), sheets)


def _with_names(table: pd.DataFrame) -> pd.DataFrame:
    """Return a table with its index as the first column. `reset_index` could change its type."""
    names = pd.Series(table.index, dtype=object, name=table.index.name or "unit")
    return pd.concat([names, table.reset_index(drop=True)], axis=1)


def _summary(snapshot: Snapshot) -> pd.DataFrame:
    analysis, sigma = snapshot.analysis, snapshot.sigma
    return tables.summary(analysis, snapshot.cap).assign(
        best_at_sigma=analysis.scores(sigma),
        worst_at_sigma=analysis.scores(sigma, worst=True),
        standing=tables.standing(analysis, sigma),
    )


def _whole_summary(snapshot: Snapshot) -> pd.DataFrame:
    analysis, parts = snapshot.analysis, [_summary(snapshot)]
    if (snapshot.data.values >= 0).all():
        parts.append(tables.scale(analysis)[["scale", "returns"]])
    parts.append(tables.by_unit(analysis, times_a_peer=analysis.times_a_peer))
    if chances := likely.of_all(analysis, snapshot.sigma):
        parts.append(tables.chances(analysis, chances))
    return pd.concat(parts, axis=1)


def _results(snapshot: Snapshot, table: pd.DataFrame) -> pd.DataFrame:
    """Return a table of results. Last columns name any edits, and the part of the file."""
    edited = {"data": "edited"} if snapshot.data.is_edited else {}
    parts = snapshot.data.origin.selection.items()
    read_from = {"read_from": "; ".join(f"{a}: {b}" for a, b in parts)} if parts else {}
    return _with_names(table.assign(**edited, **read_from))


def _edits(data: Measurements) -> pd.DataFrame:
    rows = [(*cell, data.unedited.value(*cell), value) for cell, value in data.edits.items()]
    return pd.DataFrame(rows, columns=["unit", "column", "measured", "edited"], dtype=object)


def summary_csv(snapshot: Snapshot) -> bytes:
    return as_csv(_results(snapshot, _summary(snapshot)))


def as_csv(table: pd.DataFrame) -> bytes:
    """Write a table with names in its first column. The byte-order mark is for Excel."""

    def inert(cell: object) -> object:
        # CSV cannot say that a cell is text. An apostrophe keeps a spreadsheet from running it.
        risky = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
        return f"'{cell}" if risky else cell

    table = table.rename(columns=inert)
    table.isetitem(0, table.iloc[:, 0].map(inert))
    return str(table.to_csv(index=False)).encode("utf-8-sig")


def workbook(snapshot: Snapshot) -> bytes:
    from xlsxwriter import Workbook

    analysis, data = snapshot.analysis, snapshot.data
    found = analysis.targets(snapshot.sigma)
    facts = settings(snapshot) | snapshot.settings() | {"Format": FORMAT} | GLOSSARY
    summary, values = _whole_summary(snapshot), tables.by_cell(analysis, data.values)
    for cells in data.attributes.values():
        values[cells.name] = cells
    sheets = {
        "Summary": _results(snapshot, summary),
        "Peers": tables.peers(analysis, found),
        "Targets": _with_names(tables.by_cell(analysis, found.targets)),
        "Data": _with_names(values),
        "Settings": pd.DataFrame(facts.items(), columns=["name", "value"]),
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
