"""All that differs between ipywidgets 8 and ipywidgets 7, which Google Colab has."""

from collections.abc import Iterable
from functools import cache
from html import escape
from typing import Any

import bqplot as bq
import ipywidgets as w
import traitlets as tl

IS_VERSION_7 = w.__version__.startswith("7.")


def make_control(kind: Any, **traits: Any) -> w.Widget:
    """Make a control whose label shows as plain text, and which may have a ``tooltip``."""
    if IS_VERSION_7 and not issubclass(kind, w.Button | w.ToggleButton):
        kind, traits["description_tooltip"] = _with_plain_label(kind), traits.pop("tooltip", None)
    return kind(**traits)


@cache
def _with_plain_label(kind: type) -> type:
    """Version 7 takes a label for HTML, and ours may hold a column's name."""
    label = tl.Unicode().tag(sync=True, to_json=lambda text, _: escape(text, quote=False))
    return type(kind.__name__, (kind,), {"description": label})


def tabs(titles: Iterable[str]) -> w.Tab:
    """Make an empty box for each title. Version 7 takes titles only one by one."""
    boxes = {title: w.VBox() for title in titles}
    widget = w.Tab(list(boxes.values()))
    for place, title in enumerate(boxes):
        widget.set_title(place, title)
    return widget


def has_own_display(widget: w.Widget) -> bool:
    """Say whether a widget's class has its own way to show. In version 7, all inherit one."""
    inherited = getattr(w.Widget, "_ipython_display_", None)
    return getattr(type(widget), "_ipython_display_", None) is not inherited


def display_as_usual(widget: w.Widget) -> None:
    """End one of IPython's display formatters by showing a widget as ipywidgets would."""
    if not (IS_VERSION_7 and widget.comm):
        raise NotImplementedError  # IPython then asks the widget for its data.
    widget._ipython_display_()


# Version 7 refuses a CSS variable as a colour, and so a mark could not follow the page's theme.
class Label(bq.Label):
    colors = tl.List(tl.Unicode()).tag(sync=True)


class Scatter(bq.Scatter):
    colors = tl.List(tl.Unicode()).tag(sync=True)


class Lines(bq.Lines):
    colors = tl.List(tl.Unicode()).tag(sync=True)
    fill_colors = tl.List(tl.Unicode()).tag(sync=True)
