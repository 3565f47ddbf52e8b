"""Units whose figures look wrong, judged by the numbers alone, whatever the table's layout."""

import warnings
from typing import NamedTuple

import numpy as np

from ..engine.arrays import Floats, Ints
from ..errors import quoted
from .measurements import Measurements

LEAST_UNITS = 5
"""Fewer units say too little about what is usual."""

SLIP_FACTOR, DEVIATIONS = 4, 4.5
"""A suspect is off by more than this factor, and by more than so many standard deviations. With
five, one in eight cells of the bundled schools could be off tenfold unnoticed."""

SIZE_FACTOR, LEAD_FACTOR = 10, 2
"""A unit is far from the rest if its size, or its productivity, is so many times any other's."""

CHANCE_TWINS = 0.2
"""Rows that repeat are no suspects where this many pairs would do so by chance, as counts do."""

TOTAL_TOLERANCE = 0.005
"""A total may differ from the sum by this share, since its parts may have been rounded."""


class Finding(NamedTuple):
    reason: str
    place: int | None = None  # the suspect cell's column, if one stands out


def suspect_rows(data: Measurements) -> dict[int, Finding]:
    """Return the suspect rows. Where several tests find one, the most specific gives its reason."""
    values, found = data.values, dict[int, Finding]()
    totals = total_rows(values)
    rest = np.setdiff1d(np.arange(len(data)), totals)
    if len(rest) >= LEAST_UNITS:
        with np.errstate(all="ignore"), warnings.catch_warnings():
            warnings.simplefilter("ignore", RuntimeWarning)  # A row or a column may be all zeros.
            logs = np.log(np.where(values != 0, np.abs(values), np.nan))
            logs[totals] = np.nan
            logs -= np.nanmedian(logs, axis=0)
            found = _far_from_all(data, logs) | _slipped_cells(data, logs)
    found |= _repeats(data)
    for row in totals.tolist():
        found[row] = Finding(
            "Its figures are the sums of the other rows, so it looks like a total."
        )
    if data.before_edits is None:
        return found
    # A what-if value is meant to be unusual, and is named as edited.
    return {row: found[row] for row in found.keys() & suspect_rows(data.unedited).keys()}


def total_rows(values: Floats) -> Ints:
    """Return the rows in which most cells are the sums of the other rows. NaN counts as 0."""
    sums = np.nansum(values, axis=0)
    matches = (np.abs(sums - 2 * values) <= TOTAL_TOLERANCE * np.abs(values)) & (values != 0)
    count, columns = matches.sum(axis=1), values.shape[1]
    is_total = (count >= 2) & (2 * count >= columns) & (len(values) >= LEAST_UNITS)
    return np.flatnonzero(is_total)


def _deviation(residuals: Floats) -> Floats:
    """Return a standard deviation that outliers do not sway, for each column of centred values."""
    return np.asarray(1.4826 * np.nanmedian(np.abs(residuals), axis=0))


def _median_of_the_others(logs: Floats) -> Floats:
    """Return for each cell the median of the other cells in its row that are not NaN."""
    order = logs.argsort(axis=1)  # NaN comes last.
    ranked, ranks = np.take_along_axis(logs, order, axis=1), order.argsort(axis=1)
    others = (~np.isnan(logs)).sum(axis=1, keepdims=True) - 1

    def other_at(rank: Ints) -> Floats:
        return np.take_along_axis(ranked, (rank + (rank >= ranks)).clip(0, logs.shape[1] - 1), 1)

    return np.where(others > 0, (other_at((others - 1) // 2) + other_at(others // 2)) / 2, np.nan)


def _slipped_cells(data: Measurements, logs: Floats) -> dict[int, Finding]:
    residuals = logs - _median_of_the_others(logs)
    residuals -= np.nanmedian(residuals, axis=0)
    limits = np.maximum(np.log(SLIP_FACTOR), DEVIATIONS * _deviation(residuals))
    excess = np.where(np.abs(residuals) > limits, np.abs(residuals), 0.0)
    found = {}
    for row in np.flatnonzero(excess.any(axis=1)).tolist():
        place, known = int(excess[row].argmax()), np.flatnonzero(~np.isnan(logs[row]))
        if len(known) > 2:
            value = f"{quoted(data.columns[place])} is {data.values[row, place]:,.10g}"
            reason = f"Its {value}, {_times(residuals[row, place])} what its other figures suggest."
            found[row] = Finding(reason, place)
        else:  # Of two cells, either may be the wrong one.
            first, second = (quoted(data.columns[each]) for each in known)
            size = _times(residuals[row, known[0]])
            found[row] = Finding(f"Its {first} is {size} what is usual for its {second}.")
    return found


def _far_from_all(data: Measurements, logs: Floats) -> dict[int, Finding]:
    free = ~data.is_fixed
    size = np.nanmedian(logs[:, free], axis=1)
    made, used = (
        np.nanmean(logs[:, free & side], axis=1) for side in (~data.is_input, data.is_input)
    )
    found = {}
    for measure, factor, words in (
        (made - used, LEAD_FACTOR, "For its inputs, it makes {} what any other unit does."),
        (size, SIZE_FACTOR, "Its figures are {} those of the next largest unit."),
        (-size, SIZE_FACTOR, "The next smallest unit's figures are {} its own."),
    ):
        rows = np.flatnonzero(~np.isnan(measure))
        if len(rows) >= LEAST_UNITS:
            second, first = rows[measure[rows].argsort()[-2:]]
            centred, lead = measure - np.nanmedian(measure), measure[first] - measure[second]
            if lead > np.log(factor) and centred[first] > DEVIATIONS / 2 * _deviation(centred):
                found[int(first)] = Finding(words.format(_times(lead)))
    return found


def _repeats(data: Measurements) -> dict[int, Finding]:
    """Return the rows that repeat an earlier one, unless chance alone would give such twins."""
    distinct, first, which = np.unique(data.values, axis=0, return_index=True, return_inverse=True)
    rows = np.flatnonzero(first[which.ravel()] != np.arange(len(data)))
    pairs = len(distinct) * (len(distinct) - 1) / 2
    if not (rows.size and pairs):
        return {}
    counts = (np.unique(column, return_counts=True)[1] for column in distinct.T)
    expected = pairs * np.prod([(each * (each - 1) / 2).sum() / pairs for each in counts])
    if expected > CHANCE_TWINS:
        return {}
    twins = zip(rows.tolist(), data.names(first[which.ravel()[rows]]), strict=True)
    return {
        row: Finding(f"It has the same figures as {twin}, in every column.") for row, twin in twins
    }


def _times(logarithm: float) -> str:
    factor = float(f"{np.exp(abs(logarithm)):.2g}")
    return f"about {factor:,.10g} times" if logarithm > 0 else f"about 1/{factor:,.10g} of"
