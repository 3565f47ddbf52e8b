"""The table of facets."""

from __future__ import annotations

import numpy as np

from ...errors import DataError
from ...scene.text import listings, markup
from ...scene.text.controls import in_controls
from ..controls.paged import PagedTable
from ..runtime.layout import show, text
from ..runtime.view import View
from ..session import session_of
from ..state import State

SENTENCE = "A facet is a flat piece of the frontier: click one to highlight it in the plot."
NOTE = "A facet is named after its corners. The least σ in this table is σ* without the floor at 0."


class FacetsTable(View):
    """The facets, and the σ at which the focus unit reaches each. A click highlights one.

    Parameters
    ----------
    state
        What to show. Views of one state move together.

    Examples
    --------
    >>> import udea_widgets as udea
    >>> udea.FacetsTable(udea.State("paper", focus="F"))
    <FacetsTable>
    """

    def __init__(self, state: State) -> None:
        self._table, self._note = PagedTable(self._guarded(self._highlight), sorted_by=2), text()
        super().__init__(session_of(state), [self._table, self._note])
        self._refresh()

    def _highlight(self, facet: int) -> None:
        self.state.facet = None if facet == self.state.facet else facet

    def _draw(self) -> None:
        snapshot = self._session.snapshot
        if not self._changed("rows", snapshot.analysis, snapshot.row, snapshot.facet):
            return
        try:
            columns = listings.facet_columns(snapshot)
        except DataError as error:
            show(self._table, False)
            self._note.value = markup.paragraphs([in_controls(error)])
            return
        show(self._table, True)
        self._table.fill(columns, np.arange(len(snapshot.analysis.facets.labels)), snapshot.facet)
        self._note.value = markup.note(SENTENCE) + markup.folded("How to read this table", NOTE)
