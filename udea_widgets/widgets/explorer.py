"""The explorer: all the views of one state, laid out together."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import ipywidgets as w

from ..export.code import code
from ..export.files import write
from ..scene.snapshot import Snapshot
from .controls.changes import ChangesLine
from .overview import Overview
from .runtime.compat import tabs
from .runtime.layout import row, show
from .runtime.view import View
from .session import session_of
from .state import State
from .views.answer import Answer
from .views.chance import Chance
from .views.curve import ScoreCurve
from .views.data_panel import DataPanel
from .views.focus import FocusPanel
from .views.league import LeagueTable
from .views.ranking import RankingPlot
from .views.sensitivity import FiguresThatMatter
from .views.slider import SigmaSlider
from .views.standings import Standings
from .views.status import Status
from .views.toolbar import Toolbar
from .views.units import UnitsTable

TABS: dict[str, list[Callable[[State], View]]] = {
    "Overview": [],
    "Table": [UnitsTable],
    "This unit": [Answer, FiguresThatMatter, ScoreCurve, Chance, FocusPanel],
    "Ranks": [LeagueTable, RankingPlot],
    "Data": [DataPanel],
}


class Explorer(View):
    """What `explore` returns. Its `state` holds what is on screen."""

    shows_results = False  # It has a line of its own that names the edits.

    def __init__(self, state: State) -> None:
        session = session_of(state)
        self._overview = Overview(state, lambda: self._go_to_tab("This unit"))
        self._bar = row(
            SigmaSlider(state, cap=False, standings=True), Standings(state), kind="udea-sigma-bar"
        )
        self._line = ChangesLine(session.editor, self._guarded)
        # A tab's views are made when it is first opened, and do not redraw while it is hidden.
        self._tabs, self._views = tabs(TABS), {"Overview": [self._overview]}
        pinned = w.VBox([self._bar, Status(state)]).add_class("udea-pinned")
        body = w.VBox([self._line, self._tabs]).add_class("udea-body")
        super().__init__(session, [Toolbar(state, self._toggle_model), pinned, body])
        self.add_class("udea-explorer").adopt([self._overview])
        self.detached.append(self._overview)
        self._tabs.observe(self._open_tab, "selected_index")
        self._refresh()

    def save(self, path: str | os.PathLike[str], *, view: str | None = None) -> Path:
        """Write what is on screen to a file, as `udea.save` does.

        Parameters
        ----------
        path
            The file to write. Its extension chooses the format: csv, xlsx, png, svg, pdf or html.
        view
            Which plot to write, as for `udea.save`.

        Returns
        -------
        Path
            The file that was written.

        Raises
        ------
        DataError
            If the format is unknown, the file cannot be written, or the data came from it.

        Examples
        --------
        >>> import tempfile, udea_widgets as udea
        >>> app = udea.explore("paper", sigma=0.5)
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     app.save(f"{folder}/results.xlsx").name
        'results.xlsx'
        """
        return write(self._results_on_screen(), path, view)

    def code(self) -> str:
        """Return the Python that reproduces what is on screen.

        Returns
        -------
        str
            A script that reads the data, builds the model and opens the explorer.

        Examples
        --------
        >>> import udea_widgets as udea
        >>> print(udea.explore("paper").code().splitlines()[2])
        data = udea.load('paper')
        """
        return code(self._results_on_screen().document)

    def _results_on_screen(self) -> Snapshot:
        if (shown := self._session.editor.shown).unanswered:
            shown.check_finished()
        return self._session.snapshot

    def _toggle_model(self) -> None:
        is_open = self._overview.panel == "Model" and not self._tabs.selected_index
        self._overview.open_panel(None if is_open else "Model")
        self._go_to_tab("Overview")

    def _go_to_tab(self, name: str) -> None:
        self._tabs.selected_index = list(TABS).index(name)

    def _open_tab(self, _: Any = None) -> None:
        awaits_roles = self._session.editor.latest.awaits_roles
        if awaits_roles:
            self._go_to_tab("Data")
        for place, (name, holder) in enumerate(zip(TABS, self._tabs.children, strict=True)):
            is_chosen = place == self._tabs.selected_index
            if is_chosen and name not in self._views:
                self._views[name] = [view(self.state) for view in TABS[name]]
                self.adopt(self._views[name])
                self.detached += self._views[name]
            for view in self._views.get(name, []):
                view.set_visible(is_chosen)
            holder.children = self._views.get(name, []) if is_chosen or not awaits_roles else []

    def _draw(self) -> None:
        """A new table opens on its tab. Until it has roles, that tab stands alone."""
        editor = self._session.editor
        is_setting_up, awaits_roles = editor.latest.is_setting_up, editor.latest.awaits_roles
        self._line.draw(None if awaits_roles else editor.shown)
        if self._changed("setting up", is_setting_up, is_setting_up and editor.latest.key):
            self._go_to_tab("Data" if is_setting_up else "Overview")
        if self._changed("results", awaits_roles):
            show(self._bar, not awaits_roles)
            (self.add_class if awaits_roles else self.remove_class)("udea-awaits-roles")
            self._open_tab()
