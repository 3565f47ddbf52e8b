"""The explorer: all the views of one state, laid out together."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import ipywidgets as w

from ..export.code import code
from ..export.files import write
from ..scene.plots.frontier import kind_of
from ..scene.snapshot import Snapshot
from .runtime.compat import tabs
from .runtime.layout import row
from .runtime.league_plot import LeaguePlot
from .runtime.view import View
from .session import session_of
from .state import State
from .views.chance import Chance
from .views.curve import ScoreCurve
from .views.data_panel import DataPanel
from .views.facets import FacetsTable
from .views.focus import FocusPanel
from .views.frontier import FrontierPlot
from .views.league import LeagueTable
from .views.model_line import ModelLine
from .views.ranking import RankingPlot
from .views.sensitivity import FiguresThatMatter
from .views.sentence import Sentence
from .views.settings import ModelSettings
from .views.slider import SigmaSlider
from .views.standings import Standings
from .views.status import Status
from .views.toolbar import Toolbar
from .views.units import UnitsTable

TABS: dict[str, list[Callable[[State], View]]] = {
    "Units": [UnitsTable],
    "This unit": [FiguresThatMatter, FocusPanel],
    "Ranks": [LeagueTable, RankingPlot],
    "Facets": [FacetsTable],
    "Model": [ModelSettings],
    "Data": [DataPanel],
}


class Explorer(View):
    """What `explore` returns. Its `state` holds what is on screen."""

    shows_results = False  # Its ModelLine names the edits.

    def __init__(self, state: State) -> None:
        # Views redraw in the order in which they were made.
        frontier, slider = FrontierPlot(state, height=None), SigmaSlider(state, cap=False)
        self._views: list[View] = [frontier, Sentence(state), ScoreCurve(state, 240), Chance(state)]
        for view, area in zip(self._views, ("main", "sentence", "curve", "chance"), strict=True):
            view.add_class(f"udea-area-{area}").layout.grid_area = area
        self._league: LeaguePlot | None = None
        self._plots = plots = row(*self._views, kind="udea-plots")
        model = ModelLine(state, lambda: self._go_to_tab("Model"))
        self._result_views = model, slider, Standings(state), plots
        self._results = w.VBox(self._result_views).add_class("udea-results")
        # A tab's views are made when it is first opened, and do not redraw while it is hidden.
        self._tabs = tabs(TABS)
        parts = [Toolbar(state), Status(state), self._results, self._tabs]
        super().__init__(session_of(state), parts)
        self.add_class("udea-explorer").detached += self._result_views
        self._tabs.observe(self._open_tab, "selected_index")
        self._refresh()
        self._open_tab()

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

    def _arrange(self, kind: str) -> None:
        """Put the league chart beside a main picture that is about one unit's own plane."""
        is_beside = kind in ("slice", "isoquant")
        if is_beside and not self._league:
            self._league = LeaguePlot(self._session, None)
            self._league.layout.grid_area = "league"
            self.adopt([self._league])
            self.detached.append(self._league)
        if self._league:
            self._league.set_visible(is_beside)
        self._plots.children = [self._league, *self._views] if is_beside else self._views
        (self._plots.add_class if is_beside else self._plots.remove_class)("udea-side-by-side")

    def _go_to_tab(self, name: str) -> None:
        self._tabs.selected_index = list(TABS).index(name)

    def _open_tab(self, _: Any = None) -> None:
        if self._session.editor.latest.awaits_roles:
            self._go_to_tab("Data")
        is_on_model = self._tabs.selected_index == list(TABS).index("Model")
        (self.add_class if is_on_model else self.remove_class)("udea-on-model-tab")
        for place, views in enumerate(TABS.values()):
            holder, is_chosen = self._tabs.children[place], place == self._tabs.selected_index
            for view in holder.children:
                view.set_visible(is_chosen)
            if is_chosen and not holder.children:
                holder.children = [view(self.state) for view in views]
                self.adopt(holder.children)

    def _draw(self) -> None:
        """While a new table is being set up, its tab stands above the results, or alone."""
        editor = self._session.editor
        is_setting_up, awaits_roles = editor.latest.is_setting_up, editor.latest.awaits_roles
        if self._changed("setting up", is_setting_up, is_setting_up and editor.latest.latest_draft):
            self._results.layout.order = "1" if is_setting_up else None
            if is_setting_up:
                self._go_to_tab("Data")
        if self._changed("kind", kind := kind_of(self._session.view_settings)):
            self._arrange(kind)
        if self._changed("results", awaits_roles):
            self._results.children = () if awaits_roles else self._result_views
            (self.add_class if awaits_roles else self.remove_class)("udea-awaits-roles")
