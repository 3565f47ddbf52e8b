"""The tables of units, ranks and facets, as columns to sort and to read a page at a time."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...engine.arrays import Floats, Ints
from ...errors import joined
from ...model.analysis import STANDINGS, Chances
from ...model.results import COLUMNS, UNITS, UNKNOWN, ResultColumn, Results
from ..chart.labels import short_names
from ..chart.layers import GREY
from ..chart.marks import COLOURS
from ..plots.scores import league_order
from ..snapshot import Snapshot
from . import markup, words
from .numerals import (
    draws_text,
    min_sigma_text,
    number,
    range_text,
    score_text,
    stability_text,
)


@dataclass(frozen=True)
class Column:
    """Both functions are given rows of the data, so that a page costs only its own programs."""

    title: str
    cells: Callable[[Ints], Sequence[str]]
    keys: Callable[[Ints], Sequence[str] | np.ndarray]


def rows_of(columns: list[Column], rows: Ints) -> list[tuple[str, ...]]:
    return list(zip(*(column.cells(rows) for column in columns), strict=True))


def _column(title: str, keys: np.ndarray, text: Callable[[int], str]) -> Column:
    return Column(title, lambda rows: [text(row) for row in rows], keys.__getitem__)


def _natural_order(labels: Sequence[object] | np.ndarray) -> list[str]:
    """Return keys that sort "Ward 9" before "ward 10"."""
    return [re.sub(r"\d+", lambda run: run[0].zfill(12), str(each).casefold()) for each in labels]


def _names(snapshot: Snapshot) -> Column:
    return Column(
        "Unit", snapshot.data.names, lambda rows: _natural_order(snapshot.data.names(rows))
    )


def score_cell(score: float) -> str:
    return "∞" if np.isinf(score) else score_text(score, 3)


def _text(results: Results, column: ResultColumn, row: int, value: Any) -> str:
    analysis, unit = results.analysis, results.analysis.data.sigma_unit
    if column.efficient_only and not analysis.efficient[row]:
        return "–"
    if value != value or value == UNKNOWN:
        return UNKNOWN
    if column.kind == "standing":
        return markup.standing(value, "", analysis.efficient[row])
    draws = results.chances.draws if results.chances else 0
    writers: dict[str, Callable[[], str]] = {
        "score": lambda: score_cell(value),
        "stability": lambda: stability_text(value, analysis.stability.attained[row], unit),
        "min_sigma": lambda: min_sigma_text(value, analysis.min_sigma.attained[row], unit),
        "count": lambda: f"{value:,}",
        "draws": lambda: draws_text(round(value * draws), draws),
        "label": lambda: str(value),
    }
    return writers[column.kind]() + column.remark(results, row)


def _listed(snapshot: Snapshot, results: Results, column: ResultColumn) -> Column:
    def cells(rows: Ints) -> list[str]:
        pairs = zip(rows, column.values(results, rows).tolist(), strict=True)
        return [_text(results, column, row, value) for row, value in pairs]

    def keys(rows: Ints) -> Sequence[str] | np.ndarray:
        values = column.values(results, rows)
        if column.kind == "standing":
            return results.standings[rows]
        return _natural_order(values) if column.kind == "label" else values

    return Column(words.heading(snapshot, column), cells, keys)


def unit_columns(snapshot: Snapshot, extra: Sequence[str] = ()) -> list[Column]:
    """Return the table of units: the usual results, the attributes, and the `extra` results."""
    results = snapshot.results()
    usual = results.columns(UNITS if snapshot.cap is None else (*UNITS, "verdict"))
    columns = [*usual, *results.attributes, *results.columns(extra)]
    return [_names(snapshot), *(_listed(snapshot, results, column) for column in columns)]


def league_columns(
    snapshot: Snapshot, best: Floats, worst: Floats, likely: Chances | None
) -> list[Column]:
    """Return each unit's place, with the scores that are possible and the ranks that are likely."""
    results, scores = snapshot.results(likely), snapshot.analysis.measured_scores
    standings, places = results.standings, league_order(snapshot).argsort()
    low, high = likely.scores[::2] if likely else (scores, scores)
    left = min(float(worst.min()), 0.9)
    shares = (np.column_stack([worst, best, low, high, scores]) - left) / (1 - left)

    def bar(row: int) -> str:
        colour = GREY if standings[row] < 0 else COLOURS[STANDINGS[standings[row]]]
        return markup.error_bar(shares[row, :2], shares[row, 2:4], shares[row, 4], colour)

    def interval(title: str, lows: Floats, highs: Floats) -> Column:
        return _column(title, lows, lambda row: range_text(lows[row], highs[row]))

    columns = [
        _names(snapshot),
        replace(_listed(snapshot, results, COLUMNS["score"]), keys=places.__getitem__),
        _column(f"Scores from {score_text(left)} to 1", places, bar),
        interval("Possible score", worst, best),
    ]
    if likely:
        ranks = likely.ranks

        def places_text(row: int) -> str:
            return " to ".join(dict.fromkeys(f"{rank:,}" for rank in ranks[:, row]))

        columns.append(interval(COLUMNS["score_low"].heading, low, high))
        columns.append(_column(COLUMNS["rank_low"].heading, ranks.sum(axis=0), places_text))
    if likely and snapshot.sigma:
        columns.append(_listed(snapshot, results, COLUMNS["chance"]))
    return columns


def facet_columns(snapshot: Snapshot) -> list[Column]:
    facets, data = snapshot.analysis.facets, snapshot.data
    found, planes = facets.approach(snapshot.row), facets.planes
    count = len(data.columns)

    def sigma(row: int) -> str:
        return min_sigma_text(found.sigma[row], found.attained[row], snapshot.sigma_unit)

    def nearest(row: int) -> str:
        return ", ".join(map(number, found.target[row])) if found.distance[row] < np.inf else "–"

    def corners(row: int) -> str:
        names = joined(short_names(data.names(planes.units[row])), 8) or "origin"
        trading = re.search(r"trading .*(?=\)$)", facets.labels[row])
        return f"{names} ({trading[0]})" if trading else names

    shared = [
        _column("Distance", found.distance, lambda row: number(found.distance[row])),
        _column(f"σ for {snapshot.name} to reach it", found.sigma, sigma),
    ]
    if count == 2:
        first = _column("Facet", np.arange(len(planes.levels)), facets.labels.__getitem__)
        return [first, *shared, _column("Nearest point of its line", found.target[:, 0], nearest)]
    weighted = (planes.normals > 0).sum(axis=1)
    last = _column("Columns that count", weighted, lambda row: f"{weighted[row]} of {count}")
    return [_column("Facet's corners", np.array([*map(len, planes.units)]), corners), *shared, last]
