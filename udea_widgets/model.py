"""`Model`: the engine's results, with the names of units and columns on them."""

from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from . import advice
from .data.dataset import Dataset
from .engine import thresholds
from .engine.arrays import Floats, Ints
from .engine.box import Box
from .engine.program import SUM_BOUNDS
from .engine.scoring import Problem
from .engine.stepping import step_through
from .engine.targets import Targets, find_targets
from .engine.tolerances import BRACKET, NEARLY
from .errors import DataError, amount, listed, one_of, quoted, warn
from .facet_table import FacetTable

MOST_STEPS = 1_000_000

OTHER_NAMES = {"drs": "nirs", "irs": "ndrs", "ccr": "crs", "bcc": "vrs"}
"""What other packages call the returns to scale."""


def returns_to_scale(name: Any) -> str:
    """Return our name for it. There is no hint: one letter can turn a model into its opposite."""
    word = name.strip().lower() if isinstance(name, str) else None
    if word in SUM_BOUNDS or word in OTHER_NAMES:
        return OTHER_NAMES.get(word, word)
    raise DataError(
        f'There is no returns to scale (rts) {quoted(name)}. Choose from "vrs" (variable, or "bcc"), '
        '"crs" (constant, or "ccr"), "nirs" (non-increasing, or "drs") and "ndrs" (non-decreasing, '
        'or "irs").'
    )


