"""A choice of a few units to improve, made by score and then judged by σ*."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from html import escape

import ipywidgets as w
import numpy as np

from ...errors import DataError, joined
from ...scene.chart import labels
from ...scene.chart.labels import Label
from ...scene.chart.layers import INK, Layer, Style
from ...scene.chart.picture import Frame, Picture
from ...scene.plots import scores
from ...scene.snapshot import Snapshot
from ...scene.text import markup
from ...scene.text.numerals import score_text, sigma_text, threshold_text
from ...widgets.controls.clickable import Clickable
from ...widgets.runtime.layout import control, text
from ...widgets.session import Event, session_of
from ...widgets.state import State
from ...widgets.views.slider import SigmaSlider
from ..widgets.step import Step, prose
from .diagrams import Diagram

CHOICES, LISTED = 3, 10

STYLES = {**scores.RANKING, "focus": Style("points", INK, 20, shape="ring")}


class _Ranking(Diagram):
    """Each unit's score against its σ*, with the chosen ones ringed."""

    def __init__(self, state: State, chosen: list[int]) -> None:
        self._chosen = chosen
        super().__init__(state, STYLES)

    def _picture(self, snapshot: Snapshot) -> Picture:
        picture, analysis = scores.ranking_picture(snapshot), snapshot.analysis
        sigmas = np.minimum(analysis.min_sigma.sigma, snapshot.span[0])
        places = np.column_stack([sigmas, analysis.measured_scores])
        labelled = dict.fromkeys([*self._chosen, *_largest_min_sigma(snapshot)])
        names = snapshot.data.names(analysis.everyone)
        texts = [Label(places[row], names[row], labels.ABOVE_RIGHT) for row in labelled]
        texts.append(Label(np.array([snapshot.cap, picture.window.low[1]]), "cap", (1, 1)))
        static = picture.static | {"focus": Layer(places[self._chosen])}
        caption = "Your choices are ringed. The further right a dot is, the more error it takes."

        def frames(at: np.ndarray) -> list[Frame]:
            return [Frame({}, each.words | {"caption": caption}) for each in picture.draw(at)]

        return replace(picture, styles=STYLES, static=static, key={}, draw=frames, labels=texts)

    def redraw(self) -> None:
        self._seen.clear()
        self._refresh()


def _largest_min_sigma(snapshot: Snapshot) -> list[int]:
    rows: list[int] = np.argsort(-snapshot.analysis.min_sigma.sigma, kind="stable").tolist()
    return rows[:CHOICES]


class Planner(Step):
    """The learner chooses three of the lowest scores to improve, and then sees what σ* says.

    Parameters
    ----------
    state
        What to show. It needs a cap, up to which the learner then drags σ.
    why
        The paragraphs of the explanation, as for `predict`.

    Examples
    --------
    >>> Planner(State("prostate"))
    <Planner>
    """

    def __init__(self, state: State, why: Sequence[str] = ()) -> None:
        session = session_of(state)
        if state.cap is None:
            raise DataError("A Planner needs a State with a cap.")
        measured, self._why = session.snapshot.analysis.measured_scores, why
        self._listed: list[int] = np.argsort(measured, kind="stable")[:LISTED].tolist()
        self._chosen: list[int] = []
        self._list, self._status = Clickable(self._toggle), text()
        self._confirm = control(w.Button, button_style="primary")
        self._ranking = _Ranking(state, self._chosen)
        asking = [self._list, w.Box([self._confirm]).add_class("udea-choices")]
        views = [SigmaSlider(state, cap=False, threshold=False), self._ranking, self._status]
        super().__init__(session, "planner", asking, views)
        self._confirm.on_click(lambda _: self._decide(list(self._chosen)))
        self._draw_list()

    def _toggle(self, key: str) -> None:
        row = int(key.removeprefix("unit:"))
        if self._decision is None:
            others = [each for each in self._chosen if each != row]
            self._chosen[:] = others if row in self._chosen else [*others, row][-CHOICES:]
            self._draw_list()

    def _draw_list(self) -> None:
        snapshot, rows = self._session.snapshot, []
        for row, name in zip(self._listed, snapshot.data.names(self._listed), strict=True):
            score, is_chosen = snapshot.analysis.measured_scores[row], row in self._chosen
            rows.append(
                f'<button data-key="unit:{row}" aria-pressed="{str(is_chosen).lower()}">'
                f"<span>{escape(name)} {'☑' if is_chosen else '☐'}</span>"
                f'<i><b style="width:{0.7 * score:.1%}"></b>scores {score_text(score)}</i></button>'
            )
        self._list.value = f'<div class="udea-bars">{"".join(rows)}</div>'
        missing = CHOICES - len(self._chosen)
        self._confirm.disabled = bool(missing)
        self._confirm.description = f"Choose {missing} more" if missing else "Replan these"

    def _is_allowed(self, decision: object) -> bool:
        rows = decision if isinstance(decision, list) else []
        return sum(row in rows for row in self._listed) == len(rows) == CHOICES

    def _decide(self, decision: list[int]) -> None:
        self._chosen[:] = decision
        self._ranking.redraw()
        super()._decide(decision)
        self._refresh(Event.MOVED)

    def _instruction(self) -> str:
        cap = sigma_text(self.state.cap, self._session.snapshot.sigma_unit)
        return (
            f"_Now try it._ This plot sets each score against its σ*. Drag the slider to the cap, "
            f"{cap}. Do your choices still look bad?"
        )

    def _draw(self) -> None:
        snapshot, rows = self._session.snapshot, np.array(self._chosen, int)
        if self._decision is not None:
            best = snapshot.analysis.scores(snapshot.sigma, rows=rows)
            outcomes = [
                "could be efficient" if b == 1 else f"at most {score_text(b)}" for b in best
            ]
            measured = map(score_text, snapshot.analysis.measured_scores[rows])
            at_sigma = f"At σ = {sigma_text(snapshot.sigma, snapshot.sigma_unit)}"
            cells = zip(snapshot.data.names(rows), measured, outcomes, strict=True)
            self._status.value = markup.table(["Your choice", "Score", at_sigma], cells)
        super()._draw()

    def _is_tried(self) -> bool:
        return bool(self.state.sigma >= self.state.cap)

    def _outcome(self) -> tuple[bool, str, str]:
        snapshot = self._session.snapshot
        analysis, unit, largest = (
            snapshot.analysis,
            snapshot.sigma_unit,
            _largest_min_sigma(snapshot),
        )

        def with_sigmas(rows: list[int]) -> str:
            sigmas = (threshold_text(s, unit, up=True) for s in analysis.min_sigma.sigma[rows])
            return joined(map("{} (σ* = {})".format, snapshot.data.names(rows), sigmas))

        is_incapable = analysis.scores(self.state.cap) < 1
        incapable = [row for row in self._chosen if is_incapable[row]]
        capable = [row for row in self._chosen if not is_incapable[row]]
        unlisted = snapshot.data.names([row for row in largest if row not in self._listed])
        praise = (
            f"You chose well in {with_sigmas(incapable)}, which no error within the cap can excuse."
        )
        doubt = f"Errors within the cap could excuse {with_sigmas(capable)}."
        ranking = f"The hardest of all to excuse are {with_sigmas(largest)}."
        if unlisted:
            ranking += f" A list of the lowest scores did not even offer you {joined(unlisted)}."
        reply = prose(" ".join([praise] * bool(incapable) + [doubt] * bool(capable)), ranking)
        attainable = min(CHOICES, int(is_incapable[self._listed].sum()))
        return 0 < len(incapable) == attainable, reply, prose(*self._why)
