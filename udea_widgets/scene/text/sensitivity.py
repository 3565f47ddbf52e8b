"""Which figures matter: how wrong each column must be to change one unit's standing."""

from dataclasses import dataclass
from html import escape

import numpy as np

from ...data.widths import SIGMA_MEANINGS
from ...engine.arrays import Floats
from ...errors import counted, joined
from ...model.analysis import Analysis
from . import markup, words
from .numerals import move_text, sigma_text

TITLE = "Which figures matter"

MOST_RIVALS = 100

SMALLER = (
    "A column that needs a smaller error matters more. Each line is a separate way to change the "
    "rating, with weights of its own, and its number is rounded."
)
BOX = "“Each at once” lets every figure be off by that much, all in the direction that counts."
ELLIPSOID = (
    "“Shared out” is for errors that do not all conspire: in each column, the units share that "
    "much error (their squares add up), so this can be more than a single column needs."
)
ROUNDED = "Each is rounded in the direction that keeps this true. Other changes could do it too."
SHARES_STAY = (
    "The minimum share rests on the columns' averages as measured. A new file with these figures "
    "has other averages, so its scores can differ a little."
)


@dataclass(frozen=True)
class Bar:
    label: str
    sigma: float  # inf where no error is enough, and NaN where it could not be proved
    place: int | None = None  # the column that errs alone
    shape: str = "box"


