"""Still pictures beside the widgets, for a notebook that is read without its kernel.

The picture is an output of its own, since a front end would prefer a dead widget to it. For as long
as the widget lives, it hides the picture.
"""

import os
from base64 import b64encode
from collections.abc import Iterator
from html import escape

import ipywidgets as w
from IPython import get_ipython
from IPython.display import display

from ...export.drawing import image
from ...scene.chart.layers import Chart
from . import compat, reruns
from .canvas import Canvas
from .layout import Panel

WIDGET = "application/vnd.jupyter.widget-view+json"


def _visible_parts(widget: w.Widget) -> Iterator[w.Widget]:
    if getattr(getattr(widget, "layout", None), "display", None) != "none":
        yield widget
        children = getattr(widget, "children", ())
        for child in (
            children[widget.selected_index or 0 :][:1] if isinstance(widget, w.Tab) else children
        ):
            yield from _visible_parts(child)


def _hide_stills(panel: Panel) -> None:
    """The rule is the panel's, since a plot may leave the page while the panel stays."""
    rule = f"<style>.udea-still-{panel.model_id} {{ display: none !important }}</style>"
    if not any(isinstance(part, w.HTML) and part.value == rule for part in panel.children):
        panel.children += (w.HTML(rule, layout={"display": "none"}),)


def _picture(panel: Panel, canvas: Canvas, chart: Chart) -> dict[str, str]:
    drawing = image(chart, "png", canvas.aspect, dpi=80)
    png, words = b64encode(drawing.content).decode(), chart.description
    name = f"udea-still-{panel.model_id}"
    tag = f'<img class="{name}" alt="{escape(words)}" src="data:image/png;base64,{png}">'
    return {"image/png": png, "text/html": tag, "text/plain": words}


def _panels_in(widget: w.Widget) -> Iterator[Panel]:
    if isinstance(widget, Panel):
        yield widget
    else:
        for child in getattr(widget, "children", ()):
            yield from _panels_in(child)


def show_with_stills(box: w.Box) -> None:
    view = {"version_major": 2, "version_minor": 0, "model_id": box.model_id}
    words = box.without_kernel if isinstance(box, Panel) else Panel.without_kernel
    display({WIDGET: view, "text/plain": words}, raw=True)
    visible = list(_visible_parts(box))
    for panel in filter(visible.__contains__, _panels_in(box)):
        for part in _visible_parts(panel):
            if isinstance(part, Canvas) and (chart := part.present_chart()):
                _hide_stills(panel)
                display(_picture(panel, part, chart), raw=True)


def register() -> None:
    """Show stills for our own panels, and for ipywidgets' own boxes that hold some."""
    shell = get_ipython()
    if not hasattr(shell, "kernel"):
        return

    def show(box: w.Box) -> None:
        panels = list(_panels_in(box))
        for panel in panels:
            reruns.note_display(panel)
        is_ours = isinstance(box, Panel) or type(box).__module__.startswith("ipywidgets.")
        if compat.has_own_display(box) and not earlier:
            box._ipython_display_()
        elif panels and is_ours and "VOILA_REQUEST_URL" not in os.environ:
            show_with_stills(box)
        elif earlier:
            earlier(box)
        else:
            compat.display_as_usual(box)

    earlier = shell.display_formatter.ipython_display_formatter.for_type(w.Box, show)
