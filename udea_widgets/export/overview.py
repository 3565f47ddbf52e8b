"""The sheet that a workbook opens on: the results for people. Nothing reads it back."""

import math
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from ..data.widths import SIGMA_MEANINGS
from ..document.cells import cell_of
from ..errors import joined
from ..progress import track
from ..scene.chart.marks import COLOURS
from ..scene.snapshot import Snapshot
from ..scene.text import words
from ..scene.text.numerals import score_text, sigma_text

NAME = "Overview"
MOST_CHARTED = 40
MOST_UNITS = 1_000_000
"""With the lines above the table, these fit on an Excel sheet."""

WIDTHS = (10, 11, 11, 18, 15, 15, 12)
"""Of the columns after the names, in characters."""

CHART_DATA = 30
"""The first of the hidden columns that the chart reads, so that sorting the table leaves it be."""

Shown = tuple[object, str]
"""A cell's value and its number format."""


def add_overview(book: Any, snapshot: Snapshot, summary: pd.DataFrame) -> None:
    """Add the sheet to an XlsxWriter workbook, and make it the active one."""
    sheet = book.add_worksheet(NAME)
    style = cache(lambda **properties: book.add_format(properties))
    order = np.lexsort((-summary["stability"].fillna(0), -summary["score"]))[:MOST_UNITS]
    summary = summary.assign(super_efficiency=snapshot.analysis.super_efficiency)
    table, names = summary.iloc[order], snapshot.data.names(order)
    widths = (min(max(12, *(len(name) + 2 for name in names)), 40), *WIDTHS)
    last = len(widths) - 1
    for place, width in enumerate((*widths, 2)):
        sheet.set_column(place, place, width)
    sheet.set_column(CHART_DATA, CHART_DATA + 3, None, None, {"hidden": True})

    sheet.write_string(0, 0, cell_of(words.title(snapshot.data)), style(bold=True, font_size=14))
    for row, (line, is_bold) in enumerate(lines := _lines(snapshot), 1):
        wrapped = style(text_wrap=True, valign="top", bold=is_bold)
        sheet.set_row(row, min(15 * math.ceil(len(line) / sum(widths)) + 2, 409))
        sheet.merge_range(row, 0, row, last, "", wrapped)
        sheet.write_string(row, 0, cell_of(line), wrapped)

    top = len(lines) + 2
    sheet.set_row(top, 48)
    for place, header in enumerate(_headers(snapshot)):
        side = "left" if place in (0, 4) else "right"
        look = style(bold=True, text_wrap=True, bottom=1, valign="top", align=side, indent=1)
        sheet.write_string(top, place, header, look)

    charted = _charted(table, names)
    decimals = _decimals(table)
    suffix = '"%"' if snapshot.sigma_unit == "percent" else ""
    units = track(zip(names, table.itertuples(), strict=True), len(table), f"Writing {NAME}")
    for number, (name, unit) in enumerate(units):
        row = top + 1 + number
        sheet.write_string(row, 0, cell_of(name))
        for place, (value, digits) in enumerate(_cells(unit, decimals, suffix), 1):
            if place == 4:
                look = style(indent=1, left=5, left_color=COLOURS[unit.standing])
            else:
                look = style(num_format=digits, align="right", indent=1)
            sheet.write(row, place, value, look)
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
    data, unit = snapshot.data, snapshot.sigma_unit
    roles = f"Inputs: {joined(data.inputs)}. Outputs: {joined(data.outputs)}."
    roles += f" Fixed: {joined(data.fixed)}." if data.fixed else ""
    roles += f" Unwanted outputs, counted as inputs: {joined(data.unwanted)}." * bool(data.unwanted)
    sigma = f"σ is how far each value may be off, as {SIGMA_MEANINGS[unit]}."
    if snapshot.cap is not None:
        sigma += f" The largest plausible σ is {sigma_text(snapshot.cap, unit)}."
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
        (f"{sigma} {meaning}", False),
        (words.SUPER_EFFICIENCY, False),
        (cut, True),
    ]
    return [line for line in lines if line[0]]


def _headers(snapshot: Snapshot) -> list[str]:
    at = f"at σ = {sigma_text(snapshot.sigma, snapshot.sigma_unit)}"
    return [
        "Unit",
        f"Score as {words.basis(snapshot.data)}",
        f"Lowest score {at}",
        f"Highest score {at}",
        f"Standing {at}",
        "Could be efficient from (σ*)",
        "Stays efficient up to (stability)",
        "Super-efficiency",
    ]


def _decimals(table: pd.DataFrame) -> int:
    """Return how many decimals show three digits of a typical σ* or stability."""
    sigmas = table[["min_sigma", "stability"]].to_numpy()
    sigmas = sigmas[np.isfinite(sigmas) & (sigmas > 0)]
    return max(0, 2 - math.floor(math.log10(np.median(sigmas)))) if sigmas.size else 0


def _cells(unit: Any, decimals: int, suffix: str) -> list[Shown]:
    """Return the cells after a unit's name. Rounding never makes a score read as 1, or σ as 0."""

    def score(value: float) -> Shown:
        text = score_text(value, 3)
        return value, "0.0E+00" if "e" in text else "0." + "0" * len(text.partition(".")[2])

    def sigma(value: float, if_infinite: str, prefix: str = "") -> Shown:
        if math.isinf(value):
            return if_infinite, "General"
        digits = f"#,##0.{'0' * decimals}".rstrip(".")
        return value, prefix + ("0.0E+00" if 0 < value < 10**-decimals else digits) + suffix

    blank: Shown = None, "General"
    above = "" if unit.attained else '"> "'
    return [
        *map(score, (unit.score, unit.worst_at_sigma, unit.best_at_sigma)),
        (unit.standing, "General"),
        blank if unit.score == 1 else sigma(unit.min_sigma, "never", above),
        sigma(unit.stability, "any σ") if unit.score == 1 else blank,
        ("∞", "General") if math.isinf(unit.super_efficiency) else score(unit.super_efficiency),
    ]


def _charted(table: pd.DataFrame, names: list[str]) -> list[tuple[str, float, float, float]]:
    """Return the name, the score, and its possible fall and rise, for evenly spaced ranks."""
    rows = np.linspace(0, len(table) - 1, min(len(table), MOST_CHARTED)).round().astype(int)
    scores = table[["worst_at_sigma", "score", "best_at_sigma"]].to_numpy()[rows].tolist()
    return [
        (names[row], score, score - worst, best - score)
        for row, (worst, score, best) in zip(rows, scores, strict=True)
    ]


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
        title += f", and their ranges at σ = {sigma_text(snapshot.sigma, snapshot.sigma_unit)}"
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
