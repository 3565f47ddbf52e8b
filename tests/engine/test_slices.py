"""Slices and standings against one literal program for each point."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import udea_widgets as udea
from tests.cases import hard_model, paper, random_model
from tests.reference import Literal


@pytest.mark.parametrize(
    ("sigma", "expected"),
    [(0, [0.5, 0.792934, 1.183161, 1.583792]), (3, [0.530928, 0.892103, 1.335025, 1.788109])],
)
def test_the_slice_of_school_36(sigma, expected):
    corners = udea.Model(udea.load("schools")).slice("School 36", sigma)
    found = np.interp([0.5, 1, 1.5, 2], corners["outputs"], corners["inputs"])
    assert_allclose(found, expected, atol=1e-6)


@pytest.mark.parametrize("seed", range(100))
def test_a_slice_is_the_literal_one(seed):
    model = hard_model(4 * seed + seed % 2) if seed >= 70 else random_model(seed, top=9)
    data, literal = model.data, Literal.of(model)
    free = np.array([column not in data.fixed for column in data.inputs + data.outputs])
    for k, (unit, score) in enumerate(model.scores().items()):
        sigma = [0, 0.37, 1.6][k % 3] * (10 if isinstance(data.widths, str) else 1)
        try:
            a, b = model.slice(unit, sigma).to_numpy().T
        except udea.DataError as error:
            assert "come down to 0" in str(error)
            continue

        def least(outputs, k=k, sigma=sigma, worst=score == 1):
            return literal.least_inputs(k, outputs, sigma, worst, free)

        if not len(a):
            assert least(0) == "infeasible"
            continue
        assert b[0] == 0 and (np.diff(a) >= 0).all() and (np.diff(b) > 0).all()
        for outputs in [*(b * (1 - 1e-9)), *(b[1:] + b[:-1]) / 2]:
            assert np.interp(outputs, b, a) == pytest.approx(float(least(outputs)), 1e-6, 1e-7)
        assert b[-1] >= 2 - 1e-9 or least(b[-1] + 1e-6) == "infeasible"


@pytest.mark.parametrize("seed", range(60))
def test_standings_follow_from_the_two_scores(seed):
    model = random_model(seed)
    literal = Literal.of(model)
    for sigma in (0, 0.25, 0.5, 1, 20):
        best, worst = (np.array(literal.scores(sigma, case)) for case in (False, True))
        words = np.select(
            [best < 1, worst < 1], ["surely inefficient", "undecided"], "surely efficient"
        )
        assert model.standing(sigma).tolist() == words.tolist()


@pytest.mark.parametrize(("sigma", "counts"), [(2, [19, 33, 18]), (3, [13, 47, 10])])
def test_the_standings_of_the_schools(sigma, counts):
    found = udea.Model(udea.load("schools")).standing(sigma).value_counts()
    assert found[["surely efficient", "undecided", "surely inefficient"]].tolist() == counts


def test_a_unit_with_no_input_left_has_no_slice():
    with pytest.raises(udea.DataError, match='inputs of "E"'):
        paper().slice("E", 9)
