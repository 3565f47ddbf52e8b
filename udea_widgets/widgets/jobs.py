"""Long work that leaves the widgets alive: it shows its progress, and can be stopped."""

import asyncio
import threading
import time
from collections.abc import Callable
from concurrent.futures import Executor, Future, wait
from typing import Any, TypeVar

from ..errors import panics_as_errors
from ..progress import listening
from ..threads import Workers, release_memory, start

T = TypeVar("T")

Progress = tuple[str, float] | None

STATE_LOCK = threading.RLock()
"""Held for every change and redraw. A cell, a control and a job may each be on its own thread."""

FOREGROUND_SECONDS = 0.4
"""Seconds after which work shows progress and goes on in the background."""

# There are two queues, so that keyframes never wait behind a simulation.
KEYFRAME_QUEUE, SIMULATION_QUEUE = Workers(1), Workers(1)


class Stopped(Exception):
    """The user stopped the work, or asked for something else in its place."""


def event_loop() -> asyncio.AbstractEventLoop | None:
    """Return the kernel's loop. A plain script has none, and so defers nothing."""
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        return None


class Jobs:
    """Runs work of which only the latest counts.

    Work in a `queue` is never waited for. Other work is, for a moment, so that a quick change
    shows at once. Where no thread can start, all work is done before `run` returns.
    """

    def __init__(
        self, show: Callable[[Progress], None] = lambda _: None, queue: Executor | None = None
    ) -> None:
        self._show, self._queue = show, queue
        self._current: Future[Any] | None = None

    @property
    def busy(self) -> bool:
        return self._current is not None

    def stop(self) -> None:
        self._current = None
        self._show(None)

    def run(self, work: Callable[[], T], finish: Callable[[Future[T]], None]) -> None:
        """Do the `work`, and hand `finish` its result or its error."""
        job: Future[T] = Future()
        self._current = job
        next_report = time.monotonic() + FOREGROUND_SECONDS

        def listen(label: str, share: float) -> None:
            nonlocal next_report
            if self._current is not job:
                raise Stopped
            if time.monotonic() > next_report:
                next_report = time.monotonic() + 0.1
                self._show((label, share))

        def conclude() -> None:
            with STATE_LOCK:
                if self._current is job:
                    self.stop()
                    finish(job)

        def execute() -> None:
            try:
                with listening(listen), panics_as_errors():
                    result = work()
            except BaseException as error:  # Whatever it is, the job must end.
                job.set_exception(error)
            else:  # Outside `listening`, since what the result sets off inherits this context.
                job.set_result(result)

        def execute_in_turn() -> None:
            with STATE_LOCK:  # Wait until the redraw that started this job has ended.
                is_wanted = self._current is job
            if is_wanted:
                execute()
                conclude()
                release_memory()

        loop = event_loop()
        if loop is None:
            execute()
            conclude()
        elif self._queue:
            self._queue.submit(execute_in_turn)
        else:
            start(execute)
            try:
                wait([job], FOREGROUND_SECONDS)
            finally:  # Even if the wait is interrupted, the job must end.
                if job.done():
                    conclude()
                else:
                    self._show(("Working", 0.0))
                    job.add_done_callback(lambda _: loop.call_soon_threadsafe(conclude))
