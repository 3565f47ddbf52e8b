"""Radial scores that are not cut off at 1: those of points that may lie beyond the frontier.

β may then be negative, and the program may have no solution, which makes the score inf. As in
`radial`, each answer is proved in floats, or else found in fractions.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from ...progress import track
from ..arrays import Flags, Floats, Ints, ratio
from ..lp.batches import solve, solve_tightened
from ..lp.certificate import beta_bounds
from ..lp.exact import ExactProgram, as_float
from ..lp.pricing import Columns
from ..lp.program import Batch, Solution
from ..lp.rational import ONE, ZERO
from ..problem import Rating
from ..tolerances import NEARLY, PERTURBATION, SMALL_SCORE_ERROR
from .radial import FEW_DOUBTS, Radial

FIRST_LEAST, SECOND_LEAST = -3, -1000
"""The lowest β that the first and the second search for an input score look at. Both solvers need
such a bound, and a low one costs digits in floating point."""


def super_efficiency(problem: Radial) -> Floats:
    """Return each unit's score against the others alone: inf where no mix of them matches it."""
    scores = problem.nominal.scores.copy()
    units, measured = np.flatnonzero(scores == 1), np.zeros(1)
    if units.size:
        batch = _radial_batch(problem, problem.box.points[units], skip=units)
        columns = problem.columns(measured, worst=True)
        rating = _rate(problem, columns, batch, lambda _: problem.box.values)
        scores[units] = np.maximum(rating.scores, 1.0)
    return scores


def rate_against(problem: Radial, values: Floats) -> Rating:
    """Return the scores of any `values` (B, d) against all the units of `problem`, as measured."""
    batch = _radial_batch(problem, values * problem.box.sign)
    columns = problem.columns(np.zeros(1), worst=False)
    return _rate(problem, columns, batch, lambda _: problem.box.values)


def scores_in_draws(
    problem: Radial, tables: Floats, peers: Ints, values: Floats, start: Ints
) -> Floats:
    """Return the scores (draws, B) of `values` (draws, B, d), each against its own draw's table.

    `tables` (draws, n, d) take the place of the problem's values. The `peers` must span the
    frontier of each. `start` (B, d + 1) holds the bases from which every draw's programs start.
    """
    draws, count, d = values.shape
    columns = problem.drawn_columns(tables, peers)
    batch = _radial_batch(problem, values.reshape(-1, d) * problem.box.sign)
    batch.sigma = np.repeat(np.arange(draws, dtype=float), count)
    batch.start = np.tile(start, (draws, 1))
    rating = _rate(problem, columns, batch, lambda row: tables[row // count])
    return rating.scores.reshape(draws, count)


def _radial_batch(problem: Radial, points: Floats, skip: Ints | int = -1) -> Batch:
    """Return the programs for θ = 1 − β, or φ = 1 + β. A φ that is not above 0 scores inf."""
    g = problem.nonzero_direction(points)[0]  # `_rate` discards the answers for a stand-in.
    return Batch.of(g, points, least=FIRST_LEAST if problem.shrinks_inputs else -1, skip=skip)


def _rate(
    problem: Radial, columns: Columns, batch: Batch, table_of: Callable[[int], Floats]
) -> Rating:
    """Return proved scores. `table_of` gives the values of the units that a program is rated by."""
    proves = partial(_proves_score, problem.shrinks_inputs)
    answer, proved = solve(columns, batch, proves, "Scoring")
    scalable = problem.direction(batch.b).any(axis=1)
    rows = np.flatnonzero(scalable & ~proved)
    if rows.size > FEW_DOUBTS:
        # Look further down, and leave a margin: a tight constraint may not be provable in floats.
        again = batch[rows]
        if problem.shrinks_inputs:
            again.least[~answer.found[rows]] = SECOND_LEAST
        answer[rows], proved[rows] = solve_tightened(columns, again, proves, PERTURBATION)

    scores = 1 - answer.beta if problem.shrinks_inputs else ratio(1.0, 1 + answer.beta)
    scores[~scalable] = 0.0  # With no output to grow, that is the score.
    doubtful = np.flatnonzero(np.where(scalable, ~proved, problem.shrinks_inputs))
    units = columns.reference.units
    for row in track(doubtful, len(doubtful), "Scoring in fractions"):
        values = np.vstack([table_of(int(row)), batch.b[row] * problem.box.sign])
        program = problem.exact_program_on(values, len(values) - 1, units[units != batch.skip[row]])
        scores[row] = _exact_score(program, answer.basis[row])
    scores[np.abs(scores - 1) <= NEARLY] = 1.0
    return Rating(scores, answer)


def _proves_score(shrinks_inputs: bool, columns: Columns, batch: Batch, answer: Solution) -> Flags:
    """Say which answers give a score that is finite and above 0 beyond doubt."""
    low, high = beta_bounds(columns, batch, answer)
    with np.errstate(all="ignore"):
        error = np.maximum(high, answer.beta) - np.minimum(low, answer.beta)
        if shrinks_inputs:
            allowed = np.minimum(NEARLY * np.maximum(1 - high, 1), SMALL_SCORE_ERROR * (1 - high))
        else:
            allowed = NEARLY * (1 + low)
        return np.asarray((low > batch.least) & (error < allowed))


def _exact_score(program: ExactProgram, start: Ints) -> float:
    g, least = program.direction(), -1
    optimum = program.solve(g, program.point, least, start) if any(g) else None
    if optimum is None or not optimum.found:
        if not (program.shrinks_inputs and _is_matched_at_some_scale(program)):
            return np.inf
        if optimum is None:
            return 0.0
    while not optimum.found:
        least *= -SECOND_LEAST
        optimum = program.solve(g, program.point, least, start)
    return as_float(program.score(optimum))


def _is_matched_at_some_scale(program: ExactProgram) -> bool:
    """Say whether any β is feasible. With −g as one more ray, a mix may use any multiple of g."""
    g, reference = program.direction(), program.reference
    technology = reference.technology.with_trade_offs(-np.array([g]))
    relaxed = replace(program, reference=replace(reference, technology=technology))
    beta = relaxed.solve([ONE, *[ZERO] * (len(g) - 1)], program.point, -1).beta
    return beta is None or beta >= 0
