"""`malmquist`: the change in productivity between two periods, and how sure it is."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd

from ..data.dataset import Dataset, measurements_of
from ..data.measurements import Measurements
from ..engine.arrays import Floats, Ints
from ..engine.measures.radial import Radial
from ..engine.measures.unbounded import rate_against, scores_in_draws
from ..engine.technology import Technology
from ..engine.tolerances import NEARLY
from ..engine.uncertainty import simulation
from ..engine.uncertainty.box import Box
from ..errors import DataError, check_nonnegative, counted, listed, warn, whole_number
from . import advice
from .model import Model, analysis_of
from .spec import RETURNS, Spec

NAMES = ("before", "after")

PAIRS = list(product(range(2), repeat=2))
"""The four scores of a unit: the period of the frontier, and the period of the unit's values."""

SIGMA_UNITS = {
    "percent": "a percentage",
    "data": "in the columns' own units",
    "widths": "a multiple of the given widths",
    "errors": "a multiple of the file's error bars",
}


def malmquist(
    before: Dataset | Model,
    after: Dataset | Model,
    sigma: float = 0,
    draws: int = 200,
    seed: int = 0,
) -> pd.DataFrame:
    """Return each unit's Malmquist index of productivity, and its two parts. Above 1 is progress.

    The index always uses constant returns to scale. Units are matched by name. One that is in one
    period only shapes that period's frontier and has no row, and a warning names it. Units
    with no names are matched by row number, with a warning.

    Parameters
    ----------
    before, after : Dataset or Model
        The two periods, with the same columns in the same roles. The weight restrictions of a
        `Model` apply to its period's frontier. Its orientation matters only with fixed columns.
    sigma : float, default 0
        The uncertainty σ. Above 0, each value of each period gets an independent, uniform error
        of up to σ × its width. No value goes below 0.
    draws : int, default 200
        The number of random pairs of tables. Draws × units may be at most 25,000,000.
    seed : int, default 0
        The seed of the random numbers. The same seed gives the same results.

    Returns
    -------
    DataFrame
        A row for each unit, with ``index`` = ``catch_up`` × ``frontier_shift``, as measured.
        ``catch_up`` is the unit's score after over its score before. With σ above 0 there are
        also ``index_low`` and ``index_high``, the 5th and 95th percentiles of the index, and
        ``chance``, the share of the draws in which it is above 1. The index is NaN, with a
        warning, where a score is 0 or no mix of one period matches the unit in the other.

    Raises
    ------
    DataError
        If the periods differ in their columns, their roles or what a σ above 0 means, have no
        unit in common, or hold negative values, or if there are too many draws.

    Examples
    --------
    >>> import pandas as pd, udea_widgets as udea
    >>> wards = pd.DataFrame({"Beds": [10, 20], "Visits": [50, 80]}, index=["East", "West"])
    >>> before = udea.Dataset(wards, inputs="Beds", outputs="Visits", widths="percent")
    >>> after = before.replace(frame=wards.assign(Visits=[55, 110]))
    >>> udea.malmquist(before, after).loc["West"].round(3).to_dict()
    {'index': 1.375, 'catch_up': 1.25, 'frontier_shift': 1.1}
    >>> udea.malmquist(before, after, sigma=2)["chance"].tolist()
    [1.0, 1.0]
    """
    sigma = check_nonnegative("σ", sigma)
    draws, seed = whole_number("draws", draws, 1), whole_number("The seed", seed, 0)
    given = before, after
    first, second = tables = [_table(*each) for each in zip(NAMES, given, strict=True)]
    _check_columns(first, second)
    shared = _shared_rows(first, second)
    if sigma:
        _check_simulation(first, second, draws)
    spec = Spec(rts="crs", orientation=_orientation(given, first))
    periods = [_problem(*each, first.columns, spec) for each in zip(given, tables, strict=True)]
    for warning in dict.fromkeys(_advice(given, tables, shared, sigma)):
        warn(warning)

    ratings = [rate_against(periods[s], periods[t].box.values[shared[t]]) for s, t in PAIRS]
    scores = np.array([rating.scores for rating in ratings])
    units = first.units[shared[0]]
    _warn_about_scores(units, scores)
    index, catch_up = _index_and_catch_up(scores)
    result = {"index": index, "catch_up": catch_up, "frontier_shift": index / catch_up}
    if sigma:
        rated = np.isfinite(index)
        likely = np.full((3, len(units)), np.nan)
        if rated.any():
            starts = [rating.answer.basis[rated] for rating in ratings]
            drawn = _drawn_indices(periods, shared[:, rated], starts, sigma, draws, seed)
            likely[:, rated] = _summarise(units[rated], drawn)
        result |= dict(zip(("index_low", "index_high", "chance"), likely, strict=True))
    return pd.DataFrame(result, units)


