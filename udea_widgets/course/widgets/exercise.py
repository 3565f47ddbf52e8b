"""`exercise`: a problem that marks itself, gives hints, and shows its solution."""

from __future__ import annotations

import copy
from collections.abc import Iterable
from typing import Any

import ipywidgets as w

from ...data.dataset import measurements_of
from ...engine.arrays import Floats
from ...errors import joined
from ...scene.plots import points
from ...scene.text import markup
from ...widgets.runtime.canvas import Canvas
from ...widgets.runtime.layout import Panel, control, row, show, text
from ...widgets.state import State
from ...widgets.views.frontier import FrontierPlot
from ...widgets.views.sentence import Sentence
from ...widgets.views.slider import SigmaSlider
from ..exercises import AS_MEASURED, AT_A_SIGMA, problem
from ..exercises.answers import read_names, read_places
from ..exercises.plane import seed_text
from ..exercises.task import FORMS, Mark, Task, written
from . import total
from .guide import Guide

HOW_TO_ANSWER = {"names": "Click the units, or type.", "places": "Drag the bold units, or type."}


class Exercise(Panel):
    """What `exercise` returns. Its attributes and `check` work without showing it.

    Attributes
    ----------
    data, question, answer
        The `Dataset`, the question as text, and the engine's answer.
    unit, sigma, cap
        The unit that the question is about, and the σ or cap that it names, or None.
    problem
        Its kind, its seed and its edition.
    """

    def __init__(
        self, problem: tuple[str, str, int], task: Task, solution: bool, given: Any
    ) -> None:
        self.problem, self._task, self._given = problem, task, given
        self._with_solution, self._hints_given, self._picking = solution, 0, False
        self.data = task.model.data
        self.question, self.answer = task.question, copy.deepcopy(task.answer)
        self.unit, self.sigma, self.cap = task.unit, task.sigma, task.cap

        self._canvas = Canvas(points.STYLES, 320, ticks=14)
        self._canvas.layout.width, self._canvas.layout.max_width = "520px", "100%"
        self._canvas.aspect = 1.5
        self._entry = control(
            w.Text, "Answer", 400, placeholder=FORMS[task.form], continuous_update=False
        )
        self._help = control(w.Button, "Hint", 150)
        self._help.on_click(self._give_help)
        self._feedback, self._hints = text("udea-feedback"), text().add_class("udea-hints")
        self._worked, self._guide = w.VBox().add_class("udea-worked"), Guide(problem, self._restore)
        parts = self._input_widgets() if given is None else [self._canvas, row(self._help)]
        super().__init__([*parts, self._feedback, self._hints, self._worked, self._guide])
        self.without_kernel = f"{task.question} {self.without_kernel}"
        self._draw()
        if given is not None and not (isinstance(given, str) and not given.strip()):
            self._show_mark()
        else:
            total.record(problem, False)

    def _input_widgets(self) -> list[w.Widget]:
        """Return the question, the data, and the means to answer in the widget itself."""
        task = self._task
        self._canvas.let_drag(("handles",), True)
        self._canvas.on_click, self._canvas.on_drag = self._toggle, self._place
        rows = [(name, *(f"{v:g}" for v in values)) for name, *values in task.table.itertuples()]
        table = markup.table(["Unit", *task.table], rows) if task.ranges is None else ""
        table += markup.note("Synthetic data")
        self._entry.add_class("udea-answer").observe(self._entered, "value")
        check = control(w.Button, "Check", 80, button_style="primary")
        check.on_click(self._mark)
        question = text(
            "udea-question", markup.paragraphs([task.question, HOW_TO_ANSWER.get(task.form, "")])
        )
        return [question, row(self._canvas, text(value=table)), row(self._entry, check, self._help)]

    def check(self, value: Any) -> Mark:
        """Mark an answer.

        Parameters
        ----------
        value : float, str, list or dict
            A number (``0.75`` or ``"3/4"``), units (``"A, B"``), places (``{"A": (4, 2)}``), or
            "capable" or "incapable", as the question asks. Two decimals are enough.

        Returns
        -------
        Mark
            True if the answer is right. Its ``feedback`` says why, or what to try.

        Examples
        --------
        >>> ex = exercise("min-sigma", seed=7)
        >>> bool(ex.check(ex.answer)), ex.check(2 * ex.answer).feedback[:33]
        (True, 'Not yet. You moved only the unit.')
        """
        return self._task.check(value)

    def __repr__(self) -> str:
        return f"<Exercise: {self.question}>"

    @property
    def _written(self) -> Any:
        return self._entry.value if self._given is None else self._given

    def _places(self) -> dict[str, Any]:
        typed = read_places(self._written) or {}
        return {name: typed.get(name, start) for name, start in self._task.start.items()}

    def _pick(self, answer: str) -> None:
        """Write an answer that was given in the plot. It is marked only when the student asks."""
        self._picking = True
        self._entry.value = answer
        self._picking = False
        self._feedback.value = ""
        self._draw()

    def _toggle(self, unit: int) -> None:
        if self._task.form == "names":
            names = set(read_names(self._written) or []) ^ {self.data.frame.index[unit]}
            self._pick(joined(sorted(names)))
        else:
            self._draw()  # A click that moved a little has dragged a handle, so put it back.

    def _place(self, unit: int, _: Floats, end: Floats) -> None:
        self._pick(written(self._places() | {self.data.frame.index[unit]: end.round().clip(0)}))

    def _entered(self, _: Any) -> None:
        if not self._picking:
            self._draw()
            self._mark()

    def _restore(self, saved: dict[str, Any]) -> None:
        if self._given is None and not self._entry.value:
            self._entry.value = str(saved.get("answer", ""))

    def _mark(self, _: Any = None) -> None:
        self._guide.saved = {"answer": self._entry.value, "done": self._show_mark()}
        self._guide.reveal("udea-feedback")

    def _show_mark(self) -> bool:
        mark = self.check(self._written)
        total.record(self.problem, mark.correct)
        css_class = "udea-right" if mark else "udea-notice"
        self._feedback.value = markup.paragraphs([mark.feedback], css_class)
        if mark and self._with_solution and not self._worked.children:
            self._help.description = "Show the solution"
        return mark.correct

    def _give_help(self, _: Any) -> None:
        hints = self._task.hints
        if self._help.description != "Hint":
            self._show_solution()
            return
        self._hints_given += 1
        given = enumerate(hints[: self._hints_given], 1)
        self._hints.value = markup.paragraphs(f"Hint {number}. {hint}" for number, hint in given)
        self._guide.reveal("udea-hints")
        if self._hints_given == len(hints):
            self._help.description = "Show the solution"
            show(self._help, self._with_solution)

    def _show_solution(self) -> None:
        """Show the working, and a picture with only the ideas that this kind needs."""
        task, kind = self._task, self.problem[0]
        state = State(task.model, focus=task.unit, sigma=task.sigma or 0, cap=task.cap)
        needs_threshold = kind not in AS_MEASURED | AT_A_SIGMA
        steps = task.solution
        views: list[w.Widget] = []
        if task.ranges is None:
            views = [FrontierPlot(state, 360, options=False, notes=needs_threshold)]
        if views and kind not in AS_MEASURED:
            steps = [*steps, "Press ▶ to watch the units move."]
            slider = SigmaSlider(state, cap=False, threshold=needs_threshold)
            views = [slider, *views, Sentence(state, brief=not needs_threshold)]
        self._worked.children = [text("udea-right", markup.paragraphs(steps)), *views]
        show(self._help, False)
        self._guide.reveal("udea-worked")

    def _draw(self) -> None:
        chosen = read_names(self._written) if self._task.form == "names" else None
        data = measurements_of(self.data)
        if self._task.ranges is None:
            self._canvas.draw(points.points_chart(data, chosen or [], self._places()))
        else:
            self._canvas.draw(points.ranges_chart(self._task.ranges, chosen or []))


