"""`Analysis`: a model's results as arrays, kept once found. `Model` is its public interface."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..data.measurements import Measurements
from ..engine.arrays import Flags, Floats, Ints, ratio
from ..engine.geometry.slices import Cut
from ..engine.measures.targets import Targets
from ..engine.tolerances import NEARLY, SMALL_SCORE_ERROR
from ..engine.uncertainty.simulation import Chances, Simulation, check_draws
from ..errors import DataError
from .column_uncertainty import ColumnUncertainty
from .geometry import Geometry
from .scores import Mix, mix_of
from .standings import STANDINGS, Standings
from .suspects import Suspect, find_suspects

__all__ = ["STANDINGS", "Analysis", "Chances", "Cut", "Mix", "Targets", "mix_of"]


@dataclass(frozen=True)
class Scale:
    vrs: Floats
    crs: Floats
    efficiency: Floats
    returns: np.ndarray


class Analysis(Standings, Geometry):
    """Each base class has one job. This one adds the results that draw on several of them."""

    def changed(self, data: Measurements | None = None, **options: object) -> "Analysis":
        spec = self.spec.changed(**options)
        return Analysis(self.data if data is None else data, spec, type(self._measure))

    def prepared(self) -> "Analysis":
        """Do now the work on all units that the first picture needs."""
        _ = self.can_be_efficient_from, self.floor_matters
        return self

    def find_stability(self) -> None:
        """Do the work on all efficient units, which can take far longer than the rest."""
        _ = self.undecided_from, self.has_slack
        self.knows_stability = True

    @cached_property
    def suspects(self) -> list[Suspect]:
        return find_suspects(self.data, self._measure)

    @property
    def general(self) -> ColumnUncertainty:
        return ColumnUncertainty(self._radial("uncertainty by column"), self.data)

    def ellipsoid_min_sigma(self, rows: Ints) -> Floats:
        return self.general.ellipsoid_min_sigma(rows, self.min_sigma[rows])

    def simulation(self, sigma: float) -> Simulation:
        # A score of 0 may only mean that there is nothing to scale, and that unit may be a peer.
        best = self.scores(sigma)
        beaten = (best > 0) & (best < 1)
        if not self._box.floor and sigma >= self._box.first_zero_sigma:
            beaten[:] = False
        return Simulation(self._measure, sigma, self.must_be_efficient(sigma), beaten)

    def simulate(self, sigma: float, draws: int, seed: int, rows: Ints | None = None) -> Chances:
        rows = self.everyone if rows is None else rows
        check_draws(draws, len(rows))
        return self.simulation(sigma).run(rows, draws, seed)

    @cached_property
    def scale(self) -> Scale:
        self._measure.require("scale efficiency")
        if (self.data.values < 0).any():
            raise DataError(
                "Scale efficiency needs scores under constant returns, which have no meaning with "
                "negative values."
            )
        vrs, crs, nirs = (
            (self if rts == self.spec.rts else self.changed(rts=rts)).measured_scores
            for rts in ("vrs", "crs", "nirs")
        )

        def equals_vrs(scores: Floats) -> Flags:
            return np.asarray(vrs - scores <= np.minimum(2 * NEARLY, 2 * SMALL_SCORE_ERROR * vrs))

        efficiency = np.where(equals_vrs(crs), 1.0, ratio(crs, vrs, 1.0))
        kinds = [equals_vrs(crs), equals_vrs(nirs)]
        return Scale(
            vrs, crs, efficiency, np.select(kinds, ["constant", "decreasing"], "increasing")
        )
