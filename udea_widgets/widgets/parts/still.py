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
from ...scene.chart import Chart
from .canvas import Canvas
from .layout import Panel

WIDGET = "application/vnd.jupyter.widget-view+json"


def _visible_parts(widget: w.Widget) -> Iterator[w.Widget]:
    if getattr(getattr(widget, "layout", None), "display", None) != "none":
        yield widget
        for child in () if isinstance(widget, w.Tab) else getattr(widget, "children", ()):
            yield from _visible_parts(child)


def _picture(canvas: Canvas, chart: Chart) -> dict[str, str]:
    drawing = image(chart, "png", canvas.aspect, dpi=80)
    png, words = b64encode(drawing.content).decode(), chart.description
    name = f"udea-still-{canvas.model_id}"
    tag = f'<img class="{name}" alt="{escape(words)}" src="data:image/png;base64,{png}">'
    return {"image/png": png, "text/html": tag, "text/plain": words}


def show_with_stills(box: w.Box) -> None:
    parts = list(_visible_parts(box))
    if not any(isinstance(part, Panel) for part in parts) or "VOILA_REQUEST_URL" in os.environ:
        raise NotImplementedError  # IPython then shows the box as usual.
    view = {"version_major": 2, "version_minor": 0, "model_id": box.model_id}
    words = box.without_kernel if isinstance(box, Panel) else Panel.without_kernel
    display({WIDGET: view, "text/plain": words}, raw=True)
    for part in parts:
        if isinstance(part, Canvas) and (chart := part.present_chart()):
            display(_picture(part, chart), raw=True)


def register() -> None:
    """Show stills for our own panels, and for a user's boxes that hold some."""
    shell = get_ipython()
    if hasattr(shell, "kernel"):
        shell.display_formatter.ipython_display_formatter.for_type(w.Box, show_with_stills)
