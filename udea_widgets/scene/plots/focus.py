"""What the plane, the isoquant and the slice share: the focus unit's marks, and the frames."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...engine.arrays import Floats, Ints
from ...errors import joined
from ...model.analysis import Mix
from ..chart import labels, marks, outline
from ..chart.labels import Label
from ..chart.layers import Layer, line, rectangle
from ..chart.picture import Frame
from ..chart.viewport import Window
from ..snapshot import Snapshot
from ..text import words
from ..text.numerals import number, score_text

Draw = Callable[[float, float, Mix, Ints], Frame]
"""Takes σ, the focus unit's score and mix, and the units that span the frontier."""


@dataclass(frozen=True)
class FocusMarks:
    snapshot: Snapshot
    window: Window
    path: Floats  # (k, 2): its places from σ = 0 to the end of the slider
    path_sigmas: Floats
    first_frontier: Floats  # as the axes show it
    with_path: bool  # A lesson that leaves the path out also gets the fewest words.

    @property
    def static(self) -> dict[str, Layer]:
        layers = {"first frontier": Layer(self.first_frontier)}
        return layers | {"path": Layer(self._whole_line)} if self.with_path else layers

    @property
    def _whole_line(self) -> Floats:
        """The path, ending at its lower right. There it is named, clear of the frontier."""
        path = self.window.warp(self.path)
        if self.snapshot.efficient:
            return path
        speed = (path[1] - path[0]) / self.path_sigmas[1]
        return np.vstack([path[::-1], path[0] - 0.7 * last_sigma_in_view(self.snapshot) * speed])

    def layers(
        self, sigma: float, here: Floats, opposite: Floats, score: float
    ) -> dict[str, Layer]:
        """Return the unit `here`, whose box reaches to the `opposite` corner."""
        warp = self.window.warp
        passed = self.path[self.path_sigmas < sigma][:: 1 if len(self.path) < 6 else 4]
        layers = {
            "box": Layer(warp(rectangle(here, opposite).points)),
            "way": Layer(warp(np.vstack([passed, here]))),
            "focus": line(warp(here)),
        }
        shrinks = self.snapshot.analysis.spec.orientation == "input"
        if score < 1 and (shrinks or score):
            end = warp(here * [score, 1] if shrinks else here / [1, score])
            layers |= {"gap": line(warp(here), end), "mix": line(end)}
        return layers

    def further_labels(self, sigma: float, frontier: Floats, box: Layer) -> list[Label]:
        """Return the names of the frontier, the box, the path and the frontier at σ = 0."""
        place = labels.along(frontier, self.window, 0.88)
        found = [
            Label(place, frontier_name(self.snapshot), labels.BELOW_RIGHT, briefer=["frontier"])
        ]
        if sigma and self.with_path:
            found.append(box_label(self.snapshot, sigma, box))
        return found + self._path_labels + ([self._first_label] if sigma else [])

    @cached_property
    def _first_label(self) -> Label:
        place = labels.along(self.first_frontier, self.window, 0.72)
        return first_frontier_label(self.snapshot, place, self.with_path)

    @cached_property
    def _path_labels(self) -> list[Label]:
        if not self.with_path or (self.path[0] == self.path[-1]).all():
            return []
        end = labels.along(self._whole_line, self.window, 0.999)
        (across, up), total = self.path[1] - self.path[0], self.path[0].sum()
        if not np.isclose(across, -up, rtol=1e-6, atol=0):
            return [Label(end, "its path", labels.ABOVE_RIGHT)]
        rule = f"y = −x {'−' if total < 0 else '+'} {number(abs(total))}"
        return [Label(end, f"its path, {rule}", labels.BELOW, briefer=[rule, "its path"])]


def frontier_name(snapshot: Snapshot) -> str:
    return "frontier of the others" if snapshot.efficient else "frontier"


def first_frontier_label(
    snapshot: Snapshot, place: Floats, with_notes: bool, corner: tuple[int, int] = labels.ABOVE_LEFT
) -> Label:
    if not with_notes:
        return Label(place, words.first_frontier(snapshot.data), corner)
    return Label(place, "frontier at σ = 0", corner, briefer=["at σ = 0"])


