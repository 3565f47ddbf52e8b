"""Finding and working the explorer's controls, without a browser."""

import re
from html import escape

import ipywidgets as w

from udea_widgets.widgets.controls.clickable import Clickable
from udea_widgets.widgets.controls.column_editor import ColumnEditor
from udea_widgets.widgets.controls.transfer import Transfer
from udea_widgets.widgets.explorer import TABS
from udea_widgets.widgets.overview import PANELS, Overview


def walk(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from walk(child)


def find(app, what):
    if isinstance(what, str):
        return next(x for x in walk(app) if getattr(x, "description", None) == what)
    return next(x for x in walk(app) if isinstance(x, what))


def words(app):
    return " ".join(x.value for x in walk(app) if isinstance(x, w.HTML | Clickable))


def press(app, label):
    """Press a button that stands in a message."""
    pattern = rf'<button data-key="([^"]*)">{re.escape(escape(label))}<'
    boxes = (x for x in walk(app) if isinstance(x, Clickable))
    box, found = next((x, found) for x in boxes if (found := re.search(pattern, x.value)))
    box._handle_custom_msg(found[1], [])


def open_tab(app, name):
    """Open a tab, or one of the panels of the first tab."""
    find(app, w.Tab).selected_index = 0 if name in PANELS else list(TABS).index(name)
    if name in PANELS:
        find(app, Overview).open_panel(name)


def upload(app, content, size=None):
    message = {"name": "shops.csv", "size": size or len(content), "start": 0}
    find(app, Transfer)._handle_custom_msg(message, [memoryview(content)])


def column(app, place):
    """Return a column's controls on the Data tab: its role, its width and that width's unit."""
    editor = [x for x in walk(app) if isinstance(x, ColumnEditor)][place]
    return editor._role, editor._width, editor._unit
