"""What all views share: when they redraw, how controls are tied to the state, and closing."""

from collections.abc import Callable, Iterable
from functools import cache
from importlib.resources import files
from typing import Any

import ipywidgets as w

from ..data.dataset import measurements_of
from ..errors import DataError
from .state import State


@cache
def asset(path: str) -> str:
    return (files("udea_widgets") / path).read_text(encoding="utf-8")


def row(*children: w.Widget, kind: str = "udea-row") -> w.Box:
    return w.Box(children).add_class(kind)


def text(kind: str = "udea-text", value: str = "") -> w.HTML:
    return w.HTML(value).add_class(kind)


def control(kind: Callable[..., w.Widget], label: str = "", width: int = 0, **traits: Any) -> Any:
    """Make a control that is as wide as its label needs, or `width` pixels."""
    layout = {"width": f"{width}px" if width else "auto"}
    style = {} if kind is w.Button else {"description_width": "auto"}
    extra = {"indent": False} if kind is w.Checkbox else {}
    return kind(description=label, layout=layout, style=style, **extra, **traits)


def show(widget: w.Widget, shown: object) -> None:
    widget.layout.display = None if shown else "none"


class Panel(w.VBox):
    """A box that brings the style sheet, and closes all its parts with itself."""

    def __init__(self, children: Iterable[w.Widget]) -> None:
        sheet = asset("scene/tables.css") + asset("widgets/style.css")
        style = w.HTML(f"<style>{sheet}</style>", layout={"display": "none"})
        super().__init__([*children, style])
        # Dollar signs in names are not mathematics.
        for name in ("udea", "tex2jax_ignore", "mathjax_ignore"):
            self.add_class(name)

    def close(self) -> None:
        if getattr(self, "comm", None) is not None:
            parts = _parts(self)
            super().close()
            for part in parts:
                dispose(part)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}>"


def _parts(widget: w.Widget) -> list[w.Widget]:
    values = [getattr(widget, name) for name in widget.keys]
    flat = [item for v in values for item in (v if isinstance(v, list | tuple) else [v])]
    flat += [item for v in values if isinstance(v, dict) for item in v.values()]
    return [item for item in flat if isinstance(item, w.Widget)]


def dispose(widget: w.Widget) -> None:
    """Close a widget and all that it holds. One that is only dropped lives on."""
    if widget.comm is not None:
        parts = _parts(widget)
        widget.close()
        for part in parts:
            dispose(part)


class View(Panel):
    """A widget that shows a `State`. It draws only while it is visible, and only what changed."""

    def __init__(self, state: State, children: Iterable[w.Widget]) -> None:
        if not isinstance(state, State):
            raise DataError('A view shows a State. Make one with udea.State("paper"), say.')
        super().__init__(children)
        self.state = state
        self._visible, self._drawing = True, False
        self._seen: dict[str, Any] = {}
        state.observe(self._refresh, "_revision")

    def _draw(self) -> None:
        raise NotImplementedError

    def _refresh(self, _: Any = None) -> None:
        if self._visible and not self._drawing:
            self._drawing = True
            try:
                self._draw()
            except BaseException:
                self._seen.clear()  # After an interrupt, nothing counts as drawn.
                raise
            finally:
                self._drawing = False

    def _set_visible(self, visible: bool) -> None:
        self._visible = visible
        self._refresh()

    def _changed(self, part: str, *inputs: Any) -> bool:
        """Say whether the `inputs` of a `part` differ from those that it was last drawn with."""
        changed = self._seen.get(part) != inputs
        self._seen[part] = inputs
        return changed

    def _guarded(self, action: Callable[..., Any]) -> Callable[..., None]:
        """Wrap a handler so that it ignores our own drawing, and its errors show as words."""

        def handler(*arguments: Any) -> None:
            if not self._drawing:
                with self.state._attempt():
                    action(*arguments)

        return handler

    def _on(self, widget: w.Widget, action: Callable[[Any], Any]) -> None:
        """Call `action` with the new value, or with the button, when the user works a control."""
        if isinstance(widget, w.Button):
            widget.on_click(self._guarded(action))
        else:
            widget.observe(self._guarded(lambda change: action(change["new"])), "value")

    def _writes(self, widget: w.Widget, trait: str) -> None:
        self._on(widget, lambda value: setattr(self.state, trait, value))

    def _focus_on(self, unit: int) -> None:
        self.state.focus = measurements_of(self.state.model.data).units[unit]

    def close(self) -> None:
        if getattr(self, "comm", None) is not None:
            self.state.unobserve(self._refresh, "_revision")
        super().close()
