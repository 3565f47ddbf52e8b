"""The layers of the main plot, and the marks of the three standings."""

from dataclasses import replace

import numpy as np

from ...engine.arrays import Floats, Ints
from ...model.analysis import STANDINGS
from ..snapshot import Snapshot
from . import labels
from .layers import BLUE, GREEN, GREY, INK, ORANGE, PAPER, PURPLE, Style, evenly_spaced
from .picture import Trajectories
from .viewport import Window

MOST_MARKS = 200
"""Above this many units they are dots in one path, and no longer marks of their own."""

MOST_DOTS, MOST_TAILS, MOST_NAMED = 2500, 70, 12

COLOURS = dict(zip(STANDINGS, (BLUE, PURPLE, ORANGE), strict=True))
GLYPHS = dict(zip(STANDINGS, ("◆", "▲▼", "●"), strict=True))

# An undecided unit points the way that it could go: up if it was inefficient, and else down.
UNITS = {
    "surely inefficient": Style("points", ORANGE, 9),
    "could fall": Style("points", PURPLE, 9, shape="triangle-down"),
    "could rise": Style("points", PURPLE, 9, shape="triangle-up"),
    "surely efficient": Style("points", BLUE, 10, shape="diamond"),
    "efficient": Style("points", GREY, 10, shape="diamond"),  # while its stability is not known
}
DOTS = {
    "surely inefficient dots": Style("dots", ORANGE, 4),
    "could rise dots": Style("dots", PURPLE, 4),
    "could fall dots": Style("dots", PURPLE, 6),
    "surely efficient dots": Style("dots", BLUE, 7),
    "efficient dots": Style("dots", GREY, 7),
}
KEY = {
    "surely efficient": "surely efficient",
    "could rise": "undecided: could be efficient",
    "could fall": "undecided: could be inefficient",
    "surely inefficient": "surely inefficient",
}
STYLES = {
    "sections": Style("area", GREEN, 0, 0.10),
    "ray": Style("line", GREY, 1, 0.8, "dotted"),
    "tails": Style("line", GREY, 1, 0.5),
    "first frontier": Style("line", GREEN, 1.5, 0.7, "dashed"),
    "unrestricted": Style("line", GREY, 1.5, dash="dashed"),
    "facet": Style("line", GREEN, 9, 0.3),
    **DOTS,
    "box": Style("area", GREY, 1, 0.18),
    "path": Style("line", INK, 1.2, 0.7, "dashed"),
    "frontier": Style("line", GREEN, 2.5),
    "way": Style("line", INK, 2),
    "gap": Style("line", INK, 2, dash="dotted"),
    "mix": Style("dots", GREEN, 10),
    "peers": Style("points", GREEN, 18, shape="ring"),
    "focus": Style("points", INK, 22, shape="ring"),
    **UNITS,
    "overview": Style("area", PAPER, 0, 0.92),
    "overview units": Style("dots", GREY, 3),
    "overview frames": Style("line", INK, 1, 0.8),
    "section names": Style("text", GREY, 12),
    **labels.STYLES,
}


def key_of(snapshot: Snapshot) -> dict[str, str]:
    pending = {"efficient": "efficient, and how surely is not known yet"}
    return KEY if snapshot.knows_stability else pending | KEY


def mark_of(snapshot: Snapshot, row: int, sigma: float) -> str:
    """Return the layer of UNITS in which a unit is drawn at σ."""
    undecided = sigma >= snapshot.undecided_from[row]
    if np.isnan(snapshot.undecided_from[row]):
        return "efficient"
    if snapshot.analysis.efficient[row]:
        return "could fall" if undecided else "surely efficient"
    return "could rise" if undecided else "surely inefficient"


def unit_trajectories(
    snapshot: Snapshot, everyone: Trajectories, window: Window, tails: bool = True
) -> dict[str, Trajectories]:
    """Return the units in the layers of their standings. Each has a mark in two, and shows one."""

    def some(rows: Ints, shown: Floats | None = None) -> Trajectories:
        return replace(everyone[rows], shown=shown)

    analysis, focus = snapshot.analysis, snapshot.row
    rows, layers = analysis.everyone, {}
    as_dots = len(rows) > MOST_MARKS
    seen = window.thinned(window.warp(everyone.places(0.0)), MOST_DOTS)
    groups = {"": rows[[focus]], " dots": seen} if as_dots else {"": rows}
    for efficient, before, after in (
        (True, "surely efficient", "could fall"),
        (False, "surely inefficient", "could rise"),
    ):
        for suffix, members in groups.items():
            members = members[analysis.efficient[members] == efficient]
            change, count = snapshot.undecided_from[members], len(members)
            spans = {before: [np.zeros(count), change], after: [change, np.full(count, np.inf)]}
            if efficient and not snapshot.knows_stability:
                spans = {"efficient": [np.zeros(count), np.full(count, np.inf)]}
            for name, span in spans.items() if count else []:
                trajectories = some(members, np.column_stack(span))
                texts = () if suffix else analysis.data.names(members)
                layers[name + suffix] = replace(trajectories, texts=texts, units=members)
    if tails:
        layers["tails"] = replace(
            some(evenly_spaced(seen, MOST_TAILS) if as_dots else seen), as_tails=True
        )
    return layers
