"""The charts of scores: one unit's against σ, and all against σ*."""

from dataclasses import replace

import numpy as np

from ...engine.arrays import Floats
from ..chart import labels, marks
from ..chart.labels import Label
from ..chart.layers import GREEN, GREY, INK, Layer, Style, line
from ..chart.picture import Frame, Picture, Trajectories
from ..chart.viewport import Window
from ..snapshot import Snapshot
from ..text import words
from ..text.likely import Band
from ..text.numerals import SIGMA_UNITS

ROOM = labels.Room(380, 160)
"""The size for which these smaller plots are labelled, until a page says what it has."""

VERTICALS = {
    "cap": Style("line", GREY, 1.5, dash="dotted"),
    "threshold": Style("line", GREEN, 1.5, dash="dashed"),
    "now": Style("line", INK, 1),
}
CURVE = {
    "possible": Style("area", GREY, 0, 0.16),
    "likely": Style("area", GREY, 0, 0.45),
    "worst": Style("line", INK, 1.2, 0.7),
    "best": Style("line", INK, 2),
    **VERTICALS,
    **labels.STYLES,
}
RANKING = VERTICALS | marks.DOTS | marks.UNITS | {"focus": marks.STYLES["focus"]} | labels.STYLES


def _window(snapshot: Snapshot, scores: Floats) -> Window:
    end, spread = snapshot.span[0], max(1 - float(scores.min()), 0.02)
    low, high = [-0.03 * end, 1 - 1.08 * spread], [1.02 * end, 1 + 0.14 * spread]
    return Window(np.array(low), np.array(high))


def _vertical(at: float | None) -> Layer:
    return Layer() if at is None or np.isinf(at) else line((at, -1), (at, 2))


def _now() -> dict[str, Trajectories]:
    return {"now": Trajectories(_vertical(0).points, np.array([[1.0, 0.0]] * 2))}


def _cap_label(snapshot: Snapshot, window: Window, side: int = 1) -> list[Label]:
    place = np.array([snapshot.cap or 0.0, window.low[1]])
    return [] if snapshot.cap is None else [Label(place, "cap", (side, 1))]


def curve_picture(snapshot: Snapshot, likely: Band | None = None) -> Picture:
    """Return the band of the focus unit's scores, from its worst to its best, against σ."""
    end = snapshot.span[0]
    near_threshold = min(snapshot.threshold, end) * np.array([1 - 1e-6, 1 + 1e-6]) + [0, 1e-6 * end]
    grid = np.union1d(np.linspace(0, end, 61), near_threshold)
    best, worst = (np.column_stack([grid, s]) for s in snapshot.analysis.curve(snapshot.row, grid))
    window = _window(snapshot, worst[:, 1])
    static = {
        "possible": Layer(np.vstack([best, worst[::-1]])),
        "best": Layer(best),
        "worst": Layer(worst),
        "threshold": _vertical(snapshot.threshold),
        "cap": _vertical(snapshot.cap),
    }
    name = "stability" if snapshot.efficient else "σ*"
    # Each of the two names stands on the side of its line that is away from the other line.
    side = 1 if snapshot.cap is not None and snapshot.threshold > snapshot.cap else -1
    texts = [
        Label(np.array([snapshot.threshold, window.low[1]]), name, (side, 1)),
        *_cap_label(snapshot, window, -side),
        Label(labels.along(best, window, 0.55), "best possible"),
        Label(labels.along(worst, window, 0.5), "worst possible", labels.BELOW_LEFT),
    ]
    if likely:
        low, high = (
            np.column_stack([grid, np.interp(grid, likely.sigmas, s).clip(worst[:, 1], best[:, 1])])
            for s in (likely.low, likely.high)
        )
        static["likely"] = Layer(np.vstack([high, low[::-1]]))
        under_middle = (low[-1] + high[-1]) / 2 - [0, 0.06] * (window.high - window.low)
        texts.insert(0, Label(under_middle, "likely"))
    about = f"The scores of {snapshot.name} against σ. {words.about_threshold(snapshot)}"
    frame = Frame({}, {"description": about})
    axes = window.axes(f"σ ({SIGMA_UNITS[snapshot.sigma_unit]})", "Its score")
    picture = Picture(CURVE, window, axes, static, _now(), lambda sigmas: [frame] * len(sigmas))
    return replace(picture, labels=texts).fitted(ROOM)


def ranking_picture(snapshot: Snapshot) -> Picture:
    """Return each unit's measured score against its σ*."""
    analysis = snapshot.analysis
    sigma, scores = analysis.min_sigma.sigma, analysis.measured_scores
    window = _window(snapshot, scores)
    places = np.column_stack([np.minimum(sigma, snapshot.span[0]), scores])
    static = {"focus": line(places[snapshot.row]), "cap": _vertical(snapshot.cap)}
    names = [labels.short_name(snapshot.name, longest) for longest in (labels.LONGEST_NAME, 14)]
    own = Label(places[snapshot.row], snapshot.name, briefer=names, gaps=labels.FAR)
    caption = "A unit can be efficient once the upright line, σ, has passed it."
    if np.isinf(sigma).any():
        caption += " Those that never are stand at the right edge."

    def frames(sigmas: Floats) -> list[Frame]:
        headlines = (words.headline(snapshot, sigma) for sigma in sigmas)
        return [Frame({}, {"caption": caption, "description": text}) for text in headlines]

    across = f"σ*, the least σ to be efficient ({SIGMA_UNITS[snapshot.sigma_unit]})"
    picture = Picture(RANKING, window, window.axes(across, "Score"), static, _now(), frames)
    picture = marks.with_units(picture, snapshot, Trajectories(places, np.zeros_like(places)))
    return replace(picture, labels=[own, *_cap_label(snapshot, window)]).fitted(ROOM)


def league_order(snapshot: Snapshot) -> np.ndarray:
    """Return the rows from the best to the worst. Among the efficient, the stabler come first."""
    analysis = snapshot.analysis
    stability = np.nan_to_num(snapshot.undecided_from) * analysis.efficient
    return np.lexsort((analysis.min_sigma.sigma, -stability, -analysis.measured_scores))


def rank_sentence(snapshot: Snapshot, best: Floats, worst: Floats) -> str:
    """Say how many of all the units the focus unit is surely behind, from their scores at σ."""
    above, below = snapshot.analysis.sure_places(snapshot.row, best, worst)
    return (
        f"At σ = {snapshot.sigma_text()}, of the {len(best) - 1:,} other units, "
        f"{snapshot.name} is surely behind {above:,} and surely ahead of {below:,}."
    )
