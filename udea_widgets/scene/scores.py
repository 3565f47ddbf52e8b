"""The charts of scores: one unit's against σ, all against σ*, and all as intervals."""

import numpy as np

from ..engine.arrays import Floats
from ..model.model import analysis_of
from .chart import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PINK,
    Axis,
    Chart,
    Layer,
    Style,
    line,
    strokes,
    visible,
)
from .moment import Moment
from .words import sigma_label, sigma_text

MOST_POINTS, MOST_INTERVALS = 400, 200

CURVE = {
    "band": Style("area", PINK, 0, 0.14),
    "cap": Style("line", GREY, 1.5, dash="dotted"),
    "turn": Style("line", GREEN, 1.5, dash="dashed"),
    "worst": Style("line", PINK, 1.5, dash="dashed"),
    "best": Style("line", PINK, 2.5),
    "now": Style("line", INK, 1),
}
RANKING = {
    "cap": CURVE["cap"],
    "incapable": Style("points", GREY, 6, 0.8, shape="square"),
    "capable": Style("points", ORANGE, 7, 0.8),
    "efficient": Style("points", BLUE, 10, shape="diamond"),
    "focus": Style("points", PINK, 15, shape="ring"),
    "now": CURVE["now"],
}
INTERVALS = {
    "overlap": Style("area", PINK, 0, 0.12),
    "intervals": Style("line", GREY, 2.5, 0.8),
    "focus": Style("line", PINK, 5),
    "measured": Style("points", ORANGE, 6),
}


def _sigma_axis(moment: Moment, name: str) -> Axis:
    end = moment.span[0]
    return Axis(f"{name} ({sigma_label(moment.unit)})", -0.03 * end, 1.02 * end)


def _upright(at: float | None) -> Layer:
    return Layer() if at is None or np.isinf(at) else line((at, -1), (at, 2))


def now_layer(moment: Moment) -> dict[str, Layer]:
    """The only part of the curve and the ranking that moves with σ."""
    return {"now": _upright(moment.sigma)}


def _cap_legend(moment: Moment) -> dict[str, str]:
    return {} if moment.cap is None else {"cap": "cap"}


def curve_chart(moment: Moment) -> Chart:
    """Return the band of the focus unit's scores, from its worst to its best, against σ."""
    end = moment.span[0]
    near_turn = min(moment.turn, end) * np.array([1 - 1e-6, 1 + 1e-6]) + [0, 1e-6 * end]
    grid = np.union1d(np.linspace(0, end, 61), near_turn)
    best, worst = (
        np.column_stack([grid, s]) for s in analysis_of(moment.model).curve(moment.row, grid)
    )
    layers = {
        "band": Layer(np.vstack([best, worst[::-1]])),
        "best": Layer(best),
        "worst": Layer(worst),
        "turn": _upright(moment.turn),
        "cap": _upright(moment.cap),
    }
    legend = {"best": "best", "worst": "worst", "now": "σ"}
    legend |= {"turn": "stability" if moment.efficient else "σ*"} | _cap_legend(moment)
    y = _score_axis(
        worst[:, 1], f"Score of {moment.name}" if len(moment.name) < 13 else "Its score"
    )
    return Chart(CURVE, layers | now_layer(moment), _sigma_axis(moment, "σ"), y, legend)


def _score_axis(scores: Floats, label: str) -> Axis:
    spread = max(1 - float(scores.min()), 0.02)
    return Axis(label, 1 - 1.08 * spread, 1 + 0.08 * spread)


def ranking_chart(moment: Moment) -> Chart:
    """Return each unit's measured score against its σ*."""
    model = moment.model
    sigma, scores = analysis_of(model).min_sigma.sigma, analysis_of(model).problem.nominal.scores
    x, y = _sigma_axis(moment, "σ*, the least σ to be efficient"), _score_axis(scores, "Score")
    places = np.column_stack([np.minimum(sigma, moment.span[0]), scores])
    seen, verdicts = visible(places, x, y, MOST_POINTS), analysis_of(model).verdicts(moment.cap)
    layers = {"focus": line(places[moment.row]), "cap": _upright(moment.cap)}
    for verdict in ("efficient", "capable", "incapable"):
        rows = seen[verdicts[seen] == verdict]
        layers[verdict] = Layer(places[rows], moment.names(rows), rows)
    legend = {"efficient": "efficient", "capable": "inefficient"}
    if moment.cap is not None or (verdicts == "incapable").any():
        legend |= {"capable": "capable", "incapable": "incapable"}
    caption = "Units that are never efficient stand at the right edge." * bool(
        np.isinf(sigma).any()
    )
    legend |= {"now": "σ"} | _cap_legend(moment)
    return Chart(RANKING, layers | now_layer(moment), x, y, legend, caption)


def intervals_chart(moment: Moment) -> Chart:
    """Return the units' ranges of scores at σ, in the order of their measured scores."""
    model, problem = moment.model, analysis_of(moment.model).problem
    scores, count = problem.nominal.scores, len(problem.everyone)
    order = np.lexsort(
        (analysis_of(model).min_sigma.sigma, -analysis_of(model).stability.sigma, -scores)
    )
    rank = int(np.flatnonzero(order == moment.row)[0])
    ranks = np.union1d(
        np.linspace(0, count - 1, min(count, MOST_INTERVALS)).round().astype(int), [rank]
    )
    rows, own = order[ranks], int(np.searchsorted(ranks, rank))
    best, worst = (analysis_of(model).scores(moment.sigma, case, rows) for case in (False, True))
    top, bottom, measured = (np.column_stack([ranks + 1.0, s]) for s in (best, worst, scores[rows]))
    high, low = best[own], worst[own]
    layers = {
        "overlap": line((0, low), (0, high), (count + 1, high), (count + 1, low)),
        "intervals": strokes(bottom, top),
        "focus": line(bottom[own], top[own]),
        "measured": Layer(measured, moment.names(rows), rows),
    }
    above, below = int((worst > high + 1e-9).sum()), int((best < low - 1e-9).sum())
    sample = " shown (an even sample)" * (len(rows) < count)
    caption = (
        f"At σ = {sigma_text(moment.sigma, moment.unit)}, of the {len(rows) - 1} other units"
        f"{sample}, {moment.name} is surely behind {above} and surely ahead of {below}. "
        "Where two ranges do not overlap, no error of that size can swap the two units."
    )
    ticks = dict(zip(ranks + 1.0, moment.names(rows), strict=True)) if count <= 12 else None
    x = Axis("Units, in order of measured score", 0.3, count + 0.7, ticks)
    legend = {"measured": "measured score", "intervals": "worst to best", "focus": moment.name}
    # Room for what is to come, in whole tenths, keeps the axis still while σ moves.
    lowest = np.append(worst, [])
    y = _score_axis(np.floor(10 * lowest) / 10, "Score")
    return Chart(INTERVALS, layers, x, y, legend, caption)
