"""The view of which figures matter to the focus unit."""

from __future__ import annotations

from ...scene.text import markup
from ...scene.text.sensitivity import TITLE, Sensitivity
from ..controls.clickable import Clickable
from ..runtime.layout import row, text
from ..runtime.view import View
from ..session import session_of
from ..state import State


class FiguresThatMatter(View):
    """How wrong all columns, and each alone, would have to be to change the focus unit's standing.

    A click on a bar shows which figures would have to be different, and by how much.

    Parameters
    ----------
    state
        What to show. Views of one state move together.

    Examples
    --------
    >>> import udea_widgets as udea
    >>> udea.FiguresThatMatter(udea.State("schools"))
    <FiguresThatMatter>
    """

    def __init__(self, state: State) -> None:
        self._found: Sensitivity | None = None
        self._heading, self._sentence, self._witness = text(), text(), text()
        self._bars = Clickable(self._guarded(self._choose))
        parts = row(self._bars, self._witness, kind="udea-sensitivity")
        self._heading.value = markup.paragraphs([TITLE], "udea-heading")
        super().__init__(session_of(state), [self._heading, self._sentence, parts])
        self._refresh()

    def _draw(self) -> None:
        snapshot = self._session.snapshot
        if self._changed("subject", snapshot.analysis, snapshot.row):
            self._found, self._bars.value, self._witness.value = None, "", ""
            self._sentence.value = markup.paragraphs([f"Working this out for {snapshot.name}…"])
            self._in_background(lambda: Sensitivity.of(snapshot.analysis, snapshot.row), self._show)

    def _show_progress(self, progress: tuple[str, float] | None) -> None:
        if progress:
            self._witness.value = markup.note(f"{progress[0]}: {progress[1]:.0%}")

    def _show(self, found: Sensitivity) -> None:
        self._found = found
        self._sentence.value = markup.paragraphs([found.sentence])
        self._draw_bars(found, None)
        prompt = "Click a bar to see which figures would have to be different."
        self._witness.value = markup.paragraphs([prompt if found.leading_bar else ""])

    def _draw_bars(self, found: Sensitivity, chosen: int | None) -> None:
        notes = markup.folded("How to read these bars", " ".join(found.notes))
        self._bars.value = markup.note(found.question) + found.chart(chosen, is_live=True) + notes

    def _choose(self, key: str) -> None:
        found, place = self._found, int(key.removeprefix("bar:"))
        if found and place < len(found.bars):  # The click may be from before a change of unit.
            self._draw_bars(found, place)
            self._witness.value = markup.paragraphs(["Finding those figures…"])
            self._in_background(
                lambda: found.witness_table(found.bars[place]),
                lambda table: setattr(self._witness, "value", table),
            )
