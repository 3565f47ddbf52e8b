"""A sortable table that sends one page at a time, however many rows there are."""

from collections.abc import Callable

import numpy as np

from ...engine.arrays import Ints
from ...scene.text.listings import Column, rows_of
from ...scene.text.markup import safe
from .clickable import Clickable, button

MOST_WHOLE, PAGE = 40, 20
"""A table of a class's size is shown whole, and a longer one a page at a time."""


class PagedTable(Clickable):
    def __init__(self, chosen: Callable[[int], None], sorted_by: int | None = None) -> None:
        super().__init__(self._clicked)
        self._chosen, self._sorted_by = chosen, sorted_by
        self._descending, self._page = False, 0
        self._columns: list[Column] = []
        self._rows: Ints = np.zeros(0, int)
        self._marked: int | None = None

    def _clicked(self, key: str) -> None:
        kind, number = key.split(":")[0], int(key.split(":")[1])
        if kind == "row":
            self._chosen(number)
            return
        if kind == "sort":
            self._descending = self._sorted_by == number and not self._descending
            self._sorted_by = number
        self._page = number if kind == "page" else 0
        self._draw()

    def fill(self, columns: list[Column], rows: Ints, marked: int | None) -> None:
        """Show other contents. Turn to the `marked` row if it, or the number of rows, is new."""
        turns = len(rows) != len(self._rows) or marked != self._marked
        self._columns, self._rows, self._marked = columns, rows, marked
        if turns:
            self._page = (
                int((self._order() == marked).argmax()) // PAGE if len(rows) > MOST_WHOLE else 0
            )
        self._draw()

    def _order(self) -> Ints:
        order = self._rows
        if self._sorted_by is not None and self._sorted_by < len(self._columns):
            order = order[np.argsort(self._columns[self._sorted_by].keys(order), kind="stable")]
            order = order[::-1] if self._descending else order
        return order

    def _draw(self) -> None:
        rows = self._order()
        rows = rows[self._page * PAGE :][:PAGE] if len(rows) > MOST_WHOLE else rows
        arrows = {self._sorted_by: " ▼" if self._descending else " ▲"}
        titles = "".join(
            f"<th>{button(f'sort:{place}', column.title + arrows.get(place, ''))}</th>"
            for place, column in enumerate(self._columns)
        )
        lines = [f"<tr>{titles}</tr>"]
        for row, (name, *rest) in zip(rows, rows_of(self._columns, rows), strict=True):
            cells = "".join(f"<td>{safe(cell)}</td>" for cell in rest)
            lines.append(
                f'<tr data-key="row:{row}" aria-current="{str(row == self._marked).lower()}">'
                f"<td>{button(f'row:{row}', name)}</td>{cells}</tr>"
            )
        table = f'<table class="udea-table">{"".join(lines)}</table>'
        self.value = f'<div class="udea-paged">{table}{self._pager()}</div>'

    def _pager(self) -> str:
        count, first = len(self._rows), self._page * PAGE
        if count <= MOST_WHOLE:
            return ""
        return (
            button(f"page:{self._page - 1}", "‹ Previous", first > 0)
            + f" {first + 1:,} to {min(first + PAGE, count):,} of {count:,} "
            + button(f"page:{self._page + 1}", "Next ›", first + PAGE < count)
        )