def _problem(given: Dataset | Model, data: Measurements, columns: pd.Index, spec: Spec) -> Radial:
    """Describe a period under constant returns, with its columns in the order of `columns`."""
    order = data.columns.get_indexer(columns)
    box = Box(data.values[:, order], data.cell_widths[:, order], data.is_input, floor=True)
    own = analysis_of(given).spec if isinstance(given, Model) else Spec()
    technology = Technology.of("crs", len(order), own.restrictions_on(data).rays[:, order])
    return Radial(box, technology, spec.scaled_columns(data)[order])


def _index_and_catch_up(scores: Floats) -> tuple[Floats, Floats]:
    """Combine the four scores of PAIRS. One that is 0 or inf makes NaN of what depends on it."""
    usable = np.where((scores > 0) & np.isfinite(scores), scores, np.nan)
    own_before, after_on_old, before_on_new, own_after = usable
    index = np.sqrt(after_on_old / own_before) * np.sqrt(own_after / before_on_new)
    return np.where(np.abs(index - 1) <= NEARLY, 1.0, index), own_after / own_before


def _drawn_indices(
    periods: list[Radial], rows: Ints, starts: list[Ints], sigma: float, draws: int, seed: int
) -> Floats:
    """Return the index (draws, B) of the units in `rows` (2, B). Many draws are one batch."""
    # A best score of 0 does not rule out that a unit is on the frontier.
    peers = [np.flatnonzero(np.isin(p.scores(p.everyone, sigma), (0, 1))) for p in periods]

    def indices(tables: tuple[Floats, Floats]) -> Floats:
        scores = [
            scores_in_draws(periods[s], tables[s], peers[s], tables[t][:, rows[t]], start)
            for (s, t), start in zip(PAIRS, starts, strict=True)
        ]
        return _index_and_catch_up(np.array(scores))[0]

    cells, count = sum(period.box.values.size for period in periods), rows.shape[1]
    pieces = [
        simulation.random_tables(period.box, sigma, draws, [seed, t], cells, count)
        for t, period in enumerate(periods)
    ]
    return simulation.map_draws(indices, zip(*pieces, strict=True), draws, count)


def _summarise(units: pd.Index, drawn: Floats) -> Floats:
    """Return the two percentiles and the chance, over the draws in which a unit has an index."""
    counts = np.isfinite(drawn).sum(axis=0)
    if (counts < len(drawn)).any():
        warn(
            f"There is no index for {listed(units[counts < len(drawn)])} in up to "
            f"{len(drawn) - counts.min():,} of {counted(len(drawn), 'draw')}, where a score is 0 "
            "or no mix of one period matches the unit in the other. Their index_low, index_high "
            "and chance describe only the other draws, if there are any. A smaller σ avoids this."
        )
    likely = np.full((3, len(units)), np.nan)
    if (some := counts > 0).any():
        likely[2, some] = (drawn > 1).sum(axis=0)[some] / counts[some]
        outer = simulation.PERCENTILES[::2]
        likely[:2, some] = np.nanquantile(drawn[:, some], outer, 0, overwrite_input=True)
    return likely


def _table(name: str, period: object) -> Measurements:
    if not isinstance(period, Dataset | Model):
        raise DataError(
            f'The period "{name}" must be a Dataset or a Model, not a {type(period).__name__}. '
            "Make one with udea.Dataset or udea.read."
        )
    data = measurements_of(period.data if isinstance(period, Model) else period)
    if (negative := data.values.min(axis=0) < 0).any():
        raise DataError(
            f'The period "{name}" has negative values in {listed(data.columns[negative])}. The '
            "Malmquist index needs constant returns to scale, under which they have no meaning."
        )
    return data