def exercise(
    kind: str, seed: int | str = 0, solution: bool = True, *, edition: int = 1, given: Any = None
) -> Exercise:
    """Return a self-checking exercise. `exercises` lists the kinds.

    Parameters
    ----------
    kind : str
        Such as "score", "peers" or "min-sigma".
    seed : int or str, default 0
        A number or a student's name. It gives the same problem on every machine.
    solution : bool, default True
        Whether a worked solution follows the hints.
    edition : {1, 2}, default 1
        With 2, the units' letters are shuffled, so that guessing does not pay. For a problem
        from `worksheets`, pass the ``seed`` and the ``edition`` of its row in the answer key.
    given : optional
        An answer that was written in the cell. The widget marks it, and does not ask for one.

    Returns
    -------
    Exercise
        A widget to show. Its ``data``, ``question``, ``answer`` and ``check`` also work in code.

    Raises
    ------
    DataError
        If the kind or the edition is unknown, or the seed is neither a whole number nor a name.

    Examples
    --------
    >>> ex = exercise("score", seed="Student 1", edition=2)  # Show `ex` to answer in the widget.
    >>> ex.data
    <Dataset 'Synthetic exercise': 6 units, x → y, widths=1.0>
    """
    task = problem(kind, seed, edition)
    return Exercise((kind.lower(), seed_text(seed), int(edition)), task, solution, given)


def show_total(exercises: Iterable[Exercise]) -> None:
    """Show how many exercises are answered rightly. The count follows each new answer.

    Parameters
    ----------
    exercises : list
        What `exercise` returned. If one's cell is run again, the new answer counts.

    Examples
    --------
    >>> show_total([exercise("min-sigma", 7, given="7/6"), exercise("score", 7, given="")])
    1 of 2 right
    """
    total.display_total(tuple(each.problem for each in exercises))
