"""The controls for how a file is read."""

from collections.abc import Callable
from functools import partial
from typing import Any

import ipywidgets as w

from ...reading.columns.periods import periods_in
from ...reading.columns.roles import period_column
from ...reading.draft import Draft
from ...reading.formats.encoding import CODE_PAGES
from ...reading.redrafting import with_reading
from ...scene.text.controls import CHOICES, READING_LABELS
from ..runtime.layout import control, fold, offer, row, show

Change = Callable[[Callable[[Draft], Draft]], None]

AUTOMATIC = ("Automatic", "")  # A dropdown shows None as blank.
ENTRIES = {
    "decimal": CHOICES["decimal"],
    "delimiter": CHOICES["delimiter"],
    "encoding": {name: name for name in ("utf-8", "utf-16", *CODE_PAGES)},
    "row_names": CHOICES["row_names"],
}
SWITCHES = ("transpose", "keep_totals", "drop_hidden", "allow_negative")
COMMON = ("sheet", "where", "widths")
MOST_PERIODS = 200


class ReadingControls:
    """The `common` ones choose what is analysed. The `rare` ones mend a wrong reading."""

    def __init__(self, change: Change) -> None:
        self._change, self._period = change, ""
        kinds = dict.fromkeys(["sheet", "where", *ENTRIES], w.Dropdown)
        kinds |= dict.fromkeys([*SWITCHES, "widths"], w.Checkbox)
        self._controls = {name: control(kind, READING_LABELS[name]) for name, kind in kinds.items()}
        self.common = row(*(self._controls[name] for name in COMMON))
        rare = (each for name, each in self._controls.items() if name not in COMMON)
        self.rare = fold("Reading options", row(*rare))
        for name, widget in self._controls.items():
            widget.observe(partial(self._set, name), "value")

    def _set(self, name: str, event: Any) -> None:
        value = None if event["new"] == "" else event["new"]
        if name == "widths":
            value = "file" if value else "percent"
        if name == "where" and value:
            value = {self._period: value}
        self._change(lambda draft: with_reading(draft, **{name: value}))

    def draw(self, draft: Draft) -> None:
        controls, options, table = self._controls, draft.options, draft.table
        sheets = draft.source.sheets if draft.source else []
        sheet = table.sheet if table.sheet in sheets else ""
        offer(controls["sheet"], [AUTOMATIC, *zip(sheets, sheets, strict=True)], sheet)
        for name, known in ENTRIES.items():
            value = "" if getattr(options, name) is None else getattr(options, name)
            entries = {"": "Automatic", **known}
            entries.setdefault(value, str(value))
            offer(controls[name], [(label, each) for each, label in entries.items()], value)
        for name in SWITCHES:
            is_on = table.transposed if name == "transpose" else getattr(options, name)
            controls[name].value = bool(is_on)
        controls["widths"].value = isinstance(draft.widths, str) and draft.widths == "file"
        self._draw_periods(draft)

        is_text = draft.source and not sheets
        offered = {
            "sheet": len(sheets) > 1,
            "where": self._period,
            "delimiter": is_text,
            "encoding": is_text,
            "row_names": table.has_uneven_header or options.row_names is not None,
            "drop_hidden": table.hidden,
            "allow_negative": True,
            "widths": draft.offered_bars,
        }
        for name, widget in controls.items():
            show(widget, offered.get(name, draft.source))

    def _draw_periods(self, draft: Draft) -> None:
        table, where = draft.table, draft.options.where or {}
        asked = [table.column_named(name) for name in where]
        self._period = asked[0] if asked else period_column(table, list(draft.roles)) or ""
        cells = table.columns.get(self._period, ())
        periods = periods_in(cells)[:MOST_PERIODS]
        chosen = ", ".join(map(str, where.values()))
        if chosen and chosen not in periods:
            periods.append(chosen)
        choices = [("All, pooled", ""), *zip(periods, periods, strict=True)]
        offer(self._controls["where"], choices, chosen)
