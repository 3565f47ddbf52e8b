"""`Model`: the public wrapper of `Analysis`. It checks the arguments, and labels the results."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from math import inf
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ..data.dataset import Dataset, as_dataset, measurements_of
from ..data.display import summary_html
from ..engine.arrays import Floats
from ..errors import (
    DataError,
    Message,
    PythonOnly,
    check_bool,
    check_nonnegative,
    listed,
    one_of,
    quoted,
    unknown,
    whole_number,
)
from . import advice, tables
from .analysis import Analysis
from .column_uncertainty import SHAPES
from .restrictions import Ratios
from .spec import Spec


class Model:
    """A DEA model of a dataset. Results are computed when they are first asked for.

    Parameters
    ----------
    data : Dataset
        The units to rate, from `Dataset`, `read` or `load`.
    rts : str, default "vrs"
        Returns to scale: ``"vrs"`` (variable), ``"crs"`` (constant), ``"nirs"`` (non-increasing)
        or ``"ndrs"`` (non-decreasing). ``"bcc"``, ``"ccr"``, ``"drs"`` and ``"irs"`` are other
        names for those four.
    orientation : str, default "input"
        Whether the score shrinks the ``"input"`` columns or grows the ``"output"`` columns.
    floor : bool, default True
        Whether values stop at 0, however large the uncertainty is.
    weight_ratios : dict, optional
        Bounds on the weights of two inputs, or of two outputs, that are not fixed.
        ``{("Doctors", "Nurses"): (2, 5)}`` says that one more doctor counts as 2 to 5 more nurses.
        Either bound may be None.
    min_share : float, default 0
        The least share, as a fraction of 1, for which each input counts in the average unit's
        inputs, and each output in its outputs. Fixed columns are left out.

    Raises
    ------
    DataError
        If an option is unknown, or the score has no meaning on these data, as with negative values
        in a column that it scales. Also if no weights above 0 meet the restrictions.

    Examples
    --------
    >>> import udea_widgets as udea
    >>> model = udea.Model(udea.load("paper"), rts="crs", orientation="output")
    >>> model.scores().round(2).to_dict()
    {'A': 0.75, 'B': 1.0, 'C': 0.75, 'D': 0.6, 'E': 0.47, 'F': 0.25}
    """

    def __init__(
        self,
        data: Dataset,
        rts: str = "vrs",
        orientation: str = "input",
        floor: bool = True,
        weight_ratios: Mapping[Any, tuple[float | None, float | None]] | None = None,
        min_share: float = 0.0,
    ) -> None:
        if not isinstance(data, Dataset):
            raise DataError(
                Message(
                    f"A Model needs a Dataset, not a {type(data).__name__}.",
                    PythonOnly(" Make one with udea.Dataset, udea.read or udea.load."),
                )
            )
        self._data = data
        spec = Spec(**Spec.among(locals()))
        self._analysis = Analysis(measurements_of(data), spec)

    @property
    def data(self) -> Dataset:
        """The units that are rated."""
        return self._data

    @property
    def rts(self) -> str:
        """The returns to scale: ``"vrs"``, ``"crs"``, ``"nirs"`` or ``"ndrs"``."""
        return self._analysis.spec.rts

    @property
    def orientation(self) -> str:
        """The side that the score scales: ``"input"`` or ``"output"``."""
        return self._analysis.spec.orientation

    @property
    def floor(self) -> bool:
        """Whether values stop at 0, however large the uncertainty is."""
        return self._analysis.spec.floor

    @property
    def weight_ratios(self) -> Ratios | None:
        """The lower and upper bound on the ratio of each pair of weights, or else None."""
        ratios = self._analysis.spec.weight_ratios
        return None if ratios is None else dict(ratios)

    @property
    def min_share(self) -> float:
        """The least share for which each column counts on its side, as a fraction of 1."""
        return self._analysis.spec.min_share

    def scores(
        self, sigma: float | Mapping[Any, float] = 0, case: str = "best", shape: str = "box"
    ) -> pd.Series:
        """Return each unit's efficiency score, in its best or its worst case.

        Parameters
        ----------
        sigma : float or dict, default 0
            The uncertainty σ: each value may be off by σ × its width. At 0, the data are exact.
            A mapping gives each column its own σ, which is 0 for those that are not named.
        case : str, default "best"
            ``"best"`` moves every value in the unit's favour, and ``"worst"`` moves it against the
            unit.
        shape : str, default "box"
            In the ``"box"``, every value may be off by the whole σ at once. In the ``"ellipsoid"``,
            the errors in each column, over their widths, have a root sum of squares of at most σ.
            It has only a best case.

        Returns
        -------
        Series
            The score of each unit, from 0 to 1 in either orientation. 1 is efficient.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> paper = udea.Model(udea.load("paper"))
        >>> round(float(paper.scores(0.5)["E"]), 4)
        0.8222
        >>> round(float(paper.scores({"x": 0.5, "y": 1}, shape="ellipsoid")["E"]), 4)
        0.8265
        """
        worst = one_of("case", case, ["best", "worst"]) == "worst"
        if one_of("shape", shape, SHAPES) == "box" and not isinstance(sigma, Mapping | pd.Series):
            scores = self._analysis.scores(self._checked_sigma(sigma), worst)
        else:
            scores = self._analysis.general.scores(self._column_sigmas(sigma), worst, shape)
        return tables.series(self._analysis, scores, "score")

    def min_sigma(self, shape: str = "box") -> pd.Series:
        """Return σ*, the least uncertainty at which each unit can be efficient, or ``inf``.

        Where `summary` says that it is not ``attained``, the unit is efficient only above σ*.

        Parameters
        ----------
        shape : str, default "box"
            ``"box"`` or ``"ellipsoid"``, as for `scores`.

        Returns
        -------
        Series
            σ* by unit: 0 for an efficient unit, and ``inf`` where no σ is enough.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> paper = udea.Model(udea.load("paper"))
        >>> round(float(paper.min_sigma()["E"]), 4)
        0.7857
        >>> round(float(paper.min_sigma("ellipsoid")["E"]), 4)
        1.2115
        """
        analysis, shape = self._analysis, one_of("shape", shape, SHAPES)
        self._warn_about_default_widths()
        sigma = analysis.min_sigma.sigma
        if shape == "ellipsoid":
            sigma = analysis.general.with_warning(analysis.ellipsoid_min_sigma(analysis.everyone))
        return tables.series(analysis, sigma, "min_sigma")

    def stability(self) -> pd.Series:
        """Return the uncertainty up to which each unit is sure to be efficient: 0 if it is not.

        Returns
        -------
        Series
            The σ for each unit, or ``inf`` where no error could make the unit inefficient.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> paper = udea.Model(udea.load("paper"))
        >>> round(float(paper.stability()["B"]), 4)
        0.25
        """
        self._warn_about_default_widths()
        return tables.series(self._analysis, self._analysis.stability.sigma, "stability")

    def sensitivity(self, own: bool = False) -> pd.DataFrame:
        """Return which figures matter: each unit's σ* or stability if one column alone errs.

        Parameters
        ----------
        own : bool, default False
            Whether only the unit's own cell in the column errs, and the others' are exact.

        Returns
        -------
        DataFrame
            A row for each unit, and a column for each uncertain one. It holds σ* for an inefficient
            unit and stability for an efficient one, or ``inf`` where that column is not enough.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> udea.Model(udea.load("paper")).sensitivity().loc["E"].round(3).to_dict()
        {'x': 1.833, 'y': 1.167}
        """
        analysis, general = self._analysis, self._analysis.general
        self._warn_about_default_widths()
        found = general.sensitivity(analysis.everyone, general.uncertain, check_bool("own", own))
        data = analysis.data
        return pd.DataFrame(found, data.units.copy(), data.columns[general.uncertain])

    def least_uncertainty(
        self,
        unit: Hashable,
        shape: str = "box",
        norm: float = inf,
        caps: Mapping[Any, float] | None = None,
    ) -> pd.Series:
        """Return a σ for each column, of the least norm at which one unit can be efficient.

        Parameters
        ----------
        unit : label
            The unit's name, as in the index of the data.
        shape : str, default "box"
            ``"box"`` or ``"ellipsoid"``, as for `scores`.
        norm : 1, 2 or inf, default inf
            What is least: the sum of the σ, the root of the sum of their squares, or the largest.
        caps : dict, optional
            The largest plausible σ of some columns. The others have none. It needs ``norm=inf``.

        Returns
        -------
        Series
            The σ of each uncertain column. All are ``inf`` if no σ within the caps is enough.

        Raises
        ------
        DataError
            For the norms 1 and 2, unless returns are variable, each column has one width and the
            floor does not matter. The norm 2 takes at most 10 uncertain columns.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> paper = udea.Model(udea.load("paper"))
        >>> paper.least_uncertainty("E", norm=2).round(3).to_dict()
        {'x': 0.66, 'y': 0.88}
        >>> paper.least_uncertainty("E", caps={"x": 0.5}).round(3).to_dict()
        {'x': 0.5, 'y': 1.0}
        """
        data, general = self._analysis.data, self._analysis.general
        row, shape = data.position(unit), one_of("shape", shape, SHAPES)
        if isinstance(norm, bool) or not isinstance(norm, Real) or norm not in (1, 2, inf):
            raise DataError(f'The norm must be 1, 2 or float("inf"), not {quoted(norm)}.')
        self._warn_about_default_widths()
        if norm == inf:
            limits = self._by_column("cap", {} if caps is None else caps, inf)
            column_sigmas = general.least_within_caps(row, shape, limits)
        elif caps is None:
            column_sigmas = general.least_norm(row, shape, int(norm))
        else:
            raise DataError(f"Caps go with the norm inf alone. Leave out the caps, or norm={norm}.")
        return pd.Series(column_sigmas, data.columns, name="sigma").iloc[general.uncertain]

    def witness(
        self, unit: Hashable, sigma: float | Mapping[Any, float] | None = None, shape: str = "box"
    ) -> Dataset:
        """Return one table within the uncertainty on which a unit's plain score is its best score.

        Any DEA program can check it. Only the cells that the proof needs differ from the data, and
        every view and export names them as edited.

        Parameters
        ----------
        unit : label
            The unit's name, as in the index of the data.
        sigma : float or dict, optional
            The uncertainty, as for `scores`. The default is σ*, or just above it, so that the unit
            is efficient. If it is so already, the box's default is just past its stability, and
            the table is one on which it is beaten.
        shape : str, default "box"
            ``"box"`` or ``"ellipsoid"``, as for `scores`.

        Returns
        -------
        Dataset
            The table, with the same roles and widths.

        Raises
        ------
        DataError
            If `sigma` is not given, and no σ would change the unit's standing.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> table = udea.Model(udea.load("paper")).witness("E")
        >>> table.frame.loc["E"].round(3).tolist(), float(udea.Model(table).scores()["E"])
        ([7.214, 5.786], 1.0)
        """
        data, shape = self._analysis.data, one_of("shape", shape, SHAPES)
        row, column_sigmas = data.position(unit), self._column_sigmas(1 if sigma is None else sigma)
        values = self._analysis.general.witness(row, shape, column_sigmas, sigma is not None)
        if len(lacking := data.units[~values[:, data.is_input].any(axis=1)]):
            raise DataError(
                f"The only such table leaves {listed(lacking)} with 0 of every input, which no "
                "DEA program can rate."
            )
        return as_dataset(data.edited_to(values))

    def summary(self, cap: float | None = None) -> pd.DataFrame:
        """Return the main results for each unit, under `cap` or else the dataset's own cap.

        ``best_score`` and ``worst_score`` are the scores at the cap or, with none, at a σ so large
        that the errors exceed the data. ``verdict`` is ``efficient``, ``capable`` (of being so
        within the cap) or ``incapable``. ``has_slack`` marks the efficient units that a mix of
        others still beats in some column. ``floor_matters`` marks the units whose σ* would differ
        without the floor.

        Parameters
        ----------
        cap : float, optional
            The largest σ that is plausible. The default is the dataset's cap, if it has one.

        Returns
        -------
        DataFrame
            A row for each unit, with ``score``, ``min_sigma``, ``attained``, ``best_score``,
            ``verdict``, ``worst_score``, ``stability``, ``has_slack`` and ``floor_matters``.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> paper = udea.Model(udea.load("paper"))
        >>> paper.summary(cap=1)["verdict"].tolist()[-3:]
        ['efficient', 'capable', 'incapable']
        """
        self._warn_about_default_widths()
        return tables.summary(self._analysis, self._cap(cap))

    def peers(self, sigma: float = 0) -> pd.DataFrame:
        """Return a row for each ``unit`` and ``peer``, with the peer's ``weight`` in its target.

        Parameters
        ----------
        sigma : float, default 0
            The uncertainty σ. Above 0, each unit is taken in its best case.

        Returns
        -------
        DataFrame
            The columns ``unit``, ``peer`` and ``weight``, which is the peer's λ.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> paper = udea.Model(udea.load("paper"))
        >>> paper.peers().query("unit == 'F'")["peer"].tolist()
        ['A', 'B']
        """
        return tables.peers(self._analysis, self._analysis.targets(self._checked_sigma(sigma)))

    def targets(self, sigma: float = 0) -> pd.DataFrame:
        """Return the point of the frontier that each unit is compared with: its peers' mix.

        Under weight restrictions, the mix is changed by the `trade_offs` that they allow.

        Parameters
        ----------
        sigma : float, default 0
            The uncertainty σ. Above 0, each unit is taken in its best case.

        Returns
        -------
        DataFrame
            A row for each unit, and a column for each input and output, in the data's own units.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> paper = udea.Model(udea.load("paper"))
        >>> paper.targets().loc["E"].round(3).tolist()
        [4.333, 5.0]
        """
        return tables.by_cell(
            self._analysis, self._analysis.targets(self._checked_sigma(sigma)).targets
        )

    def trade_offs(self, sigma: float = 0) -> pd.DataFrame:
        """Return the exchanges, allowed by the weight restrictions, that each target relies on.

        A target is its peers' mix plus these changes. An input that they would take below 0 stays
        at 0. Without restrictions there are no rows.

        Parameters
        ----------
        sigma : float, default 0
            The uncertainty σ. Above 0, each unit is taken in its best case.

        Returns
        -------
        DataFrame
            The change in each input and output, indexed by ``unit`` and ``trade_off``. The
            trade-off "A for B" has more of A, and less of B.

        Examples
        --------
        >>> import pandas as pd
        >>> import udea_widgets as udea
        >>> wards = pd.DataFrame({"Doctors": [1, 4], "Nurses": [6, 3], "Visits": 9}, ["A", "B"])
        >>> data = udea.Dataset(wards, ["Doctors", "Nurses"], "Visits")
        >>> model = udea.Model(data, weight_ratios={("Doctors", "Nurses"): (2, 5)})
        >>> model.trade_offs().round(2).to_dict("index")
        {('B', 'Doctors for Nurses'): {'Doctors': 1.91, 'Nurses': -3.82, 'Visits': 0.0}}
        """
        return tables.trade_offs(self._analysis, self._analysis.targets(self._checked_sigma(sigma)))

    def slacks(self, sigma: float = 0) -> pd.DataFrame:
        """Return what each unit could still gain in each column once its score is applied.

        Parameters
        ----------
        sigma : float, default 0
            The uncertainty σ. Above 0, each unit is taken in its best case.

        Returns
        -------
        DataFrame
            A row for each unit, and a column for each input and output: the input to spare, or the
            output that is lacking.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> paper = udea.Model(udea.load("paper"))
        >>> paper.slacks().loc["E"].tolist()
        [0.0, 0.0]
        """
        return tables.by_cell(
            self._analysis, self._analysis.targets(self._checked_sigma(sigma)).slacks
        )

    def weights(self, sigma: float = 0) -> pd.DataFrame:
        """Return the multiplier weights of the columns under which each unit scores highest.

        The weighted sum of the columns that the score scales is 1. An efficient unit has many such
        sets of weights, and this is one of them.

        Parameters
        ----------
        sigma : float, default 0
            The uncertainty σ. Above 0, each unit is taken in its best case.

        Returns
        -------
        DataFrame
            A row for each unit, and a column for each input and output.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> paper = udea.Model(udea.load("paper"))
        >>> paper.weights().loc["E"].round(4).tolist()
        [0.125, 0.1667]
        """
        return tables.by_cell(self._analysis, self._analysis.weights(self._checked_sigma(sigma)))

    def curve(self, unit: Hashable, sigmas: Iterable[float] | None = None) -> pd.DataFrame:
        """Return one unit's ``best`` and ``worst`` score at each σ.

        By default the σ run from 0 to past the unit's σ* or stability, and include it.

        Parameters
        ----------
        unit : label
            The unit's name, as in the index of the data.
        sigmas : list of float, optional
            The values of σ at which to score the unit.

        Returns
        -------
        DataFrame
            The columns ``best`` and ``worst``, indexed by ``sigma``.

        Raises
        ------
        DataError
            If there is no such unit.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> paper = udea.Model(udea.load("paper"))
        >>> paper.curve("E", [0.5]).round(3).to_numpy().tolist()
        [[0.822, 0.294]]
        """
        row = self._analysis.data.position(unit)
        if sigmas is None:
            threshold = self._analysis.threshold(row)
            end = 1.5 * threshold if 0 < threshold < np.inf else 0.5 * self._analysis.sigma_scale
            sigmas = np.union1d(np.linspace(0, end, 50), [min(threshold, end)])
        given = sigmas if isinstance(sigmas, Iterable) and not isinstance(sigmas, str) else [sigmas]
        grid = np.array([check_nonnegative("σ", sigma) for sigma in given])
        self._warn_about_default_widths()
        best, worst = self._analysis.curve(row, grid)
        return pd.DataFrame({"best": best, "worst": worst}, pd.Index(grid, name="sigma"))

    def facets(self, unit: Hashable | None = None) -> pd.DataFrame:
        """Return the facets of the frontier, the unbounded ones too.

        Each has its extreme ``units``, and lies on Σ ``coef <column>`` × column = ``constant``.
        With a `unit`, each also has the DEA ``distance``, the nearest point ``target <column>``,
        and the ``sigma`` at which the unit reaches it if there is no floor.

        Parameters
        ----------
        unit : label, optional
            The name of a unit whose distance to each facet is wanted.

        Returns
        -------
        DataFrame
            A row for each facet.

        Raises
        ------
        DataError
            If there could be too many facets to list or, with a `unit`, if the facets turn as σ
            grows. `min_sigma` has neither limit.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> paper = udea.Model(udea.load("paper"))
        >>> paper.facets("F")["sigma"].idxmin()
        'B – C'
        """
        if unit is None:
            return self._analysis.facets.table()
        self._warn_about_default_widths()
        return self._analysis.facets.table_for(self._analysis.data.position(unit))

    def stepwise(self, step: float, cap: float | None = None) -> pd.Series:
        """Return the first of σ = 0, step, 2·step, …, cap at which each unit scores 1, or NaN.

        This is the paper's Algorithm 1. `min_sigma` gives the exact answer, and sooner.

        Parameters
        ----------
        step : float
            The increase of σ from one trial to the next. It must be above 0.
        cap : float, optional
            The largest σ that is plausible. The default is the dataset's cap, if it has one.

        Returns
        -------
        Series
            The σ for each unit, or NaN where the unit is not efficient by the cap.

        Raises
        ------
        DataError
            If the step is 0, or so small that it needs too many trials.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> paper = udea.Model(udea.load("paper"))
        >>> paper.stepwise(0.25, cap=1).tolist()[-2:]
        [1.0, nan]
        """
        self._warn_about_default_widths()
        step, end = check_nonnegative("The step", step), self._cap(cap)
        if step == 0:
            raise DataError("The step must be above 0.")
        return tables.series(self._analysis, self._analysis.stepwise(step, end), "stepwise")

    def standing(self, sigma: float) -> pd.Series:
        """Return what can be said of each unit if each value may be off by `sigma`.

        It is ``surely efficient`` if its worst score is 1, ``surely inefficient`` if its best score
        is below 1, and otherwise ``undecided``.

        Parameters
        ----------
        sigma : float
            The uncertainty σ: each value may be off by σ × its width.

        Returns
        -------
        Series
            One of those three texts for each unit.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> udea.Model(udea.load("paper")).standing(0.8)[["A", "E", "F"]].tolist()
        ['surely efficient', 'undecided', 'surely inefficient']
        """
        return tables.standing(self._analysis, self._checked_sigma(sigma))

    def slice(self, unit: Hashable, sigma: float = 0) -> pd.DataFrame:
        """Return the corners of the frontier in the plane of one unit, from left to right.

        ``inputs`` and ``outputs`` are multiples of the unit's own, as moved by `sigma`, so the unit
        is at (1, 1). Fixed columns and negative values are not multiplied. An inefficient unit is
        at its best. An efficient one is at its worst, and is left out of the frontier.

        The line runs from outputs of 0 to 2, or to the most that any mix makes. It has no rows if
        no mix of the others lies in the plane.

        Parameters
        ----------
        unit : label
            The unit's name, as in the index of the data.
        sigma : float, default 0
            The uncertainty σ: each value may be off by σ × its width. At 0, the data are exact.

        Returns
        -------
        DataFrame
            A row for each corner, with the columns ``inputs`` and ``outputs``.

        Raises
        ------
        DataError
            If there is no such unit, or `sigma` brings all its inputs or all its outputs to 0.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> udea.Model(udea.load("paper")).slice("E").round(3).to_numpy().tolist()
        [[0.125, 0.0], [0.125, 0.2], [0.375, 0.8], [0.875, 1.4], [1.25, 1.6]]
        """
        analysis, sigma = self._analysis, self._checked_sigma(sigma)
        row = analysis.data.position(unit)
        cut = analysis.cut(row, np.array([sigma]))
        if not cut.place.all():
            side = "outputs" if cut.place[0, 0] else "inputs"
            raise DataError(
                f"At σ = {sigma:g} the {side} of {quoted(unit)} have all come down to 0, so they "
                "have no multiples. Take a smaller σ."
            )
        top = 2.0
        if self.orientation == "output":  # Extend the line past the unit's projection on it.
            score = analysis.scores(sigma, cut.worst, np.array([row]))[0]
            top = max(top, 1.25 / score) if score else top
        return pd.DataFrame(cut.edges(top)[0], columns=["inputs", "outputs"])

    def simulate(self, sigma: float, draws: int = 1000, seed: int = 0) -> pd.DataFrame:
        """Return what is likely if each cell has an independent, uniform error.

        ``chance`` is the share of the draws in which a unit is efficient. ``score_low`` and
        ``score_high`` are the 5th and 95th percentiles of its score, and ``rank_low`` and
        ``rank_high`` those of its rank: 1 + the number of units that score higher. They are
        exact, over all the draws.

        A draw that leaves a unit with no output scores 0 under the output orientation. One that
        leaves it with no input rates it against the other units alone, as its best score does.

        Parameters
        ----------
        sigma : float
            The uncertainty σ: each value may be off by σ × its width.
        draws : int, default 1000
            The number of random tables to rate. Draws × units may be at most 100,000,000.
        seed : int, default 0
            The seed of the random numbers. The same seed gives the same results.

        Returns
        -------
        DataFrame
            A row for each unit, with ``chance``, ``score_low``, ``score_median``, ``score_high``,
            ``rank_low`` and ``rank_high``.

        Raises
        ------
        DataError
            If there are too many draws for this number of units.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> udea.Model(udea.load("paper")).simulate(0.8)["chance"][["A", "F"]].tolist()
        [1.0, 0.0]
        """
        draws, seed = whole_number("draws", draws, 1), whole_number("The seed", seed, 0)
        found = self._analysis.simulate(self._checked_sigma(sigma), draws, seed)
        return tables.chances(self._analysis, found)

    def super_efficiency(self) -> pd.Series:
        """Return each unit's score against the other units alone, which ranks the efficient ones.

        It is not cut off at 1, and an inefficient unit keeps its score. It is ``inf`` where no mix
        of the others can match the unit at all. `stability` ranks those units too.

        Returns
        -------
        Series
            The super-efficiency of each unit.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> udea.Model(udea.load("paper")).super_efficiency().round(3).tolist()[:4]
        [3.0, 1.333, 1.179, inf]
        """
        return tables.series(self._analysis, self._analysis.super_efficiency, "super_efficiency")

    def screen(self) -> pd.DataFrame:
        """Return the units whose figures look wrong, the most influential first.

        It finds a cell that is far from what its unit's other cells suggest, as after a slip of the
        decimal point, a repeated row, a row that is a total, and a unit far beyond all the others.
        Nothing is changed. Units that the data list as ``verified`` are passed over.

        Returns
        -------
        DataFrame
            A row for each suspect unit. ``column`` is that of the suspect cell, or None. ``reason``
            is a sentence. ``influence`` is the mean rise in the other units' scores without it.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> data = udea.load("metals")
        >>> frame = data.frame
        >>> frame.loc["State 5", "Labor"] /= 1000
        >>> udea.Model(data.replace(frame=frame)).screen()["column"].to_dict()
        {'State 5': 'Labor'}
        """
        return tables.suspects(self._analysis)

    def scale(self) -> pd.DataFrame:
        """Return the ``vrs`` and ``crs`` scores as measured, and ``scale``, which is crs / vrs.

        ``returns`` is ``increasing`` where a unit would gain by being larger, ``decreasing`` where
        it would by being smaller, and otherwise ``constant``.

        Returns
        -------
        DataFrame
            A row for each unit, with ``vrs``, ``crs``, ``scale`` and ``returns``.

        Raises
        ------
        DataError
            If the data have negative values, which have no meaning under constant returns.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> udea.Model(udea.load("paper")).scale()["returns"].tolist()[:3]
        ['increasing', 'constant', 'decreasing']
        """
        return tables.scale(self._analysis)

    def _repr_html_(self) -> str:
        options = self._analysis.spec.in_words()
        line = f"{options[0].upper()}{options[1:]}. Call summary() for the results."
        return summary_html(self._analysis.data, "Model", line)

    def __repr__(self) -> str:
        options = (f"{name}={value!r}" for name, value in self._analysis.spec.arguments().items())
        return f"<Model {', '.join(options)} of {self.data!r}>"

    def _cap(self, cap: float | None) -> float | None:
        return self.data.cap if cap is None else check_nonnegative("The cap", cap)

    def _column_sigmas(self, sigma: float | Mapping[Any, float]) -> Floats:
        """Return the σ of each column."""
        if not isinstance(sigma, Mapping | pd.Series):
            return np.full(len(self._analysis.data.columns), self._checked_sigma(sigma))
        sigmas = self._by_column("σ", sigma, 0.0)
        if sigmas.any():
            self._warn_about_default_widths()
        return sigmas

    def _by_column(self, noun: str, given: Mapping[Any, float], default: float) -> Floats:
        columns = self._analysis.data.columns
        if not isinstance(given, Mapping | pd.Series):
            raise DataError(f"Give each {noun} by column, as in {{{quoted(columns[0])}: 0.5}}.")
        found = np.full(len(columns), default)
        for column, value in given.items():
            if column not in columns:
                raise unknown("input or output", column, columns)
            if not (isinstance(value, Real) and value == default):
                found[columns.get_loc(column)] = check_nonnegative(
                    f"The {noun} of {quoted(column)}", value
                )
        return found

    def _checked_sigma(self, sigma: float) -> float:
        sigma = check_nonnegative("σ", sigma)
        if sigma:
            self._warn_about_default_widths()
        return sigma

    def _warn_about_default_widths(self) -> None:
        advice.warn_once_about_widths(self._analysis)


def analysis_of(model: Model) -> Analysis:
    return model._analysis  # noqa: SLF001


def as_model(analysis: Analysis) -> Model:
    model = Model.__new__(Model)
    model._data, model._analysis = as_dataset(analysis.data), analysis  # noqa: SLF001
    return model
