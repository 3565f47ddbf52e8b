"""`Editor`: applies each action to the latest document, in order, and can undo it."""

from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import AbstractContextManager
from typing import Any, NamedTuple, Protocol, TypeVar

from ..document.document import Document, Unanswered
from ..document.view import VIEW_SETTINGS, ViewSettings
from ..errors import DataError, on_lines
from ..model.model import analysis_of, as_model
from .jobs import Jobs
from .state import State

T = TypeVar("T")

MOST_STEPS, MOST_CELLS = 100, 10_000_000
"""Undo goes back so many steps or, on a large table, as many as have so many cells in all."""

STOPPED = "The analysis of this table was stopped. Each change below starts on it afresh."


class Step(NamedTuple):
    """A document that Undo or Redo leads to, and the action that lies between."""

    document: Document
    action: str
    gesture: object = None  # Actions in a row with the same one, as in a drag, are one step.


class Host(Protocol):
    """The parts of `Session` that an `Editor` uses."""

    jobs: Jobs
    notice: Any

    def batch(self) -> AbstractContextManager[None]: ...

    def reporting(self) -> AbstractContextManager[None]: ...

    def publish(self) -> None: ...


class Editor:
    """Controls show the `latest` document. Results are of the `shown` one until they catch up."""

    def __init__(self, state: State, host: Host) -> None:
        self._state, self._host = state, host
        self._view = self._view_on_screen()  # as it was when `latest` last took it over
        analysis = analysis_of(state.model)
        self.latest = self.shown = Document(
            analysis.data, analysis.spec, self._view, known=analysis
        )
        self.past: list[Step] = []
        self.future: list[Step] = []
        self._waiting: deque[tuple[Callable[[Document], Any], Callable[[Document, Any], None]]]
        self._waiting = deque()

    @property
    def document(self) -> Document:
        """The latest document, with the view settings that have been changed on screen since."""
        now, then = self._view_on_screen().as_dict(), self._view.as_dict()
        moved = {name: value for name, value in now.items() if value != then[name]}
        if self.latest.key != self.shown.key:
            moved = {}
        elif self.latest.analysis is not self.shown.analysis:
            moved.pop("facet", None)
        return self.latest.with_view(**moved)

    def begin_with(self, document: Document) -> None:
        """Show a document that the state's model is of, with nothing to undo."""
        self._host.notice = ""
        self._show(document)

    def apply(
        self, action: str, change: Callable[..., Document], *arguments: Any, gesture: object = None
    ) -> None:
        """Call `change` with the latest document and the `arguments`, after all earlier actions."""

        def use(before: Document, after: Document) -> None:
            if after is not before:
                self._remember(Step(before, action, gesture))
                self._host.notice, self.latest = on_lines(after.notices), after.changed()

        self._enqueue(lambda document: change(document, *arguments), use)

    def read(self, work: Callable[[Document], T], use: Callable[[T], None]) -> None:
        """Do `work` on the document, once all earlier actions are in it, and `use` the result."""
        self._enqueue(work, lambda _, result: use(result))

    def undo(self) -> None:
        self._travel(self.past, self.future, "Undone")

    def redo(self) -> None:
        self._travel(self.future, self.past, "Done again")

    def stop(self) -> None:
        """Drop the work that is under way. Redo takes up a change that is dropped."""
        self._host.jobs.stop()
        had_waiting, stopped = len(self._waiting) > 1, self.document
        self._waiting.clear()
        if self.latest is not self.shown and stopped.is_setting_up and stopped.draft:
            is_new = stopped.key != self.shown.key
            waiting = Unanswered(stopped.draft, DataError(STOPPED), stopped.spec, is_new)
            self.latest = self.shown = self.shown.changed(unanswered=waiting, is_setting_up=True)
        elif self.latest is not self.shown:
            self.future.append(Step(stopped, "the change that was stopped"))
            self.latest, self._view = self.shown, self.shown.view
            self._host.notice = (
                "Stopped. The results are those from before. Redo takes it up again."
            )
        elif had_waiting:
            self._host.notice = "Stopped. What you asked for since was not done."

    def follow(self) -> None:
        """Take over a model that a program has given the state."""
        analysis, old = analysis_of(self._state.model), self.shown
        if analysis is old.analysis:
            return
        self._host.jobs.stop()
        self._waiting.clear()
        self._remember(Step(old.changed(view=self._view), "the model that a program set"))
        self._view = self._view_on_screen()
        new = Document(analysis.data, analysis.spec, self._view, known=analysis)
        if analysis.data is old.data:
            new = old.changed(spec=analysis.spec, view=self._view, known=analysis)
        elif analysis.data.whole.index.equals(old.data.whole.index):
            new = new.changed(key=old.key)
        self.latest = self.shown = new

    def _view_on_screen(self) -> ViewSettings:
        return ViewSettings(**{name: getattr(self._state, name) for name in VIEW_SETTINGS})

    def _remember(self, step: Step) -> None:
        self.future.clear()
        if step.gesture is None or not self.past or self.past[-1].gesture != step.gesture:
            self.past.append(step._replace(document=step.document.changed(known=None)))
        most = min(MOST_STEPS, max(3, MOST_CELLS // step.document.data.values.size))
        del self.past[:-most]

    def _travel(self, source: list[Step], target: list[Step], said: str) -> None:
        def use(before: Document, _: None) -> None:
            if source:
                step = source.pop()
                target.append(Step(before.changed(known=None), step.action))
                self.latest, self._host.notice = step.document, f"{said}: {step.action}."

        self._enqueue(lambda _: None, use)

    def _enqueue(self, work: Callable[[Document], T], use: Callable[[Document, T], None]) -> None:
        self._waiting.append((work, use))
        if len(self._waiting) == 1:
            self._go_on()

    def _go_on(self) -> None:
        """Do the next action or, when none is waiting, find the latest document's results."""
        if not self._waiting:
            self._analyse()
            return
        (work, use), before = self._waiting[0], self.document

        def finish(job: Future[Any]) -> None:
            self._waiting.popleft()
            latest = self.latest
            with self._host.reporting():
                use(before, job.result())
            if self.latest is not latest:
                self._view = at_start
            self._go_on()

        at_start = self._view_on_screen()
        self._host.jobs.run(lambda: work(before), finish)

    def _analyse(self) -> None:
        latest = self.latest

        def finish(job: Future[Any]) -> None:
            with self._host.reporting():
                if job.exception():
                    self.latest, self._view = self.shown, self.shown.view
                job.result()
                self._show(self.document)

        if latest is not self.shown:
            self._host.jobs.run(lambda: latest.analysis.prepared(), finish)
        if (
            self._host.jobs.busy
        ):  # The controls can go on from a change while its results are found.
            self._host.publish()

    def _show(self, document: Document) -> None:
        state, analysis = self._state, document.analysis
        self.latest = self.shown = document
        with self._host.batch():
            if analysis is not analysis_of(state.model):
                state.model = as_model(analysis)
            for name, value in document.view.as_dict().items():
                if value != getattr(state, name):
                    setattr(state, name, value)
            self._view = self._view_on_screen()
            self.latest = self.shown = document.changed(view=self._view)
