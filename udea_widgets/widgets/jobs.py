"""Long work that leaves the widgets alive: it shows its progress, and can be stopped."""

import asyncio
import threading
import time
from collections.abc import Callable
from typing import Any

from ..progress import listening

PATIENCE = 0.4
"""Seconds after which work shows progress and goes on in the background."""


class Stopped(Exception):
    """The user stopped the work, or asked for something else in its place."""


def event_loop() -> asyncio.AbstractEventLoop | None:
    """Return the kernel's loop. A plain script has none, and so cannot defer anything."""
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        return None


class Jobs:
    """Runs one piece of work at a time. Only its result, on the kernel's thread, has effects."""

    def __init__(self, show: Callable[[tuple[str, float] | None], None]) -> None:
        self._show = show
        self._current: object | None = None

    @property
    def busy(self) -> bool:
        return self._current is not None

    def stop(self) -> None:
        self._current = None
        self._show(None)

    def run(self, work: Callable[[], Any], finish: Callable[[Callable[[], Any]], None]) -> None:
        """Do the `work`, and hand `finish` a function that gives its result or its error."""
        self._current = job = object()
        outcome: list[Callable[[], Any]] = []
        next_report = time.monotonic() + PATIENCE

        def listen(label: str, share: float) -> None:
            nonlocal next_report
            if self._current is not job:
                raise Stopped
            if time.monotonic() > next_report:
                next_report = time.monotonic() + 0.1
                self._show((label, share))

        def conclude() -> None:
            if self._current is job:
                self.stop()
                finish(outcome[0])

        def labour() -> None:
            try:
                with listening(listen):
                    result = work()
                outcome.append(lambda: result)
            except Exception as error:
                outcome.append(_raising(error))
            if loop:
                loop.call_soon_threadsafe(conclude)

        loop = event_loop()
        if loop is None:
            labour()
        else:
            self._thread = threading.Thread(target=labour, daemon=True)
            self._thread.start()
            self._thread.join(PATIENCE)
        if outcome:
            conclude()
        else:
            self._show(("Working", 0.0))


def _raising(error: Exception) -> Callable[[], Any]:
    def again() -> None:
        raise error

    return again
