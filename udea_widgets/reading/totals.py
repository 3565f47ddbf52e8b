"""Rows that are the total or the mean of the others, and so are no units."""

import re
from collections.abc import Sequence

import numpy as np

from ..engine.arrays import Floats
from ..errors import quoted

LABEL = re.compile(
    r"\b((sub|grand)?-?tota(l|ls|le|al|lt|ux)|sum|summe|somme|suma|soma|\w*gesamt\w*|overall|all"
    r"|mean|average|avg|median|mittel(wert)?|durchschnitt|moyenne|media|média|promedio|gemiddelde"
    r"|razem|celkem|toplam|итого|всего|среднее)\b|合計|合计|总计|平均|^[ΣØ](?!\w)",
    re.IGNORECASE,
)
SURE_LABEL = re.compile(r"\W*(grand |sub-?)?(totals?|sum|mean|average)\W*", re.IGNORECASE)


def find_totals(names: Sequence[str], values: Floats) -> tuple[list[int], list[str]]:
    """Return the rows that sum up others, and what to tell the user."""
    labelled = [row for row, name in enumerate(names) if LABEL.search(name)]
    units = np.ones(len(names), bool)
    units[labelled[:100]] = False
    totals: list[int] = []
    messages, start = [], 0
    for row in labelled[:100]:
        rest = np.delete(values, [row, *totals], axis=0)
        groups = (values[units], values[start:row][units[start:row]], rest)
        blank = np.isnan(values[row]).all() and SURE_LABEL.fullmatch(names[row])
        if blank or any(_sums_up(values[row], group, rounded=True) for group in groups):
            totals.append(row)
            start = row + 1
        else:
            units[row] = True
            if SURE_LABEL.fullmatch(names[row]):
                messages.append(
                    f"{quoted(names[row])} was kept as a unit, since its values are not the total "
                    "or the mean of the others. If it is no unit, delete the row."
                )

    # With no telling name, only the last row is suspect, and the match must be beyond chance.
    last, others = len(names) - 1, values[:-1][units[:-1]]
    if (
        units[last]
        and len(others) >= (4 if names[last] else 2)
        and not np.isnan(values[last]).any()
    ):
        twin = (others == values[last]).all(axis=1).any()
        if not twin and _sums_up(values[last], others, rounded=False, means=not names[last]):
            totals.append(last)
    messages += [
        f"{quoted(names[row]) if names[row] else 'The last row'} was left out, as it is the total "
        "or the mean of other rows. Set keep_totals=True to keep it."
        for row in totals
    ]
    return totals, messages


def _sums_up(row: Floats, group: Floats, rounded: bool, means: bool = True) -> bool:
    known = ~np.isnan(row) & ~np.isnan(group).all(axis=0)
    if len(group) < 2 or not known.any():
        return False
    row, group = row[known], group[:, known]
    with np.errstate(all="ignore"):
        summaries = [np.nansum(group, axis=0)]
        if means or (row % 1).any():
            summaries.append(np.nanmean(group, axis=0))
        if not rounded:
            return any(np.allclose(summary, row, rtol=1e-6, atol=0) for summary in summaries)
        summaries.append(np.nanmedian(group, axis=0))
        last_digit = np.select([row % 1 == 0, np.isclose(row, row.round(1))], [0.5, 0.05], 0.005)
        room = np.maximum(0.002 * np.abs(row), np.minimum(last_digit, 0.1 * np.abs(row)))
        return bool((np.abs(np.array(summaries) - row) <= room).any(axis=0).all())
