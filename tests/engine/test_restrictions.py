"""Weight restrictions as a user gives them: reference values, the multiplier form, and errors."""

from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose

import udea_widgets as udea
from tests import multipliers
from tests.audit import faults
from tests.cases import RTS, dataset, hard_model, random_model, restricted
from tests.reference import Literal
from udea_widgets.model.model import analysis_of

SIX = [[2, 12, 1], [3, 6, 1], [6, 3, 1], [14, 2, 1], [6, 6, 1], [8, 12, 1]]
PAIR = ("c0", "c1")


def six(rts="crs", widths=None, **options):
    return udea.Model(dataset(SIX, 2, widths=widths or {"c0": 1, "c1": 1}), rts, **options)


def wide(seed=0, **options):
    return dataset(np.random.default_rng(seed).integers(1, 30, (9, 5)), 3, **options)


def test_the_reference_values_of_a_ratio():
    model = six(weight_ratios={PAIR: (0.5, 2)})
    assert_allclose(model.scores(), [3 / 4, 1, 1, 2 / 3, 3 / 4, 9 / 20])
    assert_allclose(model.scores(0.5), [27 / 29, 1, 1, 9 / 11, 10 / 11, 10 / 19])
    assert_allclose(model.min_sigma(), [2 / 3, 0, 0, 1, 3 / 4, 8 / 3])
    assert_allclose(model.stability(), [0, 1 / 2, 1 / 2, 0, 0, 0])
    assert_allclose(model.stepwise(0.4), [0.8, 0, 0, 1.2, 0.8, 2.8])
    assert_allclose(six("vrs", weight_ratios={PAIR: (0.5, 2)}).scale()["crs"], model.scores())
    one_end = six(weight_ratios={PAIR: (2, None)})
    assert_allclose(one_end.scores(), [1, 1, 4 / 5, 2 / 5, 2 / 3, 3 / 7])


@pytest.mark.parametrize(
    ("share", "expected"),
    [
        (0.05, [23, 0.924668, 0.748250, 7.382887]),
        (0.1, [18, 0.885231, 0.693203, 9.495023]),
        (0.2, [7, 0.773687, 0.553679, 15.294155]),
    ],
)
def test_the_reference_values_of_a_share(share, expected):
    model = udea.Model(udea.load("schools"), min_share=share)
    scores, sigma = model.scores(), model.min_sigma()
    found = [(scores == 1).sum(), scores.mean(), scores["School 36"], sigma["School 36"]]
    assert_allclose(found, expected, atol=1e-6)