def box_label(snapshot: Snapshot, sigma: float, box: Layer) -> Label:
    """Name the focus unit's box, at the middle of its right side."""
    across, up = zip(*box.points.tolist(), strict=True)
    error = f"± {snapshot.sigma_text(sigma)}"
    is_sigma_itself = snapshot.sigma_unit in ("percent", "data")
    if not (is_sigma_itself and snapshot.data.cell_widths[snapshot.row].all()):
        error = "± its errors"
    place = np.array([max(across), (min(up) + max(up)) / 2])
    basis = words.own_basis(snapshot.data, snapshot.row)
    return Label(
        place,
        f"as {basis}, {error}",
        labels.RIGHT,
        briefer=[f"as {basis},\n{error}", error],
        gaps=(5,),
    )


def own_label(
    snapshot: Snapshot,
    place: Floats,
    score: float,
    case: str,
    with_notes: bool,
    corner: tuple[int, int] = labels.ABOVE_RIGHT,
    is_alone: bool = False,
) -> Label:
    """Give the focus unit's score in a `case`: "best", "worst" or, at σ = 0, none."""
    ending = f": {score_text(score)}"
    case = case if with_notes else ""
    names = [snapshot.name, labels.short_name(snapshot.name), labels.short_name(snapshot.name, 14)]
    if case and is_alone:
        names = [f"At its {case}"]
    elif case:
        names = [f"{name} at its {case}" for name in names[:2]] + [f"{names[2]}, {case}"]
    names.append(case.capitalize() or "Score")
    text, *briefer = (name + ending for name in dict.fromkeys(names))
    return Label(place, text, corner, True, briefer, labels.FAR[1:])


def mix_label(snapshot: Snapshot, place: Floats, mix: Mix, corner: tuple[int, int]) -> Label:
    """Name the peers that make up a mix. A long list has a line of its own."""
    names = labels.short_names(snapshot.data.names(list(mix)))
    lead, lists = "its peer,", names
    if len(names) > 1:
        lead, lists = "a mix of", [joined(names, 4), joined(names, 2), f"{len(names)} others"]
    lists = [each for each in lists if len(each) <= 40]
    text, *briefer = (lead + ("\n" if len(each) > 14 else " ") + each for each in lists)
    briefer.append("a mix" if len(names) > 1 else "its peer")
    return Label(place, text, corner, True, briefer, labels.NEAR[:1])


def case_of(sigma: float, worst: bool) -> str:
    return ("worst" if worst else "best") if sigma else ""


def named_rows(snapshot: Snapshot, mix: Mix) -> Ints:
    """Return the other units that have labels: the peers and, if there are few, all the rest."""
    rest = range(len(snapshot.data)) if len(snapshot.data) <= marks.MOST_NAMED else ()
    return np.array([r for r in dict.fromkeys([*sorted(mix), *rest]) if r != snapshot.row], int)


def frames(snapshot: Snapshot, draw: Draw, worst: bool, sigmas: Floats) -> list[Frame]:
    scores, mixes = snapshot.rated(sigmas)
    others = snapshot.analysis.possible_peers(sigmas, worst)
    others = others[others != snapshot.row] if worst else others
    stops = zip(sigmas.tolist(), scores.tolist(), mixes, strict=True)
    return [draw(sigma, score, mix or snapshot.last_mix, others) for sigma, score, mix in stops]


def path_sigmas(snapshot: Snapshot) -> Floats:
    """Return the σ at which to place a unit so that lines between them are its path."""
    end, bends = snapshot.span[0], snapshot.analysis.reaches_zero(snapshot.row)
    even = np.linspace(0, end, 25 if snapshot.log else 2)
    return np.union1d(even, bends[(bends > 0) & (bends < end)])


def last_sigma_in_view(snapshot: Snapshot) -> float:
    """Return the σ up to which a close view keeps the focus unit in sight."""
    end = snapshot.span[0]
    if not 0 < snapshot.threshold < np.inf:
        return end / 2
    return min(end, snapshot.threshold * (1.3 if snapshot.zoom == "focus" else 4))


def clipped(path: Floats, window: Window) -> Floats:
    """Return the part of a rising path that is near the window, as the axes show it."""
    path = outline.near(path, *window.limits)
    if window.log_floor is not None and len(path):
        path = outline.for_log_axes(path, *window.limits)
    return window.warp(path)
