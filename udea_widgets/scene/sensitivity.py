"""Which figures matter: how wrong each column must be to change one unit's standing."""

from dataclasses import dataclass
from html import escape

import numpy as np

from ..engine.arrays import Floats
from ..errors import counted, joined
from ..model.analysis import Analysis
from . import markup, words
from .numerals import sigma_text, told_apart

TITLE = "Which figures matter"

MOST_RIVALS = 40

SHAPES = (
    "“Each at once” lets every figure be off by that much, all in the direction that counts (a "
    "box). “Shared out” is for errors that do not all conspire: the units share each column's "
    "error, so that it is the root of the sum of their squares (an ellipsoid)."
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
    bars: list[Bar]

    @classmethod
    def of(cls, analysis: Analysis, row: int) -> "Sensitivity":
        general, alone = analysis.general, np.array([row])
        bars = [Bar("All columns, each at once (box)", analysis.threshold(row))]
        if not analysis.efficient[row]:
            sigma = float(analysis.ellipsoid_min_sigma(alone)[0])
            bars.append(Bar("All columns, shared out (ellipsoid)", sigma, shape="ellipsoid"))
        columns = analysis.data.columns
        found = zip(general.sensitivity(alone)[0].tolist(), general.uncertain.tolist(), strict=True)
        bars += [Bar(f"{columns[place]} alone", sigma, place) for sigma, place in sorted(found)]
        return cls(analysis, row, bars)

    @property
    def name(self) -> str:
        return self.analysis.data.names([self.row])[0]

    @property
    def question(self) -> str:
        fate = "be beaten" if self.analysis.efficient[self.row] else "be efficient"
        data = "the edited data" if self.analysis.data.is_edited else "the data"
        return f"How wrong would {data} have to be for {self.name} to {fate}?"

    @property
    def sentence(self) -> str:
        data, alone = self.analysis.data, [bar for bar in self.bars if bar.place is not None]
        if np.isinf(self.bars[0].sigma):
            is_efficient = self.analysis.efficient[self.row]
            fate = "keeps its place" if is_efficient else "stays behind"
            return f"{self.name} {fate} however wrong the uncertain figures are."
        least = alone[0].sigma
        if np.isinf(least):
            return "No column is enough alone: several would have to be wrong together."
        tied = [data.columns[bar.place] for bar in alone if bar.sigma <= least * (1 + 1e-6)]
        errors = f"errors of {self.amount(least)}" if least else "the least error"
        effect = f"could unseat {self.name}" if self.analysis.efficient[self.row] else "would do"
        if len(tied) == 1:
            return f"{tied[0]} matters most: {errors} in it alone {effect}."
        return f"{joined(tied, 4)} matter most: {errors} in any one of them {effect}."

    @property
    def notes(self) -> list[str]:
        data, notes = self.analysis.data, []
        if self.analysis.efficient[self.row]:
            notes.append("“Each at once” lets every figure be off by that much (a box).")
        else:
            notes.append(SHAPES)
        notes.append("“Alone” lets that column be off for all the units, and no other column.")
        if data.sigma_unit != "percent":
            notes.append(f"Each is {words.SIGMA_MEANINGS[data.sigma_unit]}.")
        return notes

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

        def cell(row: int, place: int) -> str:
            pair = data.values[row, place], values[row, place]
            return " → ".join(told_apart(*pair)) if differs[row, place] else ""

        names = [markup.Html(f"<b>{escape(self.name)}</b>"), *data.names(shown[1:])]
        body = [
            [name, *(cell(row, j) for j in places)] for name, row in zip(names, shown, strict=True)
        ]
        table = markup.table(["Unit", *map(str, data.columns[places])], body)
        cut = f"These are the {MOST_RIVALS} rivals that move most. " * (len(shown) < len(rows))
        return (
            markup.paragraphs([self.about_witness(bar, values)])
            + f'<div class="udea-witness" tabindex="0">{table}</div>'
            + markup.note(
                f"{cut}The figures are rounded. It is one such table, and not the only one."
            )
        )

    def about_witness(self, bar: Bar, values: Floats) -> str:
        data, others = self.analysis.data, len(self.changed_rows(values)) - 1
        fate = "would just be beaten" if self.analysis.efficient[self.row] else "would be efficient"
        figures = counted(int((values != data.values).sum()), "figure")
        whose = f"its own and those of {counted(others, 'rival')}" if others else "all its own"
        if (values == data.values)[self.row].all():
            whose = f"those of {counted(others, 'rival')}"
        return (
            f"{bar.label}: {self.name} {fate} with {figures} changed, {whose}, as "
            f"{words.basis(data)} → needed. All other figures stay as they are."
        )

    @property
    def leading_bar(self) -> Bar | None:
        """The bar of the column that matters most or, if none is enough, that of all columns."""
        finite = [bar for bar in self.bars if np.isfinite(bar.sigma)]
        return min(finite, key=lambda bar: bar.place is None, default=None)
