"""What is likely under random errors, for the page and the exports: the figures and their words."""

from dataclasses import dataclass

import numpy as np

from ..engine.arrays import Floats
from ..engine.simulation import Chances
from ..model.analysis import Analysis
from ..progress import track
from .moment import Moment
from .numerals import draws_text, score_text, sigma_text

SEED = 0

DRAWS = {200: 1000, 2000: 200, 5000: 100}
"""Up to so many units, this many draws. More units are simulated only on request, from Python."""

BAND_STOPS = 7

ASSUMPTION = "“Likely” assumes that the errors are independent, and even within the box."
READING = (
    "The thin bar holds every score that is possible, and the tick is the score at σ = 0. The "
    "thick bar, the likely score and the likely rank hold in nine random draws of ten."
)
TOO_MANY = f"Above {max(DRAWS):,} units, what is likely is left to model.simulate()."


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


def _of_focus(moment: Moment, sigma: float) -> Chances:
    return moment.analysis.simulate(sigma, draws_for(moment.analysis), SEED, np.array([moment.row]))


def band(moment: Moment) -> Band | None:
    if not draws_for(moment.analysis):
        return None
    sigmas = np.linspace(0, moment.span[0], BAND_STOPS)
    later = track(sigmas[1:], BAND_STOPS - 1, "Simulating")
    scores = np.array([[moment.score] * 3, *(_of_focus(moment, s).scores[:, 0] for s in later)])
    return Band(sigmas, scores[:, 0], scores[:, 2])


def sentence(moment: Moment) -> str:
    """Say how often the focus unit is efficient at the moment's σ."""
    if not draws_for(moment.analysis):
        return TOO_MANY
    if not moment.sigma:
        return ""
    found = _of_focus(moment, moment.sigma)
    low, _, high = map(score_text, found.scores[:, 0])
    said = (
        f"With random errors of up to σ = {sigma_text(moment.sigma, moment.sigma_unit)}, "
        f"{moment.name} was efficient in {draws_text(int(found.efficient[0]), found.draws)} draws."
    )
    return said if low == high else f"{said} In nine of ten it scored {low} to {high}."
