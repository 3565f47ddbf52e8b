"""The general problem: single columns, a σ and a cap for each, ellipsoids, norms and witnesses."""

import subprocess
import sys
import warnings
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from pytest import approx

import udea_widgets as udea
from tests.cases import dataset, hard_model, paper, random_model, restricted
from tests.reference import Literal, exact
from tests.robust import Robust, plain_score, size_of_errors
from udea_widgets import progress
from udea_widgets.engine.uncertainty import ellipsoid

INF = np.inf
SHAPES = ["box", "ellipsoid"]


def some_model(seed):
    model = random_model(seed, units=3 + seed % 6)
    return restricted(model, seed) if seed % 3 == 0 else model


def columns_of(model):
    return model.data.inputs + model.data.outputs


def has_inputs(model, table, k):
    """A unit that errors leave with no input is rated by a convention, and not by plain DEA."""
    own = table.frame.iloc[k]
    inputs = [column for column in table.inputs if column not in table.fixed]
    return (own[inputs] > 1e-6).any() and (model.floor or (own[columns_of(model)] >= 0).all())


def test_one_column_at_a_time_on_the_papers_example():
    assert paper().sensitivity().T.to_numpy() == approx(
        np.array(
            [[1, 1 / 2, 5 / 8, INF, 11 / 6, 13 / 6], [INF, 1 / 2, 5 / 14, 1 / 2, 7 / 6, 17 / 8]]
        )
    )
    assert paper().sensitivity(own=True).T.to_numpy() == approx(
        np.array([[2, 1, 5 / 4, INF, 11 / 3, 13 / 3], [INF, 1, 5 / 7, 1, 7 / 3, 17 / 4]])
    )
    assert paper(widths={"y": 1}).sensitivity().columns.tolist() == ["y"]


def test_school_36():
    model = udea.Model(udea.load("schools"))
    alone = model.sensitivity().loc["School 36"]
    assert alone[["Self-esteem", "Mothers' education"]].tolist() == approx([11.83608, 69.87154])
    assert model.scores(2, shape="ellipsoid")["School 36"] == approx(0.829008, abs=1e-6)
    assert model.least_uncertainty("School 36", "ellipsoid").tolist() == approx([10.615207] * 8)


@pytest.mark.parametrize("seed", range(20))
def test_sensitivity_agrees_with_literal_scores(seed):
    model, own = some_model(seed), seed % 2 == 1
    literal, found = Literal.of(model), model.sensitivity(own)
    for k, column in product(range(len(model.data)), found):
        widths, j = np.zeros_like(literal.widths), columns_of(model).index(column)
        rows = k if own else slice(None)
        widths[rows, j] = literal.widths[rows, j]
        alone, worst, sigma = (
            replace(literal, widths=widths),
            literal.score(k) == 1,
            found[column].iloc[k],
        )
        if sigma > 0:
            assert (alone.score(k, min(sigma * 0.99999, 1e5), worst) == 1) == worst
        if sigma < INF:
            assert (alone.score(k, sigma * 1.00001 + 1e-6, worst) == 1) != worst


@pytest.mark.parametrize("seed", range(20))
def test_a_sigma_and_a_cap_for_each_column(seed):
    model, rng = some_model(seed), np.random.default_rng(seed)
    literal, columns = Literal.of(model), columns_of(model)
    sizes = rng.integers(0, 4, len(columns)) * (25 if seed % 5 == 2 else 1)
    caps = {column: size / 2 for column, size in zip(columns, sizes, strict=True)}

    def score(k, sigmas, worst=False):
        widths = literal.widths * [exact(float(sigmas.get(column, 0))) for column in columns]
        return replace(literal, widths=widths).score(k, 1, worst)

    for case in ("best", "worst"):
        expected = [float(score(k, caps, case == "worst")) for k in range(len(model.data))]
        assert model.scores(caps, case).tolist() == approx(expected, abs=1e-9)
    for k, unit in enumerate(model.data.frame.index):
        found = model.least_uncertainty(unit, caps=caps)
        assert np.isinf(found).all() == (score(k, caps) < 1 or found.empty)
        if 0 < (sigma := found.max()) < INF:
            assert found.to_dict() == {column: min(sigma, caps[column]) for column in found.index}
            assert score(k, {c: min(sigma * 1.00001, cap) for c, cap in caps.items()}) == 1
            assert score(k, {c: min(sigma * 0.99999, cap) for c, cap in caps.items()}) < 1


