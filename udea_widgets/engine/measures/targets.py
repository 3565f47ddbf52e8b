"""Peers, targets and slacks, from a second program that holds the score."""

from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from ...progress import track
from ..arrays import Flags, Floats, Ints
from ..lp.batches import solve
from ..lp.certificate import beta_bounds
from ..lp.exact import ExactProgram
from ..lp.pricing import Columns
from ..lp.program import Batch, Reference, Solution
from ..lp.rational import ONE, ZERO, as_fractions
from ..problem import Problem, Rating, is_one
from ..technology import with_rows
from ..tolerances import NEARLY, ROUNDING, SMALL_SCORE_ERROR
from ..uncertainty.box import Tracks


@dataclass(frozen=True)
class Targets:
    """For B units, in the data's own terms: outputs are positive."""

    scores: Floats  # (B,)
    peers: Ints  # (B, p)
    shares: Floats  # (B, p): 0 where there is no peer
    trades: Floats  # (B, t): how much of each trade-off the target uses
    moved: Floats  # (B, d): the unit at σ
    targets: Floats  # (B, d): the peers' mix, plus the trade-offs
    slacks: Floats  # (B, d): what the mix gains beyond the score


def find_targets(
    problem: Problem, units: Ints, sigma: float, worst: bool, first: Rating
) -> Targets:
    """Among the mixes that give each unit its `first` score, find the one with the most slack."""
    own, others = problem.box.sides(worst)
    scores, moved = first.scores, own[units].at(sigma)
    g = problem.direction(moved)
    with np.errstate(all="ignore"):
        factor = scores if problem.shrinks_inputs else np.where(scores > 0, 1 / scores, 1.0)
    held = np.where(g > 0, moved * factor[:, None], moved)

    # A trade-off could take an input below 0, so each input that one reduces gets a lower bound.
    trade_offs, box = problem.technology.trade_offs, problem.box
    bounded = (trade_offs < 0).any(axis=0) & box.is_input & (box.values >= 0).all(axis=0)
    answer = _most_slack(problem, units, sigma, worst, held, bounded, first)
    peers, trades = answer.peers, answer.trades[:, : len(trade_offs)]
    cells = others[peers].at(sigma)
    shares = without_negligible(answer.shares, cells)
    targets = np.einsum("bp,bpi->bi", shares, cells)
    if len(trade_offs):
        trades, targets = _traded(targets, trades, trade_offs, held)
    targets = np.where(bounded, np.maximum(targets, np.minimum(held, 0.0)), targets)
    slacks = held - targets
    slacks[slacks <= 10 * NEARLY * (np.abs(held) + np.abs(targets))] = 0.0

    alone = ~answer.found | is_one(scores) & ~(slacks.any(axis=1) & shares.any(axis=1))
    peers[alone, 0], targets[alone], slacks[alone] = units[alone], moved[alone], 0.0
    shares[alone], trades[alone] = np.eye(1, shares.shape[1]), 0.0
    sign = box.sign
    return Targets(scores, peers, shares, trades, moved * sign + 0.0, targets * sign + 0.0, slacks)


def _traded(mix: Floats, trades: Floats, rays: Floats, held: Floats) -> tuple[Floats, Floats]:
    """Return the trades that matter, and the mix with them added.

    Their terms can cancel, so a cell that is within their rounding of `held` is set to it.
    """
    parts = np.abs(trades[:, :, None] * rays)
    terms = np.abs(mix) + parts.sum(axis=1)
    targets = mix + trades @ rays
    targets = np.where(np.abs(targets - held) <= 100 * ROUNDING * terms, held, targets)
    # Where the mix is 0, even a trade of rounding's size is all that there is.
    matters = (parts > NEARLY * terms[:, None]).all(axis=2, where=rays != 0)
    matters |= (parts > NEARLY * np.abs(mix)[:, None]).any(axis=2, where=mix[:, None] != 0)
    return np.where(matters, trades, 0.0), np.minimum(targets, held)


def without_negligible(shares: Floats, cells: Floats) -> Floats:
    """Return `shares` (B, p), with 0 for each peer whose `cells` (B, p, d) add next to nothing."""
    parts = np.abs(np.dstack([cells, np.ones(shares.shape)]) * shares[..., None])
    matters = (parts > NEARLY * parts.sum(axis=1, keepdims=True)).any(axis=2)
    return np.where(matters, shares, 0.0)


