"""The sentences that say what the picture shows."""

from collections.abc import Sequence

import numpy as np

from ...data.measurements import Measurements
from ...errors import MOST_LISTED, counted, joined
from ...model.analysis import STANDINGS
from ...model.results import ResultColumn
from ..snapshot import Snapshot
from .numerals import number, score_text, threshold_text

MOST_MEMBERS = 50

TIMES = {"widths": " times its width", "errors": " times its stated error"}

MEANINGS = {
    "surely efficient": "Nothing beats these units, however errors of this size fall.",
    "undecided": "Errors of this size could make these units efficient, or inefficient.",
    "surely inefficient": "Others beat these units, however errors of this size fall.",
}


def true_inputs(data: Measurements) -> list[object]:
    """Return the inputs without the unwanted outputs, which the model counts among them."""
    return [name for name in data.inputs if name not in data.unwanted]


def heading(snapshot: Snapshot, column: ResultColumn, is_long: bool = False) -> str:
    text = (is_long and column.long_heading) or column.heading
    cap = snapshot.sigma_text(np.inf if snapshot.cap is None else snapshot.cap)
    return text.format(sigma=snapshot.sigma_text(), cap=cap, basis=basis(snapshot.data))


def about(data: Measurements) -> str:
    """Say in a line what the data are."""

    def listed(columns: Sequence[object]) -> str:
        roles = dict.fromkeys(data.unwanted, "unwanted") | dict.fromkeys(data.fixed, "fixed")
        roles |= {name: "unwanted, fixed" for name in data.unwanted if name in data.fixed}
        return joined([f"{name} ({roles[name]})" if name in roles else name for name in columns], 4)

    columns = (
        f"{listed(true_inputs(data)) or 'no input'} → {listed([*data.outputs, *data.unwanted])}"
    )
    return data.origin.about if data.origin.bundled else f"{counted(len(data), 'unit')}: {columns}"


def title(data: Measurements) -> str:
    return f"{data.origin.title} (edited)" if data.is_edited else data.origin.title


def basis(data: Measurements) -> str:
    """Return the word for the values at σ = 0."""
    return "edited" if data.is_edited else "measured"


def own_basis(data: Measurements, row: int) -> str:
    """Return the word for one unit's values at σ = 0, which another's edits leave as measured."""
    is_same = (data.values[row] == data.unedited.values[row]).all()
    return "measured" if is_same and not data.origin.lost_edits else basis(data)


def as_basis(snapshot: Snapshot) -> str:
    """Say on which values the focus unit's score at σ = 0 rests."""
    own = own_basis(snapshot.data, snapshot.row)
    return f"as {own}" if own == basis(snapshot.data) else "against the edited data"


def first_frontier(data: Measurements) -> str:
    return "at σ = 0" if data.is_edited else "as measured"


def edits(data: Measurements, most: int = MOST_LISTED) -> str:
    """Say which values are not the measured ones, if any."""
    if not data.is_edited:
        return ""
    changes = [
        f"{column} of {data.names([data.position(unit)])[0]} is {value:.10g} "
        f"(measured: {data.unedited.value(unit, column):.10g})"
        for (unit, column), value in data.edits.items()
    ]
    if data.origin.lost_edits:
        changes.append(f"{data.origin.lost_edits} (the workbook lacks the measured values)")
    return f"Edited data: {joined(changes, most)}."


def exclusions(data: Measurements, most: int = MOST_LISTED) -> str:
    """Name the part of the file that was read, and the units that are or should be left out."""
    lists: dict[str, Sequence[object]] = {
        "Rated, though set apart from the table in the file": data.apart,
        "Checked and right": data.verified,
        "Left out": data.exclude,
        "Left out for lack of a number": data.origin.incomplete,
        **{label: [part] for label, part in data.origin.selection.items()},
    }
    return " ".join(f"{why}: {joined(units, most)}." for why, units in lists.items() if units)


def counts(snapshot: Snapshot, sigma: float) -> dict[str, str]:
    """Return how many units have each standing, as the pictures show them, or "?"."""
    analysis = snapshot.analysis
    sure = ~(sigma >= snapshot.undecided_from)
    groups = sure & analysis.efficient, ~sure, sure & ~analysis.efficient
    found = [f"{int(group.sum()):,}" for group in groups]
    if sigma and not snapshot.knows_stability:
        found[:2] = "?", "?"
    return dict(zip(STANDINGS, found, strict=True))


def headline(snapshot: Snapshot, sigma: float) -> str:
    parts = joined(f"{count} {standing}" for standing, count in counts(snapshot, sigma).items())
    units = counted(len(snapshot.data), "unit") + ", as edited," * snapshot.data.is_edited
    off_by = f"each {uncertain_value(snapshot)} may be off by {sigma_in_full(snapshot, sigma)}"
    return f"If {off_by}, the {units} are: {parts}."


