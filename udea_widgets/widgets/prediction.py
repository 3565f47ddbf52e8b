"""`predict`: a question that is answered first, then tried out, and only then explained."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from html import escape

import ipywidgets as w

from ..errors import unknown
from ..scene import markup, points
from .parts.canvas import Canvas
from .parts.layout import control, dispose, row, show, text
from .parts.view import View
from .session import Event, session_of
from .state import State


def _prose(*texts: str) -> str:
    """Return paragraphs in which _a new word_ stands out."""
    marked = (re.sub(r"\b_(.+?)_\b", r"<b>\1</b>", escape(each)) for each in texts)
    return markup.paragraphs(map(markup.Html, marked))


class Prediction(View):
    """What `predict` returns. `chosen` is the learner's prediction, or None."""

    follows = Event.MOVED

    def __init__(
        self,
        state: State,
        choices: Mapping[str, str],
        answer: str,
        before: Sequence[w.Widget] | None,
        move: str,
        views: Sequence[w.Widget],
        until: Callable[[State], bool],
        why: Sequence[str],
    ) -> None:
        session = session_of(state)
        self.chosen: str | None = None
        self._choices, self._answer, self._until, self._why = choices, answer, until, why
        self._move, self._before, self._views = move, before or [], views
        if before is None and len(session.snapshot.data.columns) == 2:
            canvas = Canvas(points.STYLES, 400, ticks=10, keeps_shape=True)
            canvas.draw(points.points_chart(session.snapshot.data))
            canvas.on_click = self._clicked
            self._before = [canvas]
        self._buttons = {choice: control(w.Button, choice) for choice in choices}
        self._task, self._explanation = text("udea-question"), text("udea-why")
        self._shown_views, self._skip = (
            w.VBox(self._before),
            control(w.Button, "Just tell me why", 150),
        )
        show(self._skip, False)
        buttons = row(*self._buttons.values()).add_class("udea-choices")
        super().__init__(
            session, [buttons, self._task, self._shown_views, self._explanation, self._skip]
        )
        self.add_class("udea-prediction").adopt(views)
        self.without_kernel = f"Choose: {' · '.join(choices)}. {self.without_kernel}"

        for choice, button in self._buttons.items():
            button.on_click(partial(self._choose, choice))
        self._skip.on_click(self._explain)
        session.click_listeners.append(self._clicked)

    def close(self) -> None:
        if getattr(self, "comm", None) is not None:
            self._session.click_listeners.remove(self._clicked)
            for part in [*self._before, *self._views]:
                dispose(part)
        super().close()

    def _clicked(self, unit: int) -> None:
        name = self._session.snapshot.data.names([unit])[0]
        if name in self._choices:
            self._choose(name)

    def _choose(self, choice: str, _: w.Button | None = None) -> None:
        if self.chosen is not None:
            return
        self.chosen = choice
        for button in self._buttons.values():
            button.disabled = True
        self._buttons[choice].button_style = "primary"
        self._task.value = _prose(f"_Now try it._ {self._move}")
        self._shown_views.children = self._views
        show(self._skip, True)

    def _draw(self) -> None:
        if self.chosen is not None and not self._explanation.value and self._until(self.state):
            self._explain()

    def _explain(self, _: w.Button | None = None) -> None:
        assert self.chosen is not None
        is_right = self.chosen == self._answer
        chose, remark = f"You chose “{self.chosen}”", self._choices[self.chosen].strip()
        if is_right:
            reply = _prose(f"{chose}, and you were right. {remark}".strip())
        else:  # The remark is about the wrong choice, so the answer comes after it, and apart.
            reply = _prose(f"{chose}. {remark}".strip(), f"The answer is “{self._answer}”.")
        kind = "udea-right" if is_right else "udea-notice"
        reply = f'<div class="{kind}" role="status">{reply}</div>'
        self._explanation.value = reply + _prose(*self._why)
        show(self._skip, False)
        self.add_class("udea-answered")  # The course's pages hold back the rest until then.


def predict(
    state: State,
    choices: Mapping[str, str],
    answer: str,
    *,
    move: str,
    views: Sequence[w.Widget],
    until: Callable[[State], bool],
    why: Sequence[str] = (),
    before: Sequence[w.Widget] | None = None,
) -> Prediction:
    """Return a widget that takes a prediction, lets the learner try it, and then says why.

    Parameters
    ----------
    state : State
        The state that the views show, and that `until` is asked about.
    choices : dict of str to str
        Each choice, with the reply to it. A reply follows “You chose …”, so it speaks of that
        choice. A choice that is a unit's name can also be made by a click on the unit.
    answer : str
        The right choice. After a wrong one, it is named below the reply.
    move : str
        What the learner is asked to do after choosing.
    views : list of widgets
        The views to do that in.
    until : callable
        Takes the state, and returns True once the move is done. The explanation then appears.
    why : list of str, optional
        The paragraphs of the explanation. A word between underscores is bold.
    before : list of widgets, optional
        The views that are shown at first. By default, data with two columns show as bare points.

    Returns
    -------
    Prediction
        A widget to show. Its ``chosen`` is the learner's choice, or None.

    Raises
    ------
    DataError
        If `answer` is not one of the `choices`.

    Examples
    --------
    >>> from udea_widgets import SigmaSlider
    >>> state, replies = State("paper"), {"Yes": "", "No": "An error of 0.79 is enough."}
    >>> predict(state, replies, "Yes", move="Drag σ to 1.", views=[SigmaSlider(state)],
    ...         until=lambda state: state.sigma >= 1)
    <Prediction>
    """
    if answer not in choices:
        raise unknown("choice", answer, choices)
    return Prediction(state, choices, answer, before, move, views, until, why)
