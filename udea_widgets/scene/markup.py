"""Tables and legends as HTML. Every text that came from a user is escaped here."""

from collections.abc import Iterable, Sequence
from html import escape

import numpy as np

from ..data.dataset import measurements_of
from ..model.model import analysis_of
from .chart import BLUE, GREY, INK, PINK, Chart, Style
from .moment import Moment
from .words import min_sigma_text, number, score_text, sigma_text

SHAPES = {
    "circle": '<circle cx="9" cy="7" r="4"/>',
    "ring": '<circle cx="9" cy="7" r="5.5" fill="none" stroke-width="1.5"/>',
    "diamond": '<path d="M9 1l4 6-4 6-4-6z"/>',
    "square": '<path d="M6 4h6v6H6z"/>',
}
DASHES = {"solid": "none", "dashed": "5 3", "dotted": "1.5 3"}


def paragraphs(texts: Iterable[str], kind: str = "") -> str:
    return "".join(f'<p class="{kind}">{escape(text)}</p>' for text in texts if text)


def table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def cells(tag: str, texts: Sequence[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(str(t))}</{tag}>" for t in texts) + "</tr>"

    body = "".join(cells("td", row) for row in rows)
    return f'<table class="udea-table">{cells("th", head)}{body}</table>'


def _glyph(style: Style) -> str:
    colour = "currentColor" if style.colour == INK else style.colour
    shape = SHAPES[style.shape]
    if style.kind == "line":
        dashes = DASHES[style.dash]
        shape = f'<path d="M0 7h18" stroke-width="{style.size}" stroke-dasharray="{dashes}"/>'
    elif style.kind == "dots":
        shape = f'<circle cx="9" cy="7" r="{style.size / 2}"/>'
    paint = f'fill="{colour}" stroke="{colour}" opacity="{style.opacity}"'
    return f'<svg width="18" height="14" {paint}>{shape}</svg>'


def legend(chart: Chart) -> str:
    keys = (f"<span>{_glyph(chart.styles[n])}{escape(t)}</span>" for n, t in chart.legend.items())
    return f'<div class="udea-legend">{"".join(keys)}</div>' + paragraphs(
        [chart.caption], "udea-note"
    )


def _bar(share: float, colour: str, text: str) -> str:
    width = 100 * float(np.clip(share, 0, 1))
    return (
        f'<div class="udea-bar"><i><b style="width:{width:.1f}%;background:{colour}"></b></i>'
        f"{escape(text)}</div>"
    )


def focus_details(moment: Moment) -> str:
    """Return the focus unit's peers, and each column as measured, as moved and as its target."""
    found, data = moment.target, moment.model.data
    total = sum(moment.peers.values())
    peers = "".join(
        f"<tr><td>{escape(name)}</td>"
        f"<td>{_bar(share / max(total, 1), BLUE, f'{share:.1%}')}</td></tr>"
        for name, share in zip(moment.names(list(moment.peers)), moment.peers.values(), strict=True)
    )
    rows = []
    for place, column in enumerate(measurements_of(data).columns):
        values = (
            measurements_of(data).values[moment.row, place],
            found.moved[0, place],
            found.targets[0, place],
        )
        role = "fixed " * (column in data.fixed) + (
            "input" if measurements_of(data).is_input[place] else "output"
        )
        bars = zip(values, (GREY, PINK, BLUE), strict=True)
        cells = "".join(f"<td>{_bar(v / (max(values) or 1), c, number(v))}</td>" for v, c in bars)
        slack = number(found.slacks[0, place])
        rows.append(f"<tr><td>{escape(f'{column} ({role})')}</td>{cells}<td>{slack}</td></tr>")
    case = "Worst" if moment.worst else "Best"
    note = (
        f"The target is the mix of peers that {moment.name} is compared with. Slack is what it "
        "would still have to gain in a column once its score is applied."
    )
    return (
        '<div class="udea-pair">'
        f'<table class="udea-table"><tr><th>Column</th><th>Measured</th><th>{case} case at σ</th>'
        f"<th>Target</th><th>Slack</th></tr>{''.join(rows)}</table>"
        f'<table class="udea-table"><tr><th>Peer</th><th>Share</th></tr>{peers}</table></div>'
    ) + paragraphs([note], "udea-note")


UNIT_COLUMNS = ("Unit", "Score", "Best score at σ", "σ* (efficient from)", "Stability", "Verdict")


def unit_rows(moment: Moment, rows: np.ndarray, best: np.ndarray) -> list[list[str]]:
    """Return the cells of UNIT_COLUMNS for some units, given their `best` scores at σ."""
    model, found = moment.model, analysis_of(moment.model).min_sigma
    scores, verdicts = (
        analysis_of(model).problem.nominal.scores,
        analysis_of(model).verdicts(moment.cap),
    )
    return [
        [
            name,
            score_text(scores[row], 3),
            score_text(best_score, 3),
            min_sigma_text(found.sigma[row], found.attained[row], moment.unit),
            sigma_text(analysis_of(model).stability.sigma[row], moment.unit)
            if scores[row] == 1
            else "–",
            f"{verdicts[row]}{', with slack' * bool(analysis_of(model).has_slack[row])}",
        ]
        for row, name, best_score in zip(rows, moment.names(rows), best, strict=True)
    ]