class Model:
    """A DEA model of a dataset. Results are computed when they are first asked for.

    Parameters
    ----------
    data
        The units to rate.
    rts
        Returns to scale: ``"vrs"`` (variable), ``"crs"`` (constant), ``"nirs"`` (non-increasing)
        or ``"ndrs"`` (non-decreasing).
    orientation
        Whether the score shrinks the ``"input"`` columns or grows the ``"output"`` columns.
    floor
        Whether the box stops at 0.

    Examples
    --------
    >>> import udea_widgets as udea
    >>> udea.Model(udea.load("paper"), rts="crs").data.inputs
    ['x']
    """

    def __init__(
        self, data: Dataset, rts: str = "vrs", orientation: str = "input", floor: bool = True
    ) -> None:
        if not isinstance(data, Dataset):
            raise DataError(
                f"A Model needs a Dataset, not a {type(data).__name__}. "
                "Make one with udea.Dataset, udea.read or udea.load."
            )
        if not isinstance(floor, bool | np.bool_):
            raise DataError(f"floor must be True or False, and not {floor!r}.")
        rts = returns_to_scale(rts)
        orientation = one_of("orientation", orientation, ["input", "output"])
        oriented = (data._is_input == (orientation == "input")) & ~data._columns.isin(data.fixed)
        if not oriented.any():
            raise DataError(
                f"Every {orientation} is fixed ({listed(data.fixed)}), so the score has nothing "
                "to scale. Free one of them, or use the other orientation."
            )
        stuck = data._units[~data._values[:, oriented].any(axis=1)]
        if orientation == "input" and len(stuck):
            raise DataError(
                f"Every input that is not fixed ({listed(data._columns[oriented])}) is 0 for "
                f"{listed(stuck)}, so there is nothing to shrink. Leave such units out, or use "
                'orientation="output".'
            )
        self._data = data
        box = Box(data._values, data._cell_widths, data._is_input, bool(floor))
        self._problem = Problem(box, rts, oriented)
        self._facets = FacetTable(self._problem, data)

    @property
    def data(self) -> Dataset:
        return self._data

    @property
    def rts(self) -> str:
        return self._problem.rts

    @property
    def orientation(self) -> str:
        return "input" if self._problem.shrinks_inputs else "output"

    @property
    def floor(self) -> bool:
        return self._problem.box.floor

    def scores(self, sigma: float = 0, case: str = "best") -> pd.Series:
        """Return each unit's score in the corner of the box that suits it best, or ``"worst"``.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> paper = udea.Model(udea.load("paper"))
        >>> round(float(paper.scores(0.5)["E"]), 4)
        0.8222
        """
        worst = one_of("case", case, ["best", "worst"]) == "worst"
        return self._series(self._scores(self._checked(sigma), worst), "score")

    def min_sigma(self) -> pd.Series:
        """Return σ*, the least uncertainty at which each unit can be efficient, or ``inf``.

        Where `summary` says that it is not ``attained``, the unit is efficient only above σ*.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> paper = udea.Model(udea.load("paper"))
        >>> round(float(paper.min_sigma()["E"]), 4)
        0.7857
        """
        self._mind_widths()
        return self._series(self._min_sigma.sigma, "min_sigma")

    def stability(self) -> pd.Series:
        """Return the uncertainty up to which each unit is sure to be efficient: 0 if it is not.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> paper = udea.Model(udea.load("paper"))
        >>> round(float(paper.stability()["B"]), 4)
        0.25
        """
        self._mind_widths()
        return self._series(self._stability.sigma, "stability")

    def summary(self, cap: float | None = None) -> pd.DataFrame:
        """Return the main results for each unit, under `cap` or else the dataset's own cap.

        ``best_score`` and ``worst_score`` are the scores at the cap, or their limits if there is
        none. ``verdict`` is ``efficient``, ``capable`` (of being so within the cap) or
        ``incapable``. ``has_slack`` marks the efficient units that a mix of others still beats in
        some column. ``floor_matters`` marks the units whose σ* would differ without the floor.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> paper = udea.Model(udea.load("paper"))
        >>> paper.summary(cap=1)["verdict"].tolist()[-3:]
        ['efficient', 'capable', 'incapable']
        """
        self._mind_widths()
        return self._summary(self._cap(cap))

    def peers(self, sigma: float = 0) -> pd.DataFrame:
        """Return a row for each ``unit`` and ``peer``, with the peer's ``weight`` in its target.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> paper = udea.Model(udea.load("paper"))
        >>> paper.peers().query("unit == 'F'")["peer"].tolist()
        ['A', 'B']
        """
        return self._peers(self._targets(self._checked(sigma)))

    def targets(self, sigma: float = 0) -> pd.DataFrame:
        """Return the point of the frontier that each unit is compared with: its peers' mix.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> paper = udea.Model(udea.load("paper"))
        >>> paper.targets().loc["E"].round(3).tolist()
        [4.333, 5.0]
        """
        return self._table(self._targets(self._checked(sigma)).targets)

    def slacks(self, sigma: float = 0) -> pd.DataFrame:
        """Return what each unit could still gain in each column once its score is applied.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> paper = udea.Model(udea.load("paper"))
        >>> paper.slacks().loc["E"].tolist()
        [0.0, 0.0]
        """
        return self._table(self._targets(self._checked(sigma)).slacks)

    def weights(self, sigma: float = 0) -> pd.DataFrame:
        """Return prices for the columns under which each unit looks its best.

        The columns that the score scales are worth 1 together. An efficient unit has many such
        prices, and this is one of them.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> paper = udea.Model(udea.load("paper"))
        >>> paper.weights().loc["E"].round(4).tolist()
        [0.125, 0.1667]
        """
        problem = self._problem
        return self._table(problem.rate(problem.everyone, self._checked(sigma)).answer.duals)

    def curve(self, unit: Hashable, sigmas: Iterable[float] | None = None) -> pd.DataFrame:
        """Return one unit's ``best`` and ``worst`` score at each σ.

        By default the σ run from 0 to past the unit's σ* or stability, and include it.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> paper = udea.Model(udea.load("paper"))
        >>> paper.curve("E", [0.5]).round(3).to_numpy().tolist()
        [[0.822, 0.294]]
        """
        row = self.data._position(unit)
        if sigmas is None:
            turn = self._turning_point(row)
            end = 1.5 * turn if 0 < turn < np.inf else 0.5 * self._problem.box.reach
            sigmas = np.union1d(np.linspace(0, end, 50), [min(turn, end)])
        given = sigmas if isinstance(sigmas, Iterable) and not isinstance(sigmas, str) else [sigmas]
        grid = np.array([amount("σ", sigma) for sigma in given])
        self._mind_widths()
        best, worst = self._curve(row, grid)
        return pd.DataFrame({"best": best, "worst": worst}, pd.Index(grid, name="sigma"))

    def facets(self, unit: Hashable | None = None) -> pd.DataFrame:
        """Return the facets of the frontier, the unbounded ones too.

        Each has its extreme ``units``, and lies on Σ ``coef <column>`` × column = ``constant``.
        With a `unit`, each also has the DEA ``distance``, the nearest point ``target <column>``,
        and the ``sigma`` at which the unit reaches it if there is no floor.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> paper = udea.Model(udea.load("paper"))
        >>> paper.facets("F")["sigma"].idxmin()
        'B – C'
        """
        if unit is None:
            return self._facets.table()
        self._mind_widths()
        return self._facets.table_for(self.data._position(unit))

    def stepwise(self, step: float, cap: float | None = None) -> pd.Series:
        """Return the first of σ = 0, step, 2·step, …, cap at which each unit scores 1, or NaN.

        This is the paper's Algorithm 1. `min_sigma` gives the exact answer, and sooner.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> paper = udea.Model(udea.load("paper"))
        >>> paper.stepwise(0.25, cap=1).tolist()[-2:]
        [1.0, nan]
        """
        self._mind_widths()
        step, end = amount("The step", step), self._cap(cap)
        if step == 0:
            raise DataError("The step must be above 0.")
        # σ* only says when to give up: without it, a unit that never arrives would step for ever.
        units = np.flatnonzero(np.isfinite(self._min_sigma.sigma))
        enough = (self._min_sigma.sigma[units].max(initial=0.0) // step + 2) * step
        end = enough if end is None else min(end, enough)
        if end / step > MOST_STEPS:
            raise DataError(
                f"A step of {step:g} needs over {MOST_STEPS:,} steps. Take a larger one, or use "
                "min_sigma(), which is exact."
            )
        sigmas = np.append(np.arange(np.ceil(end / step - NEARLY)) * step, end)
        return self._series(step_through(self._problem, units, sigmas), "stepwise")

    def __repr__(self) -> str:
        return (
            f"<Model rts={self.rts!r}, orientation={self.orientation!r}, floor={self.floor} "
            f"of {self.data!r}>"
        )

    # The rest serves the package's own views, as plain arrays.

    def _with(self, **changes: Any) -> "Model":
        names = ("data", "rts", "orientation", "floor")
        return Model(**{name: getattr(self, name) for name in names} | changes)

    @cached_property
    def _min_sigma(self) -> thresholds.Thresholds:
        return thresholds.min_sigma(self._problem, self._problem.everyone)

    @cached_property
    def _stability(self) -> thresholds.Thresholds:
        return thresholds.stability(self._problem)

    @cached_property
    def _unfloored_sigma(self) -> Floats:
        return thresholds.without_floor(self._problem, self._min_sigma)

    @cached_property
    def _floor_matters(self) -> np.ndarray:
        return ~np.isclose(self._unfloored_sigma, self._min_sigma.sigma, rtol=10 * BRACKET, atol=0)

    @cached_property
    def _has_slack(self) -> np.ndarray:
        marks = self._problem.nominal.scores == 1
        marks[marks] = find_targets(self._problem, np.flatnonzero(marks), 0.0).slacks.any(axis=1)
        return marks

    @cached_property
    def _deepest_fall(self) -> Floats:
        """The worst score of the weakest unit, at the largest σ* that any unit has."""
        sigma, weakest = self._min_sigma.sigma, np.array([self._problem.nominal.scores.argmin()])
        return self._problem.scores(weakest, sigma[np.isfinite(sigma)].max(initial=0), worst=True)

    def _prepared(self) -> "Model":
        """Do now the work on all units that the views need, so that none of them has to wait."""
        for result in ("_min_sigma", "_stability", "_floor_matters", "_has_slack"):
            getattr(self, result)
        return self

    def _turning_point(self, row: int) -> float:
        """Return the σ at which a unit's standing can change: its stability, or its σ*."""
        efficient = self._problem.nominal.scores[row] == 1
        return float((self._stability.sigma if efficient else self._min_sigma.sigma)[row])

    def _scores(self, sigma: float, worst: bool = False, rows: Ints | None = None) -> Floats:
        """Return the scores of some `rows`, or of all, solving only for those not yet known."""
        problem = self._problem
        rows = problem.everyone if rows is None else rows
        if sigma == 0:
            return problem.nominal.scores[rows]
        scores, unknown = np.ones(len(rows)), np.ones(len(rows), bool)
        if not worst and "_min_sigma" in vars(self):
            unknown = sigma <= self._min_sigma.bracket(problem)[1][rows]
        scores[unknown] = problem.scores(rows[unknown], sigma, worst)
        return scores

    def _curve(self, row: int, sigmas: Floats) -> tuple[Floats, Floats]:
        units = np.full(len(sigmas), row)
        return self._problem.scores(units, sigmas), self._problem.scores(units, sigmas, worst=True)

    def _reached(self, sigma: float) -> np.ndarray:
        below, above = self._min_sigma.bracket(self._problem)
        reached, near = sigma > above, np.flatnonzero((below <= sigma) & (sigma <= above))
        reached[near] = self._scores(sigma, rows=near) == 1
        return reached

    def _verdicts(self, cap: float | None) -> np.ndarray:
        found = self._min_sigma
        capable = np.isfinite(found.sigma) if cap is None else self._reached(cap)
        efficient = self._problem.nominal.scores == 1
        return np.select([efficient, capable], ["efficient", "capable"], "incapable")

    def _summary(self, cap: float | None) -> pd.DataFrame:
        found, end = self._min_sigma, self._problem.box.far if cap is None else cap
        columns = {
            "score": self._problem.nominal.scores,
            "min_sigma": found.sigma,
            "attained": found.attained,
            "best_score": self._scores(end),
            "verdict": self._verdicts(cap),
            "worst_score": self._scores(end, worst=True),
            "stability": self._stability.sigma,
            "has_slack": self._has_slack,
            "floor_matters": self._floor_matters,
        }
        return pd.DataFrame(columns, self.data._units.copy())

    def _targets(self, sigma: float) -> Targets:
        return find_targets(self._problem, self._problem.everyone, sigma)

    def _peers(self, found: Targets) -> pd.DataFrame:
        units, places = np.nonzero(found.shares > 0)
        peers, weights = found.peers[units, places], found.shares[units, places]
        order, names = np.lexsort((peers, units)), self.data._units
        return pd.DataFrame(
            {"unit": names[units[order]], "peer": names[peers[order]], "weight": weights[order]}
        )

    def _cap(self, cap: float | None) -> float | None:
        return self.data.cap if cap is None else amount("The cap", cap)

    def _checked(self, sigma: float) -> float:
        sigma = amount("σ", sigma)
        if sigma:
            self._mind_widths()
        return sigma

    def _mind_widths(self) -> None:
        if doubt := advice.on_widths(self.data):
            warn(doubt)

    def _series(self, values: Floats, name: str) -> pd.Series:
        return pd.Series(values, self.data._units.copy(), name=name, copy=True)

    def _table(self, values: Floats) -> pd.DataFrame:
        return pd.DataFrame(values, self.data._units.copy(), self.data._columns.copy())
