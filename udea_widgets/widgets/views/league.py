"""The league table."""

from __future__ import annotations

from ...engine.arrays import Floats
from ...model.analysis import Chances
from ...scene.plots import scores
from ...scene.text import likely, listings, markup
from ..controls.paged import PagedTable
from ..jobs import SIMULATION_QUEUE, Jobs, Progress
from ..runtime.layout import text
from ..runtime.view import View
from ..session import Event, session_of
from ..state import State


class LeagueTable(View):
    """The units in order, each with the scores that are possible, and its likely score and rank.

    Parameters
    ----------
    state
        What to show. Views of one state move together.

    Examples
    --------
    >>> import udea_widgets as udea
    >>> state = udea.State("paper", sigma=0.5)
    >>> udea.LeagueTable(state)
    <LeagueTable>
    """

    follows = Event.SETTLED

    def __init__(self, state: State) -> None:
        session = session_of(state)
        self._table = PagedTable(self._guarded(session.click))
        self._sentence, self._progress = text(), text()
        self._jobs = Jobs(self._show_progress, SIMULATION_QUEUE)
        self._range: tuple[Floats, Floats] | None = None
        self._chances: Chances | None = None
        note = text(
            value=markup.folded("How to read this table", likely.READING, likely.ASSUMPTION)
        )
        super().__init__(session, [self._sentence, self._table, self._progress, note])
        self._refresh()

    def set_visible(self, visible: bool) -> None:
        if not visible and self._jobs.busy:
            self._jobs.stop()
            self._seen.clear()
        super().set_visible(visible)

    def _draw(self) -> None:
        snapshot = self._session.snapshot
        analysis, sigma = snapshot.analysis, snapshot.sigma
        if self._changed("figures", analysis, sigma):
            self._range = analysis.scores(sigma), analysis.scores(sigma, worst=True)
            self._chances, self._snapshot = None, snapshot
            self._session.work_in_background(
                self._jobs, lambda: likely.of_all(analysis, sigma), self._add
            )
        self._snapshot = snapshot
        self._fill()

    def _add(self, chances: Chances | None) -> None:
        self._chances = chances
        self._progress.value = "" if chances else markup.note(likely.TOO_MANY)
        self._fill()

    def _fill(self) -> None:
        assert self._range
        snapshot = self._snapshot
        columns = listings.league_columns(snapshot, *self._range, self._chances)
        self._table.fill(columns, scores.league_order(snapshot), snapshot.row)
        self._sentence.value = markup.paragraphs([scores.rank_sentence(snapshot, *self._range)])

    def _show_progress(self, progress: Progress) -> None:
        self._progress.value = markup.note(f"{progress[0]}… {progress[1]:.0%}" if progress else "")
