"""Numbers as text, and the sentences that say what the picture shows."""

import numpy as np

from ..errors import joined
from ..model.model import analysis_of
from .moment import Moment

RETURNS = {"vrs": "variable", "crs": "constant", "nirs": "non-increasing", "ndrs": "non-decreasing"}


def number(value: float, digits: int = 4) -> str:
    if not np.isfinite(value):
        return "–" if np.isnan(value) else "∞"
    if 1000 <= abs(value) < 1e12:
        return f"{value:,.0f}"
    return f"{value + 0.0:.{digits - (abs(value) < 1)}g}"


def score_text(score: float, digits: int = 2) -> str:
    """Write a score so that only an efficient unit's reads as 1."""
    while score < 1 and round(score, digits) == 1:
        digits += 1
    return f"{score:.{digits}f}"


def sigma_text(sigma: float, unit: str) -> str:
    return number(sigma) + "%" * bool(unit == "percent" and np.isfinite(sigma))


def min_sigma_text(sigma: float, attained: bool, unit: str) -> str:
    return "never" if np.isinf(sigma) else "> " * (not attained) + sigma_text(sigma, unit)


def sigma_label(unit: str) -> str:
    return {"percent": "%", "data": "data units", "widths": "× the widths"}[unit]


def sentences(moment: Moment) -> list[str]:
    """Return what the focus unit scores now, and where its standing changes."""
    return _of_efficient(moment) if moment.efficient else _of_inefficient(moment)


def _off_by(moment: Moment) -> str:
    each = (
        "value"
        if analysis_of(moment.model).problem.box.widths[moment.row].all()
        else "uncertain value"
    )
    times = " times its width" * (moment.unit == "widths")
    return f"if each {each} may be off by σ = {sigma_text(moment.sigma, moment.unit)}{times}"


def _of_inefficient(moment: Moment) -> list[str]:
    model, row, unit = moment.model, moment.row, moment.unit
    now = f"{moment.name} scores {score_text(moment.score)} as measured"
    if moment.sigma:
        best = moment.target.scores[0]
        reach = "can be efficient" if best == 1 else f"up to {score_text(best)}"
        now += f", and {reach} {_off_by(moment)}."
    else:
        now += (
            ", where 1 is efficient. Raise σ, the error allowed in the data, to see its best case."
        )
    if np.isinf(moment.turn):
        return [now, "No σ makes it efficient: the values that are certain hold it back."]

    found, turn = analysis_of(model).min_sigma, sigma_text(moment.turn, unit)
    peers = moment.names(moment.last_peers)
    if not found.attained[row]:
        then = f"It is efficient at any σ above σ* = {turn}, where its score jumps to 1."
    else:
        place = {0: "", 1: ", level with "}.get(len(peers), ", between ")
        then = f"It is efficient from σ* = {turn}{place}{joined(peers, 5)}."
    if moment.cap is not None:
        side = "within" if analysis_of(model).can_be_efficient(moment.cap)[row] else "beyond"
        then += f" That is {side} the cap of {sigma_text(moment.cap, unit)}."
    if analysis_of(model).floor_matters[row]:
        free = sigma_text(analysis_of(model).min_sigma_without_floor[row], unit)
        then += f" The floor at 0 changed this: without it, σ* would be {free}."
    return [now, then]


def _of_efficient(moment: Moment) -> list[str]:
    model, row = moment.model, moment.row
    now = f"{moment.name} is efficient as measured"
    if moment.sigma:
        worst = analysis_of(model).problem.scores(np.array([row]), moment.sigma, worst=True)[0]
        fate = "remains so" if worst == 1 else f"can fall to {score_text(worst)}"
        now += f", and {fate} {_off_by(moment)}."
    else:
        now += ". Raise σ, the error allowed in the data, to see its worst case."
    if np.isinf(moment.turn):
        then = "It stays efficient at every σ."
    elif moment.turn == 0:
        then = "The least error could cost it that: its stability is 0."
    else:
        then = f"It stays efficient up to σ = {sigma_text(moment.turn, moment.unit)}."
    if analysis_of(model).has_slack[row]:
        then += " It has slack: a mix of others does as well in every column, and better in some."
    return [now, then]
