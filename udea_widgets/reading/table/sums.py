"""Rows that are the sum of others by their numbers alone, whatever their label or place."""

import numpy as np

from ...data.screening import LEAST_UNITS, TOTAL_TOLERANCE
from ...engine.arrays import Floats

CHANCE = 0.001
"""A row with no telling label is a total only if a unit would match so well this rarely."""

LEAST_RUN = 3
"""A subtotal with no telling label sums at least so many rows."""


def chance_of_sum(row: Floats, group: Floats) -> float:
    """Return roughly how often a large unit would match the sums of a group as well as this row.

    A cell that is no sum must be a gap or lie among the group's values, as a rate does. If it does
    neither, or if too few cells are sums, the chance is infinite.
    """
    if len(group) < 2:
        return np.inf
    miss = np.abs(np.nansum(group, axis=0) - row)
    is_sum = (miss <= TOTAL_TOLERANCE * np.abs(row)) & (row != 0)
    is_outside = (row < np.fmin.reduce(group)) | (row > np.fmax.reduce(group))
    if (is_outside & ~is_sum).any() or is_sum.sum() < (2 if len(row) > 2 else 1):
        return np.inf
    steps = [_step(column) for column in np.vstack([group, row]).T[is_sum]]
    return float(np.prod(np.minimum(1, (2 * miss[is_sum] + steps) / np.abs(row[is_sum]))))


def sums_of_others(values: Floats) -> list[int]:
    """Return the rows that sum up the rows just above or below them, or all the rest."""
    if len(values) < LEAST_UNITS or np.isinf(values).any():
        return []
    found = _subtotals(values)
    rest = np.delete(np.arange(len(values)), found)
    cells = values[rest]
    miss = np.abs(np.nansum(cells, axis=0) - 2 * cells)
    matches = ((miss <= TOTAL_TOLERANCE * np.abs(cells)) & (cells != 0)).sum(axis=1)
    if len(rest) >= LEAST_UNITS and matches.any():
        best = int(matches.argmax())
        if chance_of_sum(cells[best], np.delete(cells, best, axis=0)) <= CHANCE:
            found.append(int(rest[best]))
    return found


def _subtotals(values: Floats) -> list[int]:
    """Return the rows that are the exact sums, in two columns or more, of a run beside them."""
    cells, found = np.nan_to_num(values), set[int]()
    key = int(cells.sum(axis=0).argmax())  # The largest column is the least likely to be a rate.
    for way in (1, -1):
        ordered = cells[::way]
        running = np.abs(ordered[:, key]).cumsum()
        targets = running + np.abs(ordered[:, key])
        ends = np.searchsorted(running, targets * (1 + 1e-12), side="right") - 1
        is_long = ends - np.arange(len(cells)) >= LEAST_RUN
        for row in np.flatnonzero(is_long & (running[ends] >= targets * (1 - 1e-12))).tolist():
            run = ordered[row + 1 : ends[row] + 1]
            exact = np.isclose(run.sum(axis=0), ordered[row], rtol=1e-9, atol=0) & run.any(axis=0)
            # Any row might match, with a run of any length, so more evidence is needed.
            tries = len(cells) * len(run)
            if exact.sum() > 1 and tries * chance_of_sum(ordered[row], run) <= CHANCE / 10:
                found.add(range(len(cells))[::way][row])
    return sorted(found)


def _step(column: Floats) -> float:
    """Return the step in which a column's values go: 1 for counts, and 50 for 100, 150 and 300."""
    thousandths = np.nan_to_num(column).clip(-1e15, 1e15) * 1000
    return max(1, int(np.gcd.reduce(thousandths.round().astype(np.int64)))) / 1000
