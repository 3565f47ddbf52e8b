"""The columns of results, each declared once, and the tables in which each one stands.

To add a column, declare it in `COLUMNS` and name it in the tables at the end of this file.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import Literal

import numpy as np
import pandas as pd

from ..data.options import DATA_OPTIONS
from ..engine.arrays import Floats, Ints
from .analysis import STANDINGS, Analysis, Chances

UNKNOWN = "not known yet"
ASSUMPTION = "“Likely” assumes independent errors, with every error up to σ equally probable."


@dataclass(frozen=True)
class Results:
    """Everything that the values of a column depend on."""

    analysis: Analysis
    sigma: float = 0.0
    cap: float | None = None
    chances: Chances | None = None
    knows_stability: bool = True  # If not, the values that need it are NaN or UNKNOWN.

    @cached_property
    def standings(self) -> Ints:
        """Each unit's place in STANDINGS, or −1 where that is not known yet."""
        if self.knows_stability:
            return self.analysis.standings(self.sigma)
        cases = [self.analysis.efficient, self.analysis.can_be_efficient(self.sigma)]
        return np.select(cases, [-int(self.sigma > 0), 1], 2)

    @property
    def last_sigma(self) -> float:
        return self.analysis.far_sigma if self.cap is None else self.cap

    def columns(self, names: Iterable[str]) -> list["ResultColumn"]:
        """Return the named columns, without those that these results cannot give."""
        return [COLUMNS[name] for name in names if COLUMNS[name].is_available(self)]

    @property
    def attributes(self) -> list["ResultColumn"]:
        """A column for each attribute that the units have, such as their group."""
        return [_attribute(name, cells) for name, cells in self.analysis.data.attributes.items()]

    def table(self, columns: Iterable["ResultColumn"]) -> pd.DataFrame:
        values = {column.name: column.values(self, self.analysis.everyone) for column in columns}
        return pd.DataFrame(values, self.analysis.data.units.copy(), copy=True)


Values = Callable[[Results, Ints], np.ndarray]
"""Given rows of the data, so that a page of a table solves only its own programs."""


@dataclass(frozen=True)
class ResultColumn:
    """A heading may hold {sigma}, {cap}, and {basis} for "measured" or "edited"."""

    name: str  # for programs
    heading: str  # for people
    kind: Literal["score", "stability", "min_sigma", "count", "draws", "standing", "label"]
    meaning: str  # Neighbours with one meaning share a line of the glossary.
    values: Values
    long_heading: str = ""  # for the Overview sheet, which has no notes under its table
    efficient_only: bool = False  # whether people see a blank for an inefficient unit
    remark: Callable[[Results, int], str] = lambda results, row: ""  # follows a value on the page
    is_available: Callable[[Results], bool] = lambda results: True


def _field(path: str) -> Values:
    """Return the values of an array of the analysis, such as "min_sigma.sigma"."""
    return lambda results, rows: attrgetter(path)(results.analysis)[rows]


def _attribute(name: str, cells: pd.Series) -> ResultColumn:
    declared, labels = DATA_OPTIONS[name], cells.to_numpy(object)
    return ResultColumn(name, declared.label, "label", declared.help, lambda _, rows: labels[rows])


def _of_scale(name: str, heading: str, field: str = "") -> ResultColumn:
    return ResultColumn(
        name,
        heading,
        "label" if name == "returns" else "score",
        "The score under constant returns over that under variable returns, and whether returns "
        "to scale are increasing or decreasing there.",
        _field(f"scale.{field or name}"),
        is_available=lambda results: bool((results.analysis.data.values >= 0).all()),
    )


def _simulated(
    name: str,
    heading: str,
    kind: Literal["score", "count", "draws"],
    meaning: str,
    read: Callable[[Chances], np.ndarray],
) -> ResultColumn:
    def values(results: Results, rows: Ints) -> np.ndarray:
        assert results.chances
        return read(results.chances)[rows]

    return ResultColumn(
        name, heading, kind, meaning, values, is_available=lambda r: bool(r.chances)
    )


def _best_at_cap(results: Results, rows: Ints) -> Floats:
    scores = results.analysis.scores(results.last_sigma, False, rows)
    return np.where(results.analysis.capable(results.cap)[rows], 1.0, scores)


def _stability(results: Results, rows: Ints) -> Floats:
    if results.knows_stability:
        return results.analysis.stability.sigma[rows]
    return np.full(len(rows), np.nan)


_AT_CAP = "The scores at the cap or, with none, at a very large σ."
_AT_SIGMA = "The scores at the σ of these settings."
_RANGE = "The range that holds nine draws of ten."

