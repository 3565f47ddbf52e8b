"""The sheet that a workbook opens on: the results for people. Nothing reads it back."""

import math
from collections.abc import Sequence
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from ..data.widths import SIGMA_MEANINGS
from ..document.cells import cell_of
from ..errors import joined
from ..model.results import COLUMNS, OVERVIEW, ResultColumn
from ..model.suspects import about_suspects
from ..progress import track
from ..scene.chart.layers import evenly_spaced
from ..scene.chart.marks import COLOURS
from ..scene.snapshot import Snapshot
from ..scene.text import words
from ..scene.text.listings import score_cell
from ..scene.text.numerals import rounded_threshold

NAME = "Overview"
MOST_CHARTED = 40
MOST_UNITS = 1_000_000
"""With the lines above the table, these fit on an Excel sheet."""

WIDTHS = {"score": 12, "standing": 18}
"""Of the columns of some kinds, in characters. The others have 15."""

CHART_DATA = 30
"""The first of the hidden columns that the chart reads, so that sorting the table leaves it be."""


def add_paragraph(sheet: Any, row: int, text: str, widths: Sequence[int], style: Any) -> None:
    """Write a text across columns of these widths. Excel does not fit a merged row's height."""
    sheet.set_row(row, min(15 * math.ceil(len(text) / sum(widths)) + 4, 409))
    sheet.merge_range(row, 0, row, len(widths) - 1, "", style)
    sheet.write_string(row, 0, cell_of(text), style)


def add_overview(book: Any, snapshot: Snapshot, summary: pd.DataFrame) -> None:
    """Add the sheet to an XlsxWriter workbook, and make it the active one."""
    sheet = book.add_worksheet(NAME)
    style = cache(lambda **properties: book.add_format(properties))
    results = snapshot.results()
    columns = [*results.columns(OVERVIEW), *results.attributes]
    # The summary has most of the values already, and some of them take a program for each unit.
    lacking = results.table(column for column in columns if column.name not in summary)
    order = np.lexsort((-summary["stability"].fillna(0), -summary["score"]))[:MOST_UNITS]
    table = summary.join(lacking.reset_index(drop=True))
    table = table.assign(stability_attained=snapshot.analysis.stability.attained).iloc[order]
    names = snapshot.data.names(order)
    widths = [min(max(12, *(len(name) + 2 for name in names)), 40)]
    widths += [WIDTHS.get(column.kind, 15) for column in columns]
    last = len(widths) - 1
    for place, width in enumerate((*widths, 2)):
        sheet.set_column(place, place, width)
    sheet.set_column(CHART_DATA, CHART_DATA + 3, None, None, {"hidden": True})

    sheet.write_string(0, 0, cell_of(words.title(snapshot.data)), style(bold=True, font_size=14))
    for row, (line, is_bold) in enumerate(lines := _lines(snapshot), 1):
        add_paragraph(sheet, row, line, widths, style(text_wrap=True, valign="top", bold=is_bold))

    top = len(lines) + 2
    sheet.set_row(top, 48)
    heading = partial(style, bold=True, text_wrap=True, bottom=1, valign="top", indent=1)
    sheet.write_string(top, 0, "Unit", heading(align="left"))
    for place, column in enumerate(columns, 1):
        side = "left" if column.kind in ("standing", "label") else "right"
        sheet.write_string(top, place, words.heading(snapshot, column, True), heading(align=side))

    charted = _charted(table, names)
    suffix = '"%"' if snapshot.sigma_unit == "percent" else ""
    for number, unit in enumerate(track(table.itertuples(), len(table), f"Writing {NAME}")):
        row = top + 1 + number
        sheet.write_string(row, 0, cell_of(names[number]))
        for place, column in enumerate(columns, 1):
            value, look = _cell(unit, column, suffix)
            write = sheet.write_string if isinstance(value, str) else sheet.write
            write(row, place, value, style(indent=1, **look))
        if number < len(charted):
            sheet.write_string(row, CHART_DATA, cell_of(charted[number][0]))
            sheet.write_row(row, CHART_DATA + 1, charted[number][1:])

    sheet.autofilter(top, 0, top + len(table), last)
    chart, about = _chart(book, snapshot, charted, top + 1), "A bar chart of the scores."
    sheet.insert_chart(1, last + 2, chart, {"object_position": 3, "description": about})
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.set_paper(9)  # A4
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(top)
    sheet.activate()


