"""Workbooks of formats 1 and 2, whose settings are parsed from the text of the Settings sheet.

Format 1 has no "Format" row. Format 2 adds that row, and those for negative values and the view.
"""

import re
from collections.abc import Hashable
from typing import Any

from ..data.measurements import Measurements
from ..data.origin import Origin
from ..data.widths import Widths
from ..errors import DataError, quoted
from ..model.spec import Spec
from ..reading.formats.sheet import Cell
from ..reading.source import Source
from .cells import label_of, rows_of, table_of
from .document import Document

STATED_ERRORS = "× the stated error"


def restored(source: Source, settings: dict[str, Cell]) -> Document:
    frame = table_of(source, "Data")
    columns = list(frame.columns)
    inputs, outputs = (_named(str(settings[role]), columns) for role in ("Inputs", "Outputs"))
    for split in range(len(columns)):  # The order of the columns settles names with commas.
        sides = columns[:split], columns[split:]
        if [", ".join(side) for side in sides] == [settings["Inputs"], settings["Outputs"]]:
            inputs, outputs = sides
    fixed = [] if settings["Fixed"] == "none" else _named(str(settings["Fixed"]), columns)
    doubt = 'The workbook does not say whether the column "none" was fixed. It is taken as free.'
    warning = doubt if settings["Fixed"] == "none" and "none" in columns else ""
    given = settings.get("Widths", "")
    widths: Widths = given
    if given == "per cell":
        widths = table_of(source, "Widths")
    elif isinstance(given, str) and given != "percent":
        widths = _by_column(given, columns)
    cap = None if settings["Cap"] == "none" else settings["Cap"]
    negative = settings.get("Negative values") == "allowed"
    notes, _, lost_edits = str(settings.get("Notes", "")).partition("What if: ")
    origin = source.origin(
        title=str(settings.get("Data", Origin.title)),
        source=str(settings.get("Source", "")),
        notes=(notes.strip(),) if notes.strip() else (),
        lost_edits=lost_edits.removesuffix("."),
        stated_errors=settings["σ is in"] == STATED_ERRORS,
    )
    roles = {"inputs": inputs, "outputs": outputs, "fixed": fixed}
    data = Measurements.of(frame, **roles, widths=widths, cap=cap, allow_negative=negative)
    if "Edits" in source.sheets:
        rows = rows_of(source, "Edits")[1:]
        measured: Any = {(label_of(row[0]), str(row[1])): row[2] for row in rows}
        data = data.with_values(measured).edited({cell: data.frame.at[cell] for cell in measured})
    model: dict[str, Any] = {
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
    notices = (warning,) if warning else ()
    return Document.of(data.with_origin(origin), Spec(**model), notices=notices).with_view(**view)


def _any_column(columns: list[str]) -> str:
    """Return a pattern for the names. They may hold commas, so the longest is tried first."""
    return "|".join(map(re.escape, sorted(columns, key=len, reverse=True)))


def _named(text: str, columns: list[str]) -> list[Hashable]:
    names = re.findall(rf"(?:^|(?<=, ))({_any_column(columns)})(?=, |$)", text)
    if ", ".join(names) != text:
        raise DataError(f"{quoted(text)} does not name columns of the Data sheet.")
    return list(names)


def _by_column(text: str, columns: list[str]) -> dict[str, float | str]:
    pairs = re.findall(rf"(?:^|(?<=, ))({_any_column(columns)}): ([^,]+)", text)
    if ", ".join(f"{name}: {width}" for name, width in pairs) != text:
        raise DataError(f"{quoted(text)} does not name columns of the Data sheet.")
    return {
        name: float(width) if re.fullmatch(r"[\d.e+-]+", width) else width for name, width in pairs
    }
