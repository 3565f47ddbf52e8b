"""The tables of units, ranks and facets, as columns to sort and to read a page at a time."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...engine.arrays import Floats, Ints
from ...errors import joined
from ...model.analysis import STANDINGS, Chances
from ..chart.labels import short_names
from ..chart.layers import GREY
from ..chart.marks import COLOURS
from ..plots.scores import league_order
from ..snapshot import Snapshot
from . import markup
from .numerals import draws_text, min_sigma_text, number, score_text, sigma_text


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


def _scores(title: str, scores: Callable[[Ints], Floats]) -> Column:
    return Column(title, lambda rows: [score_text(score, 3) for score in scores(rows)], scores)


def _names(snapshot: Snapshot) -> Column:
    def natural_order(rows: Ints) -> list[str]:
        """Return keys that sort "Ward 9" before "ward 10"."""
        names = snapshot.data.names(rows)
        return [
            re.sub(r"\d+", lambda digits: digits[0].zfill(12), name.casefold()) for name in names
        ]

    return Column("Unit", snapshot.data.names, natural_order)


def _standings(snapshot: Snapshot) -> Ints:
    """Return each unit's place in STANDINGS, or −1 where that is not known yet."""
    analysis, sigma = snapshot.analysis, snapshot.sigma
    if snapshot.knows_stability:
        return analysis.standings(sigma)
    return np.select(
        [analysis.efficient, analysis.can_be_efficient(sigma)], [-int(sigma > 0), 1], 2
    )


def unit_columns(snapshot: Snapshot) -> list[Column]:
    analysis, unit, sigma = snapshot.analysis, snapshot.sigma_unit, snapshot.sigma
    rises, standings = analysis.min_sigma, _standings(snapshot)
    falls = analysis.stability.sigma if snapshot.knows_stability else np.zeros(len(snapshot.data))

    def standing(row: int) -> str:
        if standings[row] < 0:
            return "not known yet"
        return markup.standing(STANDINGS[standings[row]], "", analysis.efficient[row])

    def stability(row: int) -> str:
        if not (analysis.efficient[row] and snapshot.knows_stability):
            return "not known yet" if analysis.efficient[row] else "–"
        text = sigma_text(falls[row], unit)
        return f"{text}, with slack" if analysis.has_slack[row] else text

    at = f"at σ = {sigma_text(sigma, unit)}"
    columns = [
        _names(snapshot),
        _scores("Score", analysis.measured_scores.__getitem__),
        _column(f"Standing {at}", standings, standing),
        _scores("Worst", lambda rows: analysis.scores(sigma, True, rows)),
        _scores("Best", lambda rows: analysis.scores(sigma, False, rows)),
        _column(
            "σ* (efficient from)",
            rises.sigma,
            lambda row: min_sigma_text(rises.sigma[row], rises.attained[row], unit),
        ),
        _column("Stability", falls, stability),
    ]
    if snapshot.cap is not None:
        verdicts = analysis.verdicts(snapshot.cap)
        texts = np.where(analysis.efficient, "efficient already", verdicts)
        title = f"Verdict under the cap of {sigma_text(snapshot.cap, unit)}"
        columns.append(_column(title, verdicts, lambda row: str(texts[row])))
    return columns


def standard_columns(snapshot: Snapshot) -> list[Column]:
    """Return the figures that DEA studies report. Negative values allow no scale efficiency."""
    analysis, times = snapshot.analysis, snapshot.analysis.times_a_peer
    peer = _column(
        "Times a peer", times, lambda row: f"{times[row]:,}" if analysis.efficient[row] else "–"
    )
    if (snapshot.data.values < 0).any():
        return [peer]
    scale = analysis.scale
    return [
        _scores("Scale efficiency", scale.efficiency.__getitem__),
        _column("Returns", scale.returns, lambda row: str(scale.returns[row])),
        peer,
    ]


def super_efficiency_column(snapshot: Snapshot) -> Column:
    scores = snapshot.analysis.super_efficiency
    return _column(
        "Super-efficiency",
        scores,
        lambda row: "∞" if np.isinf(scores[row]) else score_text(scores[row], 3),
    )


def league_columns(
    snapshot: Snapshot, best: Floats, worst: Floats, likely: Chances | None
) -> list[Column]:
    """Return each unit's place, with the scores that are possible and the ranks that are likely."""
    scores = snapshot.analysis.measured_scores
    standings, places = _standings(snapshot), league_order(snapshot).argsort()
    low, high = likely.scores[::2] if likely else (scores, scores)
    left = min(float(worst.min()), 0.9)

    def bar(row: int) -> str:
        shares = (np.array([worst[row], best[row], low[row], high[row], scores[row]]) - left) / (
            1 - left
        )
        ends = shares.tolist()
        colour = GREY if standings[row] < 0 else COLOURS[STANDINGS[standings[row]]]
        return markup.error_bar(ends[:2], ends[2:4], ends[4], colour)

    def between(first: str, last: str) -> str:
        return first if first == last else f"{first} to {last}"

    columns = [
        _names(snapshot),
        _column("Score", places, lambda row: score_text(scores[row], 3)),
        _column(f"Scores from {score_text(left)} to 1", places, bar),
        _column(
            "Possible score",
            worst,
            lambda row: between(score_text(worst[row]), score_text(best[row])),
        ),
    ]
    if likely is None:
        return columns
    ranks, efficient, draws = likely.ranks, likely.efficient, likely.draws
    columns += [
        _column(
            "Likely score", low, lambda row: between(score_text(low[row]), score_text(high[row]))
        ),
        _column(
            "Likely rank",
            ranks.sum(axis=0),
            lambda row: between(*(f"{r:,}" for r in ranks[:, row])),
        ),
    ]
    if snapshot.sigma:
        columns.append(
            _column("Efficient in draws", efficient, lambda row: draws_text(efficient[row], draws))
        )
    return columns


def facet_columns(snapshot: Snapshot) -> list[Column]:
    facets, data = snapshot.analysis.facets, snapshot.data
    found, planes = facets.approach(snapshot.row), facets.planes
    sigma = _column(
        f"σ for {snapshot.name} to reach it",
        found.sigma,
        lambda row: min_sigma_text(found.sigma[row], found.attained[row], snapshot.sigma_unit),
    )
    distance = _column("Distance", found.distance, lambda row: number(found.distance[row]))
    if len(data.columns) == 2:

        def nearest(row: int) -> str:
            return (
                ", ".join(map(number, found.target[row])) if found.distance[row] < np.inf else "–"
            )

        names = _column("Facet", np.arange(len(planes.levels)), facets.labels.__getitem__)
        return [
            names,
            distance,
            sigma,
            _column("Nearest point of its line", found.target[:, 0], nearest),
        ]

    def corners_of(row: int) -> str:
        names = joined(short_names(data.names(planes.units[row])), 8) or "origin"
        trading = re.search(r"trading .*(?=\)$)", facets.labels[row])
        return f"{names} ({trading[0]})" if trading else names

    corners, priced = np.array(list(map(len, planes.units))), (planes.normals > 0).sum(axis=1)
    return [
        _column(
            "Facet's corners",
            corners,
            corners_of,
        ),
        distance,
        sigma,
        _column("Columns that count", priced, lambda row: f"{priced[row]} of {len(data.columns)}"),
    ]
