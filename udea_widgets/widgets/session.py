"""`Session`: a state's snapshot, its errors and jobs, and which page last moved σ."""

import logging
import secrets
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import replace
from enum import IntEnum
from typing import Any, TypeVar
from weakref import WeakValueDictionary

import traitlets as tl

from ..document.document import Document
from ..document.view import VIEW_SETTINGS
from ..errors import DataError, Message
from ..model.model import analysis_of, as_model
from ..scene.snapshot import Snapshot
from .editor import Editor
from .jobs import STATE_LOCK, Jobs, event_loop
from .state import State

T = TypeVar("T")

MANY_UNITS = 2000
SETTLE_SECONDS = 0.3


class Event(IntEnum):
    """Why a view may redraw. One that follows an event follows those with lower values too."""

    CHANGED = 0  # anything but σ
    SETTLED = 1  # σ has stopped changing
    MOVED = 2  # σ is changing


class Refusal:
    """Why a control's last entry was not taken. `tell` is called with that error, or with "".

    If it `lasts`, the control keeps the entry, so the error outlives the actions of other controls.
    """

    def __init__(self, tell: Callable[[str], None], lasts: bool) -> None:
        self._tell, self.lasts = tell, lasts
        self._error = ""
        self._in_force: tuple[object, ...] = ()

    def set(self, error: str) -> None:
        if error != self._error:
            self._error = error
            self._tell(error)

    def stands(self, *in_force: object) -> bool:
        """Say whether an entry is still refused. It lapses when what is `in_force` changes."""
        if in_force != self._in_force:
            self._in_force = in_force
            self.set("")
        return bool(self._error)


class _Refused(DataError):
    """An action's error, with the control that asked for it. Others may have been worked since."""

    def __init__(self, error: DataError, refusal: Refusal | None) -> None:
        super().__init__(Message(error))
        self.refusal = refusal


