"""The scripts and the style sheet of the page. A kernel sends them once, for all its widgets."""

from hashlib import sha256
from typing import Any

import anywidget
import traitlets as tl

from ...assets import asset, linked, modules_that_export
from ...scene.theme import style_sheet

PARTS = (
    "marks",
    "pointer",
    "live",
    "clickable",
    "menu",
    "transfer",
    "keyboard",
    "connection",
    "guide",
)
SCRIPT = "".join(asset(f"{name}.js") for name in ("player", "paint", *PARTS))
SCRIPT += linked(*modules_that_export("entry"))

# One JupyterLab page may show the widgets of several kernels, and so of several versions.
LOADER = asset("loader.js").replace("VERSION", sha256(SCRIPT.encode()).hexdigest()[:12])


class PageSupport(anywidget.AnyWidget):
    """Brings the scripts and the style sheet. Its view says so when the kernel is lost."""

    _esm = f"{LOADER}{SCRIPT}{asset('support.js')}"
    _css = style_sheet("style.css", "data.css", "course.css", "explorer.css")


_support: list[PageSupport] = []


def page_support() -> PageSupport:
    """Return the one that all panels share. A user's `Widget.close_all()` may have closed it."""
    if not _support or _support[0].comm is None:
        _support[:] = [PageSupport().add_class("udea-support")]
    return _support[0]


class Scripted(anywidget.AnyWidget):
    """A widget whose script is what the module named by `entry` exports as ``entry``.

    See `Entry` in ``frontend/types.d.ts``. `support.js` lists the entries of the plain scripts.
    """

    _esm = f"{LOADER}export default loadEntry;"
    entry = tl.Unicode().tag(sync=True)

    def __init__(self, entry: str, **traits: Any) -> None:
        page_support()
        super().__init__(entry=entry, **traits)
