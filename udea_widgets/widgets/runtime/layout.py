"""Rows, texts and controls, and the panel that holds them and closes them."""

from collections.abc import Callable, Iterable
from typing import Any

import ipywidgets as w

from . import compat, reruns
from .scripts import PageSupport, page_support


def row(*children: w.Widget, kind: str = "udea-row") -> w.Box:
    return w.Box(children).add_class(kind)


def text(kind: str = "udea-text", value: str = "") -> w.HTML:
    return w.HTML(value).add_class(kind)


def fold(label: str, *parts: w.Widget) -> w.Box:
    """Hide some parts until the `label` is clicked. The page does that without the kernel."""
    return row(
        text(value=f"<details><summary>{label}</summary></details>"), *parts, kind="udea-fold"
    )


def control(kind: Callable[..., w.Widget], label: str = "", width: int = 0, **traits: Any) -> Any:
    """Make a control that is as wide as its label needs, or `width` pixels."""
    layout = {"width": f"{width}px" if width else "auto"}
    style = {} if kind in (w.Button, w.ToggleButton) else {"description_width": "auto"}
    extra = {"indent": False} if kind is w.Checkbox else {}
    return compat.make_control(
        kind, description=label, layout=layout, style=style, **extra, **traits
    )


def unlabelled(widget: w.Widget) -> Any:
    """Leave a control's label to screen readers, where its place on the page says what it is."""
    return widget.add_class("udea-unlabelled")


def show(widget: w.Widget, shown: object) -> None:
    widget.layout.display = None if shown else "none"


def offer(dropdown: w.Dropdown, options: Iterable[tuple[str, Any]], value: Any) -> None:
    """Set a dropdown's options, if they differ, and its value."""
    wanted = list(options)
    with dropdown.hold_sync():
        if list(dropdown.options) != wanted:
            dropdown.options = wanted
        dropdown.value = value


class Panel(w.VBox):
    """A box that brings the page's scripts and styles, and closes all its parts with itself."""

    children: Any
    without_kernel = "Run this cell to make it live."  # what a saved notebook shows in its place

    def __init__(self, children: Iterable[w.Widget]) -> None:
        self.is_nested = False
        self.detached: list[w.Widget] = []  # parts that may be out of the children, to close too
        super().__init__([*children, page_support()])
        self.adopt(self.children)
        # Dollar signs in names are not mathematics.
        for name in ("udea", "tex2jax_ignore", "mathjax_ignore"):
            self.add_class(name)
        reruns.track(self)

    def adopt(self, widgets: Iterable[w.Widget]) -> None:
        """Take charge of the panels among some widgets, which this one shows now or later."""
        for widget in widgets:
            if isinstance(widget, Panel):
                widget.nest()
            else:
                self.adopt(getattr(widget, "children", ()))

    def nest(self) -> None:
        self.is_nested = True
        reruns.forget(self)

    def close(self) -> None:
        if getattr(self, "comm", None) is not None:
            parts = _parts(self) + self.detached
            reruns.forget(self)
            super().close()
            for part in parts:
                dispose(part)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}>"


def _parts(widget: w.Widget) -> list[w.Widget]:
    parts: list[object] = []
    for name in widget.keys:
        value = getattr(widget, name)
        if isinstance(value, dict):
            value = list(value.values())
        parts += value if isinstance(value, list | tuple) else [value]
    return [part for part in parts if isinstance(part, w.Widget)]


def dispose(widget: w.Widget) -> None:
    """Close a widget and all that it holds. One that is only dropped lives on."""
    if widget.comm is not None and not isinstance(widget, PageSupport):
        parts = _parts(widget)
        widget.close()
        for part in parts:
            dispose(part)
