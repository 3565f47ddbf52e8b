"""`State`: the traits that controls write and views read."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import pandas as pd
import traitlets as tl

from ..data.bundled import load
from ..data.dataset import Dataset, measurements_of
from ..errors import DataError, amount, one_of
from ..model import Model, tables
from ..model.model import analysis_of
from ..scene.snapshot import opening_row, opens_with_log_axes
from .jobs import STATE_LOCK

SETTINGS = ("sigma", "cap", "look", "zoom", "log", "sections", "facet")
"""The traits that a `Snapshot` holds under the same names."""


# Each of these is a usual trait type that raises a DataError, as the rest of the package does.
class _Amount(tl.Float):
    def validate(self, state: Any, value: Any) -> float:
        return amount("σ" if self.name == "sigma" else "The cap", value)


class _Choice(tl.Enum):
    def validate(self, state: Any, value: Any) -> str:
        return one_of(str(self.name), value, self.values or [])


class _PreparedModel(tl.Instance):
    def validate(self, state: Any, value: Any) -> Model:
        data = load(value) if isinstance(value, str) else value
        model = data if isinstance(data, Model) else Model(data)
        analysis_of(model).prepared()
        return model


class _Unit(tl.Instance):
    def validate(self, state: Any, value: Any) -> Hashable:
        data = measurements_of(state.model.data)
        return data.unit_at(data.position(value))


class _Facet(tl.Int):
    def validate(self, state: Any, value: Any) -> int:
        if value not in range(len(analysis_of(state.model).facets.labels)):
            raise DataError(f"facet must be a row of model.facets(), from 0, not {value!r}.")
        return int(value)


class State(tl.HasTraits):
    """What is on screen. Each attribute but `scores` is a trait to set, link or observe.

    Parameters
    ----------
    data
        A `Model`, a `Dataset`, or the name of a bundled dataset.
    **traits
        First values of the attributes.

    Attributes
    ----------
    model, sigma, focus, cap
        The model, the uncertainty, the name of the unit in focus, and the cap or None.
    look
        ``"focus"`` moves one unit against the rest, and ``"all"`` moves each to its best,
        which with more than two columns is the league chart.
    zoom
        ``"auto"``, ``"focus"`` or ``"whole"``.
    log, sections
        Whether the frontier plot has log axes, and whether it shades the sections.
    facet
        The row of ``model.facets()``, counted from 0, that is highlighted in the plot, or None.

    Raises
    ------
    DataError
        If an attribute is given a value that it cannot take. It then keeps its old one.

    Examples
    --------
    >>> import udea_widgets as udea
    >>> state = udea.State("paper", sigma=0.5)
    >>> state.focus, round(float(state.scores["E"]), 3)
    ('E', 0.822)
    """

    model: Any = _PreparedModel(Model)
    sigma: Any = _Amount(0.0)
    focus: Any = _Unit(Hashable)
    cap: Any = _Amount(None, allow_none=True)
    look: Any = _Choice(["focus", "all"], "focus")
    zoom: Any = _Choice(["auto", "focus", "whole"], "auto")
    log = tl.CBool(False)
    sections = tl.CBool(False)
    facet: Any = _Facet(None, allow_none=True)

    def __init__(self, data: Model | Dataset | str = "paper", **traits: Any) -> None:
        super().__init__()
        self.model = data
        for name, value in traits.items():
            setattr(self, one_of("setting", name, ["focus", *SETTINGS]), value)

    @property
    def scores(self) -> pd.Series:
        """Each unit's best score at the present σ."""
        analysis = analysis_of(self.model)
        return tables.series(analysis, analysis.scores(self.sigma), "score")

    def __repr__(self) -> str:
        return f"<State sigma={self.sigma:g}, focus={self.focus!r}, {self.model!r}>"

    def __setattr__(self, name: str, value: Any) -> None:
        with STATE_LOCK:
            super().__setattr__(name, value)
            if name == "log":
                self._is_log_chosen = True

    @tl.observe("model")
    def _adopt(self, change: Any) -> None:
        """Carry over what still makes sense for a new model, and start afresh on the rest."""
        new = measurements_of(self.model.data)
        old = measurements_of(change["old"].data) if isinstance(change["old"], Model) else None
        with self.hold_trait_notifications():
            self.facet = None
            if old is None or not new.units.equals(old.units):
                self.focus = new.unit_at(opening_row(analysis_of(self.model)))
                old, self._is_log_chosen = None, False
            if old is None or not (self._is_log_chosen or new.columns.equals(old.columns)):
                self.log, self._is_log_chosen = opens_with_log_axes(new), False
            if old is None or new.cap != old.cap or new.sigma_unit != old.sigma_unit:
                self.sigma, self.cap = 0.0, new.cap
