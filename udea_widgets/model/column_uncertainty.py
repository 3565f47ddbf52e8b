"""Uncertainty by column: a σ for each column, ellipsoids, other norms, and witnesses."""

from dataclasses import dataclass

import numpy as np

from ..data.measurements import Measurements
from ..engine.arrays import Floats, Ints
from ..engine.measures.radial import Radial
from ..engine.thresholds import search
from ..engine.thresholds.search import Thresholds
from ..engine.tolerances import AMOUNT_GAP, CLEARLY_PAST, CONE_BRACKET, NEARLY
from ..engine.uncertainty.ellipsoid import Ellipsoid
from ..engine.uncertainty.least_norm import BeatenSet, capped_min_sigma, nearest_edge
from ..engine.uncertainty.witness import (
    best_corner,
    fewest_moves,
    inefficiency_witness,
    with_some_input,
)
from ..errors import DataError, Message, SuggestedFix, listed, warn
from ..progress import silently, track

SHAPES = ["box", "ellipsoid"]

MOST_COLUMNS = 10
"""The least 2-norm lists the vertices of a polytope, which multiply with the uncertain columns."""


@dataclass(frozen=True)
class ColumnUncertainty:
    """Results for one model. `column_sigmas` (d,) always holds a σ for each column."""

    problem: Radial
    data: Measurements

    @property
    def uncertain(self) -> Ints:
        return np.flatnonzero(self.data.cell_widths.any(axis=0))

    def only(self, place: int) -> Floats:
        """Return the σ of each column, if one alone errs."""
        return (np.arange(len(self.data.columns)) == place) * 1.0

    def sensitivity(self, rows: Ints, places: Ints, own: bool = False) -> Floats:
        """Return the σ* or stability (rows, places) if one column alone errs."""
        found = np.zeros((len(rows), len(places)))
        for at, place in enumerate(track(places, len(places), "One column at a time")):
            found[:, at] = self._thresholds(self.problem.with_sigmas(self.only(place), own), rows)
        return found

    def scores(self, column_sigmas: Floats, worst: bool, shape: str) -> Floats:
        problem, sigma = self._scaled(column_sigmas)
        if shape == "box":
            return problem.scores(problem.everyone, sigma, worst)
        if worst:
            raise DataError(
                "The worst case over an ellipsoid is not a convex problem, so no answer could be "
                "proved. The ellipsoid lies inside the box, whose worst score is a safe bound: "
                'use shape="box".'
            )
        rating = problem.rate(problem.everyone, sigma)
        scores = rating.scores
        rows = np.flatnonzero(scores > problem.nominal.scores + NEARLY).tolist()
        for row in track(rows, len(rows), "Scoring over ellipsoids"):
            start = rating.answer[np.array([row])]
            scores[row] = Ellipsoid(problem, row, start).score(sigma, scores[row])[0]
        return self.with_warning(scores)

    def ellipsoid_min_sigma(self, rows: Ints, for_box: Thresholds) -> Floats:
        """Return the σ* of some rows from the box's, with NaN where it could not be proved."""
        sigma = for_box.sigma.copy()
        places = np.flatnonzero((sigma > 0) & np.isfinite(sigma))
        for at in track(places, len(places), "Finding σ* over ellipsoids"):
            start = for_box.last[np.array([at])]
            sigma[at] = Ellipsoid(self.problem, rows[at], start).min_sigma(sigma[at])
        return sigma

    def least_within_caps(self, row: int, shape: str, caps: Floats) -> Floats:
        """Return the σ of each column, with the least maximum at which a unit is efficient."""
        problem, caps = self.problem.with_sigmas((caps > 0) * 1.0), np.where(caps > 0, caps, np.inf)
        found = capped_min_sigma(problem, row, caps)
        sigma = float(found.sigma[0])
        if shape == "ellipsoid" and sigma:
            sigma = self._proved(row, Ellipsoid(problem, row, found.last, caps).min_sigma(sigma))
        if np.isinf(sigma):
            return np.full(len(caps), np.inf)
        return np.minimum(sigma, caps) * problem.box.widths.any(axis=0)

    def least_norm(self, row: int, shape: str, norm: int) -> Floats:
        """Return the σ of each column, of least 1-norm or 2-norm at which a unit is efficient."""
        self._check_convex(norm)
        column_sigmas, uncertain = np.zeros(len(self.data.columns)), self.uncertain
        if self._is_efficient(row) or not uncertain.size:
            return column_sigmas if self._is_efficient(row) else column_sigmas + np.inf
        free = self.problem.without_floor()
        axes = np.array([self._along(free, row, self.only(place), shape) for place in uncertain])
        lower = axes.min()
        if lower in (0, np.inf):
            return column_sigmas + lower
        if norm == 1 or len(uncertain) == 1:
            candidates = np.diag(axes)[axes <= lower * (1 + AMOUNT_GAP)]
        else:
            nearest, lower = nearest_edge(BeatenSet(free, row, shape == "box", lower), axes)
            candidates = np.where(nearest > NEARLY * lower, nearest, 0.0)[None]
        most = lower * (1 + 2 * AMOUNT_GAP)
        for candidate in candidates:  # The proof of the upper bound has the floor in it.
            column_sigmas[uncertain], length = candidate, np.linalg.norm(candidate, norm)
            if (multiple := self._along(self.problem, row, column_sigmas, shape)) * length <= most:
                return column_sigmas * multiple
        if self._along(free, row, column_sigmas, shape) * length > most:
            raise self._not_proved(row)
        cause = (
            f"For {self._name(row)}, the least {norm}-norm cannot be found globally, as it takes "
            "some value down to the floor at 0. `sensitivity` and norm=inf have no such limit. To "
            "let values go below 0, "
        )
        raise DataError(Message(cause, SuggestedFix(floor=False), "."))

    def witness(self, row: int, shape: str, column_sigmas: Floats, is_limit: bool) -> Floats:
        """Return a table (n, d) that shows a unit's best score at the `column_sigmas`.

        Unless they are a limit, they grow or shrink together until the unit's standing changes.
        """
        problem, sigma = self._scaled(column_sigmas)
        if not self._is_efficient(row):
            points = self._best_table(problem, row, shape, sigma if is_limit else np.inf)
        elif is_limit or shape == "ellipsoid":
            points = problem.box.points
        else:
            points = self._worst_table(problem, row)
        return with_some_input(problem, row, points) * problem.box.sign + 0.0

    def _best_table(self, problem: Radial, row: int, shape: str, limit: float) -> Floats:
        found = search.min_sigma(problem, np.array([row]))
        threshold, is_attained = float(found.sigma[0]), bool(found.attained[0])
        if np.isinf(min(threshold, limit)):
            raise DataError(
                f"No such errors make {self._name(row)} efficient: the values that are certain "
                "hold it back. So there is no table on which it is."
            )
        sigma = threshold if is_attained else self._past(problem, row, threshold)
        if shape == "box":
            sigma = min(sigma, limit)
        elif threshold == 0:  # Any box will do, so take one that fits inside the ellipsoid.
            sigma = min(sigma, limit / np.sqrt(len(self.data)))
        if shape == "box" or threshold == 0:
            return fewest_moves(problem, row, best_corner(problem, row, sigma))
        ellipsoid, witness = Ellipsoid(problem, row, found.last), None
        if limit > threshold:
            threshold = ellipsoid.min_sigma(threshold)
            past = self._past(problem, row, threshold)
            for sigma in (threshold * (1 + 1.2 * CONE_BRACKET), past):
                if 0 < sigma <= limit:
                    witness = ellipsoid.efficient_table(sigma)
                    if witness and witness.prices[problem.oriented].any():
                        break  # Otherwise the score jumps, and the table must be clearly past.
        if not witness and np.isfinite(limit):
            box_score = problem.scores(np.array([row]), limit)[0]
            if box_score <= problem.nominal.scores[row] + NEARLY:
                return problem.box.points
            witness = ellipsoid.score(limit, box_score)[1]
        if witness is None:
            raise self._not_proved(row)
        return fewest_moves(problem, row, witness, CONE_BRACKET / 10)

    def _worst_table(self, problem: Radial, row: int) -> Floats:
        stability = float(search.stability(problem, np.array([row])).sigma[0])
        if np.isinf(stability):
            raise DataError(
                f"{self._name(row)} stays efficient however large such errors are. So there is no "
                "table on which it is beaten."
            )
        return inefficiency_witness(problem, row, self._past(problem, row, stability))

    def _past(self, problem: Radial, row: int, threshold: float) -> float:
        """Return a σ just above a threshold, by enough for any DEA program to see."""
        spans = problem.box.runs_out[row]
        own = spans[np.isfinite(spans) & (spans > 0)]
        scale = float(np.median(own)) if own.size else problem.box.reach
        return threshold + CLEARLY_PAST * max(threshold, scale)

    def _scaled(self, column_sigmas: Floats) -> tuple[Radial, float]:
        """Return a problem, and the σ at which its columns have the `column_sigmas`."""
        if (column_sigmas == column_sigmas[0]).all():
            return self.problem, float(column_sigmas[0])
        return self.problem.with_sigmas(column_sigmas), 1.0

    def _along(self, problem: Radial, row: int, column_sigmas: Floats, shape: str) -> float:
        """Return the least multiple of the `column_sigmas` at which a unit can be efficient."""
        scaled = problem.with_sigmas(column_sigmas)
        with silently():
            found = search.min_sigma(scaled, np.array([row]))
        sigma = float(found.sigma[0])
        if shape == "box":
            return sigma
        return self._proved(row, Ellipsoid(scaled, row, found.last).min_sigma(sigma))

    def _thresholds(self, problem: Radial, rows: Ints) -> Floats:
        efficient, sigma = problem.nominal.scores[rows] == 1, np.zeros(len(rows))
        for kind, find in ((efficient, search.stability), (~efficient, search.min_sigma)):
            if kind.any():
                sigma[kind] = find(problem, rows[kind]).sigma
        return sigma

    def _check_convex(self, norm: int) -> None:
        technology, uneven = self.problem.technology, ~self.problem.box.constant
        instead = " `sensitivity` gives each column alone, and norm=inf all together, in any model."
        if technology.scales_down or technology.scales_up:
            cause = "only under variable returns to scale"
        elif uneven.any():
            cause = (
                "only if each column has one width for all units, as in widths={'Beds': 2}, and "
                f"those of {listed(self.data.columns[uneven])} differ from unit to unit"
            )
        elif norm == 2 and len(self.uncertain) > MOST_COLUMNS:
            cause = f"for at most {MOST_COLUMNS} uncertain columns, not {len(self.uncertain)}"
        else:
            return
        raise DataError(f"The least {norm}-norm can be found globally {cause}.{instead}")

    def _is_efficient(self, row: int) -> bool:
        return bool(self.problem.nominal.scores[row] == 1)

    def _name(self, row: int) -> str:
        return self.data.names([row])[0]

    def _not_proved(self, row: int) -> DataError:
        return DataError(_unproved(self._name(row)))

    def _proved(self, row: int, value: float) -> float:
        if np.isnan(value):
            raise self._not_proved(row)
        return value

    def with_warning(self, values: Floats) -> Floats:
        """Return a result for each unit, and warn of those that could not be proved."""
        if (rows := np.flatnonzero(np.isnan(values))).size:
            warn(f"{_unproved(listed(self.data.units[rows]))} NaN stands in its place.")
        return values


def _unproved(names: str) -> str:
    return (
        f"The answer for {names} could not be proved to 10⁻⁶. That can happen where values are "
        "nearly tied, or span many orders of magnitude. The box, with norm=inf, is always exact."
    )
