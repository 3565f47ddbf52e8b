"""Which figures matter: how wrong each column must be to change one unit's standing."""

from dataclasses import dataclass
from html import escape

import numpy as np

from ...data.widths import SIGMA_MEANINGS
from ...engine.arrays import Floats
from ...errors import counted, joined
from ...model.analysis import Analysis
from . import markup, words
from .numerals import is_short, move_text, needed_text, threshold_text

TITLE = "Which figures matter"

MOST_RIVALS = 100

NOT_A_CAUSE = (
    "This is about errors in the records. It does not show that changing anything in the real "
    "unit would cause a better or a worse result."
)
SMALLER = (
    "A column that needs a smaller error matters more. Each line is a separate way to change the "
    "rating, with weights of its own, and its number is rounded to the safe side."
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
    is_jump: bool = False  # whether an inefficient unit needs more than this very σ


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

        def is_jump(sigma: float, place: int) -> bool:
            """Any other threshold is printed rounded up, and so is past its jump already."""
            if analysis.efficient[row] or not (0 < sigma < np.inf and is_short(sigma, 3)):
                return False
            return bool(general.scores(sigma * general.only(place), False, "box")[row] < 1)

        jumps = not analysis.min_sigma.attained[row]
        bars = [Bar("All columns, each at once (box)", analysis.threshold(row), is_jump=jumps)]
        if not analysis.efficient[row]:
            sigma = float(analysis.ellipsoid_min_sigma(alone)[0])
            bars.append(Bar("All columns, shared out (ellipsoid)", sigma, None, "ellipsoid", jumps))
        columns = analysis.data.columns
        sigmas = general.sensitivity(alone, general.uncertain)[0].tolist()
        found = sorted(zip(sigmas, general.uncertain.tolist(), strict=True))
        bars += [Bar(f"{columns[at]} alone", s, at, is_jump=is_jump(s, at)) for s, at in found]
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
        tied = [bar for bar in alone if bar.sigma <= least * (1 + 1e-6)]
        names, which = [data.columns[bar.place] for bar in tied], "that column"
        start = f"{names[0]} matters most"
        if len(tied) > 1:
            start, which = f"{joined(names, 4)} matter most", "any one of them"
        outcome = f"{self.name} could be {'beaten' if self.is_efficient else 'efficient'}"
        safest = least if self.is_efficient else tied[-1].sigma
        amount = self._number(safest) + words.TIMES.get(data.sigma_unit, "")
        if not least:
            claim = f"with the least error in {which} alone, {outcome}"
        elif self.is_efficient:
            claim = f"errors in {which} alone must reach {amount} before {outcome}"
        else:
            above = "more than " * any(bar.is_jump for bar in tied)
            claim = f"with errors of {above}{amount} in {which} alone, {outcome}"
        return f"{start}: {claim}. {self._about_own(alone[0])}"

    def _about_own(self, bar: Bar) -> str:
        """Say what the unit's own figure would have to be, if all the others are right."""
        data, place = self.analysis.data, bar.place
        column, old = data.columns[place], float(data.values[self.row, place])
        if np.isinf(self.own):
            return f"That takes errors in the rivals' figures: its own {column} is not enough."
        rises = data.is_input[place] == self.is_efficient
        new = old + (1 if rises else -1) * self.own * float(data.cell_widths[self.row, place])
        needed = f"{'above' if rises else 'below'} {needed_text(old, new)}"
        if not rises and self.analysis.spec.floor and new <= 1e-9 * old and old >= 0:
            needed = "of 0"
        basis = "measured" if old == data.unedited.values[self.row, place] else "edited"
        return (
            f"If only its own figure is wrong, that takes a true {column} "
            f"{needed} ({basis}: {old:,.10g})."
        )

    @property
    def basis(self) -> str:
        """The word for the figures before the errors, of which only some may be edited."""
        return "present" if self.analysis.data.is_edited else "measured"

    @property
    def notes(self) -> list[str]:
        data, notes = self.analysis.data, [NOT_A_CAUSE, SMALLER, BOX]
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

    def _number(self, sigma: float) -> str:
        return threshold_text(sigma, self.analysis.data.sigma_unit, up=not self.is_efficient)

    def value_text(self, bar: Bar) -> str:
        if not np.isfinite(bar.sigma):
            return "never enough" if np.isinf(bar.sigma) else "could not be proved"
        return "> " * bar.is_jump + self._number(bar.sigma) if bar.sigma else "any error"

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
                f"<i>{drawn if has_witness else ''}{escape(self.value_text(bar))}</i>"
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
            f"as “{self.basis} → needed”. All other figures stay as they are."
        )

    @property
    def leading_bar(self) -> Bar | None:
        """The bar of the column that matters most or, if none is enough, that of all columns."""
        finite = [bar for bar in self.bars if np.isfinite(bar.sigma)]
        return min(finite, key=lambda bar: bar.place is None, default=None)
