"""The explorer's first tab: all units beside the focus unit, or either beside a panel."""

from collections.abc import Callable
from functools import partial

import ipywidgets as w

from ..scene.plots.frontier import kind_of
from .runtime.layout import control, fold, row, text
from .runtime.league_plot import LeaguePlot
from .runtime.view import View
from .session import session_of
from .state import State
from .views.answer import Answer
from .views.facets import FacetsTable
from .views.frontier import FrontierPlot
from .views.sentence import Sentence
from .views.settings import ModelSettings
from .views.suspects import Suspects

PANELS: dict[str, Callable[[State], View]] = {"Model": ModelSettings, "Facets": FacetsTable}

LEAGUE_HEADING = (
    '<h3>All units</h3><span class="udea-bar-key"><i class="measured"></i>score <i></i>possible at '
    'this σ <i class="likely"></i>likely: 9 times in 10</span>'
)


class _MainPlot(FrontierPlot):
    has_picker = False


class Overview(View):
    shows_results = False

    def __init__(self, state: State, go_to_unit: Callable[[], None]) -> None:
        # Views redraw in the order in which they were made.
        self._plot, self._answer = _MainPlot(state, height=None), Answer(state)
        self._sentence, self._league = Sentence(state), LeaguePlot(session_of(state), None)
        why = control(w.Button, "Which figures would have to be wrong?").add_class("udea-link")
        facets = control(w.Button, "Facets", tooltip="The flat pieces of the frontier")
        close = control(w.Button, "Close").add_class("udea-last")
        self._more = row(why, fold("More about this unit", self._sentence), kind="udea-further")
        self._league_heading, self._panel_title = text("udea-card-heading", LEAGUE_HEADING), text()
        self._panel_heading = row(self._panel_title, close).add_class("udea-card-heading")
        self._panels: dict[str, View] = {}
        self._panel: str | None = None
        self._cards = [w.VBox().add_class("udea-card") for _ in range(2)]
        self._grid = row(*self._cards, kind="udea-overview")
        self._suspects = Suspects(state)
        super().__init__(session_of(state), [self._suspects, self._grid])
        self._plot.drawer.children += (facets,)
        self._own([self._plot, self._answer, self._league, self._more])
        self._own([self._league_heading, self._panel_heading])
        why.on_click(lambda _: go_to_unit())
        for button, panel in ((facets, "Facets"), (close, None)):
            button.on_click(partial(lambda name, _: self.open_panel(name), panel))
        self._refresh()

    @property
    def panel(self) -> str | None:
        return self._panel

    def open_panel(self, name: str | None) -> None:
        """Show one of the PANELS beside the picture that it changes, or else none."""
        if name and name not in self._panels:
            self._panels[name] = PANELS[name](self.state)
            self._own([self._panels[name]])
        if self._panel == "Facets" and name != "Facets":
            self.state.facet = None
        self._panel, self._panel_title.value = name, f"<h3>{name}</h3>"
        self._refresh()

    def set_visible(self, visible: bool) -> None:
        self._seen.pop("layout", None)
        self._suspects.set_visible(visible)
        super().set_visible(visible)
        if not visible:
            self._show_only([])

    def _own(self, parts: list[w.Widget]) -> None:
        self.adopt(parts)
        self.detached += parts

    def _draw(self) -> None:
        if self._changed("table", self._session.editor.shown.key) and self._panel == "Facets":
            self._panel = None
        kind = kind_of(self._session.view_settings)
        if not self._changed("layout", kind, self._panel):
            return
        everyone, focus = [self._league_heading, self._league], [self._answer.meaning, self._more]
        if kind == "plane":
            cards = [[self._plot], [self._answer, *focus, *everyone]]
        elif kind == "league":
            cards = [[self._plot], [self._answer, *focus]]
        else:
            cards = [everyone, [self._answer, self._plot, *focus]]
        if self._panel:  # A facet shows in the main plot, and a model's effect in the first card.
            place = int(self._panel == "Model" or self._plot in cards[0])
            cards[place] = [self._panel_heading, self._panels[self._panel]]
        for card, parts in zip(self._cards, cards, strict=True):
            card.children = parts
            (card.add_class if self._panel_heading in parts else card.remove_class)("udea-panel")
        is_wide = kind == "plane"
        (self._grid.add_class if is_wide else self._grid.remove_class)("udea-plane-first")
        self._show_only(cards[0] + cards[1])

    def _show_only(self, parts: list[w.Widget]) -> None:
        """Keep the views that are off the page from redrawing."""
        for view in (self._plot, self._answer, self._league, *self._panels.values()):
            view.set_visible(view in parts)
        self._sentence.set_visible(self._more in parts)
