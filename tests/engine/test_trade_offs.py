"""Rays beyond the slacks, in floating point and in the exact solver alone."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import linprog

import udea_widgets as udea
from tests.cases import RTS, dataset
from tests.reference import Literal, exact
from udea_widgets.engine.lp import batches
from udea_widgets.engine.lp.program import BETA, Solution
from udea_widgets.engine.measures.radial import Radial
from udea_widgets.engine.technology import Technology
from udea_widgets.model.model import analysis_of

VALUES = [[2, 12, 1], [3, 6, 1], [6, 3, 1], [14, 2, 1], [6, 6, 1], [8, 12, 1]]
HALF_TO_TWICE = [[1, -0.5, 0], [-1, 2, 0]]


@pytest.fixture(params=["floats", "fractions"])
def solver(request, monkeypatch):
    def gives_up(columns, batch):
        return Solution.blank(*batch.b.shape, len(columns.reference.technology.trade_offs))

    if request.param == "fractions":
        monkeypatch.setattr(batches, "simplex", gives_up)
    batches.tally.clear()
    return request.param


def restricted(model, trade_offs):
    analysis = analysis_of(model)
    plain = analysis._problem
    technology = plain.technology.with_trade_offs(np.array(trade_offs, float))
    analysis._problem = analysis._measure = Radial(plain.box, technology, plain.oriented)
    return model


def six_units(trade_offs):
    return restricted(udea.Model(dataset(VALUES, 2, widths={"c0": 1, "c1": 1}), "crs"), trade_offs)


def test_a_ratio_of_weights_with_two_bounds(solver):
    model = six_units(HALF_TO_TWICE)
    assert_allclose(model.scores(), [3 / 4, 1, 1, 2 / 3, 3 / 4, 9 / 20])
    assert_allclose(model.scores(0.5), [27 / 29, 1, 1, 9 / 11, 10 / 11, 10 / 19])
    assert_allclose(model.min_sigma(), [2 / 3, 0, 0, 1, 3 / 4, 8 / 3])
    assert_allclose(model.stability(), [0, 1 / 2, 1 / 2, 0, 0, 0])
    assert (batches.tally["exact"] > 0) == (solver == "fractions")


def test_a_ratio_of_weights_with_one_bound(solver):
    assert_allclose(six_units([[1, -2, 0]]).scores(), [1, 1, 4 / 5, 2 / 5, 2 / 3, 3 / 7])


def test_both_solvers_code_a_basis_alike():
    problem = analysis_of(six_units(HALF_TO_TWICE))._problem
    program = problem.exact_program(0, 0, False)
    ours, theirs = problem.nominal.answer[:1], program.in_floats(program.radial())
    assert ours.basis[0, 0] == theirs.basis[0, 0] == BETA
    assert set(ours.basis[0]) == set(theirs.basis[0])
    assert_allclose([ours.trades[0], theirs.trades[0]], [[0, 1.5]] * 2)


def test_what_cannot_be_handled_is_refused():
    with pytest.raises(NotImplementedError, match="Σλ"):
        Technology(0.5, 2.0, np.empty((0, 2)))


def most_slack(literal, k, score, rays):
    """The textbook second phase: variables λ, π and the slacks, with no input below 0."""
    points = (literal.values * literal.sign).astype(float)
    n, d = points.shape
    factor = score if literal.orientation == "input" else 1 / score
    held = np.where(literal.oriented, factor, 1) * points[k]
    sums = {"vrs": [1, -1], "crs": [], "nirs": [1], "ndrs": [-1]}[literal.rts]
    rows = np.hstack([points.T, rays.T, np.eye(d)]).tolist()
    rows += [[sign] * n + [0] * (len(rays) + d) for sign in sums]
    bounds = [(0, None)] * (n + len(rays)) + [
        (0, z) for z in np.where(literal.sign > 0, held, None)
    ]
    cost = [0] * (n + len(rays)) + list(-literal.worth.astype(float))
    return -linprog(cost, rows, [*held, *sums], bounds=bounds).fun


@pytest.mark.parametrize("seed", range(8))
def test_every_result_is_the_literal_one(solver, seed):
    rng = np.random.default_rng(seed)
    data = dataset(
        rng.integers(1, 12, (5, 5)), 3, widths=[0.5, {"c0": "9%", "c3": 1}][seed % 3 > 0]
    )
    rays = np.array([[3, -1, -1, 0, 0], [-1, 3, -1, 0, 0], [0, 0, 0, 1, -2]], float)
    model = restricted(udea.Model(data, RTS[seed % 4], ["input", "output"][seed // 4]), rays)
    literal, analysis = replace(Literal.of(model), trade_offs=rays.tolist()), analysis_of(model)
    for case in ("best", "worst"):
        assert_allclose(model.scores(0.7, case), literal.scores(0.7, case == "worst"), atol=1e-8)

    found, scores = analysis.targets(0.0), literal.scores()
    assert (found.targets >= 0).all()
    mixes = np.einsum("bp,bpi->bi", found.shares, data.frame.to_numpy()[found.peers])
    reached = mixes + found.trades @ rays * literal.sign.astype(float)
    assert_allclose(found.targets, reached.clip(0), atol=1e-8)
    expected = [most_slack(literal, k, score, rays) for k, score in enumerate(scores)]
    assert_allclose(found.slacks @ literal.worth.astype(float), expected, atol=1e-6)

    k = int(np.argmin(scores))
    worst = scores[k] == 1
    threshold = literal.stability(k) if worst else literal.min_sigma(k)
    assert analysis.threshold(k) == pytest.approx(threshold, rel=1e-7, abs=1e-8)
    a, b = model.slice(f"u{k}", 0.3).to_numpy().T
    for outputs in (b[1:] + b[:-1]) / 2:
        least = literal.least_inputs(k, outputs, 0.3, worst, np.ones(5, bool))
        assert np.interp(outputs, b, a) == pytest.approx(float(least), 1e-6)

    simulation = analysis.simulation(0.7)
    values = next(simulation.draws(1, seed))
    literal.values = np.frompyfunc(exact, 1, 1)(values[0])
    assert_allclose(simulation.scores(values, analysis.everyone)[0], literal.scores(), atol=2e-9)
