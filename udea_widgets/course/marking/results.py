"""A class's marks as a workbook, and as a report of one page."""

import io
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from html import escape

import pandas as pd

from ...document.cells import cell_of
from ...errors import counted
from ...scene.chart.layers import BLUE
from ...scene.text import markup
from ...scene.theme import style_sheet
from .marks import UNANSWERED, UNCLEAR

MOST_MISTAKES, MOST_NOTES = 8, 6
"""The report lists so many, and the workbook all."""

STYLE = """
body { font-size: 13px; } h1 { margin: 0.3em 0; } h2 { margin: 1em 0 0.3em; font-size: 1.2em; }
.shares { columns: 300px; column-gap: 24px; line-height: 1.35; }
.shares > div {
  display: flex; justify-content: space-between; gap: 8px; break-inside: avoid;
  border-bottom: 1px solid #8884;
}
.shares span { overflow-wrap: anywhere; }
.shares .udea-bar { flex: 0 0 9.5em; white-space: nowrap; }
.udea-table td:last-child, .udea-table th:last-child { white-space: normal; text-align: left; }
@media print {
  body, table.udea-table, p.udea-note { font-size: 11px; }
  h1 { font-size: var(--udea-title); }
  .shares { columns: 2; line-height: 1.25; }
}
"""

NOT_MARKED = "(not marked)"


def _alphabetical(table: pd.DataFrame) -> pd.DataFrame:
    """Sort by student, with an accented letter beside its plain one."""
    return table.sort_values(
        "Student", key=lambda names: names.str.normalize("NFKD").str.casefold(), kind="stable"
    )


@dataclass(frozen=True)
class Results:
    title: str
    marks: pd.DataFrame  # as `mark` returns them
    notes: list[str]
    unmarked: list[str]  # the files that could not be marked

    @cached_property
    def by_student(self) -> pd.DataFrame:
        """A row for each worksheet, so that one that was handed in twice does not count double."""
        totals = self._totals(["student", "file"]).sort_index()
        points = self.marks.pivot(index=["student", "file"], columns="number", values="right")
        points = points.astype(float).add_prefix("Exercise ")
        table = totals.join(points).reset_index().rename(columns={"student": "Student"})
        return _alphabetical(table.drop(columns="file").assign(File=table["file"]))

    @cached_property
    def by_kind(self) -> pd.DataFrame:
        return self._totals(["kind"]).drop(columns="Unclear").rename_axis("Kind").reset_index()

    @cached_property
    def mistakes(self) -> pd.DataFrame:
        typical = self.marks[~self.marks["mistake"].isin(["", UNANSWERED, UNCLEAR])]
        counts = typical.groupby(["kind", "mistake"])["student"].nunique().rename("Students")
        table = counts.sort_values(ascending=False, kind="stable").reset_index()
        table = table.rename(columns={"kind": "Kind", "mistake": "What they were told"})
        return table[["Kind", "Students", "What they were told"]]

    @property
    def summary(self) -> str:
        sheets, right = counted(len(self.by_student), "worksheet"), int(self.marks["right"].sum())
        left = f" {counted(len(self.unmarked), 'file')} could not be marked." * bool(self.unmarked)
        return f"{sheets} marked: {right:,} of {len(self.marks):,} answers are right.{left}"

    def _totals(self, keys: list[str]) -> pd.DataFrame:
        counts = {"Right": self.marks["right"], "Of": 1}
        counts["Unanswered"] = self.marks["mistake"] == UNANSWERED
        counts["Unclear"] = self.marks["mistake"] == UNCLEAR
        return self.marks.assign(**counts).groupby(keys, sort=False)[list(counts)].sum()

    def workbook(self) -> bytes:
        """Every text is written as text, so that none can be taken for a formula or a link."""
        from xlsxwriter import Workbook

        answers = _alphabetical(self.marks.drop(columns="made_by").rename(columns=str.capitalize))
        unmarked = pd.DataFrame({"Student": NOT_MARKED, "File": self.unmarked})
        sheets = {
            "Marks": pd.concat([self.by_student, unmarked]),
            "By kind": self.by_kind,
            "Typical mistakes": self.mistakes,
            "Answers": answers.rename(columns={"Number": "Exercise", "Answer": "Right answer"}),
            "Notes": pd.DataFrame({"Note": self.notes or ["Every file was marked as it stood."]}),
        }
        file = io.BytesIO()
        with Workbook(file) as book:
            bold = book.add_format({"bold": True})
            for name, table in sheets.items():
                sheet = book.add_worksheet(name)
                sheet.freeze_panes(1, 1)
                for place, (head, cells) in enumerate(table.items()):
                    sheet.write_string(0, place, head, bold)
                    for row, value in enumerate(cells.tolist(), 1):
                        if isinstance(value, str):
                            sheet.write_string(row, place, cell_of(value))
                        elif not pd.isna(value):
                            sheet.write(row, place, value)
                sheet.autofit(600)
        return file.getvalue()

    def report(self) -> bytes:
        def shares(names: Iterable[str], table: pd.DataFrame) -> str:
            rows = "".join(
                f"<div><span>{escape(name)}</span>{markup.bar(n / of, BLUE, f'{n} of {of}')}</div>"
                for name, n, of in zip(names, table["Right"], table["Of"], strict=True)
            )
            return f'<div class="shares">{rows}</div>'

        table = self.by_student
        twice = table["Student"].duplicated(keep=False)
        names = table["Student"].where(~twice, table["Student"] + " (" + table["File"] + ")")
        kinds = [
            k.Kind + f" ({k.Unanswered} unanswered)" * bool(k.Unanswered)
            for k in self.by_kind.itertuples()
        ]
        mistakes = markup.table(list(self.mistakes), self.mistakes.to_numpy()[:MOST_MISTAKES])
        style = style_sheet("report.css") + STYLE
        title = escape(f"Marks: {self.title}")
        parts = [
            f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title>',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f'<link rel="icon" href="data:,"><style>{style}</style><h1>{title}</h1>',
            markup.paragraphs([self.summary]),
            "<h2>To look at yourself</h2>" if self.notes else "",
            *map(markup.note, self.notes[:MOST_NOTES]),
            _more(len(self.notes) - MOST_NOTES),
            f"<h2>Marks by student</h2>{shares(names, table)}",
            f"<h2>Success by kind</h2>{shares(kinds, self.by_kind)}",
            "<h2>Typical mistakes</h2>",
            mistakes if len(self.mistakes) else markup.paragraphs(["None was recognised."]),
            _more(len(self.mistakes) - MOST_MISTAKES),
            "</html>",
        ]
        return "\n".join(parts).encode()


def _more(count: int) -> str:
    return markup.note(f"The workbook lists {count:,} more." if count > 0 else "")
