"""One HTML file that needs nothing else: the answer, moving pictures, tables and settings.

Python draws it at the chosen σ, so it reads and prints with no script. The script adds the slider.
"""

import json
from base64 import b64encode
from dataclasses import replace
from html import escape

import numpy as np

from ..assets import asset
from ..engine.arrays import Ints
from ..model import advice
from ..model.analysis import STANDINGS
from ..model.results import STANDARD
from ..model.suspects import about_suspects
from ..scene.chart import keyframes, track
from ..scene.chart.picture import Frames, Picture
from ..scene.chart.viewport import ASPECT
from ..scene.plots import scores
from ..scene.plots.frontier import frontier_picture
from ..scene.plots.league import LONGEST_ON_PAPER, League
from ..scene.snapshot import Snapshot
from ..scene.text import likely, listings, markup, words
from ..scene.text.details import focus_details
from ..scene.text.sensitivity import TITLE, Sensitivity
from ..scene.theme import style_sheet
from .sheets import settings
from .svg import svg

MOST_LISTED, MOST_NAMED = 2000, 70
"""The tables list this many units, and the league chart names as many as fit on a page."""

MOST_LEADING = 3
"""So many suspect units are described at the top. If there are more, a table has them all."""

EXPLANATION = (
    "Each unit is compared with the best mixes of the others, and a score of 1 means that none "
    "beats it. σ is how far each value may be off. A unit is surely efficient, or surely "
    "inefficient, if no errors of that size could change that, and otherwise undecided. σ* is the "
    "least σ at which a unit could be efficient, and stability is the σ up to which an efficient "
    "unit is sure to stay so."
)


