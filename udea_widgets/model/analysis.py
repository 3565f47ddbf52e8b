"""`Analysis`: a model's results as arrays, kept once found. `Model` is its public interface."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..data.measurements import Measurements
from ..engine.arrays import Flags, Floats, Ints, ratio
from ..engine.geometry.slices import Cut
from ..engine.lp.program import Solution
from ..engine.measures.scoring import Problem
from ..engine.measures.targets import Targets, find_targets, without_negligible
from ..engine.measures.unbounded import super_efficiency
from ..engine.technology import Technology
from ..engine.thresholds import search
from ..engine.thresholds.search import Thresholds
from ..engine.thresholds.stepping import step_through
from ..engine.tolerances import BRACKET, NEARLY, SMALL_SCORE_ERROR
from ..engine.uncertainty.box import Box
from ..engine.uncertainty.simulation import MOST_SCORES, Chances, Simulation
from ..errors import DataError
from .facet_table import FacetTable
from .general import General
from .spec import Spec

__all__ = ["STANDINGS", "Analysis", "Chances", "Cut", "Mix", "Targets", "mix_of"]

MOST_STEPS = 1_000_000

STANDINGS = ("surely efficient", "undecided", "surely inefficient")


Mix = dict[int, float]
"""Peers and their shares, the largest first."""


def mix_of(peers: Ints, shares: Floats) -> Mix:
    pairs = sorted(zip(peers.tolist(), shares.tolist(), strict=True), key=lambda pair: -pair[1])
    return {peer: share for peer, share in pairs if share > 0}


@dataclass(frozen=True)
class Scale:
    vrs: Floats
    crs: Floats
    efficiency: Floats
    returns: np.ndarray


class Analysis:
    def __init__(self, data: Measurements, spec: Spec) -> None:
        self.data, self.spec = data, spec
        self._box = Box(data.values, data.cell_widths, data.is_input, spec.floor)
        scaled, restrictions = spec.scaled_columns(data), spec.restrictions_on(data)
        technology = Technology.of(spec.rts, len(data.columns), restrictions.rays)
        self.trade_offs = technology.trade_offs  # (t, d), in terms of z = (x, −y)
        self.trade_off_names = restrictions.names  # "A for B" has more of A, and less of B
        self._problem = Problem(self._box, technology, scaled)
        self.everyone = self._problem.everyone
        self.facets = FacetTable(self._problem, data, self.trade_off_names)
        self.general = General(self._problem, data)
        self.knows_stability = False
        self._min_sigma: Thresholds | None = None
        self._own_stability: dict[int, float] = {}

    def changed(self, data: Measurements | None = None, **options: object) -> "Analysis":
        return Analysis(self.data if data is None else data, self.spec.changed(**options))

    def prepared(self) -> "Analysis":
        """Do now the work on all units that the first picture needs."""
        _ = self.can_be_efficient_from, self.floor_matters
        return self

    def find_stability(self) -> None:
        """Do the work on all efficient units, which can take far longer than the rest."""
        _ = self.undecided_from, self.has_slack
        self.knows_stability = True

    @property
    def measured_scores(self) -> Floats:
        return self._problem.nominal.scores

    @cached_property
    def efficient(self) -> Flags:
        return np.asarray(self.measured_scores == 1)

    @property
    def min_sigma(self) -> Thresholds:
        if self._min_sigma is None:
            self._min_sigma = search.min_sigma(self._problem)
        return self._min_sigma

    def ellipsoid_min_sigma(self, rows: Ints) -> Floats:
        return self.general.ellipsoid_min_sigma(rows, self.min_sigma[rows])

    @cached_property
    def stability(self) -> Thresholds:
        return search.stability(self._problem)

    @cached_property
    def min_sigma_without_floor(self) -> Floats:
        return search.without_floor(self._problem, self.min_sigma)

    @cached_property
    def floor_matters(self) -> Flags:
        free, floored = self.min_sigma_without_floor, self.min_sigma.sigma
        return ~np.isclose(free, floored, rtol=10 * BRACKET, atol=0)

    @cached_property
    def has_slack(self) -> Flags:
        marks = self.efficient.copy()
        marks[marks] = self.targets(0.0, np.flatnonzero(marks)).slacks.any(axis=1)
        return marks

    def unit_has_slack(self, row: int) -> bool:
        return bool(self.efficient[row] and self.targets(0.0, np.array([row])).slacks.any())

    def threshold(self, row: int) -> float:
        """Return the σ at which a unit's standing changes: its stability, or its σ*."""
        if not self.efficient[row]:
            return float(self.min_sigma.sigma[row])
        if row not in self._own_stability:
            alone = np.array([row])
            known = self.stability.sigma[alone] if self.knows_stability else None
            found = search.stability(self._problem, alone).sigma if known is None else known
            self._own_stability[row] = float(found[0])
        return self._own_stability[row]

    @cached_property
    def can_be_efficient_from(self) -> Floats:
        """Each unit's σ*, moved to the end of its bracket at which `attained` puts it."""
        return np.where(self.min_sigma.attained, *self.min_sigma.bracket(self._problem))

    @cached_property
    def undecided_from(self) -> Floats:
        """The σ from which each unit is undecided, to within the bracket of its threshold."""
        falls = self.stability
        can_fall = np.where(falls.attained, *falls.bracket(self._problem)[::-1])
        return np.where(self.efficient, can_fall, self.can_be_efficient_from)

    def scores(self, sigma: float, worst: bool = False, rows: Ints | None = None) -> Floats:
        """Return the scores of some `rows`, or of all, solving only for those not yet known."""
        rows = self.everyone if rows is None else rows
        if sigma == 0:
            return self.measured_scores[rows]
        scores, unknown = np.ones(len(rows)), np.ones(len(rows), bool)
        if not worst and self._min_sigma is not None:
            unknown = sigma <= self._min_sigma.bracket(self._problem)[1][rows]
        scores[unknown] = self._problem.scores(rows[unknown], sigma, worst)
        return scores

    def mixes(self, row: int, sigmas: Floats, worst: bool) -> tuple[Floats, list[Mix]]:
        """Return one unit's scores at each σ, and the peers behind each: none for a score of 1."""
        rating = self._problem.rate(np.full(len(sigmas), row), sigmas, worst)
        pairs = zip(rating.scores, self._mixes(rating.answer), strict=True)
        return rating.scores, [mix if score < 1 else {} for score, mix in pairs]

    def mix_at_min_sigma(self, row: int) -> Mix:
        """Return the peers of an inefficient unit when it reaches the frontier, if it ever does."""
        if self.efficient[row] or np.isinf(self.min_sigma.sigma[row]):
            return {}
        mix = self._mixes(self.min_sigma.last[np.array([row])])[0]
        return {peer: share for peer, share in mix.items() if peer != row}

    def _mixes(self, answer: Solution) -> list[Mix]:
        shares = without_negligible(answer.shares, self.data.values[answer.peers])
        return [mix_of(*each) for each in zip(answer.peers, shares, strict=True)]

    def possible_peers(self, sigmas: Floats, worst: bool) -> Ints:
        """Return enough units to span the frontier of the others at each of the `sigmas`."""
        return self._problem.reference(sigmas, worst).units

    def weights(self, sigma: float, rows: Ints | None = None) -> Floats:
        rows = self.everyone if rows is None else rows
        if sigma == 0:
            return self._problem.nominal.answer.duals[rows]
        return self._problem.rate(rows, sigma).answer.duals

    def weight_shares(self, row: int) -> Floats:
        """Return each column's share in the worth of a unit's inputs, or of its outputs."""
        is_input = self.data.is_input
        worth = np.abs(self.weights(0, np.array([row]))[0] * self.data.values[row])
        worth[worth < NEARLY * worth.sum()] = 0.0
        return ratio(worth, np.where(is_input, worth[is_input].sum(), worth[~is_input].sum()), 0.0)

    def sure_places(self, row: int, best: Floats, worst: Floats) -> tuple[int, int]:
        """Return how many units surely score above one, and below it, from their score ranges."""
        above, below = worst > best[row] + 2 * NEARLY, best < worst[row] - 2 * NEARLY
        return int(above.sum()), int(below.sum())

    @property
    def column_sizes(self) -> Floats:
        return self._problem.sizes

    @property
    def sigma_scale(self) -> float:
        """The σ at which a typical box is as large as its value."""
        return self._box.reach

    @property
    def far_sigma(self) -> float:
        """A σ by which nearly every unit that can be efficient is so."""
        return self._box.far

    @property
    def has_constant_width(self) -> Flags:
        """The columns in which all units have one width."""
        return self._box.constant

    @cached_property
    def floors(self) -> Floats:
        """The least value of each column: 0, or −inf where it has no floor."""
        return np.where(self._box.floored, 0.0, -np.inf)

    def reaches_zero(self, row: int) -> Floats:
        """Return the σ at which the box of each of a unit's values touches 0."""
        return self._box.runs_out[row]

    def moved(self, rows: Ints, favour: Floats | float) -> Floats:
        """Return units at their best for σ = `favour`, or at their worst for σ = −`favour`."""
        speed = self.data.cell_widths[rows] * np.where(self.data.is_input, -1.0, 1.0)
        return np.maximum(self.data.values[rows] + favour * speed, self.floors)

    def score_ranges(self, rows: Ints, sigmas: Floats) -> Floats:
        """Return the worst and the best score of some units at each σ, as (σ, 2, units)."""
        units, at = np.tile(rows, len(sigmas)), np.repeat(sigmas, len(rows))
        is_behind = at <= self.min_sigma.bracket(self._problem)[1][units]
        worst, best = (
            self.measured_scores[units],
            np.where(at > 0, 1.0, self.measured_scores[units]),
        )
        for scores, unknown in ((worst, at > 0), (best, is_behind & (best == 1) & (at > 0))):
            scores[unknown] = self._problem.scores(units[unknown], at[unknown], scores is worst)
        return np.stack([worst, best]).reshape(2, len(sigmas), len(rows)).swapaxes(0, 1)

    def curve(self, row: int, sigmas: Floats) -> tuple[Floats, Floats]:
        """Return one unit's best scores, and its worst."""
        units = np.full(len(sigmas), row)
        return self._problem.scores(units, sigmas), self._problem.scores(units, sigmas, worst=True)

    def can_be_efficient(self, sigma: float) -> Flags:
        below, above = self.min_sigma.bracket(self._problem)
        can = self.efficient | (sigma > above)
        near = np.flatnonzero(~can & (sigma >= below))
        can[near] = self.scores(sigma, rows=near) == 1
        return can

    def must_be_efficient(self, sigma: float) -> Flags:
        below, above = self.stability.bracket(self._problem)
        must = self.efficient & (sigma < below)
        near = np.flatnonzero(self.efficient & ~must & (sigma <= above))
        must[near] = self.scores(sigma, True, near) == 1
        return must

    def standings(self, sigma: float) -> Ints:
        """Return each unit's place in STANDINGS."""
        return np.select([self.must_be_efficient(sigma), self.can_be_efficient(sigma)], [0, 1], 2)

    def capable(self, cap: float | None) -> Flags:
        return np.isfinite(self.min_sigma.sigma) if cap is None else self.can_be_efficient(cap)

    def verdicts(self, cap: float | None) -> np.ndarray:
        return np.select([self.efficient, self.capable(cap)], ["efficient", "capable"], "incapable")

    def targets(self, sigma: float, rows: Ints | None = None, worst: bool = False) -> Targets:
        return find_targets(self._problem, self.everyone if rows is None else rows, sigma, worst)

    @cached_property
    def super_efficiency(self) -> Floats:
        return super_efficiency(self._problem)

    @cached_property
    def times_a_peer(self) -> Ints:
        """For how many other units each is a peer, as measured."""
        found = self.targets(0.0)
        others = (found.shares > 0) & (found.peers != self.everyone[:, None])
        return np.bincount(found.peers[others], minlength=len(self.data))

    def cut(self, row: int, sigmas: Floats) -> Cut:
        """Return the plane of a unit's slice: at its best or, if it is efficient, at its worst."""
        return Cut.through(
            self._problem, row, sigmas, bool(self.efficient[row]), ~self.data.is_fixed
        )

    def simulation(self, sigma: float) -> Simulation:
        # A score of 0 may only mean that there is nothing to scale, and that unit may be a peer.
        best = self.scores(sigma)
        beaten = (best > 0) & (best < 1)
        if not self._box.floor and sigma >= self._box.first_zero_sigma:
            beaten[:] = False
        return Simulation(self._problem, sigma, self.must_be_efficient(sigma), beaten)

    def simulate(self, sigma: float, draws: int, seed: int, rows: Ints | None = None) -> Chances:
        rows = self.everyone if rows is None else rows
        if draws > (most := MOST_SCORES // len(rows)):
            raise DataError(
                f"{draws:,} draws are too many: draws × units may be at most {MOST_SCORES:,}. "
                f"For these {len(rows):,} units, ask for at most {most:,} draws."
            )
        return self.simulation(sigma).run(rows, draws, seed)

    @cached_property
    def scale(self) -> Scale:
        if (self.data.values < 0).any():
            raise DataError(
                "Scale efficiency needs scores under constant returns, which have no meaning with "
                "negative values."
            )
        vrs, crs, nirs = (
            (self if rts == self.spec.rts else self.changed(rts=rts)).measured_scores
            for rts in ("vrs", "crs", "nirs")
        )

        def equals_vrs(scores: Floats) -> Flags:
            return np.asarray(vrs - scores <= np.minimum(2 * NEARLY, 2 * SMALL_SCORE_ERROR * vrs))

        efficiency = np.where(equals_vrs(crs), 1.0, ratio(crs, vrs, 1.0))
        kinds = [equals_vrs(crs), equals_vrs(nirs)]
        return Scale(
            vrs, crs, efficiency, np.select(kinds, ["constant", "decreasing"], "increasing")
        )

    def stepwise(self, step: float, cap: float | None) -> Floats:
        # σ* only says when to give up: without it, a unit that never scores 1 would step for ever.
        units = np.flatnonzero(np.isfinite(self.min_sigma.sigma))
        enough = (self.min_sigma.sigma[units].max(initial=0.0) // step + 2) * step
        end = enough if cap is None else min(cap, enough)
        if end / step > MOST_STEPS:
            raise DataError(
                f"A step of {step:g} needs over {MOST_STEPS:,} steps. Take a larger one, or use "
                "min_sigma(), which is exact."
            )
        sigmas = np.append(np.arange(np.ceil(end / step - NEARLY)) * step, end)
        return step_through(self._problem, units, sigmas)
