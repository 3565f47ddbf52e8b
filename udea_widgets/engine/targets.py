"""Peers, targets and slacks, from a second program that holds the score."""

from dataclasses import dataclass

import numpy as np

from .arrays import Floats, Ints
from .box import Tracks
from .lp import solve
from .program import Batch, Reference
from .scoring import NEARLY, Problem, is_one


@dataclass(frozen=True)
class Targets:
    """For B units, in the data's own terms: outputs are positive."""

    scores: Floats  # (B,)
    peers: Ints  # (B, p)
    shares: Floats  # (B, p): 0 where there is no peer
    moved: Floats  # (B, d): the unit at σ
    targets: Floats  # (B, d): the peers' mix
    slacks: Floats  # (B, d): what the mix gains beyond the score


def find_targets(problem: Problem, units: Ints, sigma: float, worst: bool = False) -> Targets:
    """Among the mixes that give each unit its score, find the one with the most slack.

    Each slack is divided by its column's mean. Their sum is one more row of the usual program,
    and the only one in which β appears.
    """
    own, others = problem.box.sides(worst)
    each = np.full(len(units), sigma)
    first = problem.radial(units, each, worst)
    scores = problem.score_of(first)
    moved = own[units].at(sigma)
    beta = np.where(is_one(scores) | np.isinf(first.beta), 0.0, first.beta)
    held = moved - beta[:, None] * problem.direction(moved)

    def with_sum(points: Floats) -> Floats:
        return np.column_stack([points, points @ (1 / problem.sizes)])

    candidates = problem.reference(each, worst)
    points = others[candidates.units].at(sigma)
    tracks, sizes = Tracks.still(with_sum(points)), np.append(problem.sizes, len(problem.sizes))
    reference = Reference(tracks, np.arange(len(points)), problem.rts, sizes)
    size = np.abs(moved) @ (1 / problem.sizes)
    size[size == 0] = 1.0
    g, b = np.zeros((len(units), len(sizes))), with_sum(held)
    g[:, -1] = size
    b[:, -1] += 2 * size  # Keeps this row's scale away from 0. With no slack, β is then 2.
    skip = candidates.position(units) if worst else -1
    second = solve(reference, Batch.of(g, b, least=1.0, skip=skip), "Finding targets")

    peers, shares = candidates.units[second.peers], second.shares
    # Rounding can close the sliver that holding the score leaves. The first mix is still right.
    lost = ~second.found
    peers[lost, :-1], shares[lost, :-1] = first.peers[lost], first.shares[lost]
    targets = np.einsum("bp,bpi->bi", shares, others[peers].at(sigma))
    alone = is_one(scores) & (second.beta <= 2 + NEARLY)
    peers[alone, 0], targets[alone] = units[alone], moved[alone]
    shares[alone] = np.eye(1, shares.shape[1])
    slacks = held - targets
    slacks[slacks <= 10 * NEARLY * (np.abs(moved) + np.abs(targets))] = 0.0
    sign = problem.box.sign
    return Targets(scores, peers, shares, moved * sign + 0.0, targets * sign + 0.0, slacks)
