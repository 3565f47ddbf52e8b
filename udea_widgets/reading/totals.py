"""Rows that are the total, the mean or another statistic of the others, and so are no units."""

import re
from collections.abc import Sequence

import numpy as np

from ..engine.arrays import Flags, Floats
from ..errors import quoted

LABEL = re.compile(
    r"\b((sub|grand)?-?tota(l|ls|le|al|lt|ux)|sum|summe|somme|suma|soma|overall|all"
    r"|mean|average|avg|median|mittel(wert)?|durchschnitt|moyenne|media|média|promedio|gemiddelde"
    r"|razem|celkem|toplam|итого|всего|среднее)\b|gesamt|合計|合计|总计|平均|^[ΣØ](?!\w)",
    re.IGNORECASE,
)
SURE_LABEL = re.compile(r"\W*(grand |sub-?)?(totals?|sum|mean|average)\W*", re.IGNORECASE)
STATISTIC = re.compile(
    r"\W*(s\.? ?[de]\.?|sem|st(an)?d(ard)?\.? ?(dev(iation)?|err(or)?)?\.?|stdevp?"
    r"|var(iance)?|cv|range|skew(ness)?|kurtosis"
    r"|m[ií]n(im(um|o))?|m[aá]x(im(um|o))?|lowest|highest|count|n|obs(ervations)?|q[1-3]|iqr|mode"
    r"|(1st|3rd|lower|upper|first|third) qu(artile)?|p?(25|50|75)(%|th percentile)"
    r"|standardabweichung|stabw|écart[- ]type|desviación (típica|estándar)"
    r"|標準偏差|最[大小][値值]?)\W*",
    re.IGNORECASE,
)


def find_summaries(names: Sequence[str], values: Floats) -> tuple[dict[int, str], list[str]]:
    """Return the rows that sum up others, each with its warning, and warnings of those in doubt."""
    named = [row for row, name in enumerate(names) if len(name) < 25 and STATISTIC.fullmatch(name)]
    if len(named) > 20 or 4 * len(named) > 3 * len(names):
        named = []  # Units may be called Q1, Q2 and Q3.
    rest = np.delete(np.arange(len(names)), named).tolist()
    totals, doubts = _find_totals([names[row] for row in rest] if named else names, values[rest])
    found = {rest[row]: warning for row, warning in totals.items()}
    units = np.ones(len(names), bool)
    units[[*named, *found]] = False

    proved = {row for row in named if _is_statistic(values[row], values[units])}
    for row in named:
        # One that cannot be checked is a statistic if it stands in a block with one that can.
        block = _block(units, row)
        if row in proved or block & {*proved, *found}:
            found[row] = (
                f"{quoted(names[row])} was left out, as it is a statistic of other rows. "
                "Set keep_totals=True to keep it."
            )
        elif len(names[row]) > 2 or names[row].casefold() == "sd":
            doubts.append(KEPT.format(quoted(names[row]), "that statistic"))
    return found, doubts


KEPT = (
    "{} was kept as a unit, since its values are not {} of the others. If it is no unit, delete "
    "the row."
)


def _block(units: Flags, row: int) -> set[int]:
    """Return the rows that stand together with `row`, with no unit between them."""
    first = last = row
    while first > 0 and not units[first - 1]:
        first -= 1
    while last + 1 < len(units) and not units[last + 1]:
        last += 1
    return set(range(first, last + 1))


def _is_statistic(row: Floats, group: Floats) -> bool:
    known = ~np.isnan(row) & ((~np.isnan(group)).sum(axis=0) > 1)
    if not known.any():
        return False
    row, group = row[known], group[:, known]
    count = np.full(len(row), len(group))
    spreads = [np.nanstd(group, axis=0, ddof=lost) for lost in (0, 1)]
    least, *quartiles, most = np.nanquantile(group, [0, 0.25, 0.5, 0.75, 1], axis=0)
    statistics = [least, most, most - least, count, *quartiles, *spreads, spreads[1] / count**0.5]
    statistics += [spread**2 for spread in spreads]
    return bool((np.abs(np.array(statistics) - row) <= _rounding(row)).all(axis=1).any())


def _rounding(row: Floats) -> Floats:
    last_digit = np.select([row % 1 == 0, np.isclose(row, row.round(1))], [0.5, 0.05], 0.005)
    return np.maximum(0.002 * np.abs(row), np.minimum(last_digit, 0.1 * np.abs(row)))


def _find_totals(names: Sequence[str], values: Floats) -> tuple[dict[int, str], list[str]]:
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
                messages.append(KEPT.format(quoted(names[row]), "the total or the mean"))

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
    warnings = {
        row: f"{quoted(names[row]) if names[row] else 'The last row'} was left out, as it is the "
        "total or the mean of other rows. Set keep_totals=True to keep it."
        for row in totals
    }
    return warnings, messages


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
        return bool((np.abs(np.array(summaries) - row) <= _rounding(row)).any(axis=0).all())
