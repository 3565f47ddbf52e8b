"""How the units are laid out in a plane, and which part of it is shown. None of it moves with σ.

With many columns, each axis is a weighted sum. The weights are the duals of the facet that the
focus unit crosses, so the frontier in the plane meets it at exactly its σ*, or its stability.
"""

from dataclasses import replace

import numpy as np

from ..data.dataset import measurements_of
from ..engine.arrays import Floats
from ..errors import joined
from ..model.model import analysis_of
from .chart import THOUSANDS, Axis
from .moment import Moment
from .words import number

SMALL_MOVE = {"focus": 0.06, "all": 0.01}
"""The share of the window below which the focus unit's whole move is hard to see."""


class Lens:
    def __init__(self, moment: Moment) -> None:
        self.log = moment.log
        model, self.row = moment.model, moment.row
        self.box = analysis_of(model).problem.box
        self.plain = self.box.values.shape[1] == 2
        self.weights = np.eye(2) if self.plain else _weights(moment)
        self.measured = self.box.values @ self.weights
        self.own, self.others = self.box.sides(moment.worst)

        positive = np.where(self.measured > 0, self.measured, np.inf).min(axis=0)
        self._least = np.where(np.isfinite(positive), positive, 1.0) / 1000
        end = moment.span[0]
        turn = moment.turn if 0 < moment.turn < np.inf else end / 2
        if moment.zoom == "auto":
            turn = float(np.clip(end / 2, turn, 4 * turn))  # Leave room to drag past a small one.
        crowd = self.box.favoured if moment.look == "all" else self.others
        focus = self.own[np.array([self.row])]
        reach = [self.place(crowd.at(end)), self.place(focus.at(end)), self.measured]
        low, high = self._window(np.vstack(reach), 0.05)

        there, here = self.place(focus.at(1.2 * turn))[0], self.measured[self.row]
        move = np.abs(self.warp(there) - self.warp(here)) / (high - low)
        self.zoomed = moment.zoom == "focus"
        self.zoomed |= moment.zoom == "auto" and 0 < float(move.max()) < SMALL_MOVE[moment.look]
        if self.zoomed:
            start = replace(moment, sigma=0.0)
            near = np.array([there, here, 2 * here - there, start.target.targets[0] @ self.weights])
            low, high = self._window(near, 1.5)
            peers = self.measured[[*start.peers, *moment.last_peers]]
            close = ((self.warp(peers) > low) & (self.warp(peers) < high)).all(axis=1)
            low, high = self._window(np.vstack([near, peers[close]]), 0.3)
        labels = _labels(moment, self.weights, self.plain)
        self.x, self.y = (self._axis(*each) for each in zip(labels, low, high, strict=True))
        self.low, self.high = self.unwarp(low), self.unwarp(high)
        shown = self.warp(self.measured)
        self.in_view = int(((shown >= low) & (shown <= high)).all(axis=1).sum())
        self.caption = "" if self.plain else _caption(moment, self.weights)

    def place(self, points: Floats) -> Floats:
        """Return the engine's points (k, d) in the plane."""
        return (points * self.box.sign) @ self.weights

    def warp(self, places: Floats) -> Floats:
        """Return places in the plane as the axes show them."""
        return np.log10(np.maximum(places, self._least)) if self.log else places

    def unwarp(self, shown: Floats) -> Floats:
        return 10**shown if self.log else shown

    def _window(self, places: Floats, margin: float) -> tuple[Floats, Floats]:
        shown = self.warp(np.where(places > 0, places, 500 * self._least) if self.log else places)
        low, high = shown.min(axis=0), shown.max(axis=0)
        extent = np.where(high > low, high - low, np.where(high != 0, 0.5 * np.abs(high), 1.0))
        start = low - margin * extent
        if not self.log:
            start = np.where((low >= 0) & (start < 0.1 * extent), -0.02 * extent, start)
        return start, high + (margin + 0.02) * extent

    def _axis(self, label: str, low: float, high: float) -> Axis:
        if not self.log:
            return Axis(label, float(low), float(high))
        leading = [1] if high - low > 2.5 else [1, 2, 5] if high - low > 1 else range(1, 10)
        values = [m * 10.0**e for e in range(int(low) - 1, int(high) + 2) for m in leading]
        values = [value for value in values if low <= np.log10(value) <= high]
        if len(values) < 3:
            values = list(np.logspace(low, high, 6)[1:-1])
        ticks = {round(float(np.log10(value)), 6): _short(value) for value in values}
        return Axis(f"{label}, log scale", float(low), float(high), ticks)


def _short(value: float) -> str:
    size, letter = next((each for each in THOUSANDS if value >= each[0]), (1, ""))
    return number(value / size) + letter


def _weights(moment: Moment) -> Floats:
    """Return (d, 2) weights, under which a step of σ moves the focus unit by 1 on each axis."""
    model, row, box = moment.model, moment.row, analysis_of(moment.model).problem.box
    last = (
        analysis_of(model).stability.last if moment.efficient else analysis_of(model).min_sigma.last
    )
    sizes = analysis_of(model).problem.sizes
    duals = last.duals[row] * (last.duals[row] * sizes > 1e-9 * (last.duals[row] @ sizes))
    axes = []
    for side in (box.is_input, ~box.is_input):
        weights = duals * side if duals[side].any() else side / sizes
        axes.append(weights / (weights @ box.widths[row] or weights @ sizes / 100))
    return np.column_stack(axes)


def _labels(moment: Moment, weights: Floats, plain: bool) -> list[str]:
    data = moment.model.data
    if plain:
        names = {"input": str(data.inputs[0]), "output": str(data.outputs[0])}
        return [name + f" ({role})" * (role not in name.lower()) for role, name in names.items()]
    indexed = moment.unit == "percent" and np.allclose(
        measurements_of(data).values[moment.row] @ weights, 100
    )
    scale = f" ({moment.name[:24]} = 100)" * bool(indexed)
    return [f"Weighted inputs{scale}", f"Weighted outputs{scale}"]


def _caption(moment: Moment, weights: Floats) -> str:
    def recipe(axis: int) -> str:
        parts = weights[:, axis] * analysis_of(moment.model).problem.sizes
        order = [place for place in np.argsort(-parts) if parts[place] > 0.005 * parts.sum()]
        columns = measurements_of(moment.model.data).columns
        return joined([f"{columns[i]} {parts[i] / parts.sum():.0%}" for i in order], 5)

    return (
        f"The axes weigh the columns as suits {moment.name} best. Inputs: {recipe(0)}. Outputs: "
        f"{recipe(1)}. Other units may be efficient under other weights, off this line."
    )
