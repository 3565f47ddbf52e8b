"""The explorer: all the views of one state, laid out together."""

import os
from pathlib import Path
from typing import Any

import ipywidgets as w

from ..export.code import code
from ..export.files import write
from .base import View, row, show
from .data_panel import DataPanel
from .focus import FocusPanel
from .messages import Sentence, Status
from .plots import FrontierPlot, IntervalPlot, RankingPlot, ScoreCurve
from .settings import ModelSettings
from .slider import SigmaSlider
from .state import State
from .tables import FacetsTable, UnitsTable
from .toolbar import Toolbar

TABS = {
    "Units": UnitsTable,
    "Focus": FocusPanel,
    "Ranks": IntervalPlot,
    "Facets": FacetsTable,
    "Model": ModelSettings,
    "Data": DataPanel,
}


class Explorer(View):
    """What `explore` returns. Its `state` holds what is on screen."""

    def __init__(self, state: State) -> None:
        frontier = FrontierPlot(state)  # Views redraw in the order in which they were made.
        side = w.VBox([ScoreCurve(state, 185), RankingPlot(state, 185)])
        plots = row(frontier, side, kind="udea-plots")
        self._results = w.VBox([SigmaSlider(state), plots, Sentence(state)]).add_class(
            "udea-results"
        )
        # A tab's view is made when it is first opened, and rests while it is hidden.
        self._tabs = w.Tab([w.VBox() for _ in TABS], titles=list(TABS))
        super().__init__(state, [Toolbar(state), Status(state), self._results, self._tabs])
        self.add_class("udea-explorer")
        self._tabs.observe(self._open_tab, "selected_index")
        self._refresh()
        self._open_tab()

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Write what is on screen to a csv, xlsx, png, svg or html file, as `udea.save` does."""
        return write(self.state._moment, path)

    def code(self) -> str:
        """Return the Python that reproduces what is on screen.

        Examples
        --------
        >>> print(Explorer(State("paper")).code().splitlines()[2])
        data = udea.load('paper')
        """
        return code(self.state._moment, self.state._unedited, self.state._edits)

    def _open_tab(self, _: Any = None) -> None:
        for place, (holder, view) in enumerate(
            zip(self._tabs.children, TABS.values(), strict=True)
        ):
            chosen = place == self._tabs.selected_index
            if holder.children:
                holder.children[0]._set_visible(chosen)
            elif chosen:
                holder.children = [view(self.state)]

    def _draw(self) -> None:
        """While a new table is being set up, its tab stands above the results."""
        state = self.state
        if self._changed("setting up", state._setting_up, state._setting_up and id(state._draft)):
            self._results.layout.order = "1" if state._setting_up else None
            if state._setting_up:
                self._tabs.selected_index = list(TABS).index("Data")
        # Under a table that cannot be analysed yet, other data's results would mislead.
        show(self._results, not (state._setting_up and state._draft_error))
