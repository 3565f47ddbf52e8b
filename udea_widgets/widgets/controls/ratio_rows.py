"""Bounds on the ratios of weights, as sentences with blanks to fill in."""

from collections.abc import Callable, Hashable
from typing import Any

import ipywidgets as w
import traitlets as tl

from ...errors import DataError
from ...scene.text import markup
from ..runtime.layout import control, dispose, offer, row, text, unlabelled
from .entries import typed_number

Pair = tuple[Hashable, Hashable]


class _Row(w.Box):
    def __init__(self, changed: Callable[[Any], None], remove: Callable[["_Row"], None]) -> None:
        self.columns = [
            unlabelled(control(w.Dropdown, name)) for name in ("Column", "Other column")
        ]
        self.ends = [
            unlabelled(control(w.Text, name, 70, placeholder="any", continuous_update=False))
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
        self.add_class("udea-row")
        for widget in (*self.columns, *self.ends):
            widget.observe(changed, "value")

    @property
    def pair(self) -> Pair:
        return self.columns[0].value, self.columns[1].value

    @property
    def is_blank(self) -> bool:
        return not any(end.value.strip() for end in self.ends)

    def offer_pair(self, sides: list[list[Hashable]], pair: Pair) -> None:
        """Offer as the second column only the others on the first one's side."""
        others = [each for side in sides if pair[0] in side for each in side if each != pair[0]]
        offer(self.columns[0], [(str(each), each) for side in sides for each in side], pair[0])
        second = pair[1] if pair[1] in others else others[0]
        offer(self.columns[1], [(str(each), each) for each in others], second)

    def show(self, sides: list[list[Hashable]], pair: Pair, bounds: tuple[Any, Any]) -> None:
        self.offer_pair(sides, pair)
        for box, bound in zip(self.ends, bounds, strict=True):
            box.value = "" if bound is None else repr(bound).removesuffix(".0")


class RatioRows(w.VBox):
    """`value` is the model's ``weight_ratios``. A row with no bound yet is not part of it."""

    value = tl.Any(None)

    def __init__(self, description: str, guarded: Callable[..., Callable[..., None]]) -> None:
        self.description = description
        self._rows: list[_Row] = []
        self._sides: list[list[Hashable]] = []
        self._edited, self._remove = guarded(self._read), guarded(self._remove_row)
        self._add = control(w.Button, "Limit a ratio of weights", 190)
        self._add.on_click(guarded(self._add_row))
        self._add_line, self._is_filling_in = row(self._add), False
        super().__init__([self._add_line])

    def draw(self, sides: list[list[Hashable]], ratios: dict[Pair, Any] | None) -> None:
        """Show the model's ratios. `sides` are the free inputs and outputs, if two or more."""
        blank = [each.pair for each in self._rows if sides == self._sides]
        self._sides, self.value = sides, ratios
        wanted = {**dict.fromkeys(blank, (None, None)), **(ratios or {})}
        order = [each.pair for each in self._rows]
        pairs = sorted(wanted, key=lambda pair: order.index(pair) if pair in order else len(order))
        self._show([(pair, wanted[pair]) for pair in pairs])

    def _show(self, entries: list[tuple[Pair, Any]]) -> None:
        spare = self._rows[len(entries) :]
        self._rows = self._rows[: len(entries)]
        self._rows += [_Row(self._edited, self._remove) for _ in entries[len(self._rows) :]]
        for each, (pair, bounds) in zip(self._rows, entries, strict=True):
            each.show(self._sides, pair, bounds)
        self.children = [*self._rows, self._add_line]
        for each in spare:
            dispose(each)

    def _add_row(self, _: w.Button) -> None:
        used = [{*each.pair} for each in self._rows]
        pairs = [(a, b) for side in self._sides for a in side for b in side if a != b]
        pair = next((pair for pair in pairs if {*pair} not in used), pairs[0])
        self._rows.append(_Row(self._edited, self._remove))
        self._is_filling_in = True
        self._rows[-1].show(self._sides, pair, (None, None))
        self._is_filling_in = False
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
        ratios = {
            each.pair: tuple(
                typed_number("A bound", end.value) if end.value.strip() else None
                for end in each.ends
            )
            for each in rows
        }
        if len(ratios) < len(rows):
            raise DataError("Two rows limit the same ratio. Give both of its bounds in one row.")
        self.value = ratios or None
