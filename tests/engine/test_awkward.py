"""The shortcuts for data that are full of zeros or ties, against the literal reference."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import udea_widgets as udea
from benchmarks.awkward import KINDS, awkward
from tests.audit import faults
from tests.cases import RTS, dataset, random_model
from tests.engine.test_trade_offs import restricted
from tests.reference import Literal
from udea_widgets.engine.lp import batches
from udea_widgets.engine.lp.program import ARTIFICIAL, FIRST_RAY
from udea_widgets.engine.measures import targets
from udea_widgets.engine.measures.zeros import protected_until
from udea_widgets.model.model import analysis_of


def awkward_model(kind, shape, *options):
    values = np.hstack(awkward(kind, shape))
    return udea.Model(dataset(values, shape[1] // 2, widths="percent"), *options)


@pytest.mark.parametrize(("place", "kind"), list(enumerate(KINDS)))
def test_each_kind_is_right(place, kind):
    model = awkward_model(kind, (7, 4), RTS[place % 4], ["input", "output"][place // 2 % 2])
    assert faults(model) == []


@pytest.mark.parametrize("kind", ["counts", "0s and 1s", "50% zeros", "index numbers"])
def test_few_programs_need_fractions(kind):
    model = awkward_model(kind, (60, 12))
    batches.tally.clear()
    model.summary()
    model.peers()
    assert batches.tally["exact"] < batches.tally["solved"] / 25


def test_zeros_protect_a_unit_no_longer_than_its_worst_score_is_1():
    protected = 0
    for seed in range(60):
        model = random_model(seed, kind=["percent", "cells"][seed % 2], top=3, floor=True)
        problem, literal = analysis_of(model)._problem, Literal.of(model)
        until = protected_until(problem, problem.everyone)
        for unit in np.flatnonzero(until):
            protected += 1
            assert literal.score(unit, min(until[unit] * (1 - 1e-9), 1e9), worst=True) == 1
    assert protected > 20


def test_zeros_do_not_protect_a_unit_from_a_trade_off():
    data = dataset([[0, 4, 1], [1, 1, 1]], 2, widths="percent")
    assert udea.Model(data).stability()["u0"] == 100
    # Here u1 can trade its 1 of c0 for 4 of c1, so it catches up when 5·(1 − σ) = 4·(1 + σ).
    data = data.replace(widths={"c0": "1%", "c1": "1%"})
    traded = restricted(udea.Model(data), [[-1, 4, 0]])
    assert traded.stability()["u0"] == pytest.approx(100 / 9)


@pytest.mark.parametrize("seed", range(20))
def test_the_exact_solver_is_right_from_any_start(seed):
    model, rng = random_model(seed), np.random.default_rng(seed)
    problem, literal = analysis_of(model)._problem, Literal.of(model)
    d = len(problem.column_scales)
    codes = [*problem.everyone, ARTIFICIAL, *range(FIRST_RAY - d, FIRST_RAY + 1)]
    for unit in problem.everyone:
        program, expected = problem.exact_program(unit, 0.25, False), literal.score(unit, 0.25)
        for size in (1, d, d + 2):
            assert program.score(program.radial(rng.choice(codes, size))) == expected


@pytest.mark.parametrize("seed", range(12))
def test_prices_vouch_only_for_a_mix_with_the_most_slack(seed, monkeypatch):
    monkeypatch.setattr(targets, "_has_most", lambda _, __, answer: np.zeros_like(answer.found))
    model = random_model(seed, units=8)
    literal = Literal.of(model)
    expected = [float(literal.total_slack(unit, 0)) for unit in range(8)]
    assert_allclose(model.slacks() @ literal.worth.astype(float), expected, atol=1e-6)


@pytest.mark.parametrize("worst", [False, True])
def test_programs_in_order_of_sigma_keep_their_places(worst, monkeypatch):
    monkeypatch.setattr(batches, "INVERSE_CELLS", 1)
    model = random_model(3, units=6, kind="number", floor=True)
    units, sigmas = np.arange(40) % 6, np.random.default_rng(0).uniform(0, 3, 40).round(2)
    literal = Literal.of(model)
    expected = [float(literal.score(*each, worst)) for each in zip(units, sigmas, strict=True)]
    assert_allclose(analysis_of(model)._problem.scores(units, sigmas, worst), expected, atol=1e-9)
