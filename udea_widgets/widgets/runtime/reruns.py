"""Closes the panels that a notebook's cell left behind when it was run again.

A widget lives until it is closed. A panel is closed here only if every cell that made or showed it
has been run again since, and none of the user's variables leads to it.
"""

import gc
import types
from collections.abc import Iterable
from typing import Any

import ipywidgets as w
from IPython import get_ipython

from ..session import Session
from ..state import State

MOST_OBJECTS = 300_000
"""If the user's variables lead to more objects than this, no panel is closed."""

# For each panel, the cells that made or showed it, and the request in which each did.
_cells: dict[w.Widget, dict[str, str]] = {}


def _running_cell() -> dict[str, str]:
    kernel = getattr(get_ipython(), "kernel", None)
    request = kernel.get_parent() if kernel else {}
    cell = request.get("metadata", {}).get("cellId")
    return {cell: request["header"]["msg_id"]} if cell else {}


def track(panel: w.Widget) -> None:
    if cell := _running_cell():
        _cells[panel] = cell
        events = get_ipython().events
        if _close_leftovers not in events.callbacks["post_run_cell"]:
            events.register("post_run_cell", _close_leftovers)


def note_display(panel: w.Widget) -> None:
    """Keep a panel for as long as the running cell shows it, or for good if that is unknown."""
    if (cell := _running_cell()) and panel in _cells:
        _cells[panel] |= cell
    else:
        forget(panel)


def forget(panel: w.Widget) -> None:
    _cells.pop(panel, None)


def _close_leftovers(_: Any) -> None:
    running = _running_cell()
    for panel, cells in list(_cells.items()):
        _cells[panel] = {cell: run for cell, run in cells.items() if running.get(cell, run) == run}
    unshown = [panel for panel, cells in _cells.items() if not cells]
    if unshown and (held := _held_by_user()) is not None:
        for panel in unshown:
            if id(panel) not in held:
                panel.close()
    for panel in unshown:  # What the user holds is the user's to close.
        forget(panel)


def _held_by_user() -> set[int] | None:
    """Return the ids of all that the user's variables lead to, IPython's output history aside."""
    shell = get_ipython()
    waiting = [value for name, value in shell.user_ns.items() if name not in shell.user_ns_hidden]
    seen = {id(shell), id(shell.user_ns)}
    while waiting:
        value = waiting.pop()
        if id(value) not in seen and gc.is_tracked(value):
            seen.add(id(value))
            waiting += _referents(value)
        if len(seen) + len(waiting) > MOST_OBJECTS:
            return None
    return seen


def _referents(value: Any) -> Iterable[Any]:
    if isinstance(value, w.Widget):  # Not its comm, which leads to everything.
        return getattr(value, "children", ())
    if isinstance(value, types.FunctionType):  # Not its module.
        return value.__closure__, value.__defaults__
    # A state leads to all its views, and outlives them.
    is_boundary = isinstance(value, types.ModuleType | type | State | Session)
    return () if is_boundary else gc.get_referents(value)