def test_caps_on_the_papers_example():
    model = paper()
    for (x, y), expected in {(0.5, 2): [1, 7 / 4], (2, 0.5): [7 / 6, 11 / 6]}.items():
        found = [model.least_uncertainty(unit, caps={"x": x, "y": y}).max() for unit in "EF"]
        assert found == approx(expected)
    small = {"x": 0.25, "y": 0.25}
    assert model.least_uncertainty("E", caps=small).tolist() == [INF, INF]
    assert model.scores(small)[["E", "F"]].tolist() == approx([21 / 31, 9 / 23])
    assert model.least_uncertainty("A", caps=small).tolist() == [0, 0]

    found, robust = model.least_uncertainty("E", "ellipsoid", caps={"x": 0.5}), Robust(model, 4)
    assert found["x"] == 0.5
    assert robust.score([0.5, found["y"] * 0.999]) < 1 - 1e-5 < robust.score(found.to_numpy())
    assert model.least_uncertainty("F", "ellipsoid", caps={"x": 0.5, "y": 2}).max() == INF
    assert Robust(model, 5).score([0.5, 2]) < 0.99


@pytest.mark.parametrize(
    ("options", "sigma", "expected"),
    [
        ({}, 0.5, [0.706382, 0.414323]),
        ({}, 1, [0.904302, 0.583974]),
        ({"orientation": "output"}, 0.5, [0.789481, 0.436093]),
        ({}, None, [1.211504, 1.917544]),
        ({"rts": "crs"}, None, [1.373885, 1.936698]),
        ({"widths": "percent"}, None, [19.221414, 48.104784]),
    ],
)
def test_ellipsoids_on_the_papers_example(options, sigma, expected):
    model = paper(**options)
    found = model.scores(sigma, shape="ellipsoid") if sigma else model.min_sigma("ellipsoid")
    assert found[["E", "F"]].tolist() == approx(expected, rel=2e-6)


@pytest.mark.parametrize("seed", range(30))
def test_ellipsoids_agree_with_cvxpy(seed):
    model = some_model(seed)
    thresholds = model.min_sigma("ellipsoid").to_numpy()
    rows = np.flatnonzero((thresholds > 0) & (thresholds < INF))[:2]
    for k, sigma in zip(rows, thresholds[rows], strict=True):
        robust, unit = Robust(model, k), model.data.frame.index[k]
        assert model.scores(0.6 * sigma, shape="ellipsoid")[unit] == approx(
            robust.score(0.6 * sigma), abs=2e-6
        )
        assert robust.score(0.999 * sigma) < 1 - 1e-6
        if has_inputs(model, model.witness(unit, shape="ellipsoid"), k):
            assert robust.score(1.001 * sigma) > 1 - 1e-6


def test_many_units_agree_with_cvxpy_and_bisection():
    """Here the first rivals are too few, and some of the peers are inefficient."""
    values = np.random.default_rng(0).uniform(5, 10, (120, 3))
    model = udea.Model(dataset(values, 2, widths="percent"))
    found = model.min_sigma("ellipsoid").to_numpy()
    for k in found.argsort()[[60, -1]]:
        assert found[k] == approx(Robust(model, k).min_sigma(100), rel=1e-5)
    assert (model.min_sigma() <= found).all()


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("seed", range(25))
def test_each_witness_is_inside_its_set_and_has_the_score(seed, shape):
    model = some_model(seed)
    thresholds, stability = model.min_sigma(shape), model.stability()
    sizes = {column: 0.3 * (place + 1) for place, column in enumerate(columns_of(model))}
    scores = model.scores(sizes, shape=shape)
    for k, unit in enumerate(model.data.frame.index):
        table = model.witness(unit, sizes, shape)
        assert (size_of_errors(model, table, shape) <= np.array([*sizes.values()]) + 1e-12).all()
        if has_inputs(model, table, k):
            assert plain_score(model, table, k) == approx(scores[unit], abs=2e-6)

        unseats = model.scores()[unit] == 1 and shape == "box"
        sigma = stability[unit] if unseats else thresholds[unit]
        if sigma == INF:
            with pytest.raises(udea.DataError, match="there is no table on which"):
                model.witness(unit, shape=shape)
            continue
        table = model.witness(unit, shape=shape)
        assert size_of_errors(model, table, shape).max() <= sigma * (1 + 2e-6) + 2e-4
        assert not model.floor or (table.frame >= 0).all(axis=None)
        if has_inputs(model, table, k):
            assert (plain_score(model, table, k) < 1 - 1e-8) == unseats


def test_a_witness_moves_few_cells_and_is_named_as_edited():
    model = udea.Model(udea.load("schools"))
    table = model.witness("School 36")
    moved = (table.frame != model.data.frame)[columns_of(model)]
    priced = model.weights(model.min_sigma()["School 36"]).loc["School 36"] > 0
    assert moved.any().tolist() == priced.tolist() and not priced.all()
    assert moved.any(axis=1).sum() == 37
    assert udea.Model(table).scores()["School 36"] == 1
    assert "edited" in repr(table) and table.replace(edits={}).frame.equals(model.data.frame)


def test_a_witness_of_a_jump_lies_just_past_it():
    model = paper((14, 7))
    for shape in SHAPES:
        assert plain_score(model, model.witness("G", shape=shape), 6) == approx(1)
    assert plain_score(model, model.witness("G", 0.5), 6) == approx(7 / 9)


