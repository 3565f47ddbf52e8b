"""The league chart: a row for each unit, with its score and the range that σ allows."""

from dataclasses import replace
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from ...engine.arrays import Floats, Ints
from ...model.analysis import Analysis
from ...progress import track
from ..chart import labels, layers, marks
from ..chart.layers import GREEN, GREY, INK, Axis, Bars, Layer, Style, evenly_spaced, line
from ..chart.picture import Frame, Picture, Trajectories
from ..chart.viewport import Window
from ..snapshot import Snapshot
from ..text import likely, words
from ..text.numerals import min_sigma_text, score_text
from .scores import league_order

MOST_NAMED = marks.MOST_MARKS
BAND_BARS, BAND_NAMES, BAND_ROWS = 150, 500, 21
"""More units form a band with so many bars, so many names to hover, and so many rows of height."""

LONGEST_ON_PAPER = 48
"""An export has no tooltips, so it gives names more room than the screen does."""

THRESHOLD_HEADING = "Error needed to be efficient, σ*"

PROGRAMS_A_BATCH = 4000

BARS = {
    "efficient": "unknown",
    "surely efficient": "efficient",
    **dict.fromkeys(["could rise", "could fall"], "undecided"),
    "surely inefficient": "inefficient",
}
"""The name of the bars that go with each mark, where it is not the mark's own."""


def _styles(units: dict[str, Style]) -> dict[str, Style]:
    """Return the chart's layers, with bars in the colours of these marks."""
    colours = {BARS.get(name, name): s.colour for name, s in units.items() if s.kind == "points"}
    return {
        "focus row": Style("area", GREY, 0, 0.2),
        "frontier": Style("line", GREEN, 2),
        **{f"possible {name}": Style("line", c, 1.6, 0.8) for name, c in colours.items()},
        **{f"likely {name}": Style("line", c, 6, 0.55) for name, c in colours.items()},
        **marks.DOTS,
        **marks.UNITS,
        "focus": Style("points", INK, 17, shape="ring"),
        "thresholds": Style("text", INK, 12, align="end", overhangs=True),
    }


STYLES = _styles({name: marks.UNITS[name] for name in BARS})

# The worst and best scores at each σ of the rows that are drawn. They outlast a change of focus.
_ranges: WeakKeyDictionary[Analysis, dict[tuple[float, bytes], Floats]] = WeakKeyDictionary()
MOST_KEPT = 1000


