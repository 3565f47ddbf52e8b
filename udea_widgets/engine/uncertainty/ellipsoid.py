"""Best scores and σ* where each column's errors, over their widths, have a 2-norm of at most σ.

The ellipsoid lies inside the box, and holds the box of σ/√n. So the box's proved results bracket
its own, and tell where to start. Spreading a mix lowers its norm, so any unit may be a peer: the
programs start from a few candidate peers, and add those that beat the unit at the last prices.
"""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats, Ints, ratio
from ..lp.program import Solution
from ..measures.radial import Radial
from ..tolerances import CONE_BRACKET, NEARLY, ROUNDING, VISIBLE
from .cone import ConeAnswer, ConeData, best_gain
from .cone_proof import mix_holds, score_reaches
from .witness import Witness, lacks_output

MOST_ROUNDS = 60

FIRST_CANDIDATES = 4
"""The first program has this many candidates for each column."""

NEAR = 3e-3
"""From this near σ*, as a share of it, one program may be enough for both sides of the proof."""


class Ellipsoid:
    """The programs of one unit that is inefficient as measured. What is not proved is NaN.

    `start` is the box's answer for the unit, in one row. No column's σ goes past its one of `caps`.
    """

    def __init__(
        self, problem: Radial, unit: int, start: Solution, caps: Floats | float = np.inf
    ) -> None:
        self.problem, self.unit, self.caps = problem, unit, caps
        box, nominal = problem.box, problem.nominal.answer[np.array([unit])]
        peers = [each.peers[each.shares > 0] for each in (start, nominal)]
        gaps = self._gaps(box.points, np.nan_to_num(start.duals[0], posinf=1.0), problem.everyone)
        nearest = _least(gaps, FIRST_CANDIDATES * box.points.shape[1])
        self.candidates: Ints = np.setdiff1d(np.concatenate([*peers, nearest]), [unit])
        self._slope = (-1.0 if problem.shrinks_inputs else 1.0) * problem.oriented
        spans = box.runs_out[unit][box.values[unit] != 0]
        self._least_step = NEARLY * spans.min(initial=box.reach)  # It moves no score by more.

    def score(self, sigma: float, box_score: float) -> tuple[float, Witness | None]:
        """Return the best score at `sigma`, and a table on which the unit has it."""
        problem = self.problem
        limit = 1.0 if problem.shrinks_inputs else 1 / VISIBLE**2
        *_, (answer, witness) = self._rounds(sigma, 0 * self._slope, self._slope, limit)
        score = float(problem.score_of(np.array([max(answer.gain, 0.0)]))[0])
        score = float(np.clip(score, problem.nominal.scores[self.unit], box_score))
        high = score + CONE_BRACKET
        is_at_most = high >= box_score or self._mix_holds(sigma, answer, high)
        if is_at_most and self._reaches(witness, score - CONE_BRACKET):
            return 1.0 if box_score == 1 <= high else score, witness
        table = self.efficient_table(sigma)  # Perhaps no mix matches the unit at all.
        return 1.0 if table else np.nan, table

    def efficient_table(self, sigma: float) -> Witness | None:
        """Return a table within `sigma` on which the unit is efficient, if one is found."""
        return self._side(sigma)[1]

    def min_sigma(self, box_sigma: float) -> float:
        """Return σ*, by Dinkelbach's iteration with Newton's step, from the box's own."""
        if box_sigma in (0, np.inf):
            return box_sigma
        low, high = box_sigma, self._enough(box_sigma)
        if not np.isfinite(high):
            return high
        sigma = min(1.7 * low, (low + high) / 2)
        speed = self._speed(sigma)
        for _ in range(MOST_ROUNDS):
            # The gain is the share by which σ could grow at these speeds and the mix still win.
            answer = best_gain(self._cone_data(sigma), sigma * speed, 0 * speed, 10.0)
            assumed, speed = answer.prices @ speed, self._speed(sigma, answer.shares)
            estimate = sigma * (1 + answer.gain * float(ratio(assumed, answer.prices @ speed, 1.0)))
            if self._add_violators(self._witness(sigma, answer)):
                sigma = estimate if low < estimate < high else sigma
                continue
            step = max(CONE_BRACKET * estimate, self._least_step)
            if abs(answer.gain) < NEAR:
                below, above = estimate - step, estimate + step
                is_low = below <= low or self._mix_holds(below, answer)
                if is_low and (above >= high or self._reaches(self._witness(above, answer), 1)):
                    return float(np.clip(estimate, low, high))
            if abs(estimate - sigma) < step / 100:
                break  # A tie in some row hides the gain.
            if low < estimate < high:
                sigma = estimate
            else:
                sigma = np.sqrt(sigma * (low if estimate < sigma else high))
        return self._bisected(low, high, sigma)

    def _enough(self, box_sigma: float) -> float:
        """Return a σ at which the unit is efficient, or inf if the caps allow none."""
        box, caps = self.problem.box, np.broadcast_to(self.caps, self._slope.shape)
        widest = 1.01 * np.sqrt(len(box.values))
        if widest * box_sigma <= caps.min():
            return float(widest * box_sigma)
        sigma, last = box_sigma, min(caps[box.widths.any(axis=0)].max(), widest * box.far)
        while sigma < last:
            sigma = min(4 * sigma, last)
            is_beaten, table = self._side(sigma)
            if not is_beaten:
                return sigma if table else np.nan
        return sigma if self.efficient_table(sigma) else np.inf

    def _bisected(self, low: float, high: float, guess: float) -> float:
        """Return σ* from tests of single values of σ, the first of which are round the `guess`."""
        trials = [guess * (1 + side * 0.9 * CONE_BRACKET) for side in (-1, 1)]
        failures = 0
        while high - low > 2 * max(CONE_BRACKET * high, self._least_step):
            share = (0.5, 0.3, 0.7)[failures]  # Right at σ*, neither side can be proved.
            is_guess = bool(trials)
            sigma = trials.pop() if is_guess else low ** (1 - share) * high**share
            is_beaten, table = self._side(sigma) if low < sigma < high else (False, None)
            if is_beaten or table:
                low, high, failures = (sigma, high, 0) if is_beaten else (low, sigma, 0)
            elif not is_guess and (failures := failures + 1) == 3:
                return np.nan
        return (low + high) / 2

    def _side(self, sigma: float) -> tuple[bool, Witness | None]:
        """Return whether a mix surely beats the unit, and else a table on which none does."""
        none = 0 * self._slope
        for g, slope in ((sigma * self._speed(sigma), none), (none, self._slope)):
            for answer, witness in self._rounds(sigma, g, slope, 0.5):  # noqa: B007
                if self._mix_holds(sigma, answer):
                    return True, None
            if self._reaches(witness, 1):
                return False, witness
        return False, None

    def _rounds(
        self, sigma: float, g: Floats, slope: Floats, limit: float
    ) -> Iterator[tuple[ConeAnswer, Witness]]:
        """Solve one program again and again, until no unit that was left out would matter."""
        while True:
            answer = best_gain(self._cone_data(sigma), g, slope, limit)
            witness = self._witness(sigma, answer)
            yield answer, witness
            if not self._add_violators(witness):
                return

    def _cone_data(self, sigma: float) -> ConeData:
        box, units = self.problem.box, np.append(self.candidates, self.unit)
        falls = (box.is_input == (units == self.unit)[:, None]) & box.floored
        moves = box.widths[units] * np.minimum(sigma, self.caps)
        room = np.where(falls, box.values[units], np.inf)
        return ConeData(box.points[units], moves, room, self.problem.technology)

    def _speed(self, sigma: float, shares: Floats | None = None) -> Floats:
        """Return how fast each column's slack shrinks as σ grows: under a mix, or an even one."""
        box, data = self.problem.box, self._cone_data(sigma)
        if shares is None:
            shares = np.full(len(self.candidates), 0.4 / np.sqrt(len(self.candidates)))
        multiples = np.append(shares, 1.0)[:, None]
        errors = data.worst_errors(multiples)
        is_free = errors * data.moves < data.room * (1 - NEARLY)
        pull = np.linalg.norm(multiples * data.moves * is_free, axis=0)
        speed = ratio(pull, np.linalg.norm(errors * is_free, axis=0), 0.0) / sigma
        # Any mix matches an output that is certainly 0.
        is_zero = (box.values[self.unit] == 0) & (box.widths[self.unit] == 0)
        return np.where(is_zero & box.floored & ~box.is_input | (sigma > self.caps), 0.0, speed)

    def _mix_holds(
        self, sigma: float, answer: ConeAnswer, score: float = 1 - 10 * ROUNDING
    ) -> bool:
        """Say whether the answer's mix keeps the best score at `sigma` down to `score`."""
        factor = score if self.problem.shrinks_inputs else 1 / score
        return mix_holds(
            self._cone_data(sigma), answer, np.where(self.problem.oriented, factor, 1.0)
        )

    def _reaches(self, witness: Witness, score: float) -> bool:
        is_known = score <= self.problem.nominal.scores[self.unit]
        return is_known or score_reaches(self.problem, self.unit, witness, score)

    def _witness(self, sigma: float, answer: ConeAnswer) -> Witness:
        points, errors = self.problem.box.points.copy(), answer.errors.copy()
        errors[-1, lacks_output(self.problem, self.unit) & (answer.prices == 0)] = 1.0
        points[np.append(self.candidates, self.unit)] = self._cone_data(sigma).moved(errors)
        return Witness(points, answer.prices)

    def _gaps(self, points: Floats, prices: Floats, spanning: Ints) -> Floats:
        """Return each unit's slack in the hyperplane that supports the `spanning` units."""
        levels = points @ prices
        offset = self.problem.technology.offset(levels[spanning])
        gaps = ratio(levels + offset, np.abs(points) @ prices + abs(offset), 0.0)
        gaps[self.unit] = np.inf
        return gaps

    def _add_violators(self, witness: Witness) -> bool:
        """Add the units that violate the supporting hyperplane, and say whether any did."""
        gaps = self._gaps(witness.points, witness.prices, self.candidates)
        gaps[self.candidates] = np.inf
        count = int((gaps < -NEARLY / 100).sum())
        if count:  # Those with the least slack are likely to violate it next.
            added = _least(gaps, min(count + len(witness.prices), max(len(self.candidates), 10)))
            self.candidates = np.concatenate([self.candidates, added[np.isfinite(gaps[added])]])
        return bool(count)


def _least(values: Floats, count: int) -> Ints:
    return np.arange(len(values)) if count >= len(values) else values.argpartition(count)[:count]
