"""The league chart as a widget."""

from ...scene.plots import league
from ..jobs import event_loop
from ..session import Event, Session
from .canvas import ListCanvas
from .plot import Plot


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

    def _draw(self) -> None:
        setting, sigma = self._session.view_settings, self.state.sigma
        if self._changed("picture", setting):
            self._league = league.League(setting, is_headed=False)
            self._load(self._league.picture())
        else:
            self._player.follow()
        is_settled, chart = self._event != Event.MOVED, self._league
        if self._changed("likely", chart, sigma, is_settled):
            self._jobs.stop()
            # A script has no page to show the thick bars on.
            if sigma and is_settled and self._with_notes and event_loop():
                self._in_background(lambda: chart.picture(sigma), self._player.add_overlay)
