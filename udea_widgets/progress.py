"""Progress of long work, shown as a text bar unless a listener takes it over."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from tqdm import tqdm

T = TypeVar("T")

Listener = Callable[[str, float], None]
"""Is called with a label and the fraction that is done. It may raise, to stop the work."""

QUIET_SECONDS = 1.0

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


class _Bar(tqdm):
    monitor_interval = 0  # The monitor is a thread, and warns where none can start.


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """Send the progress of the work in this block to `listener`."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def silently() -> Iterator[None]:
    """Show no progress of the work in this block, which is one step of something larger."""
    with listening(lambda label, share: None):
        yield


def track(items: Iterable[T], total: int, label: str) -> Iterator[T]:
    """Yield `items`, reporting how many of the `total` are done."""
    listener = _listener.get()
    if listener is not None:
        for done, item in enumerate(items):
            listener(label, done / total)
            yield item
    elif total > 1:
        yield from _Bar(items, label, total, leave=False, miniters=1, delay=QUIET_SECONDS)
    else:
        yield from items
