"""The views that are tables: the units, and the facets."""

import re
from typing import Any

import numpy as np

from ..errors import DataError
from ..model.model import analysis_of
from ..scene.markup import UNIT_COLUMNS, paragraphs, unit_rows
from ..scene.words import min_sigma_text, number
from .base import View, show, text
from .paged import PagedTable
from .state import State


def _natural_order(names: list[str]) -> list[str]:
    """Return keys that sort "Ward 9" before "ward 10"."""
    return [re.sub(r"\d+", lambda digits: digits[0].zfill(12), name.casefold()) for name in names]


class UnitsTable(View):
    """Each unit's results. A click on a heading sorts, and one on a row sets the focus.

    With `brief`, it has only the names and the scores.

    Examples
    --------
    >>> UnitsTable(State("schools"))
    <UnitsTable>
    """

    def __init__(self, state: State, brief: bool = False) -> None:
        self._table = PagedTable(self._guarded(self._focus_on), self._refresh)
        self._head = UNIT_COLUMNS[:2] if brief else UNIT_COLUMNS
        note = (
            "Stability is the σ up to which an efficient unit is sure to stay so. A capable unit "
            "can be efficient within the cap. Click a heading to sort."
        )
        super().__init__(
            state, [self._table, text(value=paragraphs([note] * (not brief), "udea-note"))]
        )
        self._refresh()

    def _draw(self) -> None:
        state, table = self.state, self._table
        order = (table.column, table.descending, table.page)
        if self._changed("rows", state.model, state.focus, state.cap, state._calm_sigma, order):
            table.fill(
                self._head, len(state.model.data), self._keys, self._cells, state._moment.row
            )

    def _keys(self, column: int) -> Any:
        state, model = self.state, self.state.model
        return [
            lambda: _natural_order(state._moment.names(analysis_of(model).problem.everyone)),
            lambda: analysis_of(model).problem.nominal.scores,
            lambda: state.scores.to_numpy(),
            lambda: analysis_of(model).min_sigma.sigma,
            lambda: analysis_of(model).stability.sigma,
            lambda: analysis_of(model).verdicts(state.cap),
        ][column]()

    def _cells(self, rows: np.ndarray) -> list[list[str]]:
        state = self.state
        best = analysis_of(state.model).scores(state.sigma, rows=rows)
        return [cells[: len(self._head)] for cells in unit_rows(state._moment, rows, best)]


class FacetsTable(View):
    """The facets, and the σ at which the focus unit reaches each. A click lights one in the plot.

    Examples
    --------
    >>> FacetsTable(State("paper", focus="F"))
    <FacetsTable>
    """

    def __init__(self, state: State) -> None:
        self._table, self._note = PagedTable(self._guarded(self._light), self._refresh), text()
        super().__init__(state, [self._table, self._note])
        self._table.column = 2
        self._refresh()

    def _light(self, facet: int) -> None:
        self.state.facet = None if facet == self.state.facet else facet

    def _draw(self) -> None:
        moment, table = self.state._moment, self._table
        order = (table.column, table.descending, table.page)
        if not self._changed("rows", moment.model, moment.row, moment.facet, order):
            return
        try:
            names, found = (
                analysis_of(moment.model).facets.labels,
                analysis_of(moment.model).facets.approach(moment.row),
            )
        except DataError as error:
            show(table, False)
            self._note.value = paragraphs([str(error)])
            return

        def cells(rows: np.ndarray) -> list[list[str]]:
            return [
                [
                    names[row],
                    number(found.distance[row]),
                    min_sigma_text(found.sigma[row], found.attained[row], moment.unit),
                    ", ".join(map(number, found.target[row]))
                    if found.distance[row] < np.inf
                    else "–",
                ]
                for row in rows.tolist()
            ]

        head = [
            "Facet",
            "Distance",
            f"σ for {moment.name} to reach it",
            "Nearest point of its plane",
        ]
        keys = [names, found.distance, found.sigma, found.target[:, 0]]
        show(table, True)
        table.fill(head, len(names), keys.__getitem__, cells, moment.facet)
        note = (
            "A facet is a flat piece of the frontier, named after its corners. The least σ in this "
            "table is σ* without the floor at 0. Click a facet to light it in the plot."
        )
        self._note.value = paragraphs([note], "udea-note")
