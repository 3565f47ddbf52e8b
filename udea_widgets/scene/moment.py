"""`Moment`: everything that decides what is on screen, and what follows from it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..data.dataset import measurements_of
from ..data.widths import sigma_unit
from ..engine.targets import Targets, find_targets
from ..model import Model
from ..model.model import analysis_of


@dataclass(frozen=True)
class Moment:
    model: Model
    row: int  # of the focus unit
    sigma: float = 0.0
    cap: float | None = None
    look: str = "focus"
    zoom: str = "auto"
    log: bool = False
    sections: bool = False
    facet: int | None = None

    @property
    def name(self) -> str:
        return self.names([self.row])[0]

    def names(self, rows: list[int] | np.ndarray) -> list[str]:
        units = measurements_of(self.model.data).units
        prefix = "Unit " if units.dtype.kind in "iu" else ""
        return [f"{prefix}{name}" for name in units[rows].tolist()]

    @property
    def score(self) -> float:
        return float(analysis_of(self.model).problem.nominal.scores[self.row])

    @property
    def efficient(self) -> bool:
        return self.score == 1

    @property
    def worst(self) -> bool:
        """Whether the picture is of the worst case: an efficient unit has only that to show."""
        return self.efficient and self.look == "focus"

    @property
    def turn(self) -> float:
        """The focus unit's σ*, or its stability if it is efficient."""
        return analysis_of(self.model).threshold(self.row)

    @cached_property
    def target(self) -> Targets:
        return find_targets(
            analysis_of(self.model).problem, np.array([self.row]), self.sigma, self.worst
        )

    @cached_property
    def peers(self) -> dict[int, float]:
        """The focus unit's peers at σ with their shares, the largest first."""
        pairs = zip(self.target.peers[0].tolist(), self.target.shares[0].tolist(), strict=True)
        return {peer: share for peer, share in sorted(pairs, key=lambda p: -p[1]) if share > 0}

    @property
    def last_peers(self) -> np.ndarray:
        """The peers of an inefficient focus unit when it reaches the frontier."""
        last = analysis_of(self.model).min_sigma.last
        return np.sort(last.basis[self.row][last.shares[self.row] > 0])

    @cached_property
    def unit(self) -> str:
        return sigma_unit(measurements_of(self.model.data).widths)

    @cached_property
    def span(self) -> tuple[float, float]:
        """A round end for the σ axis, past all that happens on it, and a step."""
        events = np.append(analysis_of(self.model).min_sigma.sigma, [self.turn, self.cap or 0.0])
        last = events[np.isfinite(events)].max() or 0.1 * analysis_of(self.model).problem.box.reach
        power = 10.0 ** math.floor(math.log10(last / 100))
        step = max(power * factor for factor in (1, 2, 5) if power * factor <= last / 99.9)
        return float(f"{math.ceil(1.08 * last / step / 10) * 10 * step:.6g}"), float(f"{step:.1g}")


def opening_row(model: Model) -> int:
    """Return a unit with something to show: one that is inefficient, and need not stay so."""
    sigma = analysis_of(model).min_sigma.sigma
    moving = np.isfinite(sigma) & (sigma > 0)
    if not moving.any():
        return int(analysis_of(model).problem.nominal.scores.argmin())
    return int(moving.argmax() if len(sigma) <= 12 else np.where(moving, sigma, 0).argmax())
