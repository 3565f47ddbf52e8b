"""A few rows of a table as it was read, with those left out and those an error is about."""

from html import escape

from ...reading.columns.header_text import text_of
from ...reading.draft import Draft

FIRST, LAST, MOST_LEFT_OUT, MOST_FAULTY = 5, 3, 6, 5
LONGEST_CELL = 60


def _cell(text: str, kind: str = "") -> str:
    short = escape(text[:LONGEST_CELL])
    return f'<div class="{kind}" title="{short}">{short}</div>'


def excluded_lines(draft: Draft) -> list[int]:
    names = set(map(str, draft.options.exclude))
    units = draft.outcome.units if names else {}
    return [line for line, unit in units.items() if str(unit) in names]


class Preview:
    """Every column is a stack of cells of one height, so that the rows line up."""

    def __init__(self, draft: Draft, first: int = FIRST) -> None:
        outcome, self._table = draft.outcome, draft.table
        self._left_out, self._names = outcome.record.rows, {} if outcome.naming else outcome.units
        self._rows = {line: row for row, line in enumerate(self._table.lines)}
        self._reasons = {
            line: f"left out as {each.reason}" for line, each in self._left_out.items()
        }
        self._reasons |= dict.fromkeys(excluded_lines(draft), "left out by you")
        kept = [line for line in self._rows if line not in self._reasons]
        gone, half = sorted(self._reasons), (MOST_LEFT_OUT + first - FIRST) // 2
        shown = {*kept[:first], *kept[-LAST:], *gone[:half], *gone[-half:]}
        self._faulty = set(draft.outcome.faulty_lines)
        shown.update(list(dict.fromkeys(draft.outcome.faulty_lines))[:MOST_FAULTY])
        self._lines: list[int | None] = []  # None stands for rows that are not shown
        for line in sorted({*kept, *gone}):
            if line in shown:
                self._lines.append(line)
            elif self._lines[-1] is not None:
                self._lines.append(None)

    def line_numbers(self, chosen: int | None) -> str:
        """Return a button for each row, and one for each stretch of rows that is not shown."""
        cells = [_cell("Column" if self._table.transposed else "Row", "head")]
        for line in self._lines:
            if line is None:
                cells.append('<button data-key="more:0">⋮ more</button>')
                continue
            name = self._names.get(line, "") if self._table.index is not None else ""
            about = ", ".join(filter(None, [str(name), self._reasons.get(line)]))
            text = escape(f"{line + self._table.first_line}{about and ': '}{about}")
            kind = "why" if line in self._reasons else "faulty" * (line in self._faulty)
            cells.append(
                f'<button data-key="line:{line}" class="{kind}" title="{text}" '
                f'aria-pressed="{str(line == chosen).lower()}">{text}</button>'
            )
        return "".join(cells)

    def cells(self, column: str, is_used: bool) -> str:
        cells = [_cell(column, "head")]
        for line in self._lines:
            if line is None:
                cells.append(_cell("⋮"))
            else:
                is_out = line in self._reasons or not is_used
                cells.append(_cell(self._text(column, line), "out" if is_out else ""))
        return "".join(cells)

    def _text(self, column: str, line: int) -> str:
        if line in self._rows:
            return text_of(self._table.columns[column][self._rows[line]])
        row, place = self._left_out[line].cells, self._table.places[column]
        return text_of(row[place]) if place < len(row) else ""
