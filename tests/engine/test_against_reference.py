"""Every result against the literal method, on small integers full of ties and zeros."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import udea_widgets as udea
from tests.cases import RTS, WIDTHS, dataset, random_model
from tests.reference import Literal

SEEDS = range(100)


def some_sigmas(model):
    percent = isinstance(model.data.widths, str)
    return [0, 7, 33, 120] if percent else [0, 0.37, 1, 2.5]


@pytest.mark.parametrize("seed", SEEDS)
def test_scores_at_both_ends(seed):
    model = random_model(seed)
    literal = Literal.of(model)
    for sigma in some_sigmas(model):
        assert_allclose(model.scores(sigma), literal.scores(sigma), atol=1e-7)
        assert_allclose(model.scores(sigma, "worst"), literal.scores(sigma, True), atol=1e-7)


@pytest.mark.parametrize("seed", SEEDS)
def test_min_sigma_and_stability(seed):
    model = random_model(seed)
    literal, summary = Literal.of(model), model.summary()
    for k, row in enumerate(summary.itertuples()):
        assert row.min_sigma == pytest.approx(literal.min_sigma(k), rel=1e-7, abs=1e-8)
        assert row.stability == pytest.approx(literal.stability(k), rel=1e-7, abs=1e-8)
        if np.isfinite(row.min_sigma):
            assert row.attained == (literal.score(k, row.min_sigma) > 1 - 1e-7)
    free = udea.Model(model.data, model.rts, model.orientation, floor=False).min_sigma()
    assert_allclose(summary["floor_matters"], ~np.isclose(free, summary["min_sigma"], 1e-7))


@pytest.mark.parametrize("seed", SEEDS)
def test_targets_are_the_peers_mix_with_the_most_slack(seed):
    model = random_model(seed)
    literal, names = Literal.of(model), list(model.data.frame.index)
    for sigma in some_sigmas(model)[:2]:
        slacks, targets, peers = model.slacks(sigma), model.targets(sigma), model.peers(sigma)
        for k, name in enumerate(names):
            total = slacks.loc[name] @ literal.worth.astype(float)
            assert total == pytest.approx(literal.total_slack(k, sigma), abs=1e-6)
            unit, others = literal.virtual(k, sigma)
            others[k] = unit
            own = peers[peers["unit"] == name]
            mix = own["weight"].to_numpy() @ others[[names.index(peer) for peer in own["peer"]]]
            assert_allclose(targets.loc[name], mix.astype(float), atol=1e-7)


@pytest.mark.parametrize("seed", range(40))
def test_weights_price_each_unit_at_its_score(seed):
    model = random_model(seed, rts="vrs", orientation="input")
    literal = Literal.of(model)
    worth = (literal.values * literal.sign).astype(float) @ model.weights().to_numpy().T
    assert_allclose(1 - (np.diag(worth) - worth.min(axis=0)), literal.scores(), atol=1e-7)


@pytest.mark.parametrize("seed", range(40))
def test_stepwise_is_at_most_a_step_late(seed):
    model = random_model(seed)
    exact, stepped = model.min_sigma(), model.stepwise(0.25)
    finite = np.isfinite(exact)
    assert stepped.notna().equals(finite)
    assert (stepped - exact)[finite].between(-1e-8, 0.25 + 1e-8).all()


@pytest.mark.parametrize("seed", range(20))
def test_curve(seed):
    model = random_model(seed)
    literal, curve = Literal.of(model), model.curve("u0").iloc[2::8]
    assert_allclose(curve["best"], [float(literal.score(0, s)) for s in curve.index], atol=1e-7)
    assert_allclose(
        curve["worst"], [float(literal.score(0, s, True)) for s in curve.index], 0, 1e-7
    )


@pytest.mark.parametrize("rts", RTS)
@pytest.mark.parametrize("kind", WIDTHS)
@pytest.mark.sweep
def test_the_frame_and_warm_starts_lose_nothing(kind, rts):
    model = random_model(len(kind) + RTS.index(rts), units=130, kind=kind, top=25, rts=rts)
    literal, summary = Literal.of(model), model.summary()
    sample = [0, summary["score"].argmax()]
    for sigma in some_sigmas(model)[1:]:
        for case in ("best", "worst"):
            expected = [float(literal.score(k, sigma, case == "worst")) for k in sample]
            assert_allclose(model.scores(sigma, case).iloc[sample], expected, atol=1e-7)
    assert_crossings(literal, summary, [summary["score"].argmin(), sample[1]])


def assert_crossings(literal, summary, sample):
    """The literal score changes between just below and just above each σ* and stability."""
    for k in sample:
        worst = summary["score"].iloc[k] == 1
        turn = summary["stability" if worst else "min_sigma"].iloc[k]
        if turn > 0:
            assert (literal.score(k, min(turn * (1 - 1e-7), 1e4), worst) == 1) == worst
        if turn < np.inf:
            assert (literal.score(k, turn * (1 + 1e-7) + 1e-9, worst) == 1) != worst


@pytest.mark.parametrize("seed", range(120))
def test_the_first_facet_reached_gives_min_sigma(seed):
    rng = np.random.default_rng(seed)
    columns = 2 + seed % 4
    values = rng.integers(
        1, [4, 9, 1000][seed % 3], (rng.integers(1 if seed < 80 else 8, 25), columns)
    )
    widths = {f"c{i}": int(rng.integers(0, 3)) for i in range(columns)}
    widths, rts = (widths, "vrs") if seed < 80 else ("percent", RTS[rng.integers(4)])
    data = dataset(values, rng.integers(1, columns), widths=widths)
    model = udea.Model(data, rts, ["input", "output"][rng.integers(2)], floor=False)
    for unit, expected in model.min_sigma().items():
        assert model.facets(unit)["sigma"].min() == pytest.approx(expected, rel=1e-7, abs=1e-9)


@pytest.mark.parametrize("factor", [1e9, 1e-9])
@pytest.mark.parametrize("seed", range(15))
def test_units_of_measure_change_nothing(seed, factor):
    model = random_model(seed, kind="cells")
    frame, widths = model.data.frame, model.data.widths.astype(float)
    column = frame.columns[seed % len(frame.columns)]
    frame[column] *= factor
    widths[column] *= factor
    scaled = udea.Model(
        model.data.replace(frame=frame, widths=widths), model.rts, model.orientation, model.floor
    )
    columns = ["score", "min_sigma", "best_score", "worst_score", "stability"]
    assert_allclose(scaled.summary(0.7)[columns], model.summary(0.7)[columns], 1e-7, 1e-9)


@pytest.mark.parametrize("rts", RTS)
@pytest.mark.sweep
def test_units_that_differ_in_size_by_a_million(rts):
    rng = np.random.default_rng(1)
    values = rng.uniform(1, 3, (150, 4)) * 10 ** rng.uniform(0, 6, (150, 1))
    model = udea.Model(dataset(values, 2, widths="percent"), rts)
    summary, literal = model.summary(), Literal.of(model)
    sample = np.argsort(values[:, 0])[[1, 75, 148]]
    assert_allclose(summary["score"].iloc[sample], [float(literal.score(k)) for k in sample], 1e-9)
    assert_crossings(literal, summary, sample)
