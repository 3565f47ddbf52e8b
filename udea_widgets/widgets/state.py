"""`State`: the traits that controls write and views read."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import pandas as pd
import traitlets as tl

from ..data.bundled import load
from ..data.dataset import Dataset, measurements_of
from ..document.view import VIEW_SETTINGS, opening_row, opens_with_log_axes
from ..errors import DataError, one_of
from ..model import Model, tables
from ..model.model import analysis_of
from .jobs import STATE_LOCK


def _trait(name: str) -> tl.TraitType[Any, Any]:
    """Return a usual type of trait for a view setting, but one that raises a `DataError`."""
    declared = VIEW_SETTINGS[name]
    default, choices = declared.default, [list(declared.choices)] if declared.choices else []
    kind: Any = {"NUMBER": tl.Float}.get(
        str(declared.flag), tl.Bool if default is False else tl.Any
    )

    class Setting(tl.Enum if choices else kind):  # type: ignore[misc]
        def validate(self, state: Any, value: Any) -> Any:
            return declared.checked(name, value)

    return Setting(*choices, default, allow_none=default is None)


_ViewTraits: Any = type(
    "_ViewTraits", (tl.HasTraits,), {name: _trait(name) for name in VIEW_SETTINGS}
)


class _PreparedModel(tl.Instance):
    def validate(self, state: Any, value: Any) -> Model:
        data = load(value) if isinstance(value, str) else value
        model = data if isinstance(data, Model) else Model(data)
        analysis_of(model).prepared()
        return model


class _Unit(tl.Instance):
    def validate(self, state: Any, value: Any) -> Hashable:
        analysis = analysis_of(state.model)
        row = opening_row(analysis) if value is None else analysis.data.position(value)
        return analysis.data.unit_at(row)


class _Facet(tl.Int):
    def validate(self, state: Any, value: Any) -> int:
        if value not in range(len(analysis_of(state.model).facets.labels)):
            raise DataError(f"facet must be a row of model.facets(), from 0, not {value!r}.")
        return int(value)


class State(_ViewTraits):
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
    cap: Any
    focus: Any = _Unit(Hashable)
    facet: Any = _Facet(None, allow_none=True)

    def __init__(self, data: Model | Dataset | str = "paper", **traits: Any) -> None:
        super().__init__()
        self.model = data
        for name, value in traits.items():
            setattr(self, one_of("setting", name, list(VIEW_SETTINGS)), value)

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
                self.focus = None
                old, self._is_log_chosen = None, False
            if old is None or not (self._is_log_chosen or new.columns.equals(old.columns)):
                self.log, self._is_log_chosen = opens_with_log_axes(new), False
            if old is None or new.cap != old.cap or new.sigma_unit != old.sigma_unit:
                self.sigma, self.cap = 0.0, new.cap
