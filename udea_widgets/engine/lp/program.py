"""The one form of linear program that the engine solves, and what an answer to it holds.

    max β   s.t.   Zλ + Tπ + β·g ≤ b,   λ ≥ 0,   π ≥ 0,   and the bounds on Σλ

A `Reference` describes Z, the trade-offs T and the bounds. A `Batch` holds g and b. The dual is
min u·b + u₀  s.t.  u·z + u₀ ≥ 0 for each unit z,  u·t ≥ 0 for each ray t,  u·g = 1.
"""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..technology import Technology
from ..uncertainty.box import Tracks

COLD, BETA, ARTIFICIAL, FIRST_RAY = -1, -2, -3, -4
"""How both solvers code a basis. It starts with BETA, a unit is its own index, and column j of
`Technology.columns` is FIRST_RAY − j. COLD fills a place that holds no variable."""


class Rows:
    """A dataclass of arrays that have one row for each program."""

    def __getitem__(self, rows: Ints | slice) -> Self:
        names = [field.name for field in fields(self)]  # type: ignore[arg-type]
        return type(self)(*(getattr(self, name)[rows] for name in names))

    def __setitem__(self, rows: Ints | slice, other: Self) -> None:
        for field in fields(self):  # type: ignore[arg-type]
            getattr(self, field.name)[rows] = getattr(other, field.name)


@dataclass(frozen=True)
class Reference:
    """The reference set: the chosen `units` (ascending) out of all `tracks`, in a technology."""

    tracks: Tracks
    units: Ints
    technology: Technology
    column_scales: Floats  # (d,): the typical magnitude of each column

    def position(self, units: Ints) -> Ints:
        """Return where each unit stands among the columns, or −1."""
        found = np.searchsorted(self.units, units).clip(max=len(self.units) - 1)
        return np.where(self.units[found] == units, found, -1)


@dataclass
class Batch(Rows):
    """Programs that share a `Reference`, each of which sees it at its own σ."""

    g: Floats  # (B, d): not negative, and not all zero
    b: Floats  # (B, d)
    sigma: Floats  # (B,)
    least: Floats  # (B,): the answer where β is lower still, or the program is infeasible
    skip: Ints  # (B,): a unit that may not be a peer, or −1
    start: Ints  # (B, d + 1): the basis of an earlier answer, or COLD

    @classmethod
    def of(
        cls,
        g: Floats,
        b: Floats,
        sigma: Floats | float = 0.0,
        least: Floats | float = 0.0,
        skip: Ints | int = -1,
        start: Ints | None = None,
    ) -> "Batch":
        count, d = b.shape
        start = np.full((count, d + 1), COLD) if start is None else start
        each = [np.full(count, sigma, float), np.full(count, least, float), np.full(count, skip)]
        return cls(g, b, each[0], each[1], each[2], start)


@dataclass
class Solution(Rows):
    """Answers to a `Batch`. λ is sparse: `shares` of the units in `basis`."""

    beta: Floats  # (B,): inf where the program is unbounded
    found: Flags  # (B,): whether λ is feasible. If not, β is `least`
    basis: Ints  # (B, d + 1): units, and negative codes for the other basic variables
    shares: Floats  # (B, d + 1): 0 wherever `basis` is not a unit
    trades: Floats  # (B, t): π
    duals: Floats  # (B, d): u
    offset: Floats  # (B,): u₀

    @classmethod
    def blank(cls, count: int, d: int, t: int) -> "Solution":
        return cls(
            np.zeros(count),
            np.zeros(count, bool),
            np.full((count, d + 1), COLD),
            np.zeros((count, d + 1)),
            np.zeros((count, t)),
            np.zeros((count, d)),
            np.zeros(count),
        )

    @property
    def peers(self) -> Ints:
        """`basis`, safe to index units with."""
        return np.maximum(self.basis, 0)

    def mix(self, cells: Floats) -> Floats:
        """Return Σ λ·cells (B, d), from the peers' `cells` (B, d + 1, d)."""
        return np.einsum("bp,bpi->bi", self.shares, cells)

    def point(self, tracks: Tracks, technology: Technology, sigma: Floats) -> Floats:
        """Return Zλ + Tπ at each program's σ."""
        return self.mix(tracks[self.peers].at(sigma[:, None])) + self.trades @ technology.trade_offs


def row_scales(b: Floats, scales: Floats) -> Floats:
    """Return a positive scale (B, d) for each row of each program: about its right-hand side.

    Tolerances then mean the same to a unit that is a million times smaller than the rest.
    """
    size = (np.abs(b) / scales).max(axis=1, keepdims=True)
    typical = np.where(size > 0, size, 1.0) * scales
    return np.where(b != 0, np.abs(b), typical)
