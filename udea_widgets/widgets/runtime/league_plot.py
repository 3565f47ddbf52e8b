"""The league chart as a widget."""

from dataclasses import replace

import numpy as np

from ...scene.chart.labels import FONT, LONGEST_NAME, short_name
from ...scene.chart.layers import text_width
from ...scene.plots import league
from ..jobs import event_loop
from ..session import Event, Session
from .canvas import RIGHT_OF_LIST, ListCanvas
from .plot import Plot

THRESHOLD_PIXELS = 58

PIXELS_A_LETTER = 18
"""A name has one letter for so much of the figure's width, which leaves the bars half of it."""


class LeaguePlot(Plot):
    """The page moves the thin bars. The thick ones need a simulation, and follow when σ settles."""

    def __init__(self, session: Session, height: int | None, notes: bool = True) -> None:
        self._with_notes = notes
        super().__init__(session, ListCanvas(league.STYLES, height), has_caption=notes)
        self.add_class("udea-league")
        self._refresh()

    def set_visible(self, visible: bool) -> None:
        if not visible:
            self._jobs.stop()
            self._seen.pop("likely", None)
        super().set_visible(visible)

    def _make_room_for_thresholds(self, chart: league.League) -> None:
        """Widen the window to the right, if the column of σ* would otherwise cover the marks."""
        longest = max(
            text_width(short_name(name, self._longest_name))
            for name in chart.snapshot.data.names(chart.named)
        )
        bars = self._canvas.least_width - RIGHT_OF_LIST - 14 - FONT * longest - THRESHOLD_PIXELS
        (left, _), (right, top) = chart.window.limits
        needed = 1 + (1 - left) * THRESHOLD_PIXELS / max(bars, THRESHOLD_PIXELS)
        chart.window = replace(chart.window, high=np.array([max(right, needed), top]))

    def _draw(self) -> None:
        setting, sigma = self._session.view_settings, self.state.sigma
        if self._changed("picture", setting):
            self._longest_name = min(self._canvas.least_width // PIXELS_A_LETTER, LONGEST_NAME)
            self._league = league.League(setting, longest=self._longest_name, is_headed=False)
            self._make_room_for_thresholds(self._league)
            self._load(self._league.picture())
        else:
            self._player.follow()
        is_settled, chart = self._event != Event.MOVED, self._league
        if self._changed("likely", chart, sigma, is_settled):
            self._jobs.stop()
            # A script has no page to show the thick bars on.
            if sigma and is_settled and self._with_notes and event_loop():
                self._in_background(lambda: chart.picture(sigma), self._player.add_overlay)
