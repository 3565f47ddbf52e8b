"""An analysis's results with the names of units and columns on them."""

import numpy as np
import pandas as pd

from ..engine.arrays import Floats
from ..engine.measures.targets import Targets
from ..engine.uncertainty.simulation import Chances
from .analysis import STANDINGS, Analysis


def series(analysis: Analysis, values: np.ndarray, name: str) -> pd.Series:
    return pd.Series(values, analysis.data.units.copy(), name=name, copy=True)


def by_unit(analysis: Analysis, **columns: np.ndarray) -> pd.DataFrame:
    return pd.DataFrame(columns, analysis.data.units.copy(), copy=True)


def by_cell(analysis: Analysis, values: Floats) -> pd.DataFrame:
    return pd.DataFrame(values, analysis.data.units.copy(), analysis.data.columns.copy())


def standing(analysis: Analysis, sigma: float) -> pd.Series:
    return series(analysis, np.array(STANDINGS)[analysis.standings(sigma)], "standing")


def summary(analysis: Analysis, cap: float | None) -> pd.DataFrame:
    end = analysis.far_sigma if cap is None else cap
    return by_unit(
        analysis,
        score=analysis.measured_scores,
        min_sigma=analysis.min_sigma.sigma,
        attained=analysis.min_sigma.attained,
        best_score=np.where(analysis.capable(cap), 1.0, analysis.scores(end)),
        verdict=analysis.verdicts(cap),
        worst_score=analysis.scores(end, worst=True),
        stability=analysis.stability.sigma,
        has_slack=analysis.has_slack,
        floor_matters=analysis.floor_matters,
    )


def peers(analysis: Analysis, found: Targets) -> pd.DataFrame:
    units, places = np.nonzero(found.shares > 0)
    others, weights = found.peers[units, places], found.shares[units, places]
    order, names = np.lexsort((others, units)), analysis.data.units
    return pd.DataFrame(
        {"unit": names[units[order]], "peer": names[others[order]], "weight": weights[order]}
    )


def trade_offs(analysis: Analysis, found: Targets) -> pd.DataFrame:
    data, (units, rays) = analysis.data, np.nonzero(found.trades > 0)
    changes = found.trades[units, rays, None] * analysis.trade_offs[rays]
    names = pd.Index(analysis.trade_off_names, dtype=object)[rays]
    index = pd.MultiIndex.from_arrays([data.units[units], names], names=["unit", "trade_off"])
    return pd.DataFrame(
        np.where(data.is_input, changes, -changes) + 0.0, index, data.columns.copy()
    )


def chances(analysis: Analysis, found: Chances) -> pd.DataFrame:
    return by_unit(
        analysis,
        chance=found.efficient / found.draws,
        score_low=found.scores[0],
        score_median=found.scores[1],
        score_high=found.scores[2],
        rank_low=found.ranks[0],
        rank_high=found.ranks[1],
    )


def scale(analysis: Analysis) -> pd.DataFrame:
    found = analysis.scale
    return by_unit(
        analysis, vrs=found.vrs, crs=found.crs, scale=found.efficiency, returns=found.returns
    )
