"""The σ at which a unit crosses the frontier of the others, by a Dinkelbach iteration.

While a unit is inefficient, some mix λ of the others beats it. Hold λ and move σ towards
efficiency until a column has no slack left: that is a bound on the crossing. There, one program
finds the mix whose slack lasts longest at the present rates. When no mix has any, σ is the
crossing, and the program's duals are the facet that is crossed.

For σ* the unit is favoured and σ rises. For stability it is adverse and σ falls.

The result is only an estimate. `search` proves it, or finds the crossing again in fractions.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats, Ints, dot, ratio
from ..lp.batches import solve_unchecked
from ..lp.program import Batch, Solution, row_scales
from ..measures.radial import Radial
from ..tolerances import CONVERGED, NEARLY, ROUNDING, STALL_STEP, VISIBLE

MOST_ROUNDS = 40


@dataclass(frozen=True)
class Search:
    """The search for crossings at one end of the box."""

    problem: Radial
    worst: bool

    def run(self, units: Ints, sigma: Floats, mix: Solution) -> tuple[Floats, Solution]:
        """Return each unit's crossing and last program, from a `mix` that beats it at `sigma`."""
        with np.errstate(all="ignore"):
            sigma, mix = self._last_sigma(units, sigma, mix), mix[np.arange(len(units))]
            pending = np.flatnonzero(np.isfinite(sigma))
            for _ in range(MOST_ROUNDS):
                if not pending.size:
                    break
                sigma[pending], mix[pending], done = self._round(
                    units[pending], sigma[pending], mix[pending]
                )
                pending = pending[~done & np.isfinite(sigma[pending])]
        return sigma, mix

    def probe(self, units: Ints, sigma: Floats) -> tuple[Solution, Flags]:
        """Return the mix that gives each unit its score at `sigma`, and whether it is beaten."""
        batch = self.problem.radial_batch(units, sigma, self.worst)
        answer = solve_unchecked(self.problem.columns(sigma, self.worst), batch, "Scoring")
        return answer, answer.beta > np.where(batch.least < 0, -ROUNDING, NEARLY)

    def _round(self, units: Ints, sigma: Floats, mix: Solution) -> tuple[Floats, Solution, Flags]:
        problem, rising = self.problem, not self.worst
        own = problem.box.sides(self.worst)[0][units]
        b, own_speed = own.at(sigma), own.speed(sigma, rising)
        g = self._direction(units, sigma, mix)
        least = -0.1 / (g / row_scales(b, problem.column_scales)).max(axis=1)
        batch = Batch.of(g, b, sigma, least, units if self.worst else -1, mix.basis)
        label = "Finding stability" if self.worst else "Finding σ*"
        answer = solve_unchecked(problem.columns(sigma, self.worst), batch, label)
        mix[answer.found] = answer[answer.found]

        size = dot(answer.duals, np.abs(b))
        negligible = CONVERGED * sigma + ROUNDING * size
        no_slack = answer.beta <= negligible
        further = sigma.copy()
        further[~no_slack] = self._last_sigma(units[~no_slack], sigma[~no_slack], mix[~no_slack])
        # If the unit itself moves across the duals' plane, nothing beats it from here on.
        done = no_slack & (dot(answer.duals, own_speed) > VISIBLE)
        # What little slack is left, or lacking, gives the last digits by a step of Newton's method.
        rows = np.flatnonzero(done & answer.found & (answer.beta >= -negligible))
        speed = dot(answer.duals[rows], self._speed(units[rows], sigma[rows], mix[rows], rising))
        # At a jump the step ends just short, so that the unit is still beaten at the estimate.
        jumps = dot(answer.duals, problem.direction(b))[rows] <= NEARLY * size[rows]
        slack = answer.beta[rows] - jumps * ROUNDING / 100 * size[rows]
        further[rows] += (1 if rising else -1) * ratio(slack, speed, 0.0)
        if self.worst:
            done |= sigma == 0

        # A tie in cells that do not move can stall the iteration. The score just beyond decides.
        rows = np.flatnonzero(~done & (np.abs(further - sigma) <= negligible))
        if rows.size:
            step = STALL_STEP * (sigma[rows] + 0.1 * problem.box.reach)
            beyond = np.maximum(sigma[rows] + (step if rising else -step), 0.0)
            probe, beaten = self.probe(units[rows], beyond)
            done[rows[~beaten]] = True
            rows = rows[beaten]
            mix[rows] = probe[beaten]
            further[rows] = self._last_sigma(units[rows], beyond[beaten], mix[rows])
        return further, mix, done

    def _slack(self, units: Ints, sigma: Floats, mix: Solution) -> Floats:
        own, others = self.problem.box.sides(self.worst)
        return own[units].at(sigma) - mix.point(others, self.problem.technology, sigma)

    def _speed(self, units: Ints, sigma: Floats, mix: Solution, rising: bool) -> Floats:
        """Return how fast the slack of each column changes with σ."""
        own, others = self.problem.box.sides(self.worst)
        theirs = others[mix.peers].speed(sigma[:, None], rising)
        return own[units].speed(sigma, rising) + mix.mix(theirs)

    def _direction(self, units: Ints, sigma: Floats, mix: Solution) -> Floats:
        box = self.problem.box
        g = self._speed(units, sigma, mix, not self.worst)
        if box.per_cell.any():
            # A row with speed 0 under this mix may move under the next, so keep some slack in it.
            spare = np.maximum(self._slack(units, sigma, mix), 0.0) / box.reach
            g = np.where((g == 0) & box.per_cell, spare, g)
        if box.floor or self.worst:
            # Any mix matches an output that is certainly 0.
            g[~box.is_input & (box.values[units] == 0) & (box.widths[units] == 0)] = 0.0
        g[~g.any(axis=1)] = self.problem.column_scales / box.reach
        return g

    def _last_sigma(self, units: Ints, sigma: Floats, mix: Solution) -> Floats:
        """Return the last σ, going from `sigma` towards efficiency, at which `mix` still matches.

        The slack is piecewise linear, and bends so that Newton's method from below is exact
        after one step for each cell that meets the floor on the way.
        """
        box = self.problem.box
        root = np.zeros(len(units)) if self.worst else sigma.copy()
        pending = np.arange(len(units))
        while pending.size:
            rated, held, at = units[pending], mix[pending], root[pending]
            slack, speed = self._slack(rated, at, held), self._speed(rated, at, held, True)
            if self.worst:
                rounding = NEARLY * (
                    np.abs(box.values[rated]) + held.mix(np.abs(box.values[held.peers]))
                )
                short = slack < np.where(speed > 0, 0.0, -rounding)
                step = np.where(short, ratio(-slack, speed), 0.0).max(axis=1)
            else:
                step = ratio(np.maximum(slack, 0.0), speed).min(axis=1)
            root[pending] = at + step
            if not box.floor:
                break
            bent = (self._speed(rated, root[pending], held, True) != speed).any(axis=1)
            pending = pending[bent & np.isfinite(step)]
        return np.minimum(root, sigma) if self.worst else root
