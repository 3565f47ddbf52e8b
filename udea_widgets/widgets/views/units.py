"""The table of units."""

from __future__ import annotations

import ipywidgets as w
import numpy as np

from ...errors import counted
from ...model.analysis import STANDINGS
from ...model.results import COLUMNS, STANDARD
from ...scene.text import listings, markup
from ..controls.paged import MOST_WHOLE, PagedTable
from ..runtime.layout import control, fold, row, show, text
from ..runtime.view import View
from ..session import Event, session_of
from ..state import State

SENTENCE = "Click a heading to sort, or a row to choose that unit."
NOTE = (
    "Worst and Best bound the score at this σ. σ* is the least σ at which a unit can be efficient; "
    "with “>”, it takes a little more. Stability is the σ up to which an efficient unit is sure to "
    "stay so; with “below”, it can fall at that very σ. All four are rounded to the safe side."
)
CAP_NOTE = "A capable unit can be efficient within the cap."


class UnitsTable(View):
    """Each unit's results. A click on a heading sorts, and one on a row sets the focus.

    Parameters
    ----------
    state
        What to show. Views of one state move together.
    brief
        Whether to show only the names and the scores.

    Examples
    --------
    >>> import udea_widgets as udea
    >>> state = udea.State("schools")
    >>> udea.UnitsTable(state)
    <UnitsTable>
    """

    follows = Event.SETTLED

    def __init__(self, state: State, brief: bool = False) -> None:
        session, self._brief = session_of(state), brief
        self._table, self._note = PagedTable(self._guarded(session.click)), text()
        self._standard = control(w.Checkbox, "Show scale efficiency and times a peer")
        self._search = control(w.Text, "Find", 260, placeholder="part of a name")
        self._super = control(w.Checkbox, "Show super-efficiency")
        more = row(self._standard, self._super)
        self._legend = text()
        legend = fold("What the columns mean", self._legend)
        for part in (self._note, legend, more):
            show(part, not brief)
        super().__init__(session, [self._search, self._table, self._note, legend, more])
        self._on(self._standard, lambda _: self._refresh())
        self._on(self._super, lambda _: self._refresh())
        self._on(self._search, lambda _: self._refresh())
        self._refresh()

    def _draw(self) -> None:
        snapshot, listed = self._session.snapshot, self._session.listed_standing
        shown = snapshot.analysis, snapshot.row, snapshot.cap, snapshot.sigma
        if self._changed("table", self._session.editor.shown.key):
            self._search.value = ""
        is_long = len(snapshot.data) > MOST_WHOLE
        wanted = self._search.value.strip().casefold() if is_long else ""
        show(self._search, is_long)
        listed = listed if snapshot.knows_stability else None
        if not self._changed(
            "rows",
            *shown,
            snapshot.knows_stability,
            listed,
            self._standard.value,
            self._super.value,
            wanted,
        ):
            return
        extra = list(STANDARD) if self._standard.value else []
        notes = [NOTE if snapshot.cap is None else f"{NOTE} {CAP_NOTE}"]
        if self._super.value:
            extra.append("super_efficiency")
            notes.append(COLUMNS["super_efficiency"].meaning)
        columns, rows = listings.unit_columns(snapshot, extra), snapshot.analysis.everyone
        said = []
        if listed:
            standings = snapshot.analysis.standings(snapshot.sigma)
            rows = np.flatnonzero(standings == STANDINGS.index(listed))
            said.append(f"Only the {listed} are listed. Click their count again to list all.")
        if wanted:
            rows = rows[[wanted in name.casefold() for name in snapshot.data.names(rows)]]
            said.append(f"{counted(len(rows), 'unit')} with that in the name.")
        self._table.fill(columns[:2] if self._brief else columns, rows, snapshot.row)
        self._note.value = markup.note(*said or [SENTENCE])
        self._legend.value = markup.note(*notes)
