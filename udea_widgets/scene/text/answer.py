"""The answer for the focus unit: its standing, three numbers, and the sentence that they make."""

import numpy as np

from ...engine.arrays import Floats
from ...model.analysis import STANDINGS
from ..chart.picture import Frame, Frames
from ..snapshot import Snapshot
from . import markup, words
from .numerals import min_sigma_text, score_text, sigma_text


def answer_frames(snapshot: Snapshot) -> Frames:
    """Return the words "standing", "numbers" and "meaning", as HTML, at each σ."""
    threshold = _threshold(snapshot)

    def frames(sigmas: Floats) -> list[Frame]:
        ranges = snapshot.analysis.score_ranges(np.array([snapshot.row]), sigmas)[:, :, 0]
        return [frame(*each) for each in zip(sigmas.tolist(), *ranges.T, strict=True)]

    def frame(sigma: float, worst: float, best: float) -> Frame:
        word = STANDINGS[0 if worst == 1 else 1 if best == 1 else 2]
        ends = " to ".join(dict.fromkeys(map(score_text, (worst, best))))
        numbers = {
            f"Score {words.as_basis(snapshot)}": score_text(snapshot.score),
            f"Possible score at σ = {sigma_text(sigma, snapshot.sigma_unit)}": ends,
            **threshold,
        }
        listed = "".join(
            f"<p><small>{a}</small> <b>{markup.safe(b)}</b></p>" for a, b in numbers.items()
        )
        said = {
            "standing": f'<p class="udea-chip">{markup.standing(word, "", snapshot.efficient)}</p>',
            "numbers": f'<div class="udea-numbers">{listed}</div>',
            "meaning": markup.paragraphs(
                [meaning(snapshot, sigma, worst if snapshot.efficient else best)]
            ),
        }
        return Frame(words=said)

    return frames


def _threshold(snapshot: Snapshot) -> dict[str, str]:
    sigma, unit = snapshot.threshold, snapshot.sigma_unit
    if snapshot.efficient:
        return {
            "Error that it can withstand": "any" if np.isinf(sigma) else sigma_text(sigma, unit)
        }
    attained = snapshot.analysis.min_sigma.attained[snapshot.row]
    return {"Error needed to be efficient, σ*": min_sigma_text(sigma, attained, unit)}


def meaning(snapshot: Snapshot, sigma: float, score: float) -> str:
    """Say what the focus unit's `score` means: its best or, if it is efficient, its worst."""
    each, name = words.uncertain_value(snapshot), snapshot.name
    off = f"off by {words.sigma_in_full(snapshot, sigma).removeprefix('σ = ')}"
    if score == 1 and not snapshot.efficient:
        return f"If every {each} may be {off}, {name} could be efficient, so it may not be behind."
    rival = f"no mix of other units does better than {name}"
    if score < 1:
        rival = f"a mix of other units {_does_better(snapshot, score)}"
    if len(snapshot.analysis.trade_offs):
        rival += ", under the weight restrictions"
    if not sigma:
        return f"{rival[0].upper()}{rival[1:]}. Drag σ to allow for errors in the data."
    if not snapshot.efficient:
        return f"Even if every {each} is {off} in its favour, {rival}."
    return f"{'Even if' if score == 1 else 'If'} every {each} is {off} against it, {rival}."


def _does_better(snapshot: Snapshot, score: float) -> str:
    data, shrinks = snapshot.data, snapshot.analysis.spec.orientation == "input"
    free = " that are not fixed" if (data.is_fixed & (data.is_input == shrinks)).any() else ""
    if not score:
        return "does better by any margin"
    if shrinks:
        share = 100 * float(score_text(score))
        return f"gets the same results from {share:.10g}% of its inputs{free}"
    more = 100 * (1 / score - 1)
    return f"gets {more:,.{0 if more >= 1 else 2}f}% more of its outputs{free} from the same inputs"
