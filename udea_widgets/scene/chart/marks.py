"""The layers of the main plot, and the encoding that gives each unit its mark."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...data.options import DATA_OPTIONS
from ...engine.arrays import Floats
from ...model.analysis import STANDINGS
from ..snapshot import Snapshot
from . import labels
from .layers import BLUE, GREEN, GREY, INK, ORANGE, PAPER, PURPLE, Style, evenly_spaced
from .picture import Picture, Trajectories

MOST_MARKS = 200
"""Above this many units they are dots in one path, and no longer marks of their own."""

MOST_DOTS, MOST_TAILS, MOST_NAMED = 2500, 70, 12

COLOURS = dict(zip(STANDINGS, (BLUE, PURPLE, ORANGE), strict=True))
GLYPHS = dict(zip(STANDINGS, ("◆", "▲▼", "●"), strict=True))

PALETTE = ("#c8372d", "#6f5bd6", "#8a9a1b", "#22b5c4", "#8f5e3c")
"""For labels. None of these is the colour of a standing, or of the frontier."""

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


@dataclass(frozen=True)
class Encoding:
    """The layer that draws each unit: `before` below the σ of its `change`, and then `after`."""

    before: np.ndarray
    after: np.ndarray
    change: Floats
    styles: dict[str, Style]
    key: dict[str, str]

    @classmethod
    def of(cls, snapshot: Snapshot) -> "Encoding":
        if name := snapshot.colour_by:
            return cls.by_label(snapshot.data.attributes[name], DATA_OPTIONS[name].label)
        change, efficient = snapshot.undecided_from, snapshot.analysis.efficient
        cases = [np.isnan(change), efficient]
        before = np.select(cases, ["efficient", "surely efficient"], "surely inefficient")
        after = np.where(efficient, "could fall", "could rise")
        pending = {"efficient": "efficient, and how surely is not known yet"}
        key = KEY if snapshot.knows_stability else pending | KEY
        return cls(before, after, np.where(np.isnan(change), np.inf, change), UNITS | DOTS, key)

    @classmethod
    def by_label(cls, column: pd.Series, title: str) -> "Encoding":
        """Give the commonest labels a colour each. Those past the palette share grey."""
        codes, found = pd.factorize(column, use_na_sentinel=False)
        order = np.argsort(-np.bincount(codes), kind="stable")
        texts = [labels.short_name(str(label)) for label in found[order[: len(PALETTE)]]]
        texts += ["all others"] * (len(found) > len(PALETTE))
        key = {f"label {place}": f"{title}: {text}" for place, text in enumerate(texts)}
        styles: dict[str, Style] = {}
        for name, colour in zip(key, (*PALETTE, GREY), strict=False):
            styles |= {f"{name} dots": Style("dots", colour, 5), name: Style("points", colour, 9)}
        names = np.array(list(key))[order.argsort().clip(max=len(PALETTE))[codes]]
        return cls(names, names, np.full(len(names), np.inf), styles, key)

    def at(self, sigma: float) -> np.ndarray:
        return np.where(sigma >= self.change, self.after, self.before)

    def applied_to(self, picture: Picture) -> Picture:
        """Return a picture with this key, and with these styles at the depth of the UNITS."""
        styles: dict[str, Style] = {}
        for name, style in picture.styles.items():
            styles |= {name: style} | (self.styles if name == list(UNITS)[-1] else {})
        return replace(picture, styles=styles, key=self.key)


def with_units(
    picture: Picture, snapshot: Snapshot, units: Trajectories, tails: bool = False
) -> Picture:
    """Add the units to a picture. One whose mark changes is in two layers, and shows in one."""
    encoding, window, rows = Encoding.of(snapshot), picture.window, snapshot.analysis.everyone
    as_dots, change, layers = len(rows) > MOST_MARKS, encoding.change, {}
    seen = window.thinned(window.warp(units.places(0.0)), MOST_DOTS)
    groups = {"": rows[[snapshot.row]], " dots": seen} if as_dots else {"": rows}
    bounds = np.column_stack([np.zeros(len(rows)), change, np.full(len(rows), np.inf)])
    for suffix, members in groups.items():
        stages = [(encoding.before, members), (encoding.after, members[change[members] < np.inf])]
        for stage, (names, drawn) in enumerate(stages):
            for name in np.unique(names[drawn]).tolist():
                own = drawn[names[drawn] == name]
                texts, shown = (
                    () if suffix else snapshot.data.names(own),
                    bounds[own, stage:][:, :2],
                )
                layers[name + suffix] = replace(units[own], shown=shown, texts=texts, units=own)
    if tails:
        tailed = evenly_spaced(seen, MOST_TAILS) if as_dots else seen
        layers["tails"] = replace(units[tailed], as_tails=True)
    layers, drawn_units = layers | picture.trajectories, units[np.append(seen, snapshot.row)]
    picture = replace(picture, trajectories=layers, units=units, drawn_units=drawn_units)
    return encoding.applied_to(picture)
