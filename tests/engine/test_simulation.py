"""Random errors, scale efficiency and negative values."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import udea_widgets as udea
from tests.cases import dataset, empty_model, hard_model, paper, random_model
from tests.reference import Literal, exact
from udea_widgets.engine.lp.batches import tally
from udea_widgets.engine.uncertainty import simulation
from udea_widgets.model.model import analysis_of
from udea_widgets.progress import listening


def test_the_closed_form():
    model = udea.Model(dataset([[1, 5], [1, 4]], 1, widths={"c1": 1}), "crs")
    assert_allclose(model.simulate(1, 20_000)["chance"], [7 / 8, 1 / 8], atol=0.008)


@pytest.mark.parametrize("seed", range(80))
def test_each_draw_is_scored_as_a_literal_loop_would_and_within_the_box(seed):
    model = (random_model, random_model, hard_model, empty_model)[seed // 20](seed)
    sigma = (0.4, 1.5)[seed % 2] * (15 if isinstance(model.data.widths, str) else 1)
    analysis, literal = analysis_of(model), Literal.of(model)
    values = next(analysis.simulation(sigma).draws(5, seed))
    assert (
        np.abs(values - analysis.data.values) <= sigma * analysis.data.cell_widths * 1.000001
    ).all()
    expected = []
    for drawn in values:
        literal.values = np.frompyfunc(exact, 1, 1)(drawn)
        expected.append([float(literal.score(k)) for k in range(len(drawn))])
    scores = analysis.simulation(sigma).scores(values, analysis.everyone)
    assert_allclose(scores, expected, atol=2e-9)
    assert (scores <= model.scores(sigma).to_numpy() + 2e-9).all()
    assert (scores >= model.scores(sigma, "worst").to_numpy() - 2e-9).all()
    assert_allclose(
        model.simulate(sigma, 5, seed)["score_median"], np.median(expected, 0), atol=2e-9
    )


@pytest.mark.slow
def test_the_schools():
    model = udea.Model(udea.load("schools"))
    inefficient = model.scores() < 1
    assert 4 <= (model.simulate(2)["chance"][inefficient] >= 0.05).sum() <= 8
    school = model.simulate(model.min_sigma()["School 36"]).loc["School 36"]
    assert school[["chance", "score_low", "score_high"]].tolist() == pytest.approx(
        [0, 0.73, 0.84], abs=0.01
    )


def test_with_no_error_the_ranks_are_the_measured_ones():
    found = paper().simulate(0, 3)
    assert found["rank_low"].tolist() == found["rank_high"].tolist() == [1, 1, 1, 1, 5, 6]


def test_a_seed_fixes_the_result_however_the_work_is_divided(monkeypatch):
    expected, heard = paper().simulate(1, 50, seed=3), []
    monkeypatch.setattr(simulation, "CELLS", 80)
    with listening(lambda label, share: heard.append((label, share))):
        pd.testing.assert_frame_equal(paper().simulate(1, 50, seed=3), expected)
    assert ("Simulating", 0.5) in heard and not paper().simulate(1, 50, seed=4).equals(expected)


def test_percentiles_are_over_all_draws():
    analysis = analysis_of(paper())
    drawn = analysis.simulation(0.2)
    scores = np.vstack([drawn.scores(v, analysis.everyone) for v in drawn.draws(5001, 0, 6)])
    found = paper().simulate(0.2, 5001)
    assert_allclose(found.filter(like="score").T, np.quantile(scores, [0.05, 0.5, 0.95], 0), 1e-12)
    ranks = 1 + (scores[:, None, :] > scores[:, :, None] + 1e-8).sum(axis=2)
    assert (np.sort(ranks, axis=0)[[250, 4750]] == found.filter(like="rank").T).all(axis=None)


def test_too_many_draws_are_refused():
    with pytest.raises(udea.DataError, match="at most 16,666,666 draws"):
        paper().simulate(1, 10**13)


@pytest.mark.parametrize("orientation", ["input", "output"])
def test_a_draw_with_no_input_scores_1_and_one_with_no_output_0(orientation):
    model = udea.Model(dataset([[1, 1], [1, 2], [2, 1]], 1), "crs", orientation)
    values = np.array([[[0.0, 1], [1, 2], [2, 1]], [[1, 0], [1, 2], [2, 1]]])
    scores = analysis_of(model).simulation(1).scores(values, np.arange(3))
    assert_allclose(scores, [[1, 0, 0], [0, 1, 0.25]])


def test_a_surely_efficient_unit_costs_no_program():
    model = paper()
    model.simulate(0.1, 1), tally.clear()
    model.simulate(0.1, 100)
    assert 200 <= tally["solved"] < 210


@pytest.mark.parametrize("arguments", [{"draws": 0}, {"draws": 2.5}, {"seed": -1}, {"seed": "a"}])
def test_bad_arguments(arguments):
    with pytest.raises(udea.DataError, match="whole number"):
        paper().simulate(1, **arguments)


def test_scale_efficiency():
    found = paper(rts="ndrs").scale()
    assert_allclose(found["scale"], [3 / 4, 1, 3 / 4, 3 / 5, 45 / 52, 9 / 10])
    assert found["returns"].str[:3].tolist() == ["inc", "con", "dec", "dec", "dec", "inc"]


@pytest.mark.parametrize("seed", range(30))
def test_negative_values_score_as_they_would_if_shifted(seed):
    rng = np.random.default_rng(seed)
    orientation, column = [("input", "c3"), ("output", "c0")][seed % 2]
    data = dataset(rng.integers(1, 9, (7, 4)), 2, widths=[1.0, "percent"][seed % 3 == 0])
    frame = data.frame
    frame[column] -= frame[column].median() + 0.5
    model = udea.Model(data.replace(frame=frame, allow_negative=True), orientation=orientation)
    assert_allclose(model.scores(), udea.Model(data, orientation=orientation).scores())
    literal = Literal.of(model)
    assert_allclose(model.min_sigma(), [literal.min_sigma(k) for k in range(7)], 1e-7, 1e-8)
    assert_allclose(model.scores(2, "worst"), literal.scores(2, True), atol=1e-8)


@pytest.mark.parametrize("options", [{"rts": "crs"}, {"orientation": "output"}])
def test_elsewhere_the_error_names_the_model_that_takes_negative_values(options):
    with pytest.raises(udea.DataError, match="allow_negative"):
        dataset([[1, -1], [2, 3]], 1)
    with pytest.raises(udea.DataError, match=r'"c1".*rts="vrs".*orientation="input"'):
        udea.Model(dataset([[1, -1], [2, 3]], 1, allow_negative=True), **options)