class Session(tl.HasTraits):
    error = tl.Unicode("")  # It may be a Message, with cures.
    notice = tl.Unicode("")  # a side effect of the last action, which the user may not expect
    progress: Any = tl.Tuple(None, allow_none=True)

    def __init__(self, state: State) -> None:
        super().__init__()
        self.state, self.id = state, secrets.token_hex(8)
        self.listeners: list[Callable[[Event], None]] = []
        self.click_listeners: list[Callable[[int], None]] = []
        self.jobs = Jobs(lambda progress: setattr(self, "progress", progress))
        self._stability_jobs = Jobs(lambda progress: setattr(self, "progress", progress))
        self.editor = Editor(state, self)
        self.refusal: Refusal | None = None  # what shows the `error` beside its control
        self._acting: Refusal | None = None  # that of the control whose handler is running
        self._listed: dict[str, str | None] = {}  # by the key of the table that it was chosen for

        self.snapshot = self._present_snapshot()
        self.view_settings = (
            self.snapshot.at_any_sigma
        )  # the same object for as long as only σ changes
        self.moves = 0
        self.mover: str | None = None  # the page that made the last move, or None for Python
        self._last_move_by: dict[str | None, int] = {}
        self._is_batching = False
        self._postponed: dict[Jobs, Callable[[], None]] | None = None
        self._postponements = 0
        self._slider_input: tuple[str, float] | None = None
        state.observe(self._state_changed, ["model", *VIEW_SETTINGS])
        self._find_stability()

    def publish(self, event: Event = Event.CHANGED) -> None:
        with STATE_LOCK:
            for listener in list(self.listeners):
                listener(event)

    @contextmanager
    def attempt(self, refusal: Refusal | None = None) -> Iterator[None]:
        """Do what a control asks, in place of the messages about the action before."""
        with STATE_LOCK:
            self._report("", refusal)
            self.notice, outer, self._acting = "", self._acting, refusal
            try:
                with self.reporting():
                    yield
            finally:
                self._acting = outer

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Show any error in this block as words, and put the controls back to the last state."""
        try:
            yield
        except Exception as error:
            if isinstance(error, MemoryError):
                words = "There is not enough memory for that."
            elif isinstance(error, DataError):
                words = Message(error)
            else:
                words = f"That could not be done, because of an unexpected error: {error!r}."
                logging.getLogger(__name__).exception("An action failed.")
            self._report(words, error.refusal if isinstance(error, _Refused) else self._acting)
            self.publish()

    def _report(self, error: str, refusal: Refusal | None) -> None:
        if self.refusal and not self.refusal.lasts:
            self.refusal.set("")
        if refusal:
            refusal.set(error)
        self.refusal, self.error = refusal, error

    def apply(
        self, action: str, change: Callable[..., Document], *arguments: Any, gesture: object = None
    ) -> None:
        """As `Editor.apply`, but an error finds its control however long the change has waited."""
        refusal = self._acting

        def changed(document: Document) -> Document:
            try:
                return change(document, *arguments)
            except DataError as error:
                raise _Refused(error, refusal) from error

        self.editor.apply(action, changed, gesture=gesture)

    @contextmanager
    def batch(self) -> Iterator[None]:
        """Change several traits of the state, and let the views see only the outcome."""
        with STATE_LOCK:
            self._is_batching, settings = True, self.view_settings
            try:
                yield
            finally:
                self._is_batching = False
                self._state_changed(None)
                if self.view_settings is settings:  # The rest of the document may have changed.
                    self.publish()

    def work_in_background(
        self, jobs: Jobs, work: Callable[[], T], use: Callable[[T], None]
    ) -> None:
        """Do work that the user did not ask for. It has no cell to fail in, so errors are shown."""

        def finish(job: Future[T]) -> None:
            try:
                use(job.result())
            except Exception as error:
                cause = error if str(error) else type(error).__name__
                self._report(Message("Part of the page could not be worked out. ", cause), None)

        if self._postponed is None:
            jobs.run(work, finish)
        else:
            jobs.stop()
            self._postponed[jobs] = lambda: jobs.run(work, finish)

    def postpone_background_work(self) -> None:
        """Hold back new background work until this has not been called for a moment."""

        def resume(postponement: int) -> None:
            with STATE_LOCK:
                if postponement == self._postponements:
                    waiting, self._postponed = self._postponed or {}, None
                    for start in waiting.values():
                        start()

        if loop := event_loop():
            self._postponed = self._postponed or {}
            self._postponements += 1
            loop.call_later(SETTLE_SECONDS, resume, self._postponements)

    def stop(self) -> None:
        (self.editor if self.jobs.busy else self._stability_jobs).stop()
        self.publish()

    def _find_stability(self) -> None:
        """Find every efficient unit's stability. If that takes long, the views go on without."""
        self._latest_analysis = analysis = analysis_of(self.state.model)

        def finish(job: Future[None]) -> None:
            with self.reporting():
                job.result()
                self._state_changed(None)

        self._stability_jobs.stop()
        if not analysis.knows_stability:
            self._stability_jobs.run(analysis.find_stability, finish)

    def click(self, row: int) -> None:
        self.state.focus = self.snapshot.data.unit_at(row)
        for listener in self.click_listeners:
            listener(row)

    @property
    def listed_standing(self) -> str | None:
        return self._listed.get(self.editor.shown.key)

    def list_units(self, standing: str | None) -> None:
        self._listed = {self.editor.shown.key: standing}
        if not self._stability_jobs.busy:  # It may have been stopped, and the list needs it.
            self._find_stability()
        self.publish()

    def follow_slider(self, page: str, sigma: float, moves_seen: int) -> None:
        """Follow a page's slider, unless a move from elsewhere is still on its way to that page."""
        if any(move > moves_seen for mover, move in self._last_move_by.items() if mover != page):
            return
        self._slider_input = page, sigma
        try:
            self.state.sigma = sigma
        finally:
            self._slider_input = None

    def _present_snapshot(self) -> Snapshot:
        analysis = analysis_of(self.state.model)
        settings = {name: getattr(self.state, name) for name in VIEW_SETTINGS}
        return Snapshot(analysis, analysis.knows_stability, **settings)

    def _state_changed(self, _: Any) -> None:
        if self._is_batching:
            return
        if analysis_of(self.state.model) is not self._latest_analysis:
            self._find_stability()
        before, now = self.snapshot, self._present_snapshot()
        if now == before:  # One notification covers every trait that changed.
            return
        self.snapshot = now
        is_new_model = now.analysis is not before.analysis
        if is_new_model:
            self.editor.follow()
        if is_new_model or now.sigma != before.sigma:
            self.moves += 1
            self.mover = (
                self._slider_input[0]
                if self._slider_input and self._slider_input[1] == now.sigma
                else None
            )
            self._last_move_by[self.mover] = self.moves
        if replace(before, sigma=now.sigma) != now:
            self.view_settings = now.at_any_sigma
            self.publish()
        elif (loop := event_loop()) and (self.mover or len(now.data) > MANY_UNITS):
            self.publish(Event.MOVED)
            loop.call_later(SETTLE_SECONDS, self._settle, self.moves)
        else:
            self.publish(Event.SETTLED)

    def _settle(self, move: int) -> None:
        if move == self.moves:
            self.publish(Event.SETTLED)


# A session observes its state, and so lives just as long.
_SESSIONS: WeakValueDictionary[int, Session] = WeakValueDictionary()


def session_of(state: State) -> Session:
    if not isinstance(state, State):
        raise DataError('A view shows a State. Make one with udea.State("paper"), say.')
    session = _SESSIONS.get(id(state)) or Session(state)
    _SESSIONS[id(state)] = session
    return session


def state_for(document: Document) -> State:
    """Return a new state that shows a document."""
    state = State(as_model(document.analysis))
    session_of(state).editor.begin_with(document)
    return state
