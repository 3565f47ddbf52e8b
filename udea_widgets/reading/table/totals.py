"""Rows that are the total, the mean or another statistic of the others, and so are no units."""

import re
from collections.abc import Sequence

import numpy as np

from ...engine.arrays import Floats
from ...errors import Message, SuggestedFix, quoted
from ..columns.header_text import text_of
from ..formats.sheet import Cell
from .sums import chance_of_sum, sums_of_others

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
LABELLED_CHANCE = 0.02
"""A label such as "All shops" is evidence too, so its row may be one that chance gives so often."""
MOST_PERIODS = 200


def with_summary_labels(names: list[str], columns: list[Sequence[Cell]]) -> list[str]:
    """Return the names, with "Total" also where it stands in another column of the last rows."""
    names = list(names)
    for row, name in enumerate(names[-8:], max(0, len(names) - 8)):
        for text in (text_of(cells[row])[:100] for cells in columns if not name or name.isdigit()):
            if SURE_LABEL.fullmatch(text) or (not name and text[1:] and STATISTIC.fullmatch(text)):
                names[row] = text
                break
    return names


def find_summaries(
    names: Sequence[str], values: Floats, periods: Sequence[Cell] = ()
) -> tuple[dict[int, str], list[str]]:
    """Return the rows that sum up others, each with its warning, and warnings of those in doubt.

    If the rows have `periods`, each period may have a total of its own.
    """
    named = [row for row, name in enumerate(names) if len(name) < 25 and STATISTIC.fullmatch(name)]
    if len(named) > 20 or 4 * len(named) > 3 * len(names):
        named = []  # Units may be called Q1, Q2 and Q3.
    rest = np.delete(np.arange(len(names)), named).tolist()
    totals, kept_warnings = _find_totals([names[row] for row in rest], values[rest])
    found = {rest[row]: _left_out(names[rest[row]], "the total or the mean") for row in totals}
    units = np.ones(len(names), bool)
    units[[*named, *found]] = False
    groups = [np.ones(len(names), bool)]
    if 1 < len(set(periods)) <= MOST_PERIODS:
        of_row = np.array(periods, object)
        groups += [of_row == period for period in dict.fromkeys(periods)]
    for group in groups:
        rows = np.flatnonzero(units & group)
        for row in rows[sums_of_others(values[rows])].tolist():
            found[row], units[row] = _left_out(names[row], "the total"), False

    # A row that cannot be verified is a statistic too, if no unit parts it from one that can.
    verified = [row for row in named if _is_statistic(values[row], values[units])]
    units_above = np.cumsum(units)
    summary_blocks = set(units_above[[*verified, *found]])
    for row in named:
        if units_above[row] in summary_blocks:
            found[row] = _left_out(names[row], "a statistic")
        elif len(names[row]) > 2 or names[row].casefold() == "sd":
            kept_warnings.append(_kept(names[row], "that statistic"))
    return found, kept_warnings


def _left_out(name: str, what: str) -> str:
    subject = quoted(name) if name else "A row with no name"
    cause = f"{subject} was left out, as it is {what} of other rows. "
    return Message(cause, SuggestedFix(keep_totals=True), " to keep it.")


def _kept(name: str, what: str) -> str:
    return (
        f"{quoted(name)} was kept as a unit, since its values are not {what} of the others. "
        "If that row is not a unit, delete the row."
    )


def _is_statistic(row: Floats, group: Floats) -> bool:
    known = ~np.isnan(row) & ((~np.isnan(group)).sum(axis=0) > 1)
    if not known.any():
        return False
    row, group = row[known], group[:, known]
    count = np.full(len(row), len(group))
    spreads = [np.nanstd(group, axis=0, ddof=ddof) for ddof in (0, 1)]
    least, *quartiles, most = np.nanquantile(group, [0, 0.25, 0.5, 0.75, 1], axis=0)
    statistics = [least, most, most - least, count, *quartiles, *spreads, spreads[1] / count**0.5]
    statistics += [spread**2 for spread in spreads]
    return bool((np.abs(np.array(statistics) - row) <= _rounding(row)).all(axis=1).any())


def _rounding(row: Floats) -> Floats:
    last_digit = np.select([row % 1 == 0, np.isclose(row, row.round(1))], [0.5, 0.05], 0.005)
    return np.maximum(0.002 * np.abs(row), np.minimum(last_digit, 0.1 * np.abs(row)))


def _find_totals(names: Sequence[str], values: Floats) -> tuple[list[int], list[str]]:
    labelled = [row for row, name in enumerate(names) if LABEL.search(name)][:100]
    units = np.ones(len(names), bool)
    units[labelled] = False
    totals: list[int] = []
    messages, start = [], 0
    for row in labelled:
        rest = np.delete(values, [row, *totals], axis=0)
        groups = (values[units], values[start:row][units[start:row]], rest)
        is_blank, has_sure_label = np.isnan(values[row]).all(), SURE_LABEL.fullmatch(names[row])
        # Where every column has gaps, a total can only be checked to be large enough.
        known = np.nansum(values[units], axis=0)
        exceeds = np.isnan(values[units]).any(axis=0).all() and (values[row] >= known).all()
        is_sure = has_sure_label and (is_blank or exceeds)
        chance = min(chance_of_sum(values[row], group) for group in groups)
        is_sure = is_sure or chance <= (1 if has_sure_label else LABELLED_CHANCE)
        if is_sure or any(_sums_up(values[row], group, rounded=True) for group in groups):
            totals.append(row)
            start = row + 1
        else:
            units[row] = True
            if has_sure_label:
                messages.append(_kept(names[row], "the total or the mean"))

    # Without a label such as "Total", the last row needs less evidence, if it matches exactly.
    last, others = len(names) - 1, values[:-1][units[:-1]]
    is_testable = len(others) >= (4 if names[last] else 2) and not np.isnan(values[last]).any()
    is_candidate = units[last] and is_testable and not (others == values[last]).all(axis=1).any()
    if is_candidate and _sums_up(values[last], others, rounded=False, means=not names[last]):
        totals.append(last)
    return totals, messages


def _sums_up(row: Floats, group: Floats, rounded: bool, means: bool = True) -> bool:
    known = ~np.isnan(row) & ~np.isnan(group).all(axis=0)
    if len(group) < 2 or not known.any():
        return False
    complete = known & ~np.isnan(group).any(axis=0)
    if complete.sum() > 1:
        known = complete
    elif rounded and complete.any():  # In one column alone, a unit may well equal the mean.
        total = group[:, complete].sum(axis=0)
        if (np.abs(total - row[complete]) <= _rounding(row[complete])).all():
            return True
    row, group = row[known], group[:, known]
    with np.errstate(all="ignore"):
        summaries = [np.nansum(group, axis=0)]
        if means or (row % 1).any():
            summaries.append(np.nanmean(group, axis=0))
        if not rounded:
            return any(np.allclose(summary, row, rtol=1e-6, atol=0) for summary in summaries)
        summaries.append(np.nanmedian(group, axis=0))
        return bool((np.abs(np.array(summaries) - row) <= _rounding(row)).any(axis=0).all())