@dataclass(frozen=True)
class Sensitivity:
    analysis: Analysis
    row: int
    name: str
    is_efficient: bool
    bars: list[Bar]
    own: float  # the σ if only the unit's own figure errs, in the column that matters most

    @classmethod
    def of(cls, analysis: Analysis, row: int) -> "Sensitivity":
        general, alone = analysis.general, np.array([row])
        bars = [Bar("All columns, each at once (box)", analysis.threshold(row))]
        if not analysis.efficient[row]:
            sigma = float(analysis.ellipsoid_min_sigma(alone)[0])
            bars.append(Bar("All columns, shared out (ellipsoid)", sigma, shape="ellipsoid"))
        columns = analysis.data.columns
        sigmas = general.sensitivity(alone, general.uncertain)[0].tolist()
        found = sorted(zip(sigmas, general.uncertain.tolist(), strict=True))
        bars += [Bar(f"{columns[place]} alone", sigma, place) for sigma, place in found]
        first = np.array([place for _, place in found[:1]], int)
        own = general.sensitivity(alone, first, True).min(initial=np.inf)
        return cls(analysis, row, analysis.data.names(alone)[0], analysis.efficient[row], bars, own)

    @property
    def question(self) -> str:
        outcome = "be beaten" if self.is_efficient else "be efficient"
        data = "the edited data" if self.analysis.data.is_edited else "the data"
        return f"How wrong would {data} have to be for {self.name} to {outcome}?"

    @property
    def sentence(self) -> str:
        data, alone = self.analysis.data, [bar for bar in self.bars if bar.place is not None]
        if np.isinf(self.bars[0].sigma):
            outcome = "keeps its place" if self.is_efficient else "stays behind"
            return f"{self.name} {outcome} however wrong the uncertain figures are."
        least = alone[0].sigma
        if np.isinf(least):
            return "No column is enough alone: several would have to be wrong together."
        tied = [data.columns[bar.place] for bar in alone if bar.sigma <= least * (1 + 1e-6)]
        errors = f"errors of {self.amount(least)}" if least else "the least error"
        effect = f"could unseat {self.name}" if self.is_efficient else "would do"
        if len(tied) == 1:
            return f"{tied[0]} matters most: {errors} in it alone {effect}.{self._about_own(least)}"
        return f"{joined(tied, 4)} matter most: {errors} in any one of them {effect}."

    def _about_own(self, least: float) -> str:
        if self.own <= least * (1 + 1e-6):
            return ""
        if np.isinf(self.own):
            return " That takes errors in the rivals' figures: the unit's own is not enough."
        own = self.amount(self.own)
        return f" That includes the rivals' figures. With theirs exact, it would take about {own}."

    @property
    def notes(self) -> list[str]:
        data, notes = self.analysis.data, [SMALLER, BOX]
        if not self.is_efficient:
            notes += ["That is σ*.", ELLIPSOID]
        notes.append("“Alone” lets that column be off for all the units, and no other column.")
        if data.sigma_unit != "percent":
            notes.append(f"Each number is {SIGMA_MEANINGS[data.sigma_unit]}.")
        if len(exact := data.columns.delete(self.analysis.general.uncertain)):
            notes.append(f"The figures for {joined(exact, 4)} are taken as exact, and never move.")
        if any(np.isinf(bar.sigma) for bar in self.bars):
            notes.append("“Never enough” means that the other columns settle the rating.")
        unused = data.is_input & (data.values + data.cell_widths == 0)[self.row]
        if unused.any() and self.is_efficient:
            notes.append(
                f"{self.name} has exactly 0 {joined(data.columns[unused], 4)}, which these errors "
                "cannot move. That makes it very hard to match."
            )
        return notes

    @property
    def caveat(self) -> str:
        return SHARES_STAY if self.analysis.spec.min_share else ""

    def amount(self, sigma: float) -> str:
        unit = self.analysis.data.sigma_unit
        return sigma_text(float(f"{sigma:.3g}"), unit) + words.TIMES.get(unit, "")

    def value_text(self, bar: Bar) -> str:
        if not np.isfinite(bar.sigma):
            return "never enough" if np.isinf(bar.sigma) else "could not be proved"
        unit = self.analysis.data.sigma_unit
        return sigma_text(float(f"{bar.sigma:.3g}"), unit) if bar.sigma else "any error"

    def chart(self, chosen: int | None = None, is_live: bool = False) -> str:
        """Return the bars. If they are live, each with a witness is a button with its number."""
        longest = max((bar.sigma for bar in self.bars if np.isfinite(bar.sigma)), default=0) or 1
        rows = []
        for key, bar in enumerate(self.bars):
            has_witness = np.isfinite(bar.sigma)
            kind = "all" if bar.place is None else "one"
            drawn = f'<b class="{kind}" style="width:{0.8 * bar.sigma / longest:.1%}"></b>'
            cells = (
                f"<span>{escape(bar.label)}</span>"
                f"<i>{drawn if has_witness else ''}{self.value_text(bar)}</i>"
            )
            pressed = str(key == chosen).lower()
            rows.append(
                f'<button data-key="bar:{key}" aria-pressed="{pressed}">{cells}</button>'
                if is_live and has_witness
                else f"<div>{cells}</div>"
            )
        return f'<div class="udea-bars">{"".join(rows)}</div>'

    def witness(self, bar: Bar) -> Floats:
        general = self.analysis.general
        sizes = np.ones(len(general.data.columns)) if bar.place is None else general.only(bar.place)
        return general.witness(self.row, bar.shape, sizes, is_limit=False)

    def changed_rows(self, values: Floats) -> list[int]:
        """Return the unit, and then the rivals that a witness moves, those moved furthest first."""
        data = self.analysis.data
        moves = (np.abs(values - data.values) / self.analysis.column_sizes).sum(axis=1)
        order = np.argsort(-moves, kind="stable")[: np.count_nonzero(moves)].tolist()
        return [self.row, *(row for row in order if row != self.row)]

    def witness_table(self, bar: Bar) -> str:
        """Return the figures that would have to be different, as "measured → needed"."""
        data, values = self.analysis.data, self.witness(bar)
        differs, rows = values != data.values, self.changed_rows(values)
        places, shown = np.flatnonzero(differs.any(axis=0)).tolist(), rows[: 1 + MOST_RIVALS]

        def cells(row: int) -> list[str]:
            pairs = zip(
                data.values[row, places].tolist(), values[row, places].tolist(), strict=True
            )
            return [move_text(old, new) if old != new else "" for old, new in pairs]

        names = [markup.Html(f"<b>{escape(self.name)}</b>"), *data.names(shown[1:])]
        body = ([name, *cells(row)] for name, row in zip(names, shown, strict=True))
        table = markup.table(["Unit", *map(str, data.columns[places])], body)
        cut = f"These are the first {MOST_RIVALS} rivals. In Python, model.witness has all."
        return (
            markup.paragraphs([self.about_witness(bar, values)])
            + f'<div class="udea-witness" tabindex="0">{table}</div>'
            + markup.note(cut if len(shown) < len(rows) else "", ROUNDED, self.caveat)
        )

    def about_witness(self, bar: Bar, values: Floats) -> str:
        data, others = self.analysis.data, len(self.changed_rows(values)) - 1
        outcome = "would just be beaten" if self.is_efficient else "would be efficient"
        figures = counted(int((values != data.values).sum()), "figure")
        whose = f"its own and those of {counted(others, 'rival')}" if others else "all its own"
        if (values == data.values)[self.row].all():
            whose = f"those of {counted(others, 'rival')}"
        return (
            f"{bar.label}: {self.name} {outcome} with {figures} changed, {whose}. Each is written "
            f"as “{words.basis(data)} → needed”. All other figures stay as they are."
        )

    @property
    def leading_bar(self) -> Bar | None:
        """The bar of the column that matters most or, if none is enough, that of all columns."""
        finite = [bar for bar in self.bars if np.isfinite(bar.sigma)]
        return min(finite, key=lambda bar: bar.place is None, default=None)
