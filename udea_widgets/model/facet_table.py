"""The facets of a model, with names on them."""

from collections.abc import Hashable
from functools import cached_property

import numpy as np
import pandas as pd

from ..data.measurements import Measurements
from ..engine.arrays import Floats
from ..engine.geometry import facets
from ..engine.measures.radial import Radial
from ..errors import DataError, Message, PythonOnly, SuggestedFix


class FacetTable:
    def __init__(self, problem: Radial, data: Measurements, trade_off_names: list[str]) -> None:
        self._problem, self._data, self._trade_off_names = problem, data, trade_off_names

    @cached_property
    def planes(self) -> facets.Facets:
        if facets.too_large(self._problem):
            cause = (
                f"These data could have too many facets to list: the limit is "
                f"{facets.MOST_COLUMNS} columns, and {facets.MOST_FACETS:,} possible facets. "
            )
            instead = PythonOnly("min_sigma()", "The explorer")
            raise DataError(Message(cause, instead, " gives the exact σ* without them."))
        try:
            return facets.find_facets(self._problem)
        except FloatingPointError as error:
            raise DataError(f"The facets cannot be listed. {error}") from error

    @cached_property
    def _members(self) -> list[tuple[Hashable, ...]]:
        names = self._data.units.tolist()
        return [tuple(names[unit] for unit in units) for units in self.planes.units]

    @cached_property
    def labels(self) -> list[str]:
        """A name for each facet: its units, and the columns and trade-offs along which it runs."""
        columns = np.array([str(column) for column in self._data.columns])
        labels, planes, names = [], self.planes, np.array(self._trade_off_names, str)
        for members, normal, along in zip(
            self._members, planes.normals, planes.trade_offs, strict=True
        ):
            unbounded = ", ".join(columns[normal == 0])
            if unbounded and len(columns) == 2:
                unbounded = "horizontal" if normal[0] == 0 else "vertical"
            elif unbounded:
                unbounded = f"along {unbounded}"
            if along.any():
                trading = f"trading {', '.join(names[along])}"
                unbounded = f"{unbounded}; {trading}" if unbounded else trading
            units = " – ".join(map(str, members)) or "origin"
            labels.append(f"{units} ({unbounded})" if unbounded else units)
        return labels

    def table(self) -> pd.DataFrame:
        planes = self.planes
        coefficients = planes.normals * self._problem.box.sign + 0.0
        index = pd.Index(self.labels, name="facet")
        table = pd.DataFrame(coefficients, index, [f"coef {c}" for c in self._data.columns])
        table.insert(0, "units", pd.Series(self._members, index, dtype=object).to_numpy())
        bounded = planes.normals.all(axis=1) & ~planes.trade_offs.any(axis=1)
        return table.assign(constant=planes.levels, bounded=bounded)

    @property
    def keep_shape(self) -> bool:
        """Whether σ only shifts or stretches the production set, so that its facets last."""
        return facets.facets_keep_shape(self._problem)

    def moved(self, facet: int, sigma: float, worst: bool) -> tuple[Floats, float]:
        """Return a facet's normal and level, once σ has moved it with the other units."""
        box, planes, way = self._problem.box, self.planes, -sigma if worst else sigma
        normal = planes.normals[facet] / np.maximum(1 + way * box.sign * box.share, 1e-9)
        shift = np.where(box.constant, box.widths[0], 0.0)
        return normal, float(planes.levels[facet] + way * normal @ shift)

    def approach(self, row: int) -> facets.Approach:
        if facets.trade_offs_turn(self._problem):
            raise DataError(
                Message(
                    "The weight restrictions link columns whose widths are not the same "
                    "percentage, so the facets turn as σ grows, and none has a σ of its own. ",
                    PythonOnly("min_sigma() works", "σ* itself is found"),
                    " for every model.",
                )
            )
        if not self.keep_shape:
            raise DataError(
                Message(
                    "With these widths and returns to scale, the facets turn as σ grows, so none "
                    "has a σ of its own. With one width for each column, ",
                    SuggestedFix(rts="vrs"),
                    ". Or else ",
                    SuggestedFix(widths="percent"),
                    PythonOnly(". min_sigma() works", ". σ* itself is found"),
                    " for every model.",
                )
            )
        return facets.approach(self._problem, self.planes, row)

    def table_for(self, row: int) -> pd.DataFrame:
        found = self.approach(row)
        targets = zip(self._data.columns, found.target.T, strict=True)
        return self.table().assign(
            distance=found.distance,
            sigma=found.sigma,
            attained=found.attained,
            **{f"target {column}": values for column, values in targets},
        )
