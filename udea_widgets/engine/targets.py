"""Peers, targets and slacks, from a second program that holds the score."""

from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from ..progress import track
from .arrays import Flags, Floats, Ints
from .box import Tracks
from .certificate import beta_bounds
from .exact import ONE, ZERO, ExactProgram
from .lp import solve
from .pricing import Columns
from .program import Batch, Reference, Solution
from .rational import Candidates, Vector
from .scoring import Problem, is_one
from .tolerances import NEARLY, SMALL_SCORE_ERROR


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
    """Among the mixes that give each unit its score, find the one with the most slack."""
    own, others = problem.box.sides(worst)
    first = problem.rate(units, sigma, worst)
    scores, moved = first.scores, own[units].at(sigma)
    g = problem.direction(moved)
    with np.errstate(all="ignore"):
        factor = scores if problem.shrinks_inputs else np.where(scores > 0, 1 / scores, 1.0)
    held = np.where(g > 0, moved * factor[:, None], moved)

    peers, shares = _most_slack(problem, units, sigma, worst, held, is_one(scores))
    cells = others[peers].at(sigma)
    shares = without_traces(shares, cells)
    targets = np.einsum("bp,bpi->bi", shares, cells)
    slacks = held - targets
    slacks[slacks <= 10 * NEARLY * (np.abs(held) + np.abs(targets))] = 0.0

    alone = is_one(scores) & ~(slacks.any(axis=1) & shares.any(axis=1))
    peers[alone, 0], targets[alone], slacks[alone] = units[alone], moved[alone], 0.0
    shares[alone] = np.eye(1, shares.shape[1])
    sign = problem.box.sign
    return Targets(scores, peers, shares, moved * sign + 0.0, targets * sign + 0.0, slacks)


def without_traces(shares: Floats, cells: Floats) -> Floats:
    """Return `shares` (B, p), with 0 for each peer whose `cells` (B, p, d) add next to nothing."""
    parts = np.abs(np.dstack([cells, np.ones(shares.shape)]) * shares[..., None])
    matters = (parts > NEARLY * parts.sum(axis=1, keepdims=True)).any(axis=2)
    return np.where(matters, shares, 0.0)


def _most_slack(
    problem: Problem, units: Ints, sigma: float, worst: bool, held: Floats, efficient: Flags
) -> tuple[Ints, Floats]:
    """Return the peers and shares of the mixes that match `held` with the most slack.

    Each slack is divided by its column's mean. Their sum is one more row of the usual program,
    and the only one in which β appears.
    """

    def with_sum(points: Floats) -> Floats:
        return np.column_stack([points, points @ (1 / problem.sizes)])

    each = np.full(len(units), sigma)
    candidates = problem.reference(each, worst)
    points = candidates.tracks[candidates.units].at(sigma)
    tracks, sizes = Tracks.still(with_sum(points)), np.append(problem.sizes, len(problem.sizes))
    reference = Reference(tracks, np.arange(len(points)), problem.rts, sizes)
    size = np.abs(held) @ (1 / problem.sizes)
    size[size == 0] = 1.0
    g, b = np.zeros((len(units), len(sizes))), with_sum(held)
    g[:, -1] = size
    b[:, -1] += 2 * size  # Keeps this row's scale away from 0. With no slack, β is then 2.
    batch = Batch.of(g, b, least=1.0, skip=candidates.position(units) if worst else -1)
    answer, proved = solve(Columns(reference, batch.sigma), batch, _has_most, "Finding targets")

    # An efficient unit may be matched by no mix. For any other, rounding has closed a sliver.
    proved &= answer.found | efficient
    answer.basis = candidates.units[answer.peers]
    doubtful = np.flatnonzero(~proved | problem.is_blurred(units, each, answer))
    for row in track(doubtful, len(doubtful), "Finding targets in fractions"):
        program = problem.exact_program(units[row], sigma, worst)
        answer[row : row + 1] = _in_fractions(program, problem.sizes)
    return answer.peers, answer.shares


def _has_most(columns: Columns, batch: Batch, answer: Solution) -> Flags:
    low, high = beta_bounds(columns, batch, answer)
    with np.errstate(invalid="ignore"):
        return np.where(answer.found, high - low <= SMALL_SCORE_ERROR * low, high < 2)


def _in_fractions(program: ExactProgram, sizes: Floats) -> Solution:
    first = program.radial()
    score, g = program.score(first), program.direction(program.oriented)
    scales_inputs = program.is_input[program.oriented].all()
    beta = 1 - score if scales_inputs else first.beta or ZERO
    worth = [1 / Fraction(size) for size in sizes.tolist()]

    def with_sum(point: Vector) -> list[Fraction]:
        return [*point, sum((z * w for z, w in zip(point, worth, strict=True)), ZERO)]

    others = program.others
    summed = Candidates(
        np.column_stack([others.rough, others.rough @ (1 / sizes)]),
        np.column_stack([others.terms, others.terms @ (1 / sizes)]),
        lambda place: with_sum(others.exact(place)),
    )
    held = with_sum([z - beta * step for z, step in zip(program.point, g, strict=True)])
    second = replace(program, others=summed).solve([ZERO] * len(g) + [ONE], held, -1)
    return program.in_floats(second)
