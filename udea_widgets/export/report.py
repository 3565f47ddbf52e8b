"""One HTML file that needs nothing else: the findings, the plots and the settings."""

from base64 import b64encode
from collections import Counter
from html import escape
from importlib.resources import files

import numpy as np

from ..data.dataset import measurements_of
from ..model import advice
from ..model.model import analysis_of
from ..scene import markup
from ..scene.chart import Chart
from ..scene.frontier import frontier_chart
from ..scene.moment import Moment
from ..scene.scores import curve_chart, intervals_chart, ranking_chart
from ..scene.words import sentences, sigma_text
from .drawing import image
from .sheets import settings

MOST_LISTED = 2000

PAGE = "body{font:15px/1.5 system-ui,sans-serif;max-width:860px;margin:2em auto;padding:0 1em}"
PAGE += "img{max-width:100%}h2{margin-top:1.6em}"

EXPLANATION = (
    "Each unit is compared with the best mixes of the others, and a score of 1 means that none "
    "beats it. σ is how far each value may be off. σ* is the least σ at which a unit could be "
    "efficient, and stability is the σ up to which an efficient unit is sure to stay so. The cap "
    "is the largest σ that is thought plausible."
)


def _figure(chart: Chart, description: str, height: float) -> str:
    picture = b64encode(image(chart, "svg", height)).decode()
    return f'<img alt="{escape(description)}" src="data:image/svg+xml;base64,{picture}">'


def _headline(moment: Moment) -> str:
    counts = Counter(analysis_of(moment.model).verdicts(moment.cap).tolist())
    text = f"Efficient as measured: {counts['efficient']:,} of {len(moment.model.data):,} units."
    if moment.cap is None:
        return text
    return (
        f"{text} Within the cap of {sigma_text(moment.cap, moment.unit)}, another "
        f"{counts['capable']:,} could be (capable), and {counts['incapable']:,} could not "
        "(incapable)."
    )


def report(moment: Moment) -> bytes:
    model, origin = moment.model, measurements_of(moment.model.data).origin
    rows = np.argsort(-analysis_of(model).min_sigma.sigma, kind="stable")[:MOST_LISTED]
    cells = markup.unit_rows(moment, rows, analysis_of(model).scores(moment.sigma, rows=rows))
    cut = f"These are the {MOST_LISTED:,} with the largest σ*. The workbook lists all."
    style = PAGE + (files("udea_widgets.scene") / "tables.css").read_text(encoding="utf-8")
    title = escape(f"Efficiency under uncertainty: {origin.title}")
    parts = [
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title>',
        f'<link rel="icon" href="data:,"><style>{style}</style><h1>{title}</h1>',
        markup.paragraphs(
            [
                origin.about,
                _headline(moment),
                EXPLANATION,
                advice.on_size(measurements_of(model.data)),
            ]
        ),
        f"<h2>{escape(moment.name)}</h2>",
        markup.paragraphs(sentences(moment)),
        _figure(frontier_chart(moment), "The units and the frontier", 5),
        _figure(curve_chart(moment), "The best and worst score against σ", 2.8),
        markup.focus_details(moment),
        "<h2>All units</h2>",
        _figure(ranking_chart(moment), "Score against σ*", 3.2),
        _figure(intervals_chart(moment), "Each unit's range of scores", 3.2),
        markup.table(markup.UNIT_COLUMNS, cells),
        markup.paragraphs([cut] * (len(rows) < len(model.data))),
        "<h2>Settings</h2>",
        markup.table(["Setting", "Value"], settings(moment).items()),
        "</html>",
    ]
    return "\n".join(parts).encode()
