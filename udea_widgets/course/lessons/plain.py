"""Views of the explorer, without the parts that a learner does not need yet."""

from __future__ import annotations

from dataclasses import replace

from ...scene.chart.picture import Picture
from ...scene.text import markup
from ...scene.text.sensitivity import Sensitivity
from ...widgets.runtime.layout import show
from ...widgets.runtime.league_plot import LeaguePlot
from ...widgets.session import Event, session_of
from ...widgets.state import State
from ...widgets.views.data_panel import DataPanel
from ...widgets.views.sensitivity import FiguresThatMatter


class League(LeaguePlot):
    """The league chart with no key, no caption and no likely scores.

    Parameters
    ----------
    state
        What to show.
    thresholds
        Whether to write each unit's σ* on the right, which may give an answer away.

    Examples
    --------
    >>> League(State("paper"))
    <League>
    """

    def __init__(self, state: State, thresholds: bool = False) -> None:
        self._with_thresholds = thresholds
        super().__init__(session_of(state), 300, notes=False)

    def _load(self, picture: Picture) -> None:
        hidden = () if self._with_thresholds else ("thresholds",)
        static = {name: layer for name, layer in picture.static.items() if name not in hidden}
        super()._load(replace(picture, static=static, key={}))


class Roles(DataPanel):
    """The table as it was read, with each column's role to set, and nothing else of the Data tab.

    Parameters
    ----------
    state
        The state whose data are shown.

    Examples
    --------
    >>> Roles(State("paper"))
    <Roles>
    """

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.detached += self.children
        self.children = [self._error, self._width_errors, self._table]
        show(self._lines, False)


class Columns(FiguresThatMatter):
    """How wrong each column alone would have to be. ``clicks`` counts the clicks on its bars.

    Parameters
    ----------
    state
        What to show.

    Examples
    --------
    >>> Columns(State("paper"))
    <Columns>
    """

    clicks = 0

    def _show(self, found: Sensitivity) -> None:
        super()._show(replace(found, bars=[bar for bar in found.bars if bar.place is not None]))
        self._heading.value, self._sentence.value = "", markup.paragraphs([found.question])

    def _draw_bars(self, found: Sensitivity, chosen: int | None) -> None:
        self._bars.value = found.chart(chosen, is_live=True)
        if chosen is not None:
            self.clicks += 1
            self._session.publish(Event.SETTLED)  # A lesson may be waiting for this.
