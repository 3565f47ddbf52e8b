"""The main picture: the units, their paths, and the frontier at σ."""

from itertools import pairwise

import numpy as np

from ..engine.arrays import Floats
from ..model import Model
from ..model.model import analysis_of
from . import outline
from .chart import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PINK,
    Chart,
    Layer,
    Style,
    labels,
    line,
    strokes,
    visible,
)
from .lens import Lens
from .moment import Moment

CROWD = 200
"""Above this many units they are dots in one path, and no longer marks that glide."""

MOST_DOTS, MOST_PATHS, MOST_CLICKABLE, MOST_NAMED = 3000, 120, 1100, 12

STYLES = {
    "sections": Style("area", GREEN, 0, 0.10),
    "paths": Style("line", GREY, 1, 0.55),
    "first frontier": Style("line", GREY, 1.5, 0.8, "dashed"),
    "facet": Style("line", PINK, 9, 0.35),
    "measured": Style("points", GREY, 5, 0.55),
    "inefficient crowd": Style("dots", ORANGE, 4, 0.85),
    "efficient crowd": Style("dots", BLUE, 7),
    "frontier": Style("line", GREEN, 2.5),
    "box": Style("area", PINK, 1, 0.10),
    "route": Style("line", PINK, 2),
    "gap": Style("line", INK, 1.5, dash="dotted"),
    "peers": Style("points", GREEN, 17, shape="ring"),
    "focus": Style("points", PINK, 21, shape="ring"),
    "inefficient": Style("points", ORANGE, 9),
    "efficient": Style("points", BLUE, 11, shape="diamond"),
    "names": Style("text", INK, 13, above=True),
    "names below": Style("text", INK, 13),
    "section names": Style("text", GREEN, 12, above=True),
}


def has_sections(model: Model) -> bool:
    """Say whether all units move in parallel in a true plane, which gives straight bands."""
    box = analysis_of(model).problem.box
    plane = box.values.shape[1] == 2 and model.rts == "vrs"
    return plane and bool(box.constant.all() and box.widths.any())


def frontier_chart(moment: Moment, lens: Lens | None = None, crowd: bool = True) -> Chart:
    """Return the picture. Without the `crowd`, it has only the frontier and the focus unit."""
    lens = lens or Lens(moment)
    layers = _frontiers(moment, lens) | _focus(moment, lens) | _facet(moment, lens)
    for name in ("first frontier", "frontier", "facet", "route", "gap"):
        if lens.log and len(layers[name].points):
            layers[name] = Layer(outline.subdivided(layers[name].points))
    layers = {name: Layer(lens.warp(layer.points)) for name, layer in layers.items()}
    layers |= _sections(moment, lens) | _units(moment, lens, crowd)

    everyone = moment.look == "all"
    drawn_as = " crowd" * (len(lens.measured) > CROWD)
    legend = {
        f"efficient{drawn_as}": "can be efficient at σ" if everyone else "efficient as measured",
        f"inefficient{drawn_as}": "not yet" if everyone else "inefficient",
        "measured": "measured place",
        "focus": moment.name,
        "peers": "its peers",
        "gap": "its gap",
        "frontier": "frontier without it" if moment.worst else "frontier at σ",
        "first frontier": "frontier as measured",
    }
    if everyone:
        story = "Every unit moves to its best case, and the frontier is that of the worst cases."
    else:
        own, others = ("worst", "best") if moment.worst else ("best", "worst")
        story = f"{moment.name} moves to the {own} corner of its box, the others to their {others}."
    zoomed = f" The view is zoomed in, on {lens.in_view:,} of {len(lens.measured):,} units."
    if not len(visible(layers["focus"].points, lens.x, lens.y, 1)):
        zoomed = f" {moment.name} has left the view: set Zoom to Whole plot to follow it."
    caption = f"{story}{zoomed * lens.zoomed} {lens.caption}".strip()
    return Chart(STYLES, layers, lens.x, lens.y, legend, caption)


def _frontiers(moment: Moment, lens: Lens) -> dict[str, Layer]:
    problem = analysis_of(moment.model).problem
    units = problem.reference(np.array([moment.sigma]), moment.worst).units
    if moment.worst and len(units) > 1:
        units = units[units != moment.row]
    moved = lens.place(lens.others[units].at(moment.sigma))
    now = outline.frontier(moved, problem.rts, lens.low, lens.high)
    first = outline.frontier(lens.measured[problem.frame], problem.rts, lens.low, lens.high)
    alone = moment.worst and len(lens.measured) == 1
    return {
        "frontier": Layer() if alone else Layer(outline.padded(now, 16)),
        "first frontier": Layer(first),
    }


def _ringed(moment: Moment) -> np.ndarray:
    """Return the focus unit's peers or, once it has passed the frontier, the last that it had."""
    peers = [peer for peer in moment.peers if peer != moment.row]
    return np.array(sorted(peers), int) if peers or moment.efficient else moment.last_peers


