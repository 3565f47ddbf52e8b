"""`View`: when a view redraws, and how its controls are tied to the state."""

import time
from collections.abc import Callable, Hashable, Iterable
from functools import partial
from typing import Any, TypeVar

import ipywidgets as w

from ...document.changes import edit, set_model
from ...errors import joined, panics_as_errors
from ...model.spec import OPTIONS
from ..controls.changes import ChangesLine, has_changes
from ..controls.entries import NumberBox
from ..controls.refusal import ErrorLine
from ..jobs import SIMULATION_QUEUE, STATE_LOCK, Jobs, Progress
from ..session import Event, Refusal, Session
from .layout import Panel

T = TypeVar("T")

DOUBLE_CLICK_SECONDS = 0.6


class View(Panel):
    """A widget that shows a `State`. It draws only while it is visible, and only what changed."""

    follows = Event.CHANGED
    shows_results = True  # If so, and no other view holds it, it names edits and exclusions.

    def __init__(self, session: Session, children: Iterable[w.Widget]) -> None:
        super().__init__(children)
        self.state, self._session = session.state, session
        self._visible, self._drawing, self._clicked_at = True, False, -DOUBLE_CLICK_SECONDS
        self._event = Event.CHANGED
        self._seen: dict[str, Any] = {}
        self._changes: ChangesLine | None = None
        self._last_error: ErrorLine | None = None
        self._refusal = Refusal(self._show_error, lasts=False)
        self._jobs = Jobs(self._show_progress, SIMULATION_QUEUE)  # for work in the background
        session.listeners.append(self._refresh)

    def nest(self) -> None:
        super().nest()
        self._name_changes()

    def set_visible(self, visible: bool) -> None:
        self._visible = visible
        self._refresh()

    def close(self) -> None:
        if getattr(self, "comm", None) is not None:
            self._jobs.stop()
            self._session.listeners.remove(self._refresh)
        super().close()

    def _draw(self) -> None:
        raise NotImplementedError

    def _show_progress(self, progress: Progress) -> None:
        """Show how far the view's own work in the background has come."""

    def _in_background(self, work: Callable[[], T], use: Callable[[T], None]) -> None:
        self._session.work_in_background(self._jobs, work, use)

    def _refresh(self, event: Event = Event.CHANGED) -> None:
        with STATE_LOCK:
            if event > self.follows or not self._visible or self._drawing:
                return
            self._drawing, self._event = True, event
            try:
                self._draw()
                if event == Event.CHANGED:
                    self._name_changes()
            except BaseException:
                self._seen.clear()  # After an interrupt, nothing counts as drawn.
                raise
            finally:
                self._drawing = False

    def _name_changes(self) -> None:
        editor, is_outermost = self._session.editor, self.shows_results and not self.is_nested
        if is_outermost and not self._changes and has_changes(editor.shown):
            self._changes = ChangesLine(editor, self._guarded)
            self.children += (self._changes,)  # Below, so that a dragged unit does not shift.
        if self._changes:
            self._changes.draw(editor.shown if is_outermost else None)

    def _changed(self, part: str, *inputs: Any) -> bool:
        """Say whether the `inputs` of a `part` differ from those that it was last drawn with."""
        changed = self._seen.get(part) != inputs
        self._seen[part] = inputs
        return changed

    def _show_error(self, error: str) -> None:
        if not self._last_error:
            self._last_error = ErrorLine()
            self.children += (self._last_error,)
        self._last_error.draw(self, error)

    def _guarded(
        self, action: Callable[..., Any], refusal: Refusal | None = None
    ) -> Callable[..., None]:
        """Wrap a handler so that it ignores our own drawing, and its errors show as words.

        With no `refusal` to show them, they go to a `Status`, and below a view that stands alone.
        """

        def handler(*arguments: Any) -> None:
            with STATE_LOCK:  # With the lock held, any drawing is this thread's own.
                if not self._drawing:
                    own = self._refusal if self.shows_results and not self.is_nested else None
                    with self._session.attempt(refusal or own), panics_as_errors():
                        action(*arguments)

        return handler

    def _on(
        self, widget: w.Widget, action: Callable[[Any], Any], refusal: Refusal | None = None
    ) -> None:
        """Call `action` with the new value, or with the button, when the user works a control."""
        if isinstance(widget, w.Button):
            widget.on_click(self._guarded(action, refusal))
        elif isinstance(widget, NumberBox):
            widget.observe(self._guarded(lambda _: action(widget.number), widget.refusal), "value")
        else:
            widget.observe(self._guarded(lambda change: action(change["new"]), refusal), "value")

    def _is_double_click(self) -> bool:
        """Say whether a click comes so soon after `_note_click` that it is the second of two."""
        return time.monotonic() < self._clicked_at + DOUBLE_CLICK_SECONDS

    def _note_click(self) -> None:
        self._clicked_at = time.monotonic()

    def _set_model(self, gesture: object = None, **options: Any) -> None:
        action = f"changing {joined(OPTIONS[name].label.lower() for name in options)}"
        self._session.apply(action, partial(set_model, **options), gesture=gesture)

    def _edit(self, unit: Hashable, values: dict[Hashable, float], gesture: object = None) -> None:
        self._session.apply(f"editing {unit}", edit, unit, values, gesture=gesture)

    def _writes(self, widget: w.Widget, trait: str) -> None:
        self._on(widget, lambda value: setattr(self.state, trait, value))
