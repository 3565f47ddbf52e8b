"""The σ at which a unit crosses the frontier of the others, by a Dinkelbach iteration.

While a unit is inefficient, some mix λ of the others beats it. Hold λ and move σ towards
efficiency until a column has no slack left: that is a bound on the crossing. There, one program
finds the mix whose slack lasts longest at the present speeds. When no mix has any, σ is the
crossing, and the program's duals are the facet that is crossed.

For σ* the unit is favoured and σ rises. For stability it is adverse and σ falls.
"""

from dataclasses import dataclass

import numpy as np

from .arrays import Flags, Floats, Ints, dot, ratio
from .lp import solve, tally
from .program import Batch, Solution, row_scales
from .scoring import NEARLY, Problem, is_one

MOST_ROUNDS = 40


@dataclass(frozen=True)
class Search:
    """The search for crossings at one end of the box."""

    problem: Problem
    worst: bool

    def run(self, units: Ints, sigma: Floats, mix: Solution) -> tuple[Floats, Solution]:
        """Return each unit's crossing and last program, from a `mix` that beats it at `sigma`."""
        start = sigma
        sigma, mix = self._hold(units, sigma, mix), mix[np.arange(len(units))]
        live = np.flatnonzero(np.isfinite(sigma))
        for _ in range(MOST_ROUNDS):
            if not live.size:
                break
            sigma[live], mix[live], done = self._round(units[live], sigma[live], mix[live])
            live = live[~done & np.isfinite(sigma[live])]
        for row in np.union1d(live, self._overshot(units, sigma, start)):
            rows = np.array([row])
            sigma[rows], mix[rows] = self._bracket(units[rows], start[rows])
        return sigma, mix

    def _round(self, units: Ints, sigma: Floats, mix: Solution) -> tuple[Floats, Solution, Flags]:
        problem, rising = self.problem, not self.worst
        own = problem.box.sides(self.worst)[0][units]
        b, own_speed = own.at(sigma), own.speed(sigma, rising)
        g = self._direction(units, sigma, mix)
        least = -0.1 / (g / row_scales(b, problem.sizes)).max(axis=1)
        batch = Batch.of(g, b, sigma, least, units if self.worst else -1, mix.basis)
        label = "Finding stability" if self.worst else "Finding σ*"
        answer = solve(problem.reference(sigma, self.worst), batch, label)
        mix[answer.found] = answer[answer.found]

        noise = 1e-13 * dot(answer.duals, np.abs(b))
        negligible = 1e-10 * sigma + noise
        spent = answer.beta <= negligible
        further = sigma.copy()
        further[~spent] = self._hold(units[~spent], sigma[~spent], mix[~spent])
        # If the unit itself moves across the duals' plane, nothing beats it from here on.
        done = spent & (dot(answer.duals, own_speed) > 1e-3)
        further[done & (sigma <= noise)] = 0.0
        if self.worst:
            done |= sigma == 0

        # A tie in cells that do not move can stall the iteration. The score just beyond decides.
        rows = np.flatnonzero(~done & (np.abs(further - sigma) <= negligible))
        beyond = self._nudged(sigma[rows], 1)
        probe = problem.radial(units[rows], beyond, self.worst)
        beaten = ~is_one(problem.score_of(probe))
        done[rows[~beaten]] = True
        rows = rows[beaten]
        mix[rows] = probe[beaten]
        further[rows] = self._hold(units[rows], beyond[beaten], mix[rows])
        return further, mix, done

    def _slack(self, units: Ints, sigma: Floats, mix: Solution) -> Floats:
        own, others = self.problem.box.sides(self.worst)
        return own[units].at(sigma) - mix.point(others, sigma)

    def _speed(self, units: Ints, sigma: Floats, mix: Solution, rising: bool) -> Floats:
        """Return how fast the slack of each column changes with σ."""
        own, others = self.problem.box.sides(self.worst)
        theirs = others[mix.peers].speed(sigma[:, None], rising)
        return own[units].speed(sigma, rising) + mix.mix(theirs)

    def _direction(self, units: Ints, sigma: Floats, mix: Solution) -> Floats:
        box = self.problem.box
        g = self._speed(units, sigma, mix, not self.worst)
        if box.per_cell.any():
            # Where this mix stands still the next may not, so some of its slack must be kept.
            spare = np.maximum(self._slack(units, sigma, mix), 0.0) / box.reach
            g = np.where((g == 0) & box.per_cell, spare, g)
        if box.floor or self.worst:
            # Any mix matches an output that is certainly 0.
            g[~box.is_input & (box.values[units] == 0) & (box.widths[units] == 0)] = 0.0
        g[~g.any(axis=1)] = self.problem.sizes / box.reach
        return g

    def _hold(self, units: Ints, sigma: Floats, mix: Solution) -> Floats:
        """Return the last σ, going from `sigma` towards efficiency, at which `mix` keeps up.

        The slack is piecewise linear, and bends so that Newton's method from below is exact
        after one step for each cell that meets the floor on the way.
        """
        box = self.problem.box
        root = np.zeros(len(units)) if self.worst else sigma.copy()
        live = np.arange(len(units))
        while live.size:
            rated, held, at = units[live], mix[live], root[live]
            slack, speed = self._slack(rated, at, held), self._speed(rated, at, held, True)
            if self.worst:
                rounding = NEARLY * (box.values[rated] + held.mix(box.values[held.peers]))
                short = slack < np.where(speed > 0, 0.0, -rounding)
                step = np.where(short, ratio(-slack, speed), 0.0).max(axis=1)
            else:
                step = ratio(np.maximum(slack, 0.0), speed).min(axis=1)
            root[live] = at + step
            if not box.floor:
                break
            bent = (self._speed(rated, root[live], held, True) != speed).any(axis=1)
            live = live[bent & np.isfinite(step)]
        return np.minimum(root, sigma) if self.worst else root

    def _nudged(self, sigma: Floats, towards_efficiency: int) -> Floats:
        nudge = 1e-7 * (sigma + 0.1 * self.problem.box.reach) * towards_efficiency
        return np.maximum(sigma - nudge if self.worst else sigma + nudge, 0.0)

    def _overshot(self, units: Ints, sigma: Floats, start: Floats) -> Ints:
        """Return the rows that are efficient short of their crossing.

        A mix that only ties with a certain, oriented value keeps up without beating the unit.
        """
        problem, box = self.problem, self.problem.box
        certain = (box.widths[units] == 0) & (box.values[units] > 0) & problem.oriented
        rows = np.flatnonzero(certain.any(axis=1) & (sigma != start))
        short = self._nudged(np.minimum(sigma[rows], box.far), -1)
        probe = problem.radial(units[rows], short, self.worst)
        return rows[probe.beta <= 1e-13]

    def _bracket(self, unit: Ints, start: Floats) -> tuple[Floats, Solution]:
        """The last resort, for one unit: halve a bracket, holding each mix that is found."""
        tally.update(bracketed=1)
        problem, box = self.problem, self.problem.box
        mix = problem.radial(unit, start, self.worst)
        beaten = self._hold(unit, start, mix)
        efficient = np.array([0.0 if self.worst else box.far])
        trial = efficient
        while (
            np.isfinite(beaten[0]) and abs(efficient - beaten) > 1e-9 * beaten + 1e-12 * box.reach
        ):
            probe = problem.radial(unit, trial, self.worst)
            if is_one(problem.score_of(probe))[0]:
                efficient = trial
            elif trial[0] == box.far:
                return np.array([np.inf]), probe
            else:
                beaten, mix = self._hold(unit, trial, probe), probe
            trial = (beaten + efficient) / 2
        return beaten, mix