def _focus(moment: Moment, lens: Lens) -> dict[str, Layer]:
    row, sigma, found = np.array([moment.row]), moment.sigma, moment.target
    ends = [tracks[row].at(sigma) for tracks in (lens.box.favoured, lens.box.adverse)]
    (left, top), (right, bottom) = lens.place(np.vstack(ends))
    here = found.moved[0] @ lens.weights
    # The route bends where a value meets the floor.
    own = lens.own[np.full(8, moment.row)]
    route = lens.place(own.at(np.linspace(0, sigma, 8)))
    # The gap runs along the columns that the score scales.
    met = (found.targets[0] + found.slacks[0] * lens.box.sign) @ lens.weights
    return {
        "box": line((left, top), (right, top), (right, bottom), (left, bottom), (left, top)),
        "route": Layer(route),
        "gap": line(here, met),
        "focus": line(here),
        "peers": Layer(lens.place(lens.others[_ringed(moment)].at(sigma))),
    }


def _facet(moment: Moment, lens: Lens) -> dict[str, Layer]:
    if moment.facet is None:
        return {"facet": Layer()}
    planes, rts = analysis_of(moment.model).facets.planes, moment.model.rts
    points = lens.place(lens.others[planes.units[moment.facet]].at(moment.sigma))
    if planes.levels[moment.facet] == 0:
        ray = [points * 4 * (lens.high / np.maximum(points, 1e-9 * lens.high)).min(initial=1e9)]
        origin = [np.zeros((1, 2))]
        points = np.vstack(
            [points, *origin * (rts in ("crs", "nirs")), *ray * (rts in ("crs", "ndrs"))]
        )
    if lens.plain:
        for direction in np.diag((lens.high - lens.low) * [2, -2])[
            planes.normals[moment.facet] == 0
        ]:
            points = np.vstack([points, points + direction])
    return {"facet": Layer(outline.round_about(points))}


def _sections(moment: Moment, lens: Lens) -> dict[str, Layer]:
    """Shade every other band. A unit stays in its band, and so meets that band's facet."""
    if not (moment.sections and has_sections(moment.model)) or lens.log:
        return {"sections": Layer(), "section names": Layer()}
    rows = outline.corners(lens.measured)
    places, names = lens.measured[rows], moment.names(rows)
    extent = lens.high - lens.low
    along = lens.box.widths[0] * [1, -1]
    along = along / np.abs(along / extent).max()
    edges = np.vstack([places, places[-1] + [3 * extent[0], 0]])[: len(places) + len(places) % 2]
    sides = np.where(np.arange(len(edges)) % 2, -3, 3)[:, None] * along
    # One outline snakes through all the bands, and joins them outside the window.
    shape = np.stack([edges + sides, edges - sides], axis=1).reshape(-1, 2)
    middles = (places[:-1] + places[1:]) / 2 - 0.16 * along + [0.06, -0.04] * extent
    texts = [f"{a} – {b}" for a, b in pairwise(names)]
    return {"sections": Layer(shape), "section names": labels(middles, texts, lens.x, lens.y)[0]}


def _units(moment: Moment, lens: Lens, crowd: bool) -> dict[str, Layer]:
    model, count = moment.model, len(lens.measured)
    everyone = moment.look == "all"
    efficient = analysis_of(model).can_be_efficient(moment.sigma if everyone else 0.0)
    efficient[moment.row] = moment.target.scores[0] == 1

    def moved(rows: np.ndarray) -> Floats:
        places = lens.place((lens.box.favoured if everyone else lens.others)[rows].at(moment.sigma))
        places[rows == moment.row] = moment.target.moved[0] @ lens.weights
        return lens.warp(places)

    all_rows = np.arange(count)
    rest = range(count) if count <= MOST_NAMED else []
    named = np.array(list(dict.fromkeys([moment.row, *_ringed(moment).tolist(), *rest])))
    marked = all_rows if count <= CROWD else named[:1]
    layers = {}
    for name, members in (("efficient", efficient), ("inefficient", ~efficient)):
        # A unit that can change sides has a mark on both, so that the rest keep their order.
        rows = marked[members[marked] | everyone | (marked == moment.row)]
        layers[name] = Layer(moved(rows), moment.names(rows), rows, members[rows])
    layers["names"], layers["names below"] = labels(
        moved(named), moment.names(named), lens.x, lens.y
    )
    if not crowd:
        return layers

    start = lens.warp(lens.measured)
    seen = all_rows if count <= CROWD else visible(start, lens.x, lens.y, MOST_CLICKABLE)
    layers["measured"] = Layer(start[seen], moment.names(seen), seen)
    places = moved(all_rows)
    if count <= CROWD:
        empty = {"efficient crowd": Layer(), "inefficient crowd": Layer()}
        return layers | empty | {"paths": strokes(start, places)}
    traced = seen[:: -(-len(seen) // MOST_PATHS) or 1]
    layers["paths"] = strokes(start[traced], places[traced])
    for name, dots in (("efficient", places[efficient]), ("inefficient", places[~efficient])):
        most = max(MOST_DOTS // 10, MOST_DOTS * len(dots) // count)  # Each side keeps its share.
        layers[f"{name} crowd"] = strokes(dots[visible(dots, lens.x, lens.y, most)])
    return layers
