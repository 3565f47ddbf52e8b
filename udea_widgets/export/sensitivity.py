"""The workbook's sheet on which figures matter to the focus unit. Nothing reads it back."""

import math
from typing import Any

import numpy as np

from ..document.cells import cell_of
from ..scene.snapshot import Snapshot
from ..scene.text import words
from ..scene.text.numerals import SIGMA_UNITS, rounded_threshold
from ..scene.text.sensitivity import TITLE, Sensitivity
from .overview import add_paragraph, threshold_format

WIDTHS = (38, 36, 16, 16)
"""Of the columns, in characters."""

MOST_CELLS = 1_000_000
"""With the lines above them, these fit on an Excel sheet."""


def add_sensitivity(book: Any, snapshot: Snapshot) -> None:
    """Add the sheet to an XlsxWriter workbook."""
    found, data = Sensitivity.of(snapshot.analysis, snapshot.row), snapshot.data
    sheet, row = book.add_worksheet(TITLE), 0
    wrapped = book.add_format({"text_wrap": True, "valign": "top"})
    bold = book.add_format({"bold": True, "bottom": 1})
    figure = book.add_format({"num_format": "#,##0.000#"})
    for place, width in enumerate(WIDTHS):
        sheet.set_column(place, place, width)

    def line(text: str) -> None:
        nonlocal row
        add_paragraph(sheet, row, text, WIDTHS, wrapped)
        row += 1

    def cells(*values: str | float, style: Any = None) -> None:
        nonlocal row
        for place, value in enumerate(values):
            write = sheet.write_string if isinstance(value, str) else sheet.write_number
            write(row, place, cell_of(value), style or figure)
        row += 1

    line(f"{found.question} {found.sentence}")
    line(f"Model: {snapshot.analysis.spec.in_words()}. {words.edits(data)}".strip())
    unit = SIGMA_UNITS[snapshot.sigma_unit]
    cells("If the errors were in", f"They would need to be ({unit})", style=bold)
    for bar in found.bars:
        if 0 < bar.sigma < math.inf and not bar.is_jump:
            sigma = rounded_threshold(bar.sigma, up=not found.is_efficient)
            cells(bar.label, sigma, style=book.add_format({"num_format": threshold_format(sigma)}))
        else:
            cells(bar.label, found.value_text(bar))
    line(" ".join(found.notes))
    if leading := found.leading_bar:
        values = found.witness(leading)
        row += 1
        line(f"{found.about_witness(leading, values)} {found.caveat}".strip())
        cells("Unit", "Column", found.basis.capitalize(), "Needed", style=bold)
        rows = found.changed_rows(values)
        names, columns = data.names(rows), data.columns.tolist()
        for at, j in np.argwhere((values != data.values)[rows])[:MOST_CELLS]:
            pair = float(data.values[rows[at], j]), float(values[rows[at], j])
            cells(names[at], str(columns[j]), *pair)
    sheet.set_paper(9)  # A4
    sheet.fit_to_pages(1, 0)