_DECLARED = (
    ResultColumn(
        "score",
        "Score",
        "score",
        "For the values on the Data sheet. 1 is efficient.",
        _field("measured_scores"),
        "Score as {basis}",
    ),
    ResultColumn(
        "min_sigma",
        "σ* (efficient from)",
        "min_sigma",
        "σ*: the least error in the data at which the unit could be efficient.",
        _field("min_sigma.sigma"),
        "Could be efficient from (σ*)",
    ),
    ResultColumn(
        "attained",
        "Efficient at σ*",
        "label",
        "If false, the unit is efficient only above σ*, and not at it.",
        _field("min_sigma.attained"),
    ),
    ResultColumn("best_score", "Best at the cap", "score", _AT_CAP, _best_at_cap),
    ResultColumn(
        "worst_score",
        "Worst at the cap",
        "score",
        _AT_CAP,
        lambda results, rows: results.analysis.scores(results.last_sigma, True, rows),
    ),
    ResultColumn(
        "best_at_sigma",
        "Best",
        "score",
        _AT_SIGMA,
        lambda results, rows: results.analysis.scores(results.sigma, False, rows),
        "Highest score at σ = {sigma}",
    ),
    ResultColumn(
        "worst_at_sigma",
        "Worst",
        "score",
        _AT_SIGMA,
        lambda results, rows: results.analysis.scores(results.sigma, True, rows),
        "Lowest score at σ = {sigma}",
    ),
    ResultColumn(
        "verdict",
        "Verdict under the cap of {cap}",
        "label",
        "efficient at σ = 0, capable of it within the cap, or incapable.",
        lambda results, rows: results.analysis.verdicts(results.cap)[rows],
        remark=lambda results, row: " already" if results.analysis.efficient[row] else "",
    ),
    ResultColumn(
        "stability",
        "Stability",
        "stability",
        "The error up to which an efficient unit is sure to stay so.",
        _stability,
        "Stays efficient up to (stability)",
        efficient_only=True,
        remark=lambda results, row: ", with slack" if results.analysis.has_slack[row] else "",
    ),
    ResultColumn(
        "has_slack",
        "Has slack",
        "label",
        "Efficient, yet a mix of others is as good in all columns and better in some.",
        _field("has_slack"),
    ),
    ResultColumn(
        "floor_matters",
        "The floor matters",
        "label",
        "σ* would differ if values could go below 0.",
        _field("floor_matters"),
    ),
    ResultColumn(
        "standing",
        "Standing at σ = {sigma}",
        "standing",
        "At σ: surely efficient or surely inefficient, if no such errors could change it.",
        lambda results, rows: np.array([*STANDINGS, UNKNOWN])[results.standings[rows]],
    ),
    _of_scale("scale", "Scale efficiency", "efficiency"),
    _of_scale("returns", "Returns"),
    ResultColumn(
        "vrs", "VRS score", "score", "The score under variable returns.", _field("scale.vrs")
    ),
    ResultColumn(
        "crs", "CRS score", "score", "The score under constant returns.", _field("scale.crs")
    ),
    ResultColumn(
        "times_a_peer",
        "Times a peer",
        "count",
        "For how many other units it is a peer, at σ = 0.",
        _field("times_a_peer"),
        efficient_only=True,
    ),
    ResultColumn(
        "super_efficiency",
        "Super-efficiency",
        "score",
        "Super-efficiency is the score against the other units alone, so it can pass 1. It is ∞ "
        "where no mix of the others can match the unit at all. Stability ranks those units too.",
        _field("super_efficiency"),
    ),
    _simulated(
        "chance",
        "Efficient in draws",
        "draws",
        "The share of the random draws at σ in which it was efficient. 0 means in none of them, "
        f"and not never. {ASSUMPTION}",
        lambda found: found.efficient / found.draws,
    ),
    _simulated("score_low", "Likely score", "score", _RANGE, lambda found: found.scores[0]),
    _simulated("score_high", "Likely score, up to", "score", _RANGE, lambda found: found.scores[2]),
    _simulated("rank_low", "Likely rank", "count", _RANGE, lambda found: found.ranks[0]),
    _simulated("rank_high", "Likely rank, up to", "count", _RANGE, lambda found: found.ranks[1]),
    _simulated(
        "score_median", "Median score", "score", "The median draw.", lambda found: found.scores[1]
    ),
)
COLUMNS = {column.name: column for column in _DECLARED}

# Programs read these tables, so their columns keep their names and their places. A new column
# goes at the end of each of SUMMARY, CSV and WORKBOOK that is to have it.
_MAIN = ("score", "min_sigma", "attained", "best_score", "verdict", "worst_score", "stability")
_FLAGS = ("has_slack", "floor_matters")
_AT_ONE_SIGMA = ("best_at_sigma", "worst_at_sigma", "standing")
STANDARD = ("scale", "returns", "times_a_peer")  # the figures that DEA studies report
SCALE = ("vrs", "crs", "scale", "returns")
CHANCES = ("chance", "score_low", "score_median", "score_high", "rank_low", "rank_high")
SUMMARY = (*_MAIN, *_FLAGS)
CSV = (*_MAIN, *_FLAGS, *_AT_ONE_SIGMA)
WORKBOOK = (*_MAIN, *_FLAGS, *_AT_ONE_SIGMA, *STANDARD, *CHANCES)

# People read these: the workbook's first sheet, and the table of units on the page and the report.
OVERVIEW = (
    *("score", "worst_at_sigma", "best_at_sigma", "standing", "min_sigma", "stability"),
    "super_efficiency",
)
UNITS = ("score", "standing", "worst_at_sigma", "best_at_sigma", "min_sigma", "stability")
