"""The units whose figures look wrong, one at a time, with the three answers to each."""

from collections.abc import Callable, Hashable
from functools import partial
from html import escape

import ipywidgets as w

from ...data.measurements import Measurements
from ...document import changes
from ...document.document import Document
from ...errors import counted, quoted
from ...model.suspects import Suspect
from ...scene.text import markup
from ..controls.clickable import Clickable, button
from ..controls.entries import amount_box
from ..controls.refusal import ErrorLine
from ..runtime.layout import control, dispose, fold, row, show, text
from ..runtime.view import View
from ..session import session_of
from ..state import State

MOST_LISTED = 50


class Suspects(View):
    """It leads with the most influential suspect, or with the one that was chosen from the rest."""

    def __init__(self, state: State) -> None:
        self._found: list[Suspect] = []
        self._unit: Hashable = None  # the one that the buttons are about
        self._chosen: Hashable = None
        self._about, self._boxes, self._errors = text("udea-help"), row(), ErrorLine()
        self._others = Clickable(self._guarded(self._choose))
        self._fold = fold("The other units to check", self._others)
        answers = {
            "Correct": (self._correct, "Type the right figure"),
            "Leave out": (self._leave_out, "Rate the other units without this one"),
            "It is right": (self._verify, "Keep the figures, and stop asking"),
        }
        buttons = [control(w.Button, label, tooltip=tip) for label, (_, tip) in answers.items()]
        parts = [row(self._about, *buttons), self._boxes, self._errors, self._fold]
        super().__init__(session_of(state), parts)
        for each, (action, _) in zip(buttons, answers.values(), strict=True):
            self._on(each, action)
        self.add_class("udea-suspects")
        show(self, False)
        self._refresh()

    def _draw(self) -> None:
        analysis = self._session.snapshot.analysis
        if self._changed("suspects", analysis):
            self._in_background(lambda: analysis.suspects, partial(self._show, analysis.data))

    def _show(self, data: Measurements, found: list[Suspect]) -> None:
        self._data, self._found = data, found
        show(self, found)
        (self.add_class if found else self.remove_class)("udea-has-suspects")
        self._lead_with(self._chosen)

    def _lead_with(self, unit: Hashable) -> None:
        by_unit = {self._data.unit_at(each.row): each for each in self._found[: MOST_LISTED + 1]}
        self._chosen = unit if unit in by_unit else None
        before, self._unit = self._unit, unit if unit in by_unit else next(iter(by_unit), None)
        if self._unit != before:
            self._offer_boxes([])
        if self._unit is None:
            return
        lead = self._lead = by_unit.pop(self._unit)
        count = f" (1 of {counted(len(self._found), 'unit')} to check)" * bool(by_unit)
        words = f"<b>Check {escape(lead.name)}{count}.</b> {escape(f'{lead.reason} {lead.effect}')}"
        self._about.value = markup.paragraphs([markup.Html(words)])
        self._others.value = "".join(
            f"<p>{button(f'row:{each.row}', each.name)} {escape(each.reason)}</p>"
            for each in by_unit.values()
        )
        show(self._fold, by_unit)

    def _choose(self, key: str) -> None:
        if (chosen := int(key.removeprefix("row:"))) < len(self._data):
            self._lead_with(self._data.unit_at(chosen))

    def _offer_boxes(self, columns: list[Hashable]) -> None:
        old, boxes = self._boxes.children, []
        for column in columns:
            label = f"The right {column} of {self._lead.name}"
            box = amount_box(label, 0, f"The value of {quoted(column)}", self._errors)
            box.draw(self._data.value(self._unit, column), self._unit)
            self._on(box, partial(self._corrected, self._unit, column))
            boxes.append(box)
        self._boxes.children = boxes
        for box in old:
            box.refusal.set("")
            dispose(box)

    def _correct(self, _: w.Button) -> None:
        column = self._lead.column
        self._offer_boxes(self._data.columns.tolist() if column is None else [column])

    def _corrected(self, unit: Hashable, column: Hashable, value: float) -> None:
        self._edit(unit, {column: value})

    def _leave_out(self, _: w.Button) -> None:
        self._answer(f"leaving out {self._lead.name}", changes.leave_out)

    def _verify(self, _: w.Button) -> None:
        self._answer(f"saying that {self._lead.name} is right", changes.verify)

    def _answer(self, action: str, change: Callable[[Document, Hashable], Document]) -> None:
        """The next suspect takes this one's place, so a double click must answer only once."""
        if self._unit is not None and not self._is_double_click():
            self._session.apply(action, change, self._unit)
            self._note_click()