def uncertain_value(snapshot: Snapshot) -> str:
    """Return "value" or, where a whole column is certain, "uncertain value"."""
    return "value" if snapshot.data.cell_widths.any(axis=0).all() else "uncertain value"


def members(snapshot: Snapshot, standing: str) -> str:
    """Name the units that have a standing, those with the largest σ* first."""
    analysis = snapshot.analysis
    rows = np.flatnonzero(analysis.standings(snapshot.sigma) == STANDINGS.index(standing))
    rows = rows[np.argsort(-analysis.min_sigma.sigma[rows], kind="stable")]
    names = joined(snapshot.data.names(rows), MOST_MEMBERS) or "none"
    at = snapshot.sigma_text()
    return f"{standing.capitalize()} at σ = {at}: {names}. {MEANINGS[standing]}"


def sigma_in_full(snapshot: Snapshot, sigma: float) -> str:
    return f"σ = {snapshot.sigma_text(sigma)}{TIMES.get(snapshot.sigma_unit, '')}"


def about_score(snapshot: Snapshot, sigma: float, score: float) -> str:
    """Say what the focus unit scores: at its best or, if it is efficient, at its worst."""
    each = "value" if snapshot.data.cell_widths[snapshot.row].all() else "uncertain value"
    off_by = f"if each {each} may be off by {sigma_in_full(snapshot, sigma)}"
    values = as_basis(snapshot)
    if snapshot.efficient:
        start = f"{snapshot.name} is efficient {values}"
        outcome = "remains so" if score == 1 else f"can fall to {score_text(score)}"
        return (
            f"{start}, and {outcome} {off_by}." if sigma else f"{start}: no mix of others beats it."
        )
    start = f"{snapshot.name} scores {score_text(snapshot.score)} {values}"
    outcome = "can be efficient" if score == 1 else f"up to {score_text(score)}"
    return f"{start}, and {outcome} {off_by}." if sigma else f"{start}, where 1 is efficient."


def about_threshold(snapshot: Snapshot) -> str:
    """Say where the focus unit's standing changes."""
    return " ".join((_about_stability if snapshot.efficient else _about_min_sigma)(snapshot))


def _about_min_sigma(snapshot: Snapshot) -> list[str]:
    analysis, row = snapshot.analysis, snapshot.row
    if np.isinf(snapshot.threshold):
        return ["No σ makes it efficient: the values that are certain hold it back."]
    threshold = threshold_text(snapshot.threshold, snapshot.sigma_unit, up=True)
    if snapshot.is_attained:
        sentences = [f"It can be efficient from σ* = {threshold}{_peers_at_threshold(snapshot)}."]
    else:
        sentences = [
            f"It can be efficient at any σ above σ* = {threshold}, where its score jumps to 1."
        ]
    if snapshot.cap is not None:
        side = "within" if analysis.can_be_efficient(snapshot.cap)[row] else "beyond"
        sentences.append(f"That is {side} the cap of {snapshot.sigma_text(snapshot.cap)}.")
    if analysis.floor_matters[row]:
        free = threshold_text(analysis.min_sigma_without_floor[row], snapshot.sigma_unit, up=True)
        free = "slightly different" if free == threshold else free
        sentences.append(f"The floor at 0 changed this: without it, σ* would be {free}.")
    if snapshot.is_attained and snapshot.last_mix:
        sentences.append("These are its peers at σ*: at another σ, its peers can differ.")
    return sentences


def _peers_at_threshold(snapshot: Snapshot) -> str:
    mix = snapshot.last_mix
    peers = snapshot.data.names(sorted(mix))
    if len(peers) > 2 and sum(map(len, peers)) > 45:
        peers = [snapshot.data.names(list(mix))[0], f"{len(peers) - 1} others"]
    names, total = joined(peers, 5), number(sum(mix.values()))
    if not mix:
        return ""
    if len(snapshot.analysis.trade_offs):
        return f", against {names}, under the weight restrictions"
    if total == "1" and len(peers) < len(mix):
        return f", against a mix of {names}"
    if total == "1":
        return f", level with {names}" if len(mix) == 1 else f", between {names}"
    whom = names if len(mix) == 1 else f"a mix of {names},"
    return f", against {whom} scaled by {total}"


def _about_stability(snapshot: Snapshot) -> list[str]:
    if np.isinf(snapshot.threshold):
        sentences = ["It stays efficient at every σ."]
    elif snapshot.threshold == 0:
        sentences = ["The least error could cost it that: its stability is 0."]
    else:
        limit = threshold_text(snapshot.threshold, snapshot.sigma_unit, up=False)
        sentences = [
            f"It stays efficient {'up to' if snapshot.is_attained else 'below'} σ = {limit}."
        ]
    if snapshot.analysis.unit_has_slack(snapshot.row):
        sentences.append(
            "It has slack: a mix of others does as well in every column, and better in some."
        )
    return sentences
