"""`Sheet`: the cells of a text file or of one worksheet, and what the file says about them."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import zip_longest

Cell = float | str
Row = list[Cell]
Places = dict[int, set[int]]
"""Some cells: the rows of each column."""


def is_filled(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(cell.strip())


def cells_at(row: Row, places: Iterable[int]) -> Row:
    """Return the cells at some places of a row. Those beyond its end are empty."""
    return [row[place] if place < len(row) else "" for place in places]


@dataclass
class Sheet:
    rows: list[Row]
    name: str | None = None
    first_line: int = 1  # the number that the user knows the first row by
    delimiter: str = ""
    quotes_header: bool = False
    warnings: list[str] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    percent: Places = field(default_factory=dict)  # fractions that are shown as percentages
    uncalculated: Places = field(default_factory=dict)  # formulas whose stored value means nothing
    merged: dict[tuple[int, int], int] = field(default_factory=dict)  # the last column of each

    def put(self, row: int, column: int, cell: Cell) -> None:
        self.rows += [[] for _ in range(row + 1 - len(self.rows))]
        self.rows[row] += [""] * (column + 1 - len(self.rows[row]))
        self.rows[row][column] = cell

    def transposed(self) -> "Sheet":
        return replace(
            self,
            rows=[list(cells) for cells in zip_longest(*self.rows, fillvalue="")],
            first_line=1,
            hidden_rows=self.hidden_columns,
            hidden_columns=self.hidden_rows,
            percent=_transposed(self.percent),
            uncalculated=_transposed(self.uncalculated),
            merged={},
        )


def _transposed(places: Places) -> Places:
    transposed: Places = defaultdict(set)
    for column, rows in places.items():
        for row in rows:
            transposed[row].add(column)
    return dict(transposed)
