"""The main plot."""

from __future__ import annotations

from typing import Any

import ipywidgets as w
import numpy as np

from ...document.view import VIEW_SETTINGS
from ...engine.arrays import Floats
from ...scene.chart import marks
from ...scene.chart.dragging import Drag
from ...scene.chart.picture import without_notes
from ...scene.plots.frontier import frontier_picture, kind_of
from ...scene.plots.isoquant import could_have_isoquant
from ...scene.plots.plane import has_sections
from ...scene.text import markup
from ..controls.entries import cap_box
from ..controls.refusal import ErrorLine
from ..controls.unit_picker import UnitPicker
from ..runtime.canvas import Canvas
from ..runtime.layout import control, row, show, text
from ..runtime.league_plot import LeaguePlot
from ..runtime.plot import Plot
from ..session import Event, session_of
from ..state import State


def _setting_control(name: str) -> w.Widget:
    declared = VIEW_SETTINGS[name]
    if not declared.choices:
        return control(w.Checkbox, declared.label, tooltip=declared.help)
    options = [(label, value) for value, label in declared.choices.items()]
    if name == "look":
        return w.ToggleButtons(options=options, style={"button_width": "84px"})
    return control(w.Dropdown, declared.label, 170, options=options)


class FrontierPlot(Plot):
    """The focus unit against the frontier at σ, or all units. A click sets the focus.

    With one input and one output it is their plane. With three columns and constant returns it is
    the isoquant. In both, a unit can be dragged to ask "what if". Otherwise it is the focus unit's
    slice or, for all units, the league chart.

    Parameters
    ----------
    state
        What to show. Views of one state move together.
    height
        The most that it may have, in pixels.
    options
        Whether its controls show.
    notes
        Whether it has its key, its caption and the unit's path. A lesson may not want them yet.

    Examples
    --------
    >>> import udea_widgets as udea
    >>> state = udea.State("paper")
    >>> udea.FrontierPlot(state, options=False)
    <FrontierPlot>
    """

    has_picker = True

    def __init__(
        self, state: State, height: int | None = 440, options: bool = True, *, notes: bool = True
    ) -> None:
        self._with_notes = notes
        self._settings = {
            name: _setting_control(name)
            for name, declared in VIEW_SETTINGS.items()
            if declared.choices or isinstance(declared.default, bool)
        }
        look, *rare = self._settings.values()
        errors = ErrorLine()
        self._cap = cap_box(errors)
        self._drag: Drag | None = None
        more = control(w.ToggleButton, "⚙ Options").add_class("udea-last")
        picker = [UnitPicker(session_of(state))] if options and self.has_picker else []
        header = row(*picker, look, more).add_class("udea-plot-controls")
        self.drawer = drawer = row(*rare, self._cap, errors)
        show(header, options)
        show(drawer, False)
        canvas = Canvas(marks.STYLES, height, ticks=8, keeps_shape=True)
        switch = control(w.Button, "Use constant returns")
        hint = text(value=markup.note("Under constant returns, an isoquant shows all these units."))
        self._offer = row(hint, switch)
        super().__init__(session_of(state), canvas, [header, drawer], notes)
        self._with_options, self._height = options, height
        self._league: LeaguePlot | None = None
        self._own_parts = self.children[2:5]  # the canvas, its caption and its player
        self.detached += self._own_parts
        self.children += (self._offer,)
        look.add_class("udea-look")
        self._on(switch, lambda _: self._set_model(rts="crs"))
        self.add_class("udea-frontier")

        for trait, widget in self._settings.items():
            self._writes(widget, trait)
        self._on(more, lambda is_open: show(drawer, is_open))
        self._on(self._cap, lambda cap: setattr(state, "cap", cap))
        canvas.on_drag = self._guarded(self._dropped)
        self._refresh()

    def _draw(self) -> None:
        setting = self._session.view_settings
        kind = kind_of(setting)
        if self._changed("is league", kind == "league"):
            self._show_league(kind == "league")
        if kind == "league":
            self._seen.pop("picture", None)
        elif self._changed("picture", setting):
            is_dragged = self._drag and self._drag.data.unedited is setting.data.unedited
            window = self._drag.window if self._drag and is_dragged else None
            picture = frontier_picture(setting, self._with_notes, window)
            self._player.draggable = kind != "slice"
            self._load(picture if self._with_notes else without_notes(picture))
            self._canvas.let_drag(marks.UNITS, kind != "slice")
        else:
            self._player.follow()
        if self._event == Event.CHANGED:
            self._draw_controls()

    def set_visible(self, visible: bool) -> None:
        self._seen.pop("is league", None)
        if self._league and not visible:
            self._league.set_visible(False)
        super().set_visible(visible)
        self._player.paused = not visible or kind_of(self._session.view_settings) == "league"

    def _show_league(self, is_wanted: bool) -> None:
        """Swap the league chart in or out. bqplot cannot lay out a figure that is only hidden."""
        if is_wanted and not self._league:
            self._league = LeaguePlot(self._session, self._height)
            self.adopt([self._league])
            self.detached.append(self._league)
        if self._league:
            self._league.set_visible(is_wanted)
            self._player.paused = is_wanted
            rest = [part for part in self.children[2:] if part not in self.detached]
            shown = [self._league] if is_wanted else self._own_parts
            self.children = (*self.children[:2], *shown, *rest)

    def _draw_controls(self) -> None:
        setting = self._session.view_settings
        for trait, widget in self._settings.items():
            widget.value = getattr(setting, trait)
        kind = kind_of(setting)
        show(self._settings["zoom"], kind != "league")
        show(self._settings["log"], kind in ("plane", "slice"))
        is_offered = kind == "slice" and could_have_isoquant(setting.data)
        show(self._offer, is_offered and self._with_options)
        show(self._settings["sections"], has_sections(setting.analysis) and not setting.log)
        self._cap.draw(setting.cap)

    def _clicked(self, row: int) -> None:
        is_same = row == self._session.snapshot.row
        super()._clicked(row)
        if is_same:
            self._player.reload()  # A click that moved slightly has displaced the mark.

    def _on_message(self, widget: Any, message: dict[str, Any], buffers: Any) -> None:
        super()._on_message(widget, message, buffers)
        if "drag" in message:
            try:
                self._guarded(self._dragged)(message["drag"])
            finally:
                self._player.send({"dragged": True})

    def _dragged(self, step: dict[str, Any]) -> None:
        """Follow one step of a drag that the page's script reports."""
        drag, picture = self._drag, self._player.picture
        assert picture
        if not drag or drag.grasped_at != step["start"]:
            if (row := self._unit_at(step["start"])) is None:
                return
            drag = Drag(self._session.snapshot.data, row, picture.window, step["start"])
        self._drag = None if step["isLast"] else drag
        if step["isLast"]:
            self._drop(drag, np.array(step["end"]))
        else:
            self._session.postpone_background_work()
            self._edit(drag.unit, drag.values_at(np.array(step["end"])), drag.grasped_at)

    def _dropped(self, row: int, start: Floats, end: Floats) -> None:
        """Take a drag that bqplot reports, where the page's script does not run."""
        assert self._player.picture
        window = self._player.picture.window
        drag = Drag(self._session.snapshot.data, row, window, window.shares(start).tolist())
        self._drop(drag, window.shares(end))

    def _drop(self, drag: Drag, end: Floats) -> None:
        self._seen.pop("picture", None)  # Even if the edit is refused, the mark must go back.
        self._edit(drag.unit, drag.values_at(end), drag.grasped_at)
