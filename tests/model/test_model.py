"""The paper's example as exact fractions, and the check figures of the bundled datasets."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import udea_widgets as udea
from tests.cases import dataset, paper
from udea_widgets.model.model import analysis_of

INF = np.inf


@pytest.mark.parametrize(
    ("options", "sigma", "case", "expected"),
    [
        ({}, 0, "best", [1, 1, 1, 1, 13 / 24, 5 / 18]),
        ({}, 0.5, "best", [1, 1, 1, 1, 37 / 45, 17 / 33]),
        ({}, 1, "best", [1, 1, 1, 1, 1, 4 / 5]),
        ({}, 0.5, "worst", [1, 5 / 7, 4 / 5, 13 / 21, 5 / 17, 1 / 13]),
        ({"orientation": "output"}, 0, "best", [1, 1, 1, 1, 15 / 22, 8 / 25]),
        ({"rts": "crs"}, 0, "best", [3 / 4, 1, 3 / 4, 3 / 5, 15 / 32, 1 / 4]),
    ],
)
def test_scores(options, sigma, case, expected):
    assert_allclose(paper(**options).scores(sigma, case), expected, rtol=1e-10)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, [0, 0, 0, 0, 11 / 14, 17 / 14]),
        ({"orientation": "output"}, [0, 0, 0, 0, 11 / 14, 17 / 14]),
        ({"rts": "crs"}, [1 / 9, 0, 1 / 3, 16 / 25, 17 / 20, 14 / 11]),
        ({"rts": "nirs"}, [1 / 9, 0, 0, 0, 11 / 14, 14 / 11]),
        ({"rts": "ndrs"}, [0, 0, 1 / 3, 16 / 25, 17 / 20, 17 / 14]),
        ({"widths": {"x": 2, "y": 1}}, [0, 0, 0, 0, 11 / 20, 13 / 16]),
        ({"widths": {"y": 1}}, [0, 0, 0, 0, 7 / 6, 17 / 8]),
        ({"widths": "percent"}, [0, 0, 0, 0, 12.447182, 100 / 3]),
        ({"widths": 0}, [0, 0, 0, 0, INF, INF]),
    ],
)
def test_min_sigma(options, expected):
    assert_allclose(paper(**options).min_sigma(), expected, rtol=5e-8)


def test_stability():
    assert_allclose(paper().stability(), [1, 1 / 4, 5 / 22, 1 / 2, 0, 0], rtol=1e-10)


@pytest.mark.parametrize(
    ("unit", "distances", "sigmas"),
    [
        ("E", [7, 13 / 3, 11 / 3, 7, INF], [3.5, 1.3, 11 / 14, 0.875, 1.5]),
        ("F", [5, 13 / 3, 17 / 3, 14, INF], [2.5, 1.3, 17 / 14, 1.75, 3]),
    ],
)
def test_facets(unit, distances, sigmas):
    table = paper().facets(unit)
    assert list(map("".join, table["units"])) == ["A", "AB", "BC", "CD", "D"]
    assert_allclose(table["distance"], distances)
    assert_allclose(table["sigma"], sigmas)
    assert table["attained"].tolist() == [True] * 4 + [False]


def test_target_point_that_the_paper_misprints():
    assert_allclose(
        paper().facets("E").loc["B – C", ["target x", "target y"]].tolist(), [13 / 3, 5]
    )


def test_peers_need_not_span_the_facet_that_is_reached():
    peers = paper().peers().query("unit == 'F'")
    assert peers["peer"].tolist() == ["A", "B"]
    assert_allclose(peers["weight"], [2 / 3, 1 / 3])


@pytest.mark.parametrize(
    ("extra", "options", "expected"),
    [
        ((14, 7), {}, {"score": 1 / 2, "min_sigma": 1 / 2, "attained": False}),
        ((100, 8), {}, {"score": 1 / 10, "min_sigma": 0, "attained": False}),
        ((1, 0.5), {}, {"score": 1, "min_sigma": 0, "attained": True, "has_slack": True}),
        ((1, 0.5), {"orientation": "output"}, {"score": 1 / 2, "min_sigma": 0, "attained": False}),
        ((5, 0.5), {}, {"score": 1 / 5, "min_sigma": (7 - 19**0.5) / 2, "floor_matters": True}),
        ((5, 0.5), {"floor": False}, {"min_sigma": 1.3, "floor_matters": False}),
        ((3, 4), {}, {"score": 1, "min_sigma": 0, "stability": 0, "has_slack": False}),
    ],
)
def test_one_more_unit(extra, options, expected):
    row = paper(extra, **options).summary().loc["G"]
    assert row[list(expected)].astype(float).tolist() == pytest.approx(
        list(map(float, expected.values())), rel=1e-9, abs=0
    )


def test_a_twin_takes_both_stabilities():
    assert paper((3, 4)).stability()["B"] == 0


def test_the_score_jumps_just_after_an_unattained_min_sigma():
    model = paper((14, 7))
    for _ in ("before σ* is known", "and after"):
        assert model.scores(0.5)["G"] == pytest.approx(7 / 9)
        assert model.scores(0.5 + 1e-7)["G"] == 1
        assert model.summary(0.5).loc["G", "verdict"] == "incapable"
    assert model.stepwise(0.25)["G"] == 0.75


def test_the_nearest_facet_is_not_where_the_score_projects():
    model = udea.Model(dataset([[1, 10, 1], [2, 4, 1], [10, 1, 1], [10, 20, 1]], 2))
    assert_allclose(model.targets().loc["u3"], [2, 4, 1])
    distances = model.facets("u3").set_index("units")["distance"]
    assert [distances[[key]].min() for key in [("u0", "u1"), ("u1", "u2"), ("u0",)]] == (
        pytest.approx([10.5, 17.8, 9], abs=0.05)
    )


def test_coplanar_pieces_are_one_facet():
    square = [[1, 1, 1], [2, 1, 2], [1, 2, 2], [2, 2, 3], [2, 2, 3], [1.5, 1.5, 2]]
    facets = udea.Model(dataset(square, 2)).facets()
    assert facets.loc[facets["bounded"], "units"].tolist() == [("u0", "u1", "u2", "u3")]


def test_facets_refuse_past_their_limit():
    model = udea.Model(dataset(np.random.default_rng(0).uniform(1, 9, (3000, 10)), 5))
    with pytest.raises(udea.DataError, match="min_sigma"):
        model.facets()
    assert "sifted" not in vars(analysis_of(model)._problem)


def test_stepwise_tries_the_cap_itself():
    assert paper().stepwise(0.5, cap=0.8).tolist()[:5] == [0, 0, 0, 0, 0.8]
    assert np.isnan(paper().stepwise(0.5, cap=0.8)["F"])


def test_long_stepping_shows_progress(monkeypatch, capsys):
    monkeypatch.setattr("udea_widgets.progress.QUIET_SECONDS", 0)
    paper().stepwise(0.001)
    assert "Stepping σ" in capsys.readouterr().err


def test_summary_takes_the_datasets_cap():
    model = udea.Model(udea.load("paper").replace(cap=1))
    assert model.summary()["verdict"].tolist()[3:] == ["efficient", "capable", "incapable"]
    assert model.summary()["best_score"]["F"] == pytest.approx(0.8)
    assert model.summary(2)["verdict"]["F"] == "capable"


@pytest.mark.parametrize(
    ("name", "efficient", "mean", "row", "score", "sigma"),
    [
        ("schools", 27, 0.953431, 36, 0.792934, 5.8842),
        ("power", 6, 0.582028, 39, 0.273846, 30.2929),
        ("metals", 9, 0.843020, 19, 0.533163, 12.6120),
        ("rice", 46, 0.516752, 243, 0.158288, 43.1267),
    ],
)
def test_bundled_check_figures(name, efficient, mean, row, score, sigma):
    model = udea.Model(udea.load(name))
    scores = model.scores()
    assert ((scores == 1).sum(), scores.argmin() + 1) == (efficient, row)
    assert (scores.mean(), scores.min()) == pytest.approx((mean, score), abs=1e-6)
    assert model.min_sigma().iloc[row - 1] == pytest.approx(sigma, abs=1e-4)


def test_results_are_the_callers_to_change():
    model = paper()
    for result in (model.scores(), model.min_sigma(), model.stability(), model.summary()["score"]):
        result.iloc[:] = -1
    pd.testing.assert_frame_equal(model.summary(), paper().summary())


@pytest.mark.slow
def test_the_mathematics_loads_no_widget_library():
    program = (
        "import sys, udea_widgets as udea; udea.Model(udea.load('paper')).summary();"
        "print({'ipywidgets', 'bqplot', 'anywidget', 'traitlets'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"


def test_every_public_name_exists_and_has_a_docstring():
    assert all(getattr(udea, name).__doc__ for name in udea.__all__)
