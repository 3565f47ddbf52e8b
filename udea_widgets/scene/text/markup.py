"""Text, tables, bars and keys as HTML. Every text that came from a user is escaped here."""

from collections.abc import Iterable, Sequence
from html import escape

import numpy as np

from ...engine.arrays import Floats
from ..chart.layers import INK, PAPER, Axis, Style
from ..chart.marks import COLOURS, GLYPHS


class Html(str):
    """Markup that was made here, and so is not escaped again."""


def safe(text: object) -> str:
    return text if isinstance(text, Html) else escape(str(text))


def paragraphs(texts: Iterable[str], kind: str = "") -> str:
    start = f'<p class="{kind}">' if kind else "<p>"
    return "".join(f"{start}{safe(text)}</p>" for text in texts if text)


def note(*texts: str) -> str:
    return paragraphs(texts, "udea-note")


def folded(label: str, *texts: str) -> str:
    """Return notes that show once the `label` is clicked."""
    return f"<details><summary>{escape(label)}</summary>{note(*texts)}</details>"


def table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def cells(tag: str, texts: Sequence[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{safe(text)}</{tag}>" for text in texts) + "</tr>"

    body = "".join(cells("td", row) for row in rows)
    return f'<table class="udea-table">{cells("th", head)}{body}</table>'


def colour_of(style: Style, ink: str = "currentColor", paper: str = "#fff") -> str:
    return {INK: ink, PAPER: paper}.get(style.colour, style.colour)


def marker_path(style: Style) -> str:
    """Return a mark as an SVG path that starts from its centre."""
    r = style.size / 2
    if style.shape == "diamond":
        wide, tall = 0.8 * r, 1.3 * r
        return f"m0 {-tall:g}l{wide:g} {tall:g}l{-wide:g} {tall:g}l{-wide:g} {-tall:g}z"
    if style.shape.startswith("triangle"):
        tip = -1.3 * r if style.shape == "triangle-up" else 1.3 * r
        return f"m0 {tip:g}l{1.2 * r:g} {-1.6 * tip:g}h{-2.4 * r:g}z"
    return f"m{-r:g} 0a{r:g} {r:g} 0 1 0 {2 * r:g} 0a{r:g} {r:g} 0 1 0 {-2 * r:g} 0"


def key(styles: dict[str, Style], meanings: dict[str, str]) -> str:
    entries = (
        '<span><svg width="14" height="14" aria-hidden="true">'
        f'<path fill="{colour_of(styles[name])}" '
        f'd="M7 7{marker_path(styles[name])}"/></svg>{escape(text)}</span>'
        for name, text in meanings.items()
    )
    return f'<div class="udea-key">{"".join(entries)}</div>' if meanings else ""


def axis(wanted: Axis, left: int, right: int, heading: str) -> str:
    """Return the axis above a list whose margins are so many pixels, and a last column's name."""
    span = wanted.high - wanted.low
    ticks = "".join(
        f'<i style="left:{(value - wanted.low) / span:.2%}">{escape(text)}</i>'
        for value, text in wanted.ticks(6).items()
    )
    names = f"<p><span>{escape(wanted.label)}</span><span>{escape(heading)}</span></p>"
    return f'{names}<div style="margin:0 {right}px 0 {left}px">{ticks}</div>'


def standing(word: str, text: str = "", is_efficient: bool | None = None) -> Html:
    """Return a standing with its symbol. An undecided unit's points the way that it could go."""
    glyph = GLYPHS[word]
    if word == "undecided" and is_efficient is not None:
        glyph = glyph[int(is_efficient)]
    return Html(f'<span style="color:{COLOURS[word]}">{glyph}</span> {escape(text or word)}')


def bar(share: float, colour: str, text: str) -> Html:
    width = 100 * float(np.clip(share, 0, 1))
    return Html(
        f'<div class="udea-bar"><i><b style="width:{width:.1f}%;background:{colour}"></b></i>'
        f"{escape(text)}</div>"
    )


def error_bar(possible: Floats, likely: Floats, measured: float, colour: str) -> Html:
    """Return a thin bar, a thick one inside it and a tick, each given in shares of the width."""

    def span(ends: Iterable[float], kind: str) -> str:
        low, high = ends
        return f'<b class="{kind}" style="left:{low:.1%};width:{high - low:.1%}"></b>'

    parts = span(possible, "possible") + span(likely, "likely") + span([measured] * 2, "measured")
    return Html(f'<div class="udea-range" style="color:{colour}" aria-hidden="true">{parts}</div>')
