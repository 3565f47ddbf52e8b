"""Scores under random errors: each cell is drawn uniformly from its box, and all units are rated.

The programs of many draws are one batch. Each sees the columns of its own draw, and each answer is
proved like any other.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ...errors import DataError
from ...progress import silently, track
from ..arrays import Flags, Floats, Ints
from ..measures.measure import Measure
from ..tolerances import NEARLY, ROUNDING
from .box import Box

CELLS, PROGRAMS = 250_000, 10_000
"""The most cells of drawn data, and programs, that are held at a time: about 15 MB of work.

Larger pieces are no faster, and the C library keeps each thread's peak long after it is freed.
"""

MOST_SCORES = 100_000_000
"""The limit on draws × units. Exact percentiles keep each score and its rank, in 12 bytes."""

PERCENTILES = (0.05, 0.5, 0.95)


@dataclass(frozen=True)
class Chances:
    """What random errors do to some units."""

    draws: int
    efficient: Ints  # (B,): in how many draws
    scores: Floats  # (3, B): the PERCENTILES
    ranks: Ints  # (2, B): the outer two, among these units


def check_draws(draws: int, units: int, limit: int = MOST_SCORES) -> None:
    if draws > limit // units:
        raise DataError(
            f"{draws:,} draws are too many: draws × units may be at most {limit:,}. "
            f"For these {units:,} units, ask for at most {limit // units:,} draws."
        )


def random_tables(
    box: Box, sigma: float, draws: int, seed: int | list[int], cells: int, programs: int
) -> Iterator[Floats]:
    """Yield tables (draws, n, d) in pieces, sized for the `cells` and `programs` of one draw."""
    generator, piece = (
        np.random.default_rng(seed),
        max(1, min(CELLS // cells, PROGRAMS // programs)),
    )
    for first in range(0, draws, piece):
        errors = generator.uniform(-1, 1, (min(piece, draws - first), *box.values.shape))
        values = box.values + errors * (sigma * box.widths)
        yield np.where(box.floored, np.maximum(values, 0.0), values)


def map_draws(score: Callable[..., Floats], pieces: Iterable, draws: int, units: int) -> Floats:
    """Return the `score` of all the `pieces` as (draws, units), with one progress bar for all."""
    found = np.empty((draws, units))
    quietly = silently()(score)  # A context manager is also a decorator.
    rows = (row for piece in pieces for row in quietly(piece))
    for draw, row in enumerate(track(rows, draws, "Simulating")):
        found[draw] = row
    return found


@dataclass(frozen=True)
class Simulation:
    measure: Measure
    sigma: float
    surely_efficient: Flags  # (n,): these need no program
    surely_beaten: Flags  # (n,): these are nobody's peers

    def draws(self, count: int, seed: int, rated: int = 1) -> Iterator[Floats]:
        """Yield the drawn values (draws, n, d) in pieces. They depend on the seed alone."""
        box = self.measure.box
        return random_tables(box, self.sigma, count, seed, box.values.size, rated)

    def scores(self, values: Floats, units: Ints) -> Floats:
        """Return the scores (draws, B) of some `units` in each draw of `values`."""
        scores, rated = np.ones((len(values), len(units))), ~self.surely_efficient[units]
        if rated.any():
            peers = np.flatnonzero(~self.surely_beaten)
            scores[:, rated] = self.measure.drawn_scores(values, units[rated], peers)
        return scores

    def run(self, units: Ints, draws: int, seed: int) -> Chances:
        pieces = self.draws(draws, seed, len(units))
        scores = map_draws(lambda values: self.scores(values, units), pieces, draws, len(units))
        efficient, outer = (scores == 1).sum(axis=0), PERCENTILES[::2]
        ranks = np.quantile(ranks_of(scores), outer, 0, overwrite_input=True, method="nearest")
        percentiles = np.quantile(scores, PERCENTILES, axis=0, overwrite_input=True)
        return Chances(draws, efficient, percentiles, ranks.astype(int))


def ranks_of(scores: Floats) -> Ints:
    """Return 1 + the number of higher scores in the same row. Rounding makes none higher."""
    ranks = np.empty(scores.shape, np.int32)
    for row, ascending in enumerate(map(np.sort, scores)):
        not_higher = ascending.searchsorted(scores[row] * (1 + 2 * NEARLY) + ROUNDING, "right")
        ranks[row] = 1 + len(ascending) - not_higher
    return ranks
