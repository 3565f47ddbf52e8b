"""`exercise`: a problem that marks itself, gives hints, and shows its solution."""

import copy
from dataclasses import replace
from typing import Any

import ipywidgets as w
import numpy as np

from ..classroom.kinds import problem
from ..classroom.marking import FORMS, Mark, Problem, read_names, read_places, written
from ..data.dataset import Dataset, measurements_of
from ..errors import joined
from ..scene import markup
from ..scene.chart import GREY, INK, PINK, Axis, Chart, Layer, Style, strokes
from .base import Panel, control, row, show, text
from .canvas import Canvas
from .messages import Sentence
from .plots import FrontierPlot
from .slider import SigmaSlider
from .state import State

STYLES = {
    "grid": Style("line", GREY, 1, 0.2),
    "paths": Style("line", PINK, 1.5),
    "chosen": Style("points", PINK, 21, shape="ring"),
    "units": Style("points", GREY, 12),
    "handles": Style("points", PINK, 13),
    "names": Style("text", INK, 14, above=True),
}
HOW = {"names": "Click the units, or type.", "places": "Drag the pink units, or type."}


class Exercise(Panel):
    """What `exercise` returns. Its attributes and `check` work without showing it.

    Attributes
    ----------
    data, question, answer
        The `Dataset`, the question as text, and the engine's answer.
    unit, sigma, cap
        The unit that the question is about, and the σ or cap that it names, or None.
    """

    def __init__(self, task: Problem, solution: bool) -> None:
        self._task, self._with_solution, self._hints_given = task, solution, 0
        self.data: Dataset = task.data
        self.question, self.answer = task.question, copy.deepcopy(task.answer)
        self.unit, self.sigma, self.cap = task.unit, task.sigma, task.cap

        self._canvas = Canvas(STYLES, 320)
        self._canvas.layout.flex = "0 1 520px"
        self._canvas.let_drag(("handles",), True)
        self._canvas.on_click, self._canvas.on_drag = self._toggle, self._place
        rows = [(name, f"{x:g}", f"{y:g}") for name, x, y in task.data.frame.itertuples()]
        table = text(value=markup.table(["Unit", "x", "y"], rows))
        self._entry = control(
            w.Text, "Answer", 400, placeholder=FORMS[task.form], continuous_update=False
        )
        self._entry.add_class("udea-answer").observe(self._entered, "value")
        check, self._help = (
            control(w.Button, "Check", 80, button_style="primary"),
            control(w.Button, "Hint", 150),
        )
        check.on_click(self._mark)
        self._help.on_click(self._give_help)
        self._feedback, self._hints, self._worked = text("udea-feedback"), text(), w.VBox()
        question = text("udea-sentence", markup.paragraphs([task.question, HOW.get(task.form, "")]))
        parts = [row(self._canvas, table), row(self._entry, check, self._help), self._feedback]
        super().__init__([question, *parts, self._hints, self._worked])
        self._picking = False
        self._draw()

    def check(self, value: Any) -> Mark:
        """Mark an answer. The result is true or false, and has the ``feedback``.

        Examples
        --------
        >>> ex = exercise("min-sigma", seed=7)
        >>> bool(ex.check(ex.answer)), ex.check(2 * ex.answer).feedback[:33]
        (True, 'Not yet. You moved only the unit.')
        """
        return self._task.check(value)

    def __repr__(self) -> str:
        return f"<Exercise: {self.question}>"

    def _places(self) -> dict[str, Any]:
        typed = read_places(self._entry.value) or {}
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
            names = set(read_names(self._entry.value) or []) ^ {
                measurements_of(self.data).units[unit]
            }
            self._pick(joined(sorted(names)))
        else:
            self._draw()  # A shaky click leaves a handle a little off its place.

    def _place(self, unit: int, _: np.ndarray, end: np.ndarray) -> None:
        self._pick(
            written(self._places() | {measurements_of(self.data).units[unit]: end.round().clip(0)})
        )

    def _entered(self, _: Any) -> None:
        if not self._picking:
            self._draw()
            self._mark()

    def _mark(self, _: Any = None) -> None:
        mark = self.check(self._entry.value)
        self._feedback.value = markup.paragraphs(
            [mark.feedback], "udea-right" if mark else "udea-notice"
        )
        if mark and self._with_solution and not self._worked.children:
            self._help.description = "Show the solution"

    def _give_help(self, _: Any) -> None:
        hints = self._task.hints
        if self._help.description != "Hint":
            self._show_solution()
            return
        self._hints_given += 1
        given = enumerate(hints[: self._hints_given], 1)
        self._hints.value = markup.paragraphs(f"Hint {number}. {hint}" for number, hint in given)
        if self._hints_given == len(hints):
            self._help.description = "Show the solution"
            show(self._help, self._with_solution)

    def _show_solution(self) -> None:
        task = self._task
        state = State(task.data, focus=task.unit, sigma=task.sigma or 0, cap=task.cap, zoom="whole")
        steps = [*task.solution, "Press ▶ to watch the units move."]
        working = text("udea-right", markup.paragraphs(steps))
        views = [SigmaSlider(state, cap=False), FrontierPlot(state, options=False), Sentence(state)]
        self._worked.children = [working, *views]
        self._worked.layout.max_width = "720px"
        show(self._help, False)

    def _draw(self) -> None:
        points, names = measurements_of(self.data).values, measurements_of(self.data).units
        right, top = points.max(axis=0) + 3
        across, up = np.arange(1.0, right), np.arange(1.0, top)
        starts = [(x, 0) for x in across] + [(0, y) for y in up]
        ends = [(x, top) for x in across] + [(right, y) for y in up]
        units = Layer(points, list(names), np.arange(len(names)))
        chosen = read_names(self._entry.value) if self._task.form == "names" else None
        rows = np.flatnonzero(names.isin(list(self._task.start)))
        handles = np.array(list(self._places().values()), float).reshape(-1, 2)
        labelled = points.copy()
        labelled[rows] = handles
        layers = {
            "grid": strokes(np.array(starts), np.array(ends)),
            "paths": strokes(points[rows], handles),
            "chosen": Layer(points[names.isin(chosen or [])]),
            "units": units,
            "handles": Layer(handles, list(names[rows]), rows),
            "names": replace(units, points=labelled),
        }
        x, y = (
            Axis(label, 0, end, {float(n): str(n) for n in range(0, int(end) + 1, 1 + (end > 20))})
            for label, end in (("x (input)", right), ("y (output)", top))
        )
        self._canvas.draw(Chart(STYLES, layers, x, y))


def exercise(kind: str, seed: int | str = 0, solution: bool = True) -> Exercise:
    """Return a self-checking exercise. `exercises` lists the kinds.

    The `seed`, a number or a student's name, gives the same problem on every machine. Without
    `solution`, the widget gives hints but no worked solution.

    Examples
    --------
    >>> exercise("score", seed="Student 1").data
    <Dataset 'Synthetic exercise': 6 units, x → y, widths=1.0>
    """
    return Exercise(problem(kind, seed), solution)
