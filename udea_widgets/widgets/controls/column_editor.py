"""One column on the Data tab: its role and its uncertainty, above its cells."""

from collections.abc import Callable
from typing import Any

import ipywidgets as w
import pandas as pd

from ...reading.draft import MEASURE_ROLES, ROLES, Draft
from ...reading.redrafting import width_of, with_partner, with_role, with_width
from ...reading.renaming import following_names
from ...scene.text.preview import Preview
from ..runtime.layout import control, offer, row, show, text, unlabelled
from .entries import amount_box
from .reading_controls import Change
from .refusal import ErrorLine

MOST_PARTNERS = 20
"""A column may be paired with this many measures: those that stand nearest to it."""


class ColumnEditor(w.VBox):
    """It is reused for whichever column has its position on the current page."""

    def __init__(self, change: Change, on: Callable[..., None], errors: ErrorLine) -> None:
        self._change, self._column = change, ""
        self._role, self._cells = unlabelled(control(w.Dropdown)), text("udea-cells")
        self._width = amount_box("±σ×", 85, "A width", errors, tooltip="Its uncertainty at σ = 1")
        self._unit = unlabelled(
            control(w.Dropdown, "", 70, options=[("%", True), ("units", False)])
        )
        self._uncertainty = row(self._width, self._unit, kind="udea-width")
        super().__init__([self._role, self._uncertainty, self._cells])
        self.add_class("udea-column")
        on(self._role, self._set_role)
        on(self._width, lambda _: self._set_width("%" in self._width.value or self._unit.value))
        on(self._unit, self._set_width, self._width.refusal)

    def _set_role(self, role: Any) -> None:
        column = self._column
        if isinstance(role, tuple):
            self._change(lambda draft: with_partner(draft, column, *role))
        else:
            self._change(lambda draft: following_names(draft, with_role(draft, column, role)))

    def _set_width(self, percent: bool) -> None:
        column, width = self._column, self._width.number
        self._change(lambda draft: with_width(draft, column, width, percent))

    def draw(self, draft: Draft, column: str, preview: Preview) -> None:
        self._column, role = column, draft.column_role(column)
        self._role.description = f"Role of {column}"
        self._unit.description = f"Unit of the uncertainty of {column}"
        places = {name: place for place, name in enumerate(draft.table.columns)}
        others = [
            name
            for name, own in draft.roles.items()
            if own in MEASURE_ROLES and name != draft.measure_of(column)
        ]
        others.sort(key=lambda name: abs(places.get(name, 0) - places[column]))
        pairings: list[Any] = [
            (part, name) for name in others[:MOST_PARTNERS] for part in ("error", "other end")
        ]
        if isinstance(role, tuple) and role not in pairings:
            pairings.insert(0, role)
        options = [*zip(ROLES, ROLES, strict=True), *((" of ".join(p), p) for p in pairings)]
        offer(self._role, options, role)

        is_per_cell = isinstance(draft.widths, pd.DataFrame) or draft.widths == "file"
        has_width = role in MEASURE_ROLES
        show(self._uncertainty, not is_per_cell)
        self._uncertainty.layout.visibility = None if has_width else "hidden"
        if has_width and not is_per_cell:
            self._draw_width(*width_of(draft, draft.measure_of(column)))
        else:
            self._width.refusal.set("")
        self._cells.value = preview.cells(column, is_used=role != "unused")

    def _draw_width(self, width: float, percent: bool) -> None:
        if not self._width.refusal.stands(self._column, width, percent):
            self._unit.value = percent
            if not percent:
                self._width.value = self._width.value.replace("%", "")
            self._width.spell(width)

    def clear(self) -> None:
        """Drop a refused width, when its column leaves the page."""
        self._width.refusal.set("")
