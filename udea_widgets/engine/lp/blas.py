"""Holding BLAS to one thread while the engine's own threads use the cores."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from threading import Lock
from typing import Any

from threadpoolctl import ThreadpoolController

from ...threads import Workers

_lock = Lock()
_holders: set[object] = set()
_undo = ExitStack()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Limit BLAS to one thread, and restore the user's setting when the last such block ends.

    The limit is for the whole process. If each of two overlapping blocks restored what it had
    found, the later one would find the limit of the earlier, and leave it in place for good.
    """
    holder = object()
    try:
        with _lock:
            _holders.add(holder)
            if len(_holders) == 1:
                _set_limit()
        yield
    finally:
        with _lock:
            _holders.discard(holder)
            if not _holders:
                _undo.close()


def _set_limit() -> None:
    """Set the limit from a thread of its own, which later lifts it.

    The last block may end on any thread, and threadpoolctl 3.8 silently ignores every thread but
    the one that set the limit.
    """
    thread, limit = _undo.enter_context(Workers(1)), ExitStack()
    _undo.callback(thread.submit, limit.close)
    thread.submit(lambda: limit.enter_context(_blas().limit(limits=1, user_api="blas"))).result()


@cache
def _blas() -> Any:
    return ThreadpoolController()
