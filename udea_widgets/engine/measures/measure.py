"""The interface of a measure of efficiency. Each measure is a subclass, in a file of its own."""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import ClassVar, Literal

import numpy as np

from ...errors import DataError
from ..arrays import Floats, Ints
from ..lp.program import COLD
from ..problem import Problem, Rating
from .targets import Targets

Feature = Literal[
    "weight restrictions", "negative values", "fixed columns", "thresholds", "weights",
    "facets", "slices", "super-efficiency", "scale efficiency", "uncertainty by column",
]  # fmt: skip
"""The first three are kinds of model. The rest are results that come from the radial programs, so
a measure declares one only if the radial result holds for it too."""


class Measure(Problem, ABC):
    """A score from 0 to 1 for the units of a problem. What it does not declare is refused."""

    name: ClassVar[str]
    supports: ClassVar[frozenset[Feature]] = frozenset()

    @classmethod
    def require(cls, feature: Feature) -> None:
        if feature not in cls.supports:
            raise DataError(f"The {cls.name} measure does not support {feature}.")

    @abstractmethod
    def rate(self, units: Ints, sigma: Floats | float, worst: bool = False) -> Rating:
        """Return proved scores and their mixes, at one σ or at one for each unit."""

    @abstractmethod
    def targets(self, units: Ints, sigma: float, worst: bool) -> Targets:
        """Return the point of the frontier that each unit is compared with."""

    @abstractmethod
    def drawn_scores(self, tables: Floats, units: Ints, peers: Ints) -> Floats:
        """Return the scores (draws, B) in `tables` (draws, n, d), whose frontiers `peers` span."""

    def scores(self, units: Ints, sigma: Floats | float, worst: bool = False) -> Floats:
        """Return the scores alone. A measure may override this with something quicker."""
        return self.rate(units, sigma, worst).scores

    @cached_property
    def nominal(self) -> Rating:
        if type(self._same_values) is type(self):
            return self._same_values.nominal
        return self.rate(self.everyone, 0.0)

    def rises_without(self, unit: int) -> Floats:
        """Return how much the units whose peer it is would gain in score, if it were left out."""
        scores, answer = self.nominal.scores, self.nominal.answer
        if 0 < scores[unit] < 1:
            return np.zeros(0)
        is_rated = ((answer.peers == unit) & (answer.shares > 0)).any(axis=1) & (scores < 1)
        rated = np.setdiff1d(np.flatnonzero(is_rated), [unit])
        if not rated.size:
            return np.zeros(0)
        peers = np.setdiff1d(self.layers, [unit])
        rows = np.union1d(rated, peers)
        other = type(self)(self.box.certain(self.box.values[rows]), self.technology, self.oriented)
        other.sifted = rows.searchsorted(peers), np.full((len(rows), len(self.oriented) + 1), COLD)
        return np.maximum(other.rate(rows.searchsorted(rated), 0.0).scores - scores[rated], 0.0)
