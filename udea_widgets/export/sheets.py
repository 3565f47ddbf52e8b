"""The results as CSV and as a workbook."""

import io
import math
from typing import Any

import pandas as pd

from ..data.dataset import measurements_of
from ..model import tables
from ..model.model import analysis_of
from ..progress import track
from ..scene.moment import Moment
from ..scene.words import RETURNS, sigma_label

MOST_ROWS = 1_048_575
"""What an Excel sheet holds below its header."""

GLOSSARY = {
    "score": "As measured. 1 is efficient.",
    "min_sigma": "σ*: the least error in the data at which the unit could be efficient.",
    "attained": "If false, the unit is efficient only above σ*, and not at it.",
    "best_score, worst_score": "The scores at the cap, or their limits if there is no cap.",
    "best_at_sigma, worst_at_sigma": "The scores at the σ of these settings.",
    "verdict": "efficient as measured, capable of it within the cap, or incapable.",
    "stability": "The error up to which an efficient unit is sure to stay so.",
    "has_slack": "Efficient, yet a mix of others is as good in all columns and better in some.",
    "floor_matters": "σ* would differ if values could go below 0.",
}


def settings(moment: Moment) -> dict[str, Any]:
    model, data = moment.model, moment.model.data
    widths = (
        "per cell"
        if isinstance(measurements_of(data).widths, pd.DataFrame)
        else measurements_of(data).widths
    )
    if isinstance(widths, dict):
        widths = ", ".join(f"{column}: {width}" for column, width in widths.items())
    listed = {"Inputs": data.inputs, "Outputs": data.outputs, "Fixed": data.fixed or ["none"]}
    rows = {
        "Data": measurements_of(data).origin.title,
        "Source": measurements_of(data).origin.source,
        "Notes": " ".join(measurements_of(data).origin.notes),
        "Units": len(data),
        **{role: ", ".join(map(str, names)) for role, names in listed.items()},
        "Widths": widths,
        "σ is in": sigma_label(moment.unit),
        "σ": moment.sigma,
        "Cap": "none" if moment.cap is None else moment.cap,
        "Returns to scale": f"{RETURNS[model.rts]} ({model.rts})",
        "Orientation": model.orientation,
        "Floor at 0": "on" if model.floor else "off",
        "Focus": moment.name,
    }
    return {name: value for name, value in rows.items() if value != ""}


def _with_names(table: pd.DataFrame) -> pd.DataFrame:
    return table.reset_index(names=table.index.name or "unit", allow_duplicates=True)


def _summary(moment: Moment) -> pd.DataFrame:
    model, sigma = moment.model, moment.sigma
    now = {
        "best_at_sigma": analysis_of(model).scores(sigma),
        "worst_at_sigma": analysis_of(model).scores(sigma, True),
    }
    return _with_names(tables.summary(analysis_of(model), moment.cap).assign(**now))


def summary_csv(moment: Moment) -> bytes:
    return as_csv(_summary(moment))


def as_csv(table: pd.DataFrame) -> bytes:
    """Write a table with names in its first column. The byte-order mark is for Excel."""

    def inert(cell: Any) -> Any:
        # CSV cannot say that a cell is text. An apostrophe keeps a spreadsheet from running it.
        risky = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
        return f"'{cell}" if risky else cell

    table = table.rename(columns=inert)
    table.isetitem(0, table.iloc[:, 0].map(inert))
    return str(table.to_csv(index=False)).encode("utf-8-sig")


def workbook(moment: Moment) -> bytes:
    from xlsxwriter import Workbook

    model, data = moment.model, moment.model.data
    found = analysis_of(model).targets(moment.sigma)
    sheets = {
        "Summary": _summary(moment),
        "Peers": tables.peers(analysis_of(model), found),
        "Targets": _with_names(tables.by_cell(analysis_of(model), found.targets)),
        "Data": _with_names(tables.by_cell(analysis_of(model), measurements_of(data).values)),
        "Settings": pd.DataFrame((settings(moment) | GLOSSARY).items(), columns=["name", "value"]),
    }
    if isinstance(measurements_of(data).widths, pd.DataFrame):
        sheets["Widths"] = _with_names(
            tables.by_cell(analysis_of(model), measurements_of(data).cell_widths)
        )
    file = io.BytesIO()
    with Workbook(file, {"constant_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for name, table in sheets.items():
            for part, first in enumerate(range(0, max(len(table), 1), MOST_ROWS), 1):
                sheet = book.add_worksheet(name if part == 1 else f"{name} {part}")
                _fill(sheet, table.iloc[first : first + MOST_ROWS], bold)
    return file.getvalue()


def _fill(sheet: Any, table: pd.DataFrame, bold: Any) -> None:
    sheet.freeze_panes(1, 1)
    sheet.set_column(0, 0, 28)
    sheet.set_column(1, table.shape[1], 15)
    for place, column in enumerate(table.columns):
        sheet.write_string(0, place, str(column), bold)
    rows = track(table.itertuples(index=False), len(table), f"Writing {sheet.name}")
    for number, row in enumerate(rows, 1):
        for place, cell in enumerate(row):
            if isinstance(cell, bool):
                sheet.write_boolean(number, place, cell)
            elif isinstance(cell, int | float) and math.isfinite(cell):
                sheet.write_number(number, place, cell)
            else:
                sheet.write_string(number, place, str(cell))