class League:
    def __init__(
        self,
        snapshot: Snapshot,
        most_named: int = MOST_NAMED,
        longest: int = labels.LONGEST_NAME,
        is_headed: bool = True,
    ) -> None:
        """A widget is not `is_headed`: it names the column of σ* above its rows, which scroll."""
        self.is_headed = is_headed
        self.longest_name, self.encoding = longest, marks.Encoding.of(snapshot)
        self.snapshot, self.analysis, count = snapshot, snapshot.analysis, len(snapshot.data)
        self.is_band, self.order = count > most_named, league_order(snapshot)
        self.heights = count - self.order.argsort().astype(float)
        self.sample = evenly_spaced(self.order, BAND_BARS) if self.is_band else self.order
        self.named = np.array([snapshot.row]) if self.is_band else self.order
        lowest = float(self.analysis.measured_scores.min())
        left = max(np.floor(10 * min(0.75 * lowest, 0.8)) / 10 - 0.01, -0.01)
        row = self.row_height = count / BAND_ROWS if self.is_band else 1.0
        top = count + (1.5 if is_headed else 0.6) * row
        self.window = Window(np.array([left, 1 - 0.6 * row]), np.array([1 + (1 - left) / 6, top]))
        self.styles = _styles(self.encoding.styles) if snapshot.colour_by else STYLES
        self.with_bars = np.append(self.sample, snapshot.row) if self.is_band else self.sample

    def picture(self, likely_at: float = 0.0) -> Picture:
        """Return the chart. It has thick bars, from a simulation, only at the σ `likely_at`."""
        snapshot, window = self.snapshot, self.window
        places = np.column_stack([self.analysis.measured_scores, self.heights])
        listed = np.append(snapshot.row, evenly_spaced(self.order, BAND_NAMES))
        height, half = self.heights[snapshot.row], self.row_height / 2
        static = {
            "focus row": layers.rectangle((-1, height - half), (2, height + half)),
            "frontier": line((1, window.low[1]), (1, window.high[1])),
            "focus": line(places[snapshot.row]),
            "thresholds": self._thresholds,
        }
        picture = replace(
            Picture(self.styles, window, self._axes(), static, {}, self._frames),
            listed=Layer(places[listed], snapshot.data.names(listed), listed),
            overlay=self._likely(likely_at),
        )
        return marks.with_units(picture, snapshot, Trajectories(places, np.zeros_like(places)))

    def _axes(self) -> tuple[Axis, Axis]:
        snapshot, named, (low, high) = self.snapshot, self.named, self.window.limits
        scores = Axis("", low[0], 1.001).ticks(6)
        names = (labels.short_name(name, self.longest_name) for name in snapshot.data.names(named))
        ticks = dict(zip(self.heights[named].tolist(), names, strict=True))
        if self.is_band:
            count = len(snapshot.data)
            for place in [1.0, *Axis("", 2, count).ticks(5)]:
                if abs(count + 1 - place - self.heights[snapshot.row]) > self.row_height:
                    ticks[count + 1 - place] = f"place {place:,.0f}"
        rows = BAND_ROWS if self.is_band else len(named) + 1
        across = Axis(
            "Score (1 is efficient: no mix of others does better)", low[0], high[0], scores
        )
        return across, Axis("", low[1], high[1], ticks, rows)

    @cached_property
    def _thresholds(self) -> Layer:
        snapshot, found = self.snapshot, self.analysis.min_sigma
        rows, unit = self.named[~self.analysis.efficient[self.named]], snapshot.sigma_unit
        pairs = zip(found.sigma[rows], found.attained[rows], strict=True)
        texts, heights = [min_sigma_text(*pair, unit) for pair in pairs], self.heights[rows]
        if self.is_headed:
            texts = [*texts, THRESHOLD_HEADING]
            heights = np.append(heights, len(snapshot.data) + self.row_height)
        across = np.full(len(texts), self.window.high[0] + (self.window.high[0] - 1) / 20)
        return Layer(np.column_stack([across, heights]), texts)

    def _score_ranges(self, rows: Ints, sigmas: list[float]) -> list[Floats]:
        """Return the worst and the best scores of some rows at each σ."""
        known, which = _ranges.setdefault(self.analysis, {}), np.sort(rows)
        key = which.tobytes()
        found = {sigma: each for sigma in sigmas if (each := known.get((sigma, key))) is not None}
        missing = np.array([sigma for sigma in sigmas if sigma not in found])
        size = max(1, PROGRAMS_A_BATCH // len(rows))
        starts = range(0, len(missing), size)
        for start in track(starts, len(starts), "Scoring all units"):
            some = missing[start : start + size]
            found |= zip(some.tolist(), self.analysis.score_ranges(which, some), strict=True)
        if len(known) > MOST_KEPT:
            known.clear()
        known |= {(sigma, key): each for sigma, each in found.items()}
        return [found[sigma][:, which.searchsorted(rows)] for sigma in sigmas]

    def _bars(self, kind: str, sigma: float, low: Floats, high: Floats) -> dict[str, Layer]:
        rows, edge = self.with_bars, self.window.low[0]
        names = np.array([f"{kind} {BARS.get(n, n)}" for n in self.encoding.at(sigma)[rows]])
        ends = np.array([low.clip(edge), high.clip(edge), self.heights[rows]])
        return {n: Bars.of(*ends[:, names == n]) for n in self.styles if n.startswith(kind)}

    def _likely(self, sigma: float) -> tuple[float, dict[str, Layer]] | None:
        draws = likely.draws_for(self.analysis)
        if not (sigma and draws):
            return None
        rows, places = np.unique(self.with_bars, return_inverse=True)
        low, _, high = self.analysis.simulate(sigma, draws, likely.SEED, rows).scores[:, places]
        return sigma, self._bars("likely", sigma, low, high)

    def _frames(self, sigmas: Floats) -> list[Frame]:
        snapshot, frames = self.snapshot, []
        ranges = self._score_ranges(self.sample, sigmas.tolist())
        if self.is_band:
            own = self._score_ranges(np.array([snapshot.row]), sigmas.tolist())
            ranges = [np.hstack(pair) for pair in zip(ranges, own, strict=True)]
        for sigma, (worst, best) in zip(sigmas.tolist(), ranges, strict=True):
            caption = self._caption(sigma, worst.min() < self.window.low[0])
            texts = {"caption": caption, "description": words.headline(snapshot, sigma)}
            frames.append(Frame(self._bars("possible", sigma, worst, best), texts))
        return frames

    def _caption(self, sigma: float, is_cut: bool) -> str:
        is_above = any(text.startswith(">") for text in self._thresholds.texts)
        sentences = {
            f"A mark is the score as {words.basis(self.snapshot.data)}.": True,
            "A thin bar holds every possible score, and a thick one the likely scores.": sigma,
            "On the right is σ*, the least σ at which the unit can be efficient.": True,
            "With “>”, it takes a little more than that.": is_above,
            f"Bars are drawn for {len(self.sample)} evenly spaced units.": self.is_band and sigma,
            f"Some bars go on below {score_text(self.window.low[0] + 0.01, 1)}.": is_cut,
        }
        return " ".join(text for text, applies in sentences.items() if applies)