def _most_slack(
    problem: Problem,
    units: Ints,
    sigma: float,
    worst: bool,
    held: Floats,
    bounded: Flags,
    first: Rating,
) -> Solution:
    """Return the mixes that match `held` with the most slack.

    Each slack is divided by its column's mean. Their sum is the last row of the program, and the
    only one in which β appears. Each `bounded` input adds a row for its lower bound, and a ray
    that disposes of the input, so that the bound can always be met.
    """
    disposal = np.eye(len(bounded))[bounded]
    rows = np.vstack([-disposal, 1 / problem.column_scales])
    technology = problem.technology.with_trade_offs(disposal).with_rows(rows)
    each = np.full(len(units), sigma)
    candidates = problem.reference(each, worst)
    points = with_rows(candidates.tracks[candidates.units].at(sigma), rows)
    scales = np.concatenate([problem.column_scales, problem.column_scales[bounded], [len(bounded)]])
    reference = Reference(Tracks.stationary(points), np.arange(len(points)), technology, scales)
    size = np.abs(held) @ (1 / problem.column_scales)
    size[size == 0] = 1.0
    g, b = np.zeros((len(units), len(scales))), with_rows(held, rows)
    b[:, len(bounded) : -1] = b[:, len(bounded) : -1].clip(0)
    g[:, -1] = size
    b[:, -1] += 2 * size  # Keeps this row's scale away from 0. With no slack, β is then 2.
    batch = Batch.of(g, b, least=1.0, skip=candidates.position(units) if worst else -1)
    columns = Columns(reference, batch.sigma)
    answer, proved = solve(columns, batch, _has_most, "Finding targets")

    # An efficient unit may be matched by no mix. Any other is infeasible through round-off.
    proved &= answer.found | is_one(first.scores)
    failed = np.flatnonzero(~proved)
    most = beta_bounds(columns, batch[failed], answer[failed])[1] if failed.size else np.zeros(0)
    answer.basis = np.where(answer.basis < 0, answer.basis, candidates.units[answer.peers])

    # The score leaves this program so little room that its mix is often beyond proof. Its prices
    # may still show that no mix has more slack than the one behind the score, or than the unit.
    scores, known = first.scores[failed], first.answer[failed]
    point = known.point(candidates.tracks, problem.technology, each[failed])
    gain = np.where(is_one(scores), 0.0, (held[failed] - point) @ rows[-1] / size[failed])
    usable = known.found & (scores > 0) & (known.basis != units[failed, None]).all(axis=1)
    usable = is_one(scores) | usable & (not bounded.any())
    settled = usable & (np.abs(most - 2 - gain) <= 10 * NEARLY)
    proved[failed[settled]] = True
    answer[failed[settled]] = _widened(known[settled], answer, ~is_one(scores[settled]))

    doubtful = np.flatnonzero(~proved | problem.has_cancellation(units, each, answer))
    for row in track(doubtful, len(doubtful), "Finding targets in fractions"):
        program = problem.exact_program(units[row], sigma, worst)
        starts = first.answer.basis[row], answer.basis[row]
        answer[row : row + 1] = _in_fractions(program, disposal, problem.column_scales, starts)
    return answer


def _widened(mixes: Solution, like: Solution, found: Flags) -> Solution:
    """Return the `mixes` in the shape of the answers to a program with more rows and rays."""
    wide = Solution.blank(len(found), like.duals.shape[1], like.trades.shape[1])
    wide.found, places = found, mixes.basis.shape[1]
    wide.basis[:, :places], wide.shares[:, :places] = mixes.basis, mixes.shares * found[:, None]
    wide.trades[:, : mixes.trades.shape[1]] = mixes.trades * found[:, None]
    return wide


def _has_most(columns: Columns, batch: Batch, answer: Solution) -> Flags:
    low, high = beta_bounds(columns, batch, answer)
    with np.errstate(invalid="ignore"):
        return np.where(answer.found, high - low <= SMALL_SCORE_ERROR * low, high < 2)


def _in_fractions(
    program: ExactProgram, disposal: Floats, scales: Floats, starts: tuple[Ints, Ints]
) -> Solution:
    """Solve for the score and then for `_most_slack` exactly, each from one of the `starts`."""
    first, g, disposal = program.radial(starts[0]), program.direction(), as_fractions(disposal)
    beta = 1 - program.score(first) if program.shrinks_inputs else first.beta or ZERO
    rows = np.vstack([-disposal, np.array([Fraction(1 / size) for size in scales.tolist()])])
    b = with_rows(np.array([z - beta * v for z, v in zip(program.point, g, strict=True)]), rows)
    b[len(g) : -1] = [max(bound, ZERO) for bound in b[len(g) : -1]]
    technology = program.reference.technology.with_trade_offs(disposal)
    reference = replace(program.reference, technology=technology).with_rows(rows)
    program = replace(program, reference=reference)
    return program.in_floats(program.solve([ZERO] * (len(b) - 1) + [ONE], list(b), -1, starts[1]))
