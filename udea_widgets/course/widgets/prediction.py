"""`predict`: a question that is answered first, then tried out, and only then explained."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import ipywidgets as w

from ...errors import unknown
from ...scene.plots import points
from ...widgets.runtime.canvas import Canvas
from ...widgets.runtime.layout import control, row
from ...widgets.session import session_of
from ...widgets.state import State
from .step import Step, prose


class Prediction(Step):
    """What `predict` returns. `chosen` is the learner's prediction, or None."""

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
        self._choices, self._answer, self._until, self._why = choices, answer, until, why
        self._move = move
        if before is None and points.has_plane(session.snapshot.data):
            canvas = Canvas(points.STYLES, 360, ticks=10, keeps_shape=True)
            canvas.draw(points.points_chart(session.snapshot.data))
            canvas.on_click = self._clicked
            before = [canvas]
        buttons = row(*(control(w.Button, choice) for choice in choices)).add_class("udea-choices")
        super().__init__(session, (list(choices), move), [buttons, *(before or [])], views)
        self.without_kernel = f"Choose: {' · '.join(choices)}. {self.without_kernel}"
        for button in buttons.children:
            button.on_click(lambda clicked: self._decide(clicked.description))
        session.click_listeners.append(self._clicked)

    @property
    def chosen(self) -> str | None:
        choice: str | None = self._decision
        return choice

    def close(self) -> None:
        if getattr(self, "comm", None) is not None:
            self._session.click_listeners.remove(self._clicked)
        super().close()

    def _clicked(self, unit: int) -> None:
        self._decide(self._session.snapshot.data.names([unit])[0])

    def _is_allowed(self, decision: object) -> bool:
        return decision in list(self._choices)

    def _instruction(self) -> str:
        return f"Your prediction: “{self.chosen}”. _Now try it._ {self._move}"

    def _is_tried(self) -> bool:
        return self._until(self.state)

    def _outcome(self) -> tuple[bool, str, str]:
        chose, remark = f"You chose “{self.chosen}”", self._choices[self._decision].strip()
        if is_right := self.chosen == self._answer:
            reply = prose(f"{chose}, and you were right. {remark}".strip())
        else:  # The remark is about the wrong choice, so the answer comes after it, and apart.
            reply = prose(f"{chose}. {remark}".strip(), f"The answer is “{self._answer}”.")
        return is_right, reply, prose(*self._why)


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
