"""Zeros, near-twins and vast spans. The expected values were worked in fractions."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import udea_widgets as udea
from tests.audit import faults
from tests.cases import SAMPLES, dataset, empty_model, hard_model, paper
from tests.reference import Literal


def table(columns):
    return pd.DataFrame(dict(zip("abyz", columns, strict=False)))


def model_of(columns, widths=1.0, **options):
    frame = table(columns)
    widths = table(widths) if isinstance(widths, list) else widths
    return udea.Model(udea.Dataset(frame, ["a", "b"], frame.columns[2:], widths=widths), **options)


@pytest.mark.parametrize(
    ("columns", "widths", "options", "unit", "min_sigma", "sigma", "score"),
    [
        (
            [[2, 3], [1, 0], [0, 20]],
            [[0, 2], [2, 0], [2, 1]],
            {"rts": "crs"},
            0,
            2.316625,
            1,
            0.2632,
        ),
        (
            [[80, 0, 0, 7, 60], [0, 6, 5, 9, 500], [0, 20, 0, 10, 300]],
            {"a": "5%", "b": "1%", "y": "1%"},
            {"orientation": "output"},
            *(3, 21.796752, 21, 0.8742),
        ),
        (
            [[2, 0, 0, 0], [3, 1, 4, 40], [0, 4, 20, 0], [4, 1, 30, 20]],
            [[1, 0, 2, 0], [0, 0, 2, 0], [1, 1, 2, 1], [2, 0, 0, 1]],
            {"rts": "crs"},
            *(3, 3.902439, 1, 0.525),
        ),
    ],
)
def test_a_threshold_beyond_the_floor(columns, widths, options, unit, min_sigma, sigma, score):
    model = model_of(columns, widths, **options)
    assert model.scores(sigma)[unit] == pytest.approx(score, abs=5e-5)
    assert model.min_sigma()[unit] == pytest.approx(min_sigma, abs=1e-6)
    assert model.scores(sigma)[unit] == pytest.approx(score, abs=5e-5)
    assert model.summary(sigma).loc[unit, "verdict"] == "incapable"


def test_a_unit_that_makes_nothing_scores_0_before_and_after_the_thresholds():
    columns = [[1, 0, 3, 6, 2], [3, 8, 0, 8, 1], [3, 2, 3, 0, 1]]
    model = model_of(columns, "percent", orientation="output")
    assert model.scores(60)[3] == 0
    assert model.min_sigma()[3] == np.inf and model.scores(60)[3] == 0


@pytest.mark.parametrize("rts", ["vrs", "crs", "nirs", "ndrs"])
def test_a_unit_whose_output_is_certainly_0_is_never_efficient(rts):
    data = udea.Dataset(sample("makes-nothing"), "Staff", "Sales", widths="percent")
    model = udea.Model(data, rts, "output")
    assert [model.scores(sigma)["Alder"] for sigma in (0, 1e-6, 5, 150)] == [0, 0, 0, 0]
    alder = model.summary().loc["Alder", ["min_sigma", "best_score", "verdict"]]
    assert alder.tolist() == [np.inf, 0, "incapable"]
    assert model.facets("Alder")["sigma"].min() == np.inf


def test_output_from_no_input_can_be_added_to_a_unit_that_no_other_matches():
    data = dataset([[4, 1, 1], [1, 1, 0]], 1, fixed=["c2"], widths={"c0": 1})
    model = udea.Model(data, "crs", "output")
    assert [model.scores(sigma, "worst")["u0"] for sigma in (0.9, 1)] == [1, 0]
    assert model.stability()["u0"] == 1


@pytest.mark.parametrize("seed", range(20))
def test_units_with_no_input_or_no_output_agree_with_fractions(seed):
    assert faults(empty_model(seed)) == []


@pytest.mark.parametrize(
    ("columns", "scores"),
    [
        (
            [[9e6, 2e6, 7e6, 1e4], [9e3, 7, 1e7, 2e3], [5e7, 6e8, 10, 2e8]],
            [0.111583, 1, 1 / 700, 1],
        ),
        (
            [[2e10, 1e3, 2e7, 7e11], [2e10, 8, 1, 3e3], [5e9, 2e11, 8e10, 6e9]],
            [5e-8, 1, 1, 1 / 3000],
        ),
    ],
)
def test_columns_that_span_many_orders_of_magnitude(columns, scores):
    assert_allclose(model_of(columns).scores(), scores, rtol=5e-6)


def sample(name):
    return pd.read_csv(SAMPLES / "hard-cases" / f"{name}.csv", index_col=0)


def sample_model(name, widths, orientation):
    frame = sample(name)
    inputs, outputs = (frame.filter(like=letter).columns for letter in "xy")
    return udea.Model(udea.Dataset(frame, inputs, outputs, widths=widths), "ndrs", orientation)


@pytest.mark.slow
def test_targets_of_near_twins():
    model = sample_model("near-twins", "percent", "input")
    assert_allclose(model.scores(), Literal.of(model).scores(), rtol=1e-8)
    peers, frame = model.peers(), model.data.frame
    mixes = (frame.loc[peers["peer"]] * peers[["weight"]].to_numpy()).groupby(peers["unit"].values)
    assert_allclose(model.targets(), mixes.sum().loc[frame.index], rtol=1e-8)


@pytest.mark.slow
def test_thresholds_among_many_zeros():
    assert faults(sample_model("many-zeros", sample("many-zeros-widths"), "output")) == []


@pytest.mark.parametrize("seed", [*range(60), 139, 187, 551, 14578])
def test_hard_models_agree_with_fractions(seed):
    assert faults(hard_model(seed)) == []


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.sweep
def test_an_answer_does_not_depend_on_earlier_calls(seed):
    fresh, used = hard_model(seed), hard_model(seed)
    summary = used.summary()
    for sigma in (7, 0.1, 30):
        used.scores(sigma), used.scores(sigma, "worst"), used.peers(sigma)
    for sigma in (0, 0.5, *summary["min_sigma"][np.isfinite(summary["min_sigma"])].nlargest(1)):
        assert_allclose(used.scores(sigma), hard_model(seed).scores(sigma), rtol=2e-7, atol=0)
        pd.testing.assert_frame_equal(used.peers(sigma), hard_model(seed).peers(sigma))
    fresh.scores(3), fresh.stability()
    assert fresh.summary()["attained"].equals(summary["attained"])


@pytest.mark.parametrize("seed", range(40))
def test_thresholds_do_not_depend_on_the_order_of_rows_and_columns(seed):
    model = hard_model(seed)
    data = model.data
    turned = data.replace(
        frame=data.frame.iloc[::-1], inputs=data.inputs[::-1], outputs=data.outputs[::-1]
    )
    other = udea.Model(turned, model.rts, model.orientation, model.floor).summary().iloc[::-1]
    columns = ["min_sigma", "stability"]
    assert_allclose(other[columns], model.summary()[columns], rtol=3e-8, atol=0)
    assert other["attained"].equals(model.summary()["attained"])


@pytest.mark.parametrize("seed", range(30))
def test_ties_leave_no_traces_of_rounding(seed):
    values = np.random.default_rng(seed).integers(1, 5, (25, 4)) / 10
    model = udea.Model(dataset(values, 2, widths=0.1), ["vrs", "crs"][seed % 2])
    thresholds = model.summary()[["min_sigma", "stability"]].to_numpy()
    assert model.peers()["weight"].min() > 1e-6 and thresholds[thresholds > 0].min() > 1e-6


@pytest.mark.parametrize(
    ("theirs", "ours"), [("drs", "nirs"), ("IRS", "ndrs"), ("ccr", "crs"), ("BCC", "vrs")]
)
def test_other_packages_names_for_returns_to_scale(theirs, ours):
    assert paper(rts=theirs).rts == ours