@pytest.mark.parametrize(
    ("shape", "norm", "expected"),
    [
        ("box", 1, [7 / 6, 17 / 8]),
        ("box", 2, [1.1, 1.7]),
        ("box", INF, [11 / 14, 17 / 14]),
        ("ellipsoid", 1, [1.870829, 3.443835]),
        ("ellipsoid", 2, [1.653985, 2.710836]),
    ],
)
def test_norms_on_the_papers_example(shape, norm, expected):
    found = [np.linalg.norm(paper().least_uncertainty(unit, shape, norm), norm) for unit in "EF"]
    assert found == approx(expected, rel=2e-6)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("seed", range(4))
def test_no_direction_on_a_grid_has_a_smaller_norm(seed, shape):
    rng, d = np.random.default_rng(seed), 2 + seed % 2
    data = dataset(rng.uniform(10, 20, (9, d)), d - 1)
    data = data.replace(widths=dict(zip(data.frame, rng.uniform(0.5, 2, d), strict=True)))
    model = udea.Model(data, min_share=0.2 * (seed == 3))
    k = int(model.scores().argmin())
    robust, literal = Robust(model, k), Literal.of(model)

    def is_efficient(sizes):
        if shape == "ellipsoid":
            return robust.score(sizes) > 1 - 1e-6
        return replace(literal, widths=literal.widths * [*map(exact, sizes)]).score(k, 1) == 1

    grid = [np.array(way, float) for way in product(range(9 if d == 2 else 4), repeat=d)]
    for norm in (1, 2):
        found = model.least_uncertainty(f"u{k}", shape, norm).to_numpy()
        assert is_efficient(found * 1.0001)
        length = 0.999 * np.linalg.norm(found, norm)
        ways = [way for way in grid if way.max() == grid[-1].max()]
        assert not any(is_efficient(way * length / np.linalg.norm(way, norm)) for way in ways)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: paper().scores(1, "worst", "ellipsoid"), "not a convex problem"),
        (lambda: paper().scores(1, shape="ball"), "box.*ellipsoid"),
        (lambda: paper().scores({"z": 1}), 'input or output.*"z"'),
        (lambda: paper().scores({"x": -1}), 'σ of "x"'),
        (lambda: paper().least_uncertainty("E", norm=3), "1, 2 or"),
        (lambda: paper().least_uncertainty("E", caps=2), "each cap by column"),
        (lambda: paper().least_uncertainty("E", norm=2, caps={"x": 1}), "norm inf alone"),
        (lambda: paper(rts="crs").least_uncertainty("E", norm=2), "variable returns.*sensitivity"),
        (lambda: paper(widths="percent").least_uncertainty("E", norm=1), "one width for all"),
        (lambda: paper((5, 0.1)).least_uncertainty("G", norm=2), "floor=False"),
        (
            lambda: udea.Model(dataset(np.eye(11) + 1, 5, widths=1.0)).least_uncertainty(
                "u0", norm=2
            ),
            "at most 10 uncertain columns",
        ),
    ],
)
def test_what_cannot_be_answered_is_refused_with_the_cause(call, cause):
    with pytest.raises(udea.DataError, match=cause):
        call()


def test_a_wrong_answer_from_the_cone_solver_is_not_accepted(monkeypatch):
    solve = ellipsoid.best_gain

    def flattering(contest, *arguments):
        return solve(replace(contest, moves=1.01 * contest.moves), *arguments)

    monkeypatch.setattr(ellipsoid, "best_gain", flattering)
    with pytest.warns(udea.DataWarning, match='"E" and "F" could not be proved'):
        assert paper().scores(0.5, shape="ellipsoid")[["E", "F"]].isna().all()
    with pytest.raises(udea.DataError, match="could not be proved"):
        paper().least_uncertainty("E", "ellipsoid")


@pytest.mark.parametrize("seed", range(0, 28, 2))
def test_hard_data_give_a_number_between_the_boxes_or_a_warning(seed):
    model = hard_model(seed)
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always", udea.DataWarning)
        found = model.min_sigma("ellipsoid")
    assert bool(warned) == found.isna().any()
    box = model.min_sigma()[found.notna()]
    assert found.dropna().between(box, 1.011 * len(found) ** 0.5 * box).all()


def test_a_long_run_reports_its_progress_and_can_be_stopped():
    def listen(label, share):
        if "ellipsoids" in label and share:
            raise KeyboardInterrupt

    with progress.listening(listen), pytest.raises(KeyboardInterrupt):
        paper().min_sigma("ellipsoid")


@pytest.mark.slow
def test_clarabel_is_imported_only_when_it_is_needed():
    code = "import sys, udea_widgets as u; u.Model(u.load('paper')).witness('E');"
    subprocess.run(
        [sys.executable, "-c", code + "assert 'clarabel' not in sys.modules"], check=True
    )
