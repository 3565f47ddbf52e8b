"""A workbook that was exported, read back as the analysis that it came from.

Format 1 has no "Format" row. Format 2 adds that row, and those for negative values and the view.
"""

import re
from collections.abc import Hashable
from dataclasses import dataclass
from itertools import count, takewhile
from typing import Any

import pandas as pd

from ..data.checks import as_list
from ..data.measurements import Measurements, Origin
from ..data.widths import Widths, only_for
from ..errors import DataError, quoted
from .headers import text_of
from .options import ReadOptions
from .sheet import Cell, Row
from .source import Source

FORMAT = 2

STATED_ERRORS = "× the stated error"


@dataclass(frozen=True)
class Saved:
    data: Measurements
    model: dict[str, object]  # the options of `Model`
    view: dict[str, object]  # the traits of `State`

    def with_changes(self, given: dict[str, Any]) -> Measurements:
        """Return the data with those of some options of `Dataset` that are not None."""
        changes = {name: value for name, value in given.items() if value is not None}
        data = self.data
        used = as_list(changes.get("inputs", data.inputs)) + as_list(
            changes.get("outputs", data.outputs)
        )
        changes.setdefault("fixed", [name for name in data.fixed if name in used])
        if "widths" not in changes and set(used) != set(data.columns):
            changes["widths"] = only_for(data.widths, used)
        return data.changed(**changes)


def saved_analysis(source: Source) -> Saved | None:
    """Return the analysis in an exported workbook, or None for any other file."""
    if not {"Data", "Settings"} <= set(source.sheets):
        return None
    rows = source.sheet(ReadOptions(sheet="Settings")).rows
    settings = {str(row[0]): row[1] for row in rows if len(row) > 1}
    if not {"Inputs", "Outputs", "σ is in", "Returns to scale"} <= settings.keys():
        return None
    if settings.get("Format", 1) not in range(1, FORMAT + 1):
        raise DataError(
            f"This workbook has format {text_of(settings['Format'])}, and this version of "
            f"udea_widgets reads up to {FORMAT}. Update the package."
        )
    try:
        return _restored(source, settings)
    except (KeyError, StopIteration) as error:
        raise DataError(
            f"This exported workbook has been changed, so that its settings no longer fit its data "
            f'({error}). To read the data alone, set sheet="Data".'
        ) from None


def _restored(source: Source, settings: dict[str, Cell]) -> Saved:
    frame = _frame(source, "Data")
    columns = list(frame.columns)
    inputs, outputs, fixed = (
        _named(str(settings[role]), columns) for role in ("Inputs", "Outputs", "Fixed")
    )
    given = settings.get("Widths", "")
    widths: Widths = given
    if given == "per cell":
        widths = _frame(source, "Widths")
    elif isinstance(given, str) and given != "percent":
        widths = _by_column(given, columns)
    cap = None if settings["Cap"] == "none" else settings["Cap"]
    negative = settings.get("Negative values") == "allowed"
    notes, _, lost_edits = str(settings.get("Notes", "")).partition("What if: ")
    origin = Origin(
        str(settings.get("Data", Origin.title)),
        source=str(settings.get("Source", "")),
        file=source.path,
        notes=(notes.strip(),) if notes.strip() else (),
        lost_edits=lost_edits.removesuffix("."),
        stated_errors=settings["σ is in"] == STATED_ERRORS,
    )
    data = Measurements.of(frame, inputs, outputs, fixed, widths, cap, negative)  # type: ignore[arg-type]
    if "Edits" in source.sheets:
        rows = source.sheet(ReadOptions(sheet="Edits")).rows[1:]
        measured: Any = {(_unit(row), str(row[1])): row[2] for row in rows}
        data = data.with_values(measured).edited({cell: data.frame.at[cell] for cell in measured})
    model: dict[str, object] = {
        "rts": str(settings["Returns to scale"]).rstrip(")").rpartition("(")[2],
        "orientation": settings["Orientation"],
        "floor": settings["Floor at 0"] == "on",
    }
    view: dict[str, object] = {"sigma": settings["σ"]}
    names = data.names(range(len(data)))
    if settings.get("Focus") in names:
        view["focus"] = data.unit_at(names.index(str(settings["Focus"])))
    if "Picture" in settings:
        view |= {"look": settings["Picture"], "zoom": settings["Zoom"]}
        view |= {"log": settings["Log axes"] == "on", "sections": settings["Sections"] == "on"}
    return Saved(data.with_origin(origin), model, view)


def _frame(source: Source, name: str) -> pd.DataFrame:
    """Return a table that may run on over the sheets "Data", "Data 2" and so on."""
    if name not in source.sheets:
        raise KeyError(name)
    parts = takewhile(source.sheets.__contains__, (f"{name} {n}" for n in count(2)))
    header, *rows = source.sheet(ReadOptions(sheet=name)).rows
    for part in parts:
        rows += source.sheet(ReadOptions(sheet=part)).rows[1:]
    index = pd.Index([_unit(row) for row in rows], name=text_of(header[0]))
    return pd.DataFrame([row[1:] for row in rows], index, list(map(str, header[1:])))


def _unit(row: Row) -> Hashable:
    return int(row[0]) if isinstance(row[0], float) and row[0].is_integer() else row[0]


def _any_column(columns: list[str]) -> str:
    """Return a pattern for the names. They may hold commas, so the longest is tried first."""
    return "|".join(map(re.escape, sorted(columns, key=len, reverse=True)))


def _named(text: str, columns: list[str]) -> list[Hashable]:
    names = re.findall(rf"(?:^|(?<=, ))({_any_column(columns)})(?=, |$)", text)
    if ", ".join(names) != text and text != "none":
        raise KeyError(quoted(text))
    return list(names)


def _by_column(text: str, columns: list[str]) -> dict[str, float | str]:
    pairs = re.findall(rf"(?:^|(?<=, ))({_any_column(columns)}): ([^,]+)", text)
    if ", ".join(f"{name}: {width}" for name, width in pairs) != text:
        raise KeyError(quoted(text))
    return {
        name: float(width) if re.fullmatch(r"[\d.e+-]+", width) else width for name, width in pairs
    }
