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
from ..errors import joined
from ..model import advice
from ..model.analysis import STANDINGS
from ..scene import film, likely, listings, markup, scores, words
from ..scene.details import focus_details
from ..scene.frontier import frontier_picture
from ..scene.moment import Moment
from ..scene.numerals import sigma_text
from ..scene.picture import Frames, Picture
from ..scene.window import ASPECT
from .sheets import settings
from .svg import svg

MOST_LISTED, MOST_NAMED = 2000, 100

EXPLANATION = (
    "Each unit is compared with the best mixes of the others, and a score of 1 means that none "
    "beats it. σ is how far each value may be off. A unit is surely efficient, or surely "
    "inefficient, if no errors of that size could change that, and otherwise undecided. σ* is the "
    "least σ at which a unit could be efficient, and stability is the σ up to which an efficient "
    "unit is sure to stay so."
)


class _Reels:
    """The parts of the page that move. Each is drawn as it is now, and packed for the script."""

    def __init__(self, moment: Moment) -> None:
        self.moment = moment
        self.stops = np.union1d(moment.stops, [moment.sigma])
        self.packed: dict[str, film.Packed] = {}
        self._now: dict[str, dict[str, str]] = {}

    def add(self, name: str, frames: Frames, picture: Picture | None = None) -> None:
        found = frames(self.stops)
        self._now[name] = found[int(self.stops.searchsorted(self.moment.sigma))].words
        self.packed[name] = {
            "backdrop": film.backdrop(picture) if picture else None,
            "film": film.film(self.stops, found, picture.window if picture else None),
        }

    def word(self, name: str, word: str, tag: str = "div") -> str:
        return f'<{tag} data-reel="{name}" data-word="{word}">{self._now[name][word]}</{tag}>'

    def figure(self, name: str, picture: Picture, aspect: float) -> str:
        self.add(name, film.with_markup(picture.frames), picture)
        plot = svg(picture.chart(self.moment.sigma), aspect, name)
        key = markup.key(picture.styles, picture.key)
        return f"<figure>{plot}{key}{self.word(name, 'caption')}</figure>"

    def script(self) -> str:
        data = {"range": film.slider(self.moment), "sigma": self.moment.sigma, "reels": self.packed}
        text = json.dumps(
            data,
            ensure_ascii=False,
            separators=(",", ":"),
            default=lambda raw: {"base64": b64encode(raw).decode()},
        )
        inert = text.replace("<", "\\u003c")  # No name can end the script, or open a tag.
        code = asset("scene/player.js") + asset("export/report.js")
        return f'<script type="application/json" id="films">{inert}</script><script>{code}</script>'


def _answer(moment: Moment) -> str:
    analysis = moment.analysis
    behind = np.flatnonzero(
        analysis.standings(moment.sigma) == STANDINGS.index("surely inefficient")
    )
    behind = behind[np.argsort(-analysis.min_sigma.sigma[behind], kind="stable")]
    said = ["No unit is surely inefficient."]
    if behind.size:
        names = joined(moment.data.names(behind), MOST_NAMED)
        said = [f"Surely inefficient, the furthest behind first: {names}."]
    if moment.cap is not None:
        verdicts = analysis.verdicts(moment.cap).tolist()
        cap = sigma_text(moment.cap, moment.sigma_unit)
        said.append(
            f"The cap, the largest σ that is thought plausible, is {cap}. Within it, "
            f"{verdicts.count('capable'):,} inefficient units could be efficient (capable), "
            f"and {verdicts.count('incapable'):,} could not (incapable)."
        )
    headline = markup.paragraphs([words.headline(moment, moment.sigma)], "answer")
    model = markup.paragraphs([f"Model: {words.model(analysis.options)}."])
    edits = markup.paragraphs([words.edits(moment.data)], "edits")
    return edits + headline + model + markup.paragraphs(said)


def _moving_part(moment: Moment, reels: _Reels) -> list[str]:
    reels.add("slider", film.slider_frames(moment))
    reels.add("counts", film.count_frames(moment))
    reels.add("sentence", film.sentence_frames(moment))
    counts = "".join(
        f"<span>{markup.standing(word, ' ')}{reels.word('counts', word, 'span')}</span>"
        for word in STANDINGS
    )
    other = replace(moment, look="all" if moment.look == "focus" else "focus")
    return [
        f"<section><h2>{escape(moment.name)}, and the rest, as σ grows</h2>",
        f'<div class="controls"><div id="slider"></div><div class="counts">{counts}</div></div>',
        f'<div class="sentence">{reels.word("sentence", "sentence")}</div>',
        reels.figure("frontier", frontier_picture(moment), ASPECT),
        reels.figure("curve", scores.curve_picture(moment, likely.band(moment)), 3.6),
        reels.figure("other", frontier_picture(other), ASPECT),
        "</section>",
    ]


def _listing(columns: list[listings.Column], rows: Ints) -> str:
    table = markup.table(
        [column.title for column in columns], listings.rows_of(columns, rows[:MOST_LISTED])
    )
    cut = (
        f"These are the first {MOST_LISTED:,}. The workbook lists all."
        if len(rows) > MOST_LISTED
        else ""
    )
    return f'<div class="wide">{table}</div>{markup.note(cut)}'


def _tables(moment: Moment) -> list[str]:
    analysis, at = moment.analysis, f"at σ = {sigma_text(moment.sigma, moment.sigma_unit)}"
    best, worst = analysis.scores(moment.sigma), analysis.scores(moment.sigma, worst=True)
    chances = likely.of_all(analysis, moment.sigma)
    units = listings.unit_columns(moment) + listings.standard_columns(moment)
    return [
        f"<h2>{escape(moment.name)} {at}</h2>",
        markup.paragraphs([likely.sentence(moment), scores.rank_sentence(moment, best, worst)]),
        focus_details(moment),
        f"<h2>Possible and likely, {at}</h2>",
        markup.note(likely.READING, likely.ASSUMPTION if chances else likely.TOO_MANY),
        _listing(
            listings.league_columns(moment, best, worst, chances), scores.league_order(moment)
        ),
        f"<h2>All units {at}</h2>",
        _listing(units, np.argsort(-analysis.min_sigma.sigma, kind="stable")),
        "<h2>Settings</h2>",
        '<div class="udea-pair settings">',
        markup.table(["Setting", "Value"], settings(moment).items()),
        "</div>",
    ]


def report(moment: Moment) -> bytes:
    reels, style = _Reels(moment), asset("scene/shared.css") + asset("export/report.css")
    title = escape(f"Efficiency under uncertainty: {words.title(moment.data)}")
    parts = [
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title>',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<link rel="icon" href="data:,"><style>{style}</style><h1>{title}</h1>',
        _answer(moment),
        markup.note(words.about(moment.data), EXPLANATION, advice.on_size(moment.data)),
        *_moving_part(moment, reels),
        *_tables(moment),
        reels.script(),
        "</html>",
    ]
    return "\n".join(parts).encode()
