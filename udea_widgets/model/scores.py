"""The part of an `Analysis` that the measure answers: scores, peers, targets and weights."""

from functools import cached_property

import numpy as np

from ..data.measurements import Measurements
from ..engine.arrays import Flags, Floats, Ints, ratio
from ..engine.lp.program import Solution
from ..engine.measures.measure import Feature, Measure
from ..engine.measures.radial import Radial
from ..engine.measures.targets import Targets, without_negligible
from ..engine.measures.unbounded import super_efficiency
from ..engine.technology import Technology
from ..engine.tolerances import NEARLY
from ..engine.uncertainty.box import Box
from .spec import Spec

Mix = dict[int, float]
"""Peers and their shares, the largest first."""


def mix_of(peers: Ints, shares: Floats) -> Mix:
    pairs = sorted(zip(peers.tolist(), shares.tolist(), strict=True), key=lambda pair: -pair[1])
    return {peer: share for peer, share in pairs if share > 0}


class Scores:
    def __init__(self, data: Measurements, spec: Spec, measure: type[Measure] = Radial) -> None:
        self.data, self.spec = data, spec
        self._box = Box(data.values, data.cell_widths, data.is_input, spec.floor)
        scaled, restrictions = spec.scaled_columns(data), spec.restrictions_on(data)
        if restrictions.names:
            measure.require("weight restrictions")
        if (data.values < 0).any():
            measure.require("negative values")
        if data.fixed:
            measure.require("fixed columns")
        technology = Technology.of(spec.rts, len(data.columns), restrictions.rays)
        self.trade_offs = technology.trade_offs  # (t, d), in terms of z = (x, −y)
        self.trade_off_names = restrictions.names  # "A for B" has more of A, and less of B
        self._problem = Radial(self._box, technology, scaled)
        self._measure: Measure = self._problem
        if measure is not Radial:
            self._measure = measure(self._box, technology, scaled, self._problem)
        self.everyone = self._problem.everyone

    def _radial(self, feature: Feature) -> Radial:
        """Return the radial programs, if the measure declares that their result holds for it."""
        self._measure.require(feature)
        return self._problem

    @property
    def measured_scores(self) -> Floats:
        return self._measure.nominal.scores

    @cached_property
    def efficient(self) -> Flags:
        return np.asarray(self.measured_scores == 1)

    def curve(self, row: int, sigmas: Floats) -> tuple[Floats, Floats]:
        """Return one unit's best scores, and its worst."""
        units = np.full(len(sigmas), row)
        return self._measure.scores(units, sigmas), self._measure.scores(units, sigmas, worst=True)

    def sure_places(self, row: int, best: Floats, worst: Floats) -> tuple[int, int]:
        """Return how many units surely score above one, and below it, from their score ranges."""
        above, below = worst > best[row] + 2 * NEARLY, best < worst[row] - 2 * NEARLY
        return int(above.sum()), int(below.sum())

    def mixes(self, row: int, sigmas: Floats, worst: bool) -> tuple[Floats, list[Mix]]:
        """Return one unit's scores at each σ, and the peers behind each: none for a score of 1."""
        rating = self._measure.rate(np.full(len(sigmas), row), sigmas, worst)
        pairs = zip(rating.scores, self._mixes(rating.answer), strict=True)
        return rating.scores, [mix if score < 1 else {} for score, mix in pairs]

    def _mixes(self, answer: Solution) -> list[Mix]:
        shares = without_negligible(answer.shares, self.data.values[answer.peers])
        return [mix_of(*each) for each in zip(answer.peers, shares, strict=True)]

    def targets(self, sigma: float, rows: Ints | None = None, worst: bool = False) -> Targets:
        return self._measure.targets(self.everyone if rows is None else rows, sigma, worst)

    @cached_property
    def has_slack(self) -> Flags:
        marks = self.efficient.copy()
        marks[marks] = self.targets(0.0, np.flatnonzero(marks)).slacks.any(axis=1)
        return marks

    def unit_has_slack(self, row: int) -> bool:
        return bool(self.efficient[row] and self.targets(0.0, np.array([row])).slacks.any())

    @cached_property
    def times_a_peer(self) -> Ints:
        """For how many other units each is a peer, as measured."""
        found = self.targets(0.0)
        others = (found.shares > 0) & (found.peers != self.everyone[:, None])
        return np.bincount(found.peers[others], minlength=len(self.data))

    def weights(self, sigma: float, rows: Ints | None = None) -> Floats:
        problem, rows = self._radial("weights"), self.everyone if rows is None else rows
        return (problem.rate(rows, sigma).answer if sigma else problem.nominal.answer[rows]).duals

    def weight_shares(self, row: int) -> Floats:
        """Return each column's share in the worth of a unit's inputs, or of its outputs."""
        is_input = self.data.is_input
        worth = np.abs(self.weights(0, np.array([row]))[0] * self.data.values[row])
        worth[worth < NEARLY * worth.sum()] = 0.0
        return ratio(worth, np.where(is_input, worth[is_input].sum(), worth[~is_input].sum()), 0.0)

    @cached_property
    def super_efficiency(self) -> Floats:
        return super_efficiency(self._radial("super-efficiency"))
