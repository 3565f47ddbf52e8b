"""The one weight restriction that a lesson needs."""

from __future__ import annotations

from ..scene import markup
from ..scene.numerals import score_text
from ..widgets.parts.layout import text
from ..widgets.parts.view import View
from ..widgets.session import session_of
from ..widgets.state import State
from ..widgets.views.settings import largest_share, share_slider


class ShareSlider(View):
    """The slider for the least share that each column counts for, and each unit's score under it.

    Parameters
    ----------
    state
        What to show. It suits a handful of units.

    Examples
    --------
    >>> ShareSlider(State("metals"))
    <ShareSlider>
    """

    def __init__(self, state: State) -> None:
        self._slider, self._scores = share_slider(), text()
        super().__init__(session_of(state), [self._slider, self._scores])
        self._on(self._slider, self._set_share)
        self._refresh()

    def _set_share(self, share: float) -> None:
        self._session.postpone_background_work()
        self._session.builder.set_options(min_share=share)

    def _draw(self) -> None:
        analysis = self._session.snapshot.analysis
        self._slider.max, self._slider.value = largest_share(analysis), analysis.spec.min_share
        scores = ["Score", *map(score_text, analysis.measured_scores)]
        self._scores.value = markup.table(
            ["Unit", *analysis.data.names(analysis.everyone)], [scores]
        )
