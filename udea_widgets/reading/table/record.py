"""`Record`: what became of the parts of a file that are not in the data, and what was guessed."""

from dataclasses import dataclass, field

from ...errors import Message, Part, quoted
from ..columns.header_text import text_of
from ..formats.sheet import Row, is_filled

MOST_NOTES = 5
OUTSIDE, FILTERED = "not in the table", "another "
"""How the reason starts for rows that the user has left out. No note may quote those."""


@dataclass(frozen=True)
class LeftOut:
    reason: str
    cells: Row
    has_warning: bool


@dataclass
class Record:
    """Rows are keyed by their place in the sheet, and leave the table only through `leave_out`."""

    headers: dict[int, Row] = field(default_factory=dict)
    rows: dict[int, LeftOut] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def leave_out(self, row: int, cells: Row, reason: str, warning: str = "") -> None:
        self.rows[row] = LeftOut(reason, cells, bool(warning))
        if warning and warning not in self.warnings[-1:]:
            self.warnings.append(warning)

    def warn(self, *parts: Part | BaseException) -> None:
        self.warnings.append(Message(*parts))

    def copy(self) -> "Record":
        return Record(dict(self.headers), dict(self.rows), list(self.warnings))

    def notes(self) -> list[str]:
        """Return the warnings, and then the first few things that were left out without one."""
        unreported = [
            each
            for each in self.rows.values()
            if not (each.has_warning or each.reason.startswith((OUTSIDE, FILTERED)))
        ]
        return self.warnings + [
            f"Left out as {each.reason}: {shown(each.cells)}." for each in unreported[:MOST_NOTES]
        ]


def shown(row: Row) -> str:
    return quoted(" ".join(text_of(cell) for cell in row if is_filled(cell)))