def _lines(snapshot: Snapshot) -> list[tuple[str, bool]]:
    """Return the lines above the table, and whether each is bold."""
    data = snapshot.data
    roles = f"Inputs: {joined(words.true_inputs(data)) or 'none'}. Outputs: {joined(data.outputs)}."
    roles += f" Fixed: {joined(data.fixed)}." if data.fixed else ""
    roles += f" Unwanted outputs, counted as inputs: {joined(data.unwanted)}." * bool(data.unwanted)
    sigma = f"σ is how far each value may be off, as {SIGMA_MEANINGS[data.sigma_unit]}."
    if snapshot.cap is not None:
        sigma += f" The largest plausible σ is {snapshot.sigma_text(snapshot.cap)}."
    if not snapshot.sigma:
        sigma += " At σ = 0 the data are exact, so the scores have no range."
    meaning = (
        "A score of 1 is efficient. A unit is undecided if errors of this size could make it "
        "efficient or inefficient."
    )
    cut = f"The first {MOST_UNITS:,} units are listed." if len(data) > MOST_UNITS else ""
    lines = [
        (words.headline(snapshot, snapshot.sigma), True),
        (f"Model: {snapshot.analysis.spec.in_words()}. {roles}", False),
        (words.edits(data), True),
        (words.exclusions(data), True),
        (" ".join(about_suspects(snapshot.analysis.suspects, 3)), True),
        (f"{sigma} {meaning}", False),
        (COLUMNS["super_efficiency"].meaning, False),
        (cut, True),
    ]
    return [line for line in lines if line[0]]


def _cell(unit: Any, column: ResultColumn, suffix: str) -> tuple[object, Any]:
    """Return a cell's value and format. Excel rounds to the nearest, so thresholds come rounded."""
    value, kind, digits = getattr(unit, column.name), column.kind, "General"
    if kind in ("standing", "label"):
        return cell_of(value), {"left": 5, "left_color": COLOURS[value]} if kind != "label" else {}
    is_efficient = unit.score == 1
    if (kind == "min_sigma" and is_efficient) or (column.efficient_only and not is_efficient):
        value = None
    elif math.isinf(value):
        value = {"min_sigma": "never", "stability": "any σ"}.get(kind, "∞")
    elif kind == "score":
        text = score_cell(value)
        digits = "0.0E+00" if "e" in text else "0." + "0" * len(text.partition(".")[2])
    elif kind == "min_sigma":
        value = rounded_threshold(value, up=True)
        digits = '"> "' * (not unit.attained) + threshold_format(value) + suffix
    elif kind == "stability":
        value = rounded_threshold(value, up=False)
        digits = '"below "' * (not unit.stability_attained) + threshold_format(value) + suffix
    return value, {"num_format": digits, "align": "right"}


def threshold_format(sigma: float) -> str:
    """Return the number format that shows three digits of a threshold."""
    decimals = max(0, 2 - math.floor(math.log10(sigma))) if sigma else 0
    return "0.00E+00" if decimals > 6 else f"0.{'0' * decimals}".rstrip(".")


def _charted(table: pd.DataFrame, names: list[str]) -> list[tuple[str, float, float, float]]:
    """Return the name, the score, and its possible fall and rise, for evenly spaced ranks."""
    rows = evenly_spaced(np.arange(len(table)), MOST_CHARTED)
    worst, score, best = table[["worst_at_sigma", "score", "best_at_sigma"]].to_numpy().T
    return [(names[r], score[r], score[r] - worst[r], best[r] - score[r]) for r in rows]


def _chart(book: Any, snapshot: Snapshot, charted: list[Any], first: int) -> Any:
    from xlsxwriter.utility import xl_range_abs

    names, scores, falls, rises = map(list, zip(*charted, strict=True))

    def column(place: int) -> str:
        place += CHART_DATA
        return f"={NAME}!{xl_range_abs(first, place, first + len(charted) - 1, place)}"

    # The values go with the references, for viewers that do not look the cells up.
    series: dict[str, Any] = {"categories": column(0), "categories_data": names}
    series |= {"values": column(1), "values_data": scores, "fill": {"color": "#c8c8c8"}, "gap": 50}
    title = f"Scores as {words.basis(snapshot.data)}"
    if snapshot.sigma:
        ranges = {"minus_values": column(2), "minus_data": falls}
        ranges |= {"plus_values": column(3), "plus_data": rises}
        series["x_error_bars"] = {"type": "custom", "line": {"color": "black"}, **ranges}
        title += f", and their ranges at σ = {snapshot.sigma_text()}"
    if len(charted) < len(snapshot.data):
        title += f"\n{len(charted)} of {len(snapshot.data):,} units, evenly spaced by rank"
    chart = book.add_chart({"type": "bar"})
    chart.add_series(series)
    chart.set_title({"name": title, "name_font": {"size": 11}})
    chart.set_x_axis({"name": "Score (1 is efficient)", "min": 0, "max": 1, "num_format": "0.0"})
    chart.set_y_axis({"reverse": True, "interval_unit": 1, "num_font": {"size": 8}})
    chart.set_legend({"none": True})
    chart.set_size({"width": 540, "height": 150 + 17 * len(charted)})
    chart.show_hidden_data()
    return chart
