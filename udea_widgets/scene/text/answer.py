"""The answer for the focus unit: its standing, three numbers, and the sentence that they make."""

import numpy as np

from ...engine.arrays import Floats
from ...model.analysis import STANDINGS
from ..chart.picture import Frame, Frames
from ..snapshot import Snapshot
from . import markup, words
from .numerals import min_sigma_text, range_text, score_text, stability_text


def answer_frames(snapshot: Snapshot) -> Frames:
    """Return the words "standing", "numbers" and "meaning", as HTML, at each σ."""
    threshold = _threshold(snapshot)

    def frames(sigmas: Floats) -> list[Frame]:
        ranges = snapshot.analysis.score_ranges(np.array([snapshot.row]), sigmas)[:, :, 0]
        return [frame(*each) for each in zip(sigmas.tolist(), *ranges.T, strict=True)]

    def frame(sigma: float, worst: float, best: float) -> Frame:
        word = STANDINGS[0 if worst == 1 else 1 if best == 1 else 2]
        numbers = {
            f"Score {words.as_basis(snapshot)}": score_text(snapshot.score),
            f"Possible score at σ = {snapshot.sigma_text(sigma)}": range_text(worst, best),
            **threshold,
        }
        listed = "".join(
            f"<p><small>{a}</small> <b>{markup.safe(b)}</b></p>" for a, b in numbers.items()
        )
        said = {
            "standing": f'<p class="udea-chip">{markup.standing(word, "", snapshot.efficient)}</p>',
            "numbers": f'<div class="udea-numbers">{listed}</div>',
            "meaning": markup.paragraphs([meaning(snapshot, sigma, worst, best)]),
        }
        return Frame(words=said)

    return frames


def _threshold(snapshot: Snapshot) -> dict[str, str]:
    found = snapshot.threshold, snapshot.is_attained, snapshot.sigma_unit
    if snapshot.efficient:
        limit = "any" if np.isinf(snapshot.threshold) else stability_text(*found)
        return {"Error that it can withstand": limit}
    return {"Error needed to be efficient, σ*": min_sigma_text(*found)}


def meaning(snapshot: Snapshot, sigma: float, worst: float, best: float) -> str:
    """Say what the focus unit's best score means or, if it is efficient, its worst."""
    each, score = words.uncertain_value(snapshot), worst if snapshot.efficient else best
    off = f"off by {words.sigma_in_full(snapshot, sigma).removeprefix('σ = ')}"
    if score == 1 and not snapshot.efficient:
        outcome = f"{snapshot.name} could be efficient, so it may not be behind"
        return f"If every {each} may be {off}, {outcome}."
    rival = _comparison(snapshot, score)
    if len(snapshot.analysis.trade_offs):
        rival += ", under the weight restrictions"
    if not sigma:
        return f"{rival[0].upper()}{rival[1:]}. Drag σ to allow for errors in the data."
    if not snapshot.efficient:
        return f"Even if every {each} is {off} in its favour, {rival}."
    return f"{'Even if' if score == 1 else 'If'} every {each} is {off} against it, {rival}."


def _comparison(snapshot: Snapshot, score: float) -> str:
    """Say what the other units can do. A score of 1 does not rule out a gain in some columns."""
    data, spec = snapshot.data, snapshot.analysis.spec
    shrinks, is_scaled = spec.orientation == "input", spec.rts != "vrs"
    mix = f"{'no' if score == 1 else 'a'} {'scaled ' * is_scaled}mix of other units"
    inputs = "inputs and unwanted outputs" if data.unwanted else "inputs"
    free = " that are not fixed" if (data.is_fixed & (data.is_input == shrinks)).any() else ""
    if not score:
        return f"{mix} does better by any margin"
    if shrinks:
        share = "less of all" if score == 1 else f"about {100 * float(score_text(score)):.10g}% of"
        return f"{mix} gets the same results from {share} its {inputs}{free}"
    more = 100 * (1 / score - 1)
    amount = f"{more:,.0f}" if more >= 1 else f"{more:.1g}"
    gain = "more of all" if score == 1 else f"about {amount}% more of"
    return f"{mix} gets {gain} its outputs{free} from the same {inputs}"
