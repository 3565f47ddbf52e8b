"""Work on other threads or, where no thread can start, as in Pyodide, on the caller's own."""

import ctypes
import sys
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from threading import Lock, Thread
from typing import Any, TypeVar

T = TypeVar("T")

_C_LIBRARY = ctypes.CDLL(None) if sys.platform == "linux" else None


def start(work: Callable[[], None]) -> None:
    """Start `work` on a thread that does not keep Python from ending, or else do it now."""
    if not _has_started(Thread(target=work, daemon=True).start):
        work()


def release_memory() -> None:
    """Give freed memory back to the system. The GNU C library keeps each thread's for reuse."""
    if trim := getattr(_C_LIBRARY, "malloc_trim", None):
        trim(0)


class Workers(Executor):
    """A pool of threads. Once a thread has failed to start, `submit` does the work itself."""

    def __init__(self, count: int) -> None:
        self._pool, self._has_threads = ThreadPoolExecutor(count), True

    def submit(self, work: Callable[..., T], /, *arguments: Any, **options: Any) -> Future[T]:
        future: Future[T] = Future()
        claim = Lock()  # A pool that fails to add a thread keeps the work for its other threads.

        def run() -> None:
            if claim.acquire(blocking=False) and future.set_running_or_notify_cancel():
                try:
                    future.set_result(work(*arguments, **options))
                except BaseException as error:
                    future.set_exception(error)
                    if isinstance(error, KeyboardInterrupt):
                        raise

        if not (self._has_threads and _has_started(lambda: self._pool.submit(run))):
            self._has_threads = False
            run()
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._pool.shutdown(wait, cancel_futures=cancel_futures)


def _has_started(start_thread: Callable[[], object]) -> bool:
    try:
        start_thread()
    except RuntimeError:
        return False
    return True
