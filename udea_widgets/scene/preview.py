"""A few rows of a table as it was read, with those left out and those an error is about."""

from html import escape

from ..reading.draft import Draft
from ..reading.headers import text_of

FIRST, LAST, MOST_LEFT_OUT, MOST_FAULTY = 5, 3, 6, 5
LONGEST_CELL = 60


def _cell(text: str, kind: str = "") -> str:
    short = escape(text[:LONGEST_CELL])
    return f'<div class="{kind}" title="{short}">{short}</div>'


class Preview:
    """Every column is a stack of cells of one height, so that the rows line up."""

    def __init__(self, draft: Draft) -> None:
        self._table, self._left_out = draft.table, draft.outcome.record.rows
        self._rows = {line: row for row, line in enumerate(self._table.lines)}
        kept = [line for line in self._rows if line not in self._left_out]
        gone = sorted(self._left_out)
        half = MOST_LEFT_OUT // 2
        shown = {*kept[:FIRST], *kept[-LAST:], *gone[:half], *gone[-half:]}
        self._faulty = set(draft.outcome.faulty_lines)
        shown.update(list(dict.fromkeys(draft.outcome.faulty_lines))[:MOST_FAULTY])
        self._lines: list[int | None] = []  # None stands for rows that are not shown
        for line in sorted({*kept, *gone}):
            if line in shown:
                self._lines.append(line)
            elif self._lines[-1] is not None:
                self._lines.append(None)

    def line_numbers(self) -> str:
        cells = [_cell("Column" if self._table.transposed else "Row", "head")]
        for line in self._lines:
            if line is None:
                cells.append(_cell("⋮"))
            elif line in self._left_out:
                number = line + self._table.first_line
                cells.append(_cell(f"{number}: left out as {self._left_out[line].reason}", "why"))
            else:
                kind = "faulty" if line in self._faulty else ""
                cells.append(_cell(str(line + self._table.first_line), kind))
        return "".join(cells)

    def cells(self, column: str, is_used: bool) -> str:
        cells = [_cell(column, "head")]
        for line in self._lines:
            if line is None:
                cells.append(_cell("⋮"))
            else:
                is_out = line in self._left_out or not is_used
                cells.append(_cell(self._text(column, line), "out" if is_out else ""))
        return "".join(cells)

    def _text(self, column: str, line: int) -> str:
        if line in self._rows:
            return text_of(self._table.columns[column][self._rows[line]])
        row, place = self._left_out[line].cells, self._table.places[column]
        return text_of(row[place]) if place < len(row) else ""
