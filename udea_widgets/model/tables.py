"""An analysis's results with the names of units and columns on them."""

import numpy as np
import pandas as pd

from ..engine.arrays import Floats
from ..engine.measures.targets import Targets
from ..engine.uncertainty.simulation import Chances
from .analysis import Analysis
from .results import CHANCES, COLUMNS, SCALE, SUMMARY, Results


def series(analysis: Analysis, values: np.ndarray, name: str) -> pd.Series:
    return pd.Series(values, analysis.data.units.copy(), name=name, copy=True)


def _named(results: Results, names: tuple[str, ...]) -> pd.DataFrame:
    return results.table(COLUMNS[name] for name in names)


def by_cell(analysis: Analysis, values: Floats) -> pd.DataFrame:
    return pd.DataFrame(values, analysis.data.units.copy(), analysis.data.columns.copy())


def standing(analysis: Analysis, sigma: float) -> pd.Series:
    return _named(Results(analysis, sigma), ("standing",))["standing"]


def summary(analysis: Analysis, cap: float | None) -> pd.DataFrame:
    return _named(Results(analysis, cap=cap), SUMMARY)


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
    return _named(Results(analysis, chances=found), CHANCES)


def scale(analysis: Analysis) -> pd.DataFrame:
    return _named(Results(analysis), SCALE)


def suspects(analysis: Analysis) -> pd.DataFrame:
    found = analysis.suspects
    units = analysis.data.units[[each.row for each in found]]
    table = {
        name: pd.Series([getattr(each, name) for each in found], units, dtype)
        for name, dtype in (("column", object), ("reason", object), ("influence", float))
    }
    return pd.DataFrame(table, units)
