"""`Moment`: everything that decides what is on screen, and what follows from it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..data.measurements import Measurements
from ..engine.arrays import Floats
from ..engine.program import Solution
from ..engine.targets import Targets, without_traces
from ..model.analysis import Analysis

PLAY_STOPS = 30
"""Play passes at least this many values of σ at which the picture is exact."""

SKEWED = 200
"""The axes are logarithmic where the largest unit is this many times the small ones."""

Mix = dict[int, float]
"""Peers and their shares, the largest first."""


@dataclass(frozen=True)
class Moment:
    analysis: Analysis
    row: int  # of the focus unit
    sigma: float = 0.0
    cap: float | None = None
    look: str = "focus"
    zoom: str = "auto"
    log: bool = False
    sections: bool = False
    facet: int | None = None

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

    @property
    def at_any_sigma(self) -> "Moment":
        """All that a picture depends on, which is all but σ."""
        return replace(self, sigma=0.0)

    @cached_property
    def target(self) -> Targets:
        """The focus unit at its best or, if it is efficient, at its worst."""
        return self.analysis.targets(self.sigma, np.array([self.row]), self.efficient)

    def rated(self, sigmas: Floats) -> tuple[Floats, list[Mix]]:
        """Return those scores at each σ, and the mixes that give them: none for a score of 1."""
        rows = np.full(len(sigmas), self.row)
        rating = self.analysis.problem.rate(rows, sigmas, self.efficient)
        mixes = self._mixes(rating.answer)
        return rating.scores, [
            mix if s < 1 else {} for s, mix in zip(rating.scores, mixes, strict=True)
        ]

    @cached_property
    def last_mix(self) -> Mix:
        """The peers of an inefficient focus unit when it reaches the frontier."""
        if self.efficient or np.isinf(self.threshold):
            return {}
        mix = self._mixes(self.analysis.min_sigma.last[np.array([self.row])])[0]
        return {peer: share for peer, share in mix.items() if peer != self.row}

    def _mixes(self, answer: Solution) -> list[Mix]:
        shares = without_traces(answer.shares, self.data.values[answer.peers])
        return [mix_of(*each) for each in zip(answer.peers, shares, strict=True)]

    @cached_property
    def span(self) -> tuple[float, float]:
        """A round end for the σ axis, past all that happens on it, and a step."""
        events = np.append(self.analysis.min_sigma.sigma, [self.threshold, self.cap or 0.0])
        last = events[np.isfinite(events)].max() or 0.1 * self.analysis.box.reach
        power = 10.0 ** math.floor(math.log10(last / 100))
        step = max(power * factor for factor in (1, 2, 5) if power * factor <= last / 99.9)
        return float(f"{math.ceil(1.08 * last / step / 10) * 10 * step:.6g}"), float(f"{step:.1g}")

    @property
    def meeting(self) -> float:
        """The threshold or, if the score only jumps to 1 there, a σ just past it."""
        if self.analysis.min_sigma.attained[self.row]:
            return self.threshold
        return self.threshold + 1e-6 * (self.threshold or self.span[0])

    @property
    def goal(self) -> float:
        """Where Play ends."""
        return (
            self.meeting if self.look == "focus" and 0 < self.threshold < np.inf else self.span[0]
        )

    @cached_property
    def notches(self) -> Floats:
        """The values at which a hand can leave the slider."""
        end, step = self.span
        grid = [float(f"{n * step:.6g}") for n in range(round(end / step) + 1)]
        return np.unique([*grid, min(self.meeting, end), self.cap or 0.0])

    @cached_property
    def stops(self) -> Floats:
        """The values at which the page holds exact frames."""
        if (self.notches <= self.goal).sum() >= PLAY_STOPS:
            return self.notches
        between = np.linspace(0, self.goal, PLAY_STOPS)[:-1]
        return np.union1d(self.notches, [float(f"{sigma:.3g}") for sigma in between])


def mix_of(peers: np.ndarray, shares: Floats) -> Mix:
    pairs = sorted(zip(peers.tolist(), shares.tolist(), strict=True), key=lambda pair: -pair[1])
    return {peer: share for peer, share in pairs if share > 0}


def opening_row(analysis: Analysis) -> int:
    """Return a unit with something to show: one that is inefficient, and need not stay so."""
    sigma = analysis.min_sigma.sigma
    moving = np.isfinite(sigma) & (sigma > 0)
    if not moving.any():
        return int(analysis.measured_scores.argmin())
    return int(moving.argmax() if len(sigma) <= 12 else np.where(moving, sigma, 0).argmax())


def opens_with_log_axes(data: Measurements) -> bool:
    if len(data.columns) != 2 or (data.values <= 0).any():
        return False
    small, middle, largest = np.quantile(data.values, [0.02, 0.5, 1], axis=0)
    return bool(((largest > SKEWED * small) | (largest > 20 * middle)).any())
