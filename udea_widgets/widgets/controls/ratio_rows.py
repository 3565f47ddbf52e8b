"""Bounds on the ratios of weights, as sentences with blanks to fill in."""

from collections.abc import Callable, Hashable
from typing import Any

import ipywidgets as w
import traitlets as tl

from ...errors import DataError
from ...scene.text import markup
from ..runtime.layout import control, dispose, offer, row, text, unlabelled
from .entries import number_box, typed_number
from .refusal import ErrorLine

Pair = tuple[Hashable, Hashable]


def _bound(entry: str) -> float | None:
    if entry.strip() in ("", "any"):
        return None
    bound = typed_number("A bound", entry)
    return round(bound / 100, 14) if "%" in entry else bound


class _Row(w.Box):
    def __init__(self, remove: Callable[["_Row"], None], errors: ErrorLine) -> None:
        self.columns = [
            unlabelled(control(w.Dropdown, name)) for name in ("Column", "Other column")
        ]
        self.ends = [
            unlabelled(number_box(name, 70, _bound, errors, placeholder="any"))
            for name in ("At least", "At most")
        ]
        button = control(w.Button, "Remove")
        button.on_click(lambda _: remove(self))
        one, counts, to, more = (
            text(value=markup.paragraphs([words]))
            for words in ("One more", "counts as", "to", "more")
        )
        (column, other), (low, high) = self.columns, self.ends
        super().__init__([one, column, counts, low, to, high, more, other, button])
        self.add_class("udea-row").add_class("udea-ratio")

    @property
    def pair(self) -> Pair:
        return self.columns[0].value, self.columns[1].value

    @property
    def is_blank(self) -> bool:
        return all(end.number is None for end in self.ends)

    def offer_pair(self, sides: list[list[Hashable]], pair: Pair) -> None:
        """Offer as the second column only the others on the first one's side."""
        others = [each for side in sides if pair[0] in side for each in side if each != pair[0]]
        offer(self.columns[0], [(str(each), each) for side in sides for each in side], pair[0])
        second = pair[1] if pair[1] in others else others[0]
        offer(self.columns[1], [(str(each), each) for each in others], second)

    def show(self, sides: list[list[Hashable]], pair: Pair, bounds: tuple[Any, Any]) -> None:
        self.offer_pair(sides, pair)
        for box, bound in zip(self.ends, bounds, strict=True):
            box.spell(bound)


class RatioRows(w.VBox):
    """`value` is the model's ``weight_ratios``. A row with no bound yet is not part of it.

    The rows are taken or refused together, so that two bounds can be changed one after the other.
    """

    value = tl.Any(None)

    def __init__(self, description: str, guarded: Callable[..., Callable[..., None]]) -> None:
        self.description, self._errors = description, ErrorLine()
        self.refusal = self._errors.refusal()
        self._rows: list[_Row] = []
        self._sides: list[list[Hashable]] = []
        self._edited = guarded(self._read, self.refusal)
        self._remove = guarded(self._remove_row, self.refusal)
        self._add = control(w.Button, "Limit a ratio of weights", 190)
        self._add.on_click(guarded(self._add_row))
        self._add_line, self._is_filling_in = w.VBox([self._errors, row(self._add)]), False
        super().__init__([self._add_line])

    def draw(self, sides: list[list[Hashable]], ratios: dict[Pair, Any] | None) -> None:
        """Show the model's ratios. `sides` are the free inputs and outputs, if two or more."""
        self.value = ratios
        if self.refusal.stands(sides, ratios):
            return
        blank = [each.pair for each in self._rows if sides == self._sides]
        self._sides = sides
        wanted = {**dict.fromkeys(blank, (None, None)), **(ratios or {})}
        order = [each.pair for each in self._rows]
        pairs = sorted(wanted, key=lambda pair: order.index(pair) if pair in order else len(order))
        self._show([(pair, wanted[pair]) for pair in pairs])

    def _show(self, entries: list[tuple[Pair, Any]]) -> None:
        spare = self._rows[len(entries) :]
        self._rows = self._rows[: len(entries)]
        self._rows += [self._new_row(pair) for pair, _ in entries[len(self._rows) :]]
        for each, (pair, bounds) in zip(self._rows, entries, strict=True):
            each.show(self._sides, pair, bounds)
        self.children = [*self._rows, self._add_line]
        for each in spare:
            dispose(each)

    def _new_row(self, pair: Pair) -> _Row:
        new = _Row(self._remove, self._errors)
        new.offer_pair(self._sides, pair)
        for widget in (*new.columns, *new.ends):
            widget.observe(self._edited, "value")
        return new

    def _add_row(self, _: w.Button) -> None:
        used = [{*each.pair} for each in self._rows]
        pairs = [(a, b) for side in self._sides for a in side for b in side if a != b]
        pair = next((pair for pair in pairs if {*pair} not in used), pairs[0])
        self._rows.append(self._new_row(pair))
        self.children = [*self._rows, self._add_line]

    def _remove_row(self, removed: _Row) -> None:
        self._rows.remove(removed)
        self.children = [*self._rows, self._add_line]
        dispose(removed)
        self._read(None)

    def _read(self, _: Any) -> None:
        if self._is_filling_in:
            return
        self._is_filling_in = True
        for each in self._rows:
            each.offer_pair(self._sides, each.pair)
        self._is_filling_in = False
        rows = [each for each in self._rows if not each.is_blank]
        ratios = {each.pair: tuple(end.number for end in each.ends) for each in rows}
        if len(ratios) < len(rows):
            raise DataError("Two rows limit the same ratio. Give both of its bounds in one row.")
        self.value = ratios or None
