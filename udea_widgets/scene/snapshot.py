"""`Snapshot`: everything that decides what is on screen, and what follows from it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..data.measurements import Measurements
from ..document.document import Document
from ..document.view import ViewSettings, opening_row
from ..engine.arrays import Floats
from ..model.analysis import Analysis, Chances, Mix
from ..model.results import Results
from .text.numerals import is_short, sigma_text, threshold_text

PLAY_STOPS = 30
"""Play passes at least this many values of σ at which the picture is exact."""


@dataclass(frozen=True)
class Snapshot(ViewSettings):
    analysis: Analysis
    knows_stability: bool = True  # If not, no efficient unit's standing is known above σ = 0.
    colour_by: str | None = None  # the attribute that colours the units, in place of the standing

    @classmethod
    def of(cls, document: Document) -> "Snapshot":
        return cls(document.analysis, **document.view.as_dict())

    @property
    def document(self) -> Document:
        view = ViewSettings(**self.as_dict()).changed(focus=self.data.unit_at(self.row))
        return Document(self.data, self.analysis.spec, view, known=self.analysis)

    def results(self, chances: Chances | None = None) -> Results:
        return Results(self.analysis, self.sigma, self.cap, chances, self.knows_stability)

    def sigma_text(self, sigma: float | None = None) -> str:
        """Write a σ, by default the present one, in the units of these data.

        A threshold is rounded to the side on which the unit has the standing that is shown there.
        """
        sigma = self.sigma if sigma is None else sigma
        if not is_short(sigma):
            if sigma == self.past_threshold:
                up = not (self.efficient and self.is_attained)
                return threshold_text(sigma, self.sigma_unit, up)
            if sigma in self.analysis.min_sigma.sigma:
                return threshold_text(sigma, self.sigma_unit, up=True)
        return sigma_text(sigma, self.sigma_unit)

    @cached_property
    def row(self) -> int:
        """The row of the focus unit."""
        return opening_row(self.analysis) if self.focus is None else self.data.position(self.focus)

    @property
    def data(self) -> Measurements:
        return self.analysis.data

    @cached_property
    def name(self) -> str:
        return self.data.names([self.row])[0]

    @cached_property
    def sigma_unit(self) -> str:
        return self.data.sigma_unit

    @property
    def score(self) -> float:
        return float(self.analysis.measured_scores[self.row])

    @property
    def efficient(self) -> bool:
        return self.score == 1

    @property
    def threshold(self) -> float:
        """The focus unit's σ*, or its stability if it is efficient."""
        return self.analysis.threshold(self.row)

    @cached_property
    def is_attained(self) -> bool:
        """Whether the focus unit's score is 1 at its threshold itself."""
        if not self.efficient or np.isinf(self.threshold):
            return bool(self.analysis.min_sigma.attained[self.row])
        return bool(self.analysis.scores(self.threshold, True, np.array([self.row]))[0] == 1)

    @cached_property
    def undecided_from(self) -> Floats:
        """The σ from which each unit is undecided, or NaN where that is not known yet."""
        if self.knows_stability:
            return self.analysis.undecided_from
        return np.where(self.analysis.efficient, np.nan, self.analysis.can_be_efficient_from)

    @property
    def at_any_sigma(self) -> "Snapshot":
        """All that a picture depends on, which is all but σ."""
        return replace(self, sigma=0.0)

    def moved(self, signed_sigmas: ArrayLike) -> Floats:
        """Return the focus unit's values: at its best for each σ, or at its worst for −σ."""
        return self.analysis.moved(np.array([self.row]), np.reshape(signed_sigmas, (-1, 1)))

    def rated(self, sigmas: Floats) -> tuple[Floats, list[Mix]]:
        """Return the focus unit's best scores or, if it is efficient, its worst, with the mixes."""
        return self.analysis.mixes(self.row, sigmas, self.efficient)

    @cached_property
    def last_mix(self) -> Mix:
        return self.analysis.mix_at_min_sigma(self.row)

    @cached_property
    def span(self) -> tuple[float, float]:
        """A round end for the σ axis, past all that happens on it, and a step."""
        events = np.append(self.analysis.min_sigma.sigma, [self.threshold, self.cap or 0.0])
        last = events[np.isfinite(events)].max() or 0.1 * self.analysis.sigma_scale
        power = 10.0 ** math.floor(math.log10(last / 100))
        step = max(power * factor for factor in (1, 2, 5) if power * factor <= last / 99.9)
        return float(f"{math.ceil(1.08 * last / step / 10) * 10 * step:.6g}"), float(f"{step:.1g}")

    @property
    def past_threshold(self) -> float:
        """The threshold or, if the score only jumps to 1 there, a σ just past it."""
        if self.analysis.min_sigma.attained[self.row]:
            return self.threshold
        return self.threshold + 1e-6 * (self.threshold or self.span[0])

    @property
    def play_end(self) -> float:
        """Where Play ends."""
        has_threshold = self.look == "focus" and 0 < self.threshold < np.inf
        return self.past_threshold if has_threshold else self.span[0]

    @cached_property
    def steps(self) -> Floats:
        """The values that the slider snaps to."""
        end, step = self.span
        grid = [float(f"{n * step:.6g}") for n in range(round(end / step) + 1)]
        return np.unique([*grid, min(self.past_threshold, end), self.cap or 0.0])

    @cached_property
    def stops(self) -> Floats:
        """The values at which the page holds exact frames."""
        if (self.steps <= self.play_end).sum() >= PLAY_STOPS:
            return self.steps
        between = np.linspace(0, self.play_end, PLAY_STOPS)[:-1]
        return np.union1d(self.steps, [float(f"{sigma:.3g}") for sigma in between])