def _check_columns(before: Measurements, after: Measurements) -> None:
    old, new = (
        {
            column: data.role(place).replace("unwanted output", "input")
            for place, column in enumerate(data.columns)
        }
        for data in (before, after)
    )
    differences = [
        f"{listed([column])} ({old.get(column, 'not used')} before, "
        f"{new.get(column, 'not used')} after)"
        for column in old | new
        if old.get(column) != new.get(column)
    ]
    if differences:
        raise DataError(
            "The two periods need the same columns in the same roles, but differ in "
            f"{', '.join(differences)}."
        )


def _shared_rows(before: Measurements, after: Measurements) -> Ints:
    """Return the rows (2, B), in each period, of the units that are in both."""
    later = {name: row for row, name in enumerate(after.units)}
    pairs = [(row, later[name]) for row, name in enumerate(before.units) if name in later]
    if not pairs:
        raise DataError(
            "The two periods have no unit in common. Units are matched by name, and the first is "
            f"{before.unit_at(0)!r} before and {after.unit_at(0)!r} after. With udea.read, choose "
            "the column that names them with names=."
        )
    return np.array(pairs).T


def _check_simulation(before: Measurements, after: Measurements, draws: int) -> None:
    both_uncertain = before.cell_widths.any() and after.cell_widths.any()
    if both_uncertain and before.sigma_unit != after.sigma_unit:
        raise DataError(
            f"σ is {SIGMA_UNITS[before.sigma_unit]} before, but {SIGMA_UNITS[after.sigma_unit]} "
            "after. Give both periods the same kind of widths."
        )
    simulation.check_draws(
        draws, max(len(before), len(after)), simulation.MOST_SCORES // len(PAIRS)
    )


def _orientation(given: tuple[Dataset | Model, ...], data: Measurements) -> str:
    """Return the side to scale. Under constant returns it matters only with fixed columns."""
    chosen = {period.orientation for period in given if isinstance(period, Model)}
    if len(chosen) > 1 and data.fixed:
        raise DataError(
            "One period has the input orientation and the other the output orientation. With "
            f"fixed columns ({listed(data.fixed)}) those give different scores, so choose one."
        )
    return min(chosen, default="input")


def _advice(
    given: tuple[Dataset | Model, ...], tables: list[Measurements], shared: Ints, sigma: float
) -> Iterator[str]:
    """Yield a warning for each thing that was given but is not used, or is likely to mislead."""
    if all(map(_is_numbered, tables)):
        yield (
            "The units have no names, so the two periods are matched by row number. That is right "
            "only if both list the same units in the same order. Name them by the table's index, "
            "or with names= in udea.read."
        )
    for name, period, data, rows in zip(NAMES, given, tables, shared, strict=True):
        if len(alone := data.units.delete(rows)):
            yield (
                f"There is no index for {counted(len(alone), 'unit')} found only in the period "
                f'"{name}": {listed(alone)}. Such units still shape that period\'s frontier.'
            )
        if sigma and (on_widths := advice.on_widths(data)):
            yield on_widths
        if not isinstance(period, Model):
            continue
        if (period.weight_ratios or period.min_share) and Dataset in map(type, given):
            yield (
                f'The weight restrictions apply only to the frontier of the period "{name}", as '
                "the other is a bare Dataset. To restrict both, give a Model for each."
            )
        if period.rts not in ("crs", Spec().rts):
            yield (
                "The Malmquist index always uses constant returns to scale, so the model's "
                f"{RETURNS[period.rts]} returns are not used."
            )
        if not period.floor and (data.values < sigma * data.cell_widths).any():
            yield (
                "Values stop at 0 in spite of floor=False: the Malmquist index needs constant "
                "returns to scale, under which negative values have no meaning."
            )


def _is_numbered(data: Measurements) -> bool:
    """Say whether the units have only the numbers that pandas, or the reader, gave their rows."""
    index = data.whole.index
    if data.origin.file and index.name == "Unit":
        return bool(index.dtype.kind == "i")
    return index.name is None and index.equals(pd.RangeIndex(len(index)))


def _warn_about_scores(units: pd.Index, scores: Floats) -> None:
    if (unmatched := np.isinf(scores).any(axis=0)).any():
        warn(
            f"The index is NaN for {listed(units[unmatched])}: no mix of one period's units "
            "matches their values in the other period. Zeros or fixed columns can cause this."
        )
    if (zero := (scores == 0).any(axis=0)).any():
        warn(
            f"The index is NaN for {listed(units[zero])}: it is a ratio of scores, and one of "
            "theirs is 0, as it is for a unit with no output."
        )
