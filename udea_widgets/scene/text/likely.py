"""What is likely under random errors, for the page and the exports: the figures and their words."""

from dataclasses import dataclass

import numpy as np

from ...engine.arrays import Floats
from ...model import results
from ...model.analysis import Analysis, Chances
from ...progress import track
from ..snapshot import Snapshot
from .numerals import draws_text, range_text

SEED = 0

DRAWS = {200: 1000, 2000: 200, 5000: 100}
"""Up to so many units, this many draws. More units are simulated only on request, from Python."""

BAND_STOPS = 7

ASSUMPTION = results.ASSUMPTION
READING = (
    "The thin bar holds every score that is possible, and the tick is the score at σ = 0. The "
    "thick bar, the likely score and the likely rank hold in nine random draws of ten."
)
TOO_MANY = f"Above {max(DRAWS):,} units, the likely ranks are simulated only from Python."


@dataclass(frozen=True)
class Band:
    """The scores between which a unit falls in nine draws of ten, at some σ."""

    sigmas: Floats
    low: Floats
    high: Floats


def draws_for(analysis: Analysis) -> int:
    return next((draws for most, draws in DRAWS.items() if len(analysis.data) <= most), 0)


def of_all(analysis: Analysis, sigma: float) -> Chances | None:
    draws = draws_for(analysis)
    return analysis.simulate(sigma, draws if sigma else 1, SEED) if draws else None


def _of_focus(snapshot: Snapshot, sigma: float) -> Chances:
    analysis = snapshot.analysis
    return analysis.simulate(sigma, draws_for(analysis), SEED, np.array([snapshot.row]))


def band(snapshot: Snapshot) -> Band | None:
    if not draws_for(snapshot.analysis):
        return None
    sigmas = np.linspace(0, snapshot.span[0], BAND_STOPS)
    later = track(sigmas[1:], BAND_STOPS - 1, "Simulating")
    scores = np.array([[snapshot.score] * 3, *(_of_focus(snapshot, s).scores[:, 0] for s in later)])
    return Band(sigmas, scores[:, 0], scores[:, 2])


def sentence(snapshot: Snapshot) -> str:
    """Say how often the focus unit is efficient at the snapshot's σ."""
    if not draws_for(snapshot.analysis):
        return TOO_MANY
    if not snapshot.sigma:
        return ""
    found = _of_focus(snapshot, snapshot.sigma)
    low, _, high = found.scores[:, 0]
    draws = draws_text(int(found.efficient[0]), found.draws)
    text = (
        f"With random errors of up to σ = {snapshot.sigma_text()}, "
        f"{snapshot.name} was efficient in {draws} draws"
    )
    return text + (
        "." if low == high else f", and in nine of ten it scored {range_text(low, high)}."
    )