@pytest.mark.parametrize("seed", range(40))
def test_scores_and_thresholds_are_those_of_the_multiplier_form(seed):
    side = ["input", "output"][seed // 20]
    model = restricted(random_model(seed, 5, rts=RTS[seed % 4], orientation=side), seed)
    literal, compared = Literal.of(model), 0
    for sigma, case in ((0, "best"), (0.7, "best"), (0.7, "worst")):
        for k, ours in enumerate(model.scores(sigma, case)):
            theirs = multipliers.score(model, k, sigma, case == "worst", literal)
            compared += theirs is not None
            assert theirs is None or ours == pytest.approx(theirs, abs=1e-7)
    assert compared
    worst = model.scores().iloc[0] == 1
    threshold = (model.stability() if worst else model.min_sigma()).iloc[0]
    for factor in (0.99, 1.01) if 0 < threshold < np.inf else ():
        theirs = multipliers.score(model, 0, threshold * factor, worst, literal)
        assert theirs is None or (theirs > 1 - 1e-8) == (worst == (factor < 1))
    assert (model.weights().to_numpy() @ multipliers.conditions(model).T <= 1e-9).all()


@pytest.mark.parametrize("seed", range(4))
def test_hard_models_pass_the_audit(seed):
    assert faults(restricted(hard_model(seed), seed)) == []


CHOICES = {
    "shares": {"min_share": 0.15},
    "tight shares": {"min_share": 1 / 3},
    "tight chain": {
        "weight_ratios": {PAIR: (0.1, None), ("c1", "c2"): (3, 9), ("c0", "c2"): (None, 0.3)}
    },
    "both": {"weight_ratios": {PAIR: (0.7, 0.7), ("c4", "c3"): (1, 4)}, "min_share": 0.05},
}


@pytest.mark.parametrize("rts", RTS)
@pytest.mark.parametrize("name", CHOICES)
def test_facets_give_the_scores_and_targets_add_up(name, rts):
    model = udea.Model(wide(widths="percent"), rts, floor=False, **CHOICES[name])
    frame, facets = model.data.frame, model.facets()
    coefficients = facets.filter(like="coef").to_numpy()
    assert facets.index.is_unique and facets.index.str.contains("trading").any()
    assert not facets["bounded"][facets.index.str.contains("trading")].any()
    assert (np.abs(coefficients) @ multipliers.conditions(model).T <= 1e-8).all()
    x, y = frame.to_numpy()[:, :3], frame.to_numpy()[:, 3:]
    cost, need = (
        x @ coefficients[:, :3].T,
        facets["constant"].to_numpy() - y @ coefficients[:, 3:].T,
    )
    priced = cost.all(axis=0)
    assert_allclose((need[:, priced] / cost[:, priced]).max(axis=1), model.scores(), atol=1e-8)
    last = model.scores().idxmin()
    assert model.facets(last)["sigma"].min() == pytest.approx(model.min_sigma()[last])

    peers = model.peers()
    mixes = frame.loc[peers["peer"]].mul(peers["weight"].to_numpy(), axis=0)
    mixes = mixes.groupby(peers["unit"].to_numpy()).sum()
    reached = mixes.add(model.trade_offs().groupby("unit").sum(), fill_value=0)
    assert_allclose(model.targets(), reached.clip(lower=0), atol=1e-7)


def test_facets_are_named_and_have_no_sigma_where_they_turn():
    model = six("vrs", {"c0": "5%", "c1": "1%"}, weight_ratios={PAIR: (0.5, 3)})
    assert {"u1 (along c2; trading c1 for c0)", "u1 – u2 (along c2)"} <= set(model.facets().index)
    with pytest.raises(udea.DataError, match="weight restrictions link columns"):
        model.facets("u5")


def test_the_frame_and_the_simulation_keep_the_restrictions():
    values = np.random.default_rng(1).uniform(5, 50, (160, 4))
    options = {"weight_ratios": {PAIR: (1, 2), ("c2", "c3"): (0.5, 1)}}
    model = udea.Model(dataset(values, 2, widths="percent"), **options)
    literal, analysis = Literal.of(model), analysis_of(model)
    for k, ours in enumerate(model.scores(4, "worst")[:6]):
        assert ours == pytest.approx(multipliers.score(model, k, 4, True, literal))
    simulation = analysis.simulation(4)
    drawn = next(simulation.draws(2, 0))
    assert simulation.surely_beaten.any()
    for table, scores in zip(drawn, simulation.scores(drawn, analysis.everyone), strict=True):
        assert_allclose(scores, udea.Model(dataset(table, 2), **options).scores(), atol=2e-9)


def test_a_unit_that_trades_its_inputs_away_is_rated_against_the_others_alone():
    data = dataset([[1, 1, 1], [9, 9, 20]], 2, widths={"c0": 1})
    model = udea.Model(data, "crs", floor=False, weight_ratios={PAIR: (1, 1)})
    analysis, drawn = analysis_of(model), np.array([[[-2.0, 1, 1], [9, 9, 20]]])
    assert analysis.simulation(4).scores(drawn, np.array([0])) == 1
    assert model.scores(4)["u0"] == Literal.of(model).score(0, 4) == 1


def test_the_means_are_the_measured_ones_and_exact():
    analysis = analysis_of(udea.Model(wide(), min_share=1 / 3))
    edited = analysis.changed(analysis.data.edited({("u0", "c0"): 500}))
    assert (edited.trade_offs == analysis.trade_offs).all()
    rays = analysis._problem.technology.fractions
    assert not rays[:3].sum(axis=0).any()
    assert rays[0, 1] == -Fraction(int(analysis.data.values[:, 1].sum()), 27)
    assert analysis.trade_off_names[2:4] == ["c2 for the other inputs", "the other outputs for c3"]


def test_a_model_shares_nothing_with_its_caller():
    model = six(weight_ratios=(given := {PAIR: [np.int64(1), np.inf]}))
    given.clear(), model.weight_ratios.clear()
    assert repr(model.weight_ratios) == "{('c0', 'c1'): (1.0, None)}"
    assert six(weight_ratios={}).weight_ratios is None and six().trade_offs().empty


@pytest.mark.parametrize(
    ("ratios", "share", "words"),
    [
        ({PAIR: (5, 2)}, 0, '"c0" to "c1" conflict'),
        ({PAIR: (2, 3), ("c1", "c0"): (1, 2)}, 0, 'conflict: one more "c0" .* and one more "c1"'),
        (
            {("c3", "c4"): (1, 2), PAIR: (2, 3), ("c1", "c2"): (2, 3), ("c0", "c2"): (1, 3.9)},
            0,
            'conflict: one more "c0".*, one more "c1".* 1 to 3.9 more "c2"',
        ),
        ({PAIR: (50, None)}, 0.2, '20% conflicts .* at least 50 more "c1"'),
        (None, 0.34, "3 inputs .* 102%"),
        (None, 5, "500% is more than all"),
        (None, -0.1, "minimum share must be"),
        (None, "5%", "minimum share must be"),
        ({("c0", "c3"): (1, 2)}, 0, "an input and the second an output"),
        ({("c0", "C1"): (1, 2)}, 0, 'Did you mean "c1"'),
        ({("c0", "c0"): (1, 2)}, 0, "two different"),
        ({"c0": (1, 2)}, 0, "not a pair"),
        ([PAIR], 0, "must map pairs"),
        ({PAIR: 2}, 0, "a lower and an upper"),
        ({PAIR: (None, None)}, 0, "no bound"),
        ({PAIR: (0, 0)}, 0, "above 0"),
        ({PAIR: (np.nan, 2)}, 0, "lower bound"),
        ({PAIR: (1, "2")}, 0, "upper bound"),
    ],
)
def test_bad_restrictions_are_named(ratios, share, words):
    with pytest.raises(udea.DataError, match=words):
        udea.Model(wide(), weight_ratios=ratios, min_share=share)


def test_restrictions_that_do_not_suit_a_column_are_named():
    with pytest.raises(udea.DataError, match='"c1" is fixed'):
        udea.Model(wide(fixed="c1"), weight_ratios={PAIR: (1, 2)})
    with pytest.raises(udea.DataError, match='"c1", where every value is 0'):
        udea.Model(dataset([[1, 0, 1], [2, 0, 1]], 2), min_share=0.1)
    with pytest.raises(udea.DataError, match='"c2", where there are negative'):
        udea.Model(dataset([[1, 2, -1], [2, 1, 1]], 1, allow_negative=True), min_share=0.1)