class _Animations:
    """The parts of the page that move. Each is drawn as it is now, and packed for the script."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.stops = np.union1d(snapshot.stops, [snapshot.sigma])
        self.packed: dict[str, keyframes.Packed] = {}
        self._now: dict[str, dict[str, str]] = {}

    def add(self, name: str, frames: Frames, picture: Picture | None = None) -> None:
        found = frames(self.stops)
        self._now[name] = found[int(self.stops.searchsorted(self.snapshot.sigma))].words
        self.packed[name] = {
            "geometry": keyframes.geometry(picture) if picture else None,
            "keyframes": keyframes.pack(self.stops, found, picture.window if picture else None),
        }

    def word(self, name: str, word: str, tag: str = "div") -> str:
        text = escape(self._now[name][word]) if word == "description" else self._now[name][word]
        return f'<{tag} data-animation="{name}" data-word="{word}">{text}</{tag}>'

    def figure(self, name: str, picture: Picture, aspect: float) -> str:
        self.add(name, keyframes.with_markup(picture.frames), picture)
        plot = svg(picture.chart(self.snapshot.sigma), aspect, name)
        key = markup.key(picture.styles, picture.key)
        return f"<figure>{plot}{key}{self.word(name, 'caption')}</figure>"

    def script(self) -> str:
        data = {
            "range": track.slider(self.snapshot, with_standings=True),
            "sigma": self.snapshot.sigma,
            "animations": self.packed,
        }
        text = json.dumps(
            data,
            ensure_ascii=False,
            separators=(",", ":"),
            default=lambda raw: {"base64": b64encode(raw).decode()},
        )
        inert = text.replace("<", "\\u003c")  # No name can end the script, or open a tag.
        code = "".join(map(asset, ["player.js", "paint.js", "report.js"]))
        packed = f'<script type="application/json" id="keyframes">{inert}</script>'
        return f"{packed}<script>{code}</script>"


def _opening(snapshot: Snapshot, animations: _Animations) -> list[str]:
    """Return the answer in one sentence, the model, the slider and the league chart."""
    data = snapshot.data
    league = League(snapshot, MOST_NAMED, LONGEST_ON_PAPER).picture(snapshot.sigma)
    animations.add("slider", keyframes.slider_frames(snapshot))
    animations.add("counts", keyframes.count_frames(snapshot))
    counts = "".join(
        f'<li class="{name.replace(" ", "-")}">{animations.word("counts", name, "b")}</li>'
        for name in STANDINGS
    )
    bar = f'<div id="slider"></div><ul class="udea-counts">{counts}</ul>'
    chart = animations.figure("league", league, ASPECT)
    return [
        f'<p class="answer">{animations.word("league", "description", "span")}</p>',
        markup.paragraphs([f"Model: {snapshot.analysis.spec.in_words()}."]),
        markup.paragraphs([words.edits(data), words.exclusions(data)], "edits"),
        markup.paragraphs(about_suspects(snapshot.analysis.suspects, MOST_LEADING), "edits"),
        f'<section><div class="controls">{bar}</div>{chart}',
    ]


def _about_the_cap(snapshot: Snapshot, cap: float) -> str:
    verdicts = snapshot.analysis.verdicts(cap).tolist()
    return (
        f"The cap, the largest σ that is thought plausible, is {snapshot.sigma_text(cap)}. Within "
        f"it, {verdicts.count('capable'):,} inefficient units could be efficient (capable), "
        f"and {verdicts.count('incapable'):,} could not (incapable)."
    )


def _focus_unit(snapshot: Snapshot, animations: _Animations) -> list[str]:
    animations.add("sentence", keyframes.sentence_frames(snapshot))
    own = snapshot if len(snapshot.data.columns) == 2 else replace(snapshot, look="focus")
    return [
        f"<h2>{escape(snapshot.name)}, as σ grows</h2>",
        f'<div class="sentence">{animations.word("sentence", "sentence")}</div>',
        animations.figure("frontier", frontier_picture(own), ASPECT),
        animations.figure("curve", scores.curve_picture(snapshot, likely.band(snapshot)), 3.6),
        "</section>",
    ]


def _listing(columns: list[listings.Column], rows: Ints) -> str:
    cells = listings.rows_of(columns, rows[:MOST_LISTED])
    table = markup.table([column.title for column in columns], cells)
    cut = f"These are the first {MOST_LISTED:,}. The workbook lists all."
    return f'<div class="wide">{table}</div>{markup.note(cut) if len(rows) > MOST_LISTED else ""}'


def _figures_that_matter(snapshot: Snapshot) -> list[str]:
    found = Sensitivity.of(snapshot.analysis, snapshot.row)
    return [
        f"<h2>{TITLE} to {escape(snapshot.name)}</h2>",
        markup.paragraphs([f"{found.question} {found.sentence}"]),
        found.chart(),
        markup.note(" ".join(found.notes)),
        found.witness_table(found.leading_bar) if found.leading_bar else "",
    ]


def _suspects(snapshot: Snapshot) -> list[str]:
    if len(suspects := snapshot.analysis.suspects) <= MOST_LEADING:
        return []
    rows = [(each.name, each.reason, each.effect) for each in suspects[:MOST_LISTED]]
    table = markup.table(["Unit", "Why", "Effect"], rows)
    return ["<h2>Figures that look wrong</h2>", f'<div class="udea-pair settings">{table}</div>']


def _tables(snapshot: Snapshot) -> list[str]:
    analysis, at = snapshot.analysis, f"at σ = {snapshot.sigma_text()}"
    best, worst = analysis.scores(snapshot.sigma), analysis.scores(snapshot.sigma, worst=True)
    chances = likely.of_all(analysis, snapshot.sigma)
    # Each of the standard columns takes further programs for every unit.
    units = listings.unit_columns(snapshot, STANDARD if len(snapshot.data) <= MOST_LISTED else ())
    order = scores.league_order(snapshot)
    return [
        f"<h2>{escape(snapshot.name)} {at}</h2>",
        markup.paragraphs([likely.sentence(snapshot), scores.rank_sentence(snapshot, best, worst)]),
        focus_details(snapshot),
        *_figures_that_matter(snapshot),
        f"<h2>Possible and likely, {at}</h2>",
        markup.note(likely.READING, likely.ASSUMPTION if chances else likely.TOO_MANY),
        _listing(listings.league_columns(snapshot, best, worst, chances), order),
        f"<h2>All units {at}</h2>",
        _listing(units, order),
        *_suspects(snapshot),
        "<h2>Settings</h2>",
        '<div class="udea-pair settings">',
        markup.table(["Setting", "Value"], settings(snapshot).items()),
        "</div>",
    ]


def report(snapshot: Snapshot) -> bytes:
    animations = _Animations(snapshot)
    style = style_sheet("report.css")
    title = escape(f"Efficiency under uncertainty: {words.title(snapshot.data)}")
    parts = [
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title>',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<link rel="icon" href="data:,"><style>{style}</style><h1>{title}</h1>',
        *_opening(snapshot, animations),
        markup.paragraphs([] if snapshot.cap is None else [_about_the_cap(snapshot, snapshot.cap)]),
        markup.note(words.about(snapshot.data), EXPLANATION, advice.on_size(snapshot.data)),
        *_focus_unit(snapshot, animations),
        *_tables(snapshot),
        animations.script(),
        "</html>",
    ]
    return "\n".join(parts).encode()
