"""A sortable table that sends one page at a time, however many rows there are."""

from collections.abc import Callable, Sequence
from html import escape
from typing import Any

import anywidget
import numpy as np
import traitlets as tl

from .base import asset

PAGE = 10


class PagedTable(anywidget.AnyWidget):
    _esm = asset("widgets/clickable.js")
    value = tl.Unicode().tag(sync=True)

    def __init__(self, chosen: Callable[[int], None], redraw: Callable[[], None]) -> None:
        super().__init__()
        self.column: int | None = None
        self.descending, self.page = False, 0
        self._chosen, self._redraw = chosen, redraw
        self.on_msg(lambda _, key, buffers: self.click(key))

    def click(self, key: str) -> None:
        kind, number = key.split(":")[0], int(key.split(":")[1])
        if kind == "row":
            self._chosen(number)
            return
        if kind == "sort":
            self.descending = self.column == number and not self.descending
            self.column = number
        self.page = number if kind == "page" else 0
        self._redraw()

    def fill(
        self,
        head: Sequence[str],
        count: int,
        keys: Callable[[int], Any],
        cells: Callable[[np.ndarray], list[list[str]]],
        marked: int | None,
    ) -> None:
        """Show a page, given the sort `keys` of a column and the `cells` of some rows."""
        order = np.arange(count)
        if self.column is not None:
            order = np.argsort(keys(self.column), kind="stable")[:: -1 if self.descending else 1]
        last = (count - 1) // PAGE
        self.page = min(self.page, last)
        rows = order[self.page * PAGE :][:PAGE]

        def button(key: str, label: str, enabled: bool = True) -> str:
            return f'<button data-key="{key}"{" disabled" * (not enabled)}>{escape(label)}</button>'

        arrows = {self.column: " ▼" if self.descending else " ▲"}
        titles = (button(f"sort:{i}", title + arrows.get(i, "")) for i, title in enumerate(head))
        lines = ["<tr>" + "".join(f"<th>{title}</th>" for title in titles) + "</tr>"]
        for row, (name, *rest) in zip(rows, cells(rows), strict=True):
            data = "".join(f"<td>{escape(cell)}</td>" for cell in rest)
            lines.append(
                f'<tr data-key="row:{row}" aria-selected="{str(row == marked).lower()}">'
                f"<td>{button(f'row:{row}', name)}</td>{data}</tr>"
            )
        pager = (
            button(f"page:{self.page - 1}", "‹ Previous", self.page > 0)
            + f" {self.page * PAGE + 1:,} to {self.page * PAGE + len(rows):,} of {count:,} "
            + button(f"page:{self.page + 1}", "Next ›", self.page < last)
        )
        table = f'<table class="udea-table">{"".join(lines)}</table>'
        self.value = f'<div class="udea-paged">{table}{pager * bool(last)}</div>'
