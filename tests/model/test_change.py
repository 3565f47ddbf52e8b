"""Scores that are not cut off at 1: super-efficiency, and the Malmquist index."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linprog

import udea_widgets as udea
from udea_widgets.engine.measures.radial import Radial
from udea_widgets.engine.measures.unbounded import super_efficiency
from udea_widgets.engine.technology import Technology
from udea_widgets.engine.uncertainty.box import Box

INF = np.inf
OFFSETS = {"vrs": (None, None), "crs": (0, 0), "nirs": (0, None), "ndrs": (None, 0)}


def multiplier_score(own, others, inputs, rts="crs", side="input", fixed=(), conditions=()):
    """Rate `own` by prices u ≥ 0, with t·u ≥ 0 for each condition t, and an offset u₀."""
    is_input = np.arange(len(own)) < inputs
    sign = np.where(is_input, 1.0, -1.0)
    scaled = own * (is_input == (side == "input"))
    scaled[list(fixed)] = 0
    if not scaled.any():
        return 0.0
    rows = [[*(-sign * other), -1] for other in others] + [[*-np.array(t), 0] for t in conditions]
    bounds = [(0, None)] * len(own) + [OFFSETS[rts]]
    found = linprog([*(sign * own), 1], rows, np.zeros(len(rows)), [[*scaled, 0]], [1], bounds)
    if found.status:
        return {2: 0.0, 3: INF}[found.status]
    if side == "input":
        return 1 - found.fun
    return 1 / (1 + found.fun) if 1 + found.fun > 1e-9 else INF


def left_out(values, inputs, rts="vrs", side="input", fixed=(), conditions=()):
    values = np.array(values, float)
    d = values.shape[1]
    is_input = np.arange(d) < inputs
    oriented = (is_input == (side == "input")) & ~np.isin(np.arange(d), fixed)
    technology = Technology.of(rts, d, np.array(conditions, float).reshape(-1, d))
    box = Box(values, np.ones_like(values), is_input, True)
    return super_efficiency(Radial(box, technology, oriented))


def synthetic(seed, units, zeros):
    """Return three inputs and two outputs: small integers with zeros and twins, or else floats."""
    rng = np.random.default_rng(seed)
    if not zeros:
        return rng.uniform(1, 10, (units, 5)) * 10 ** rng.uniform(0, 1, (units, 1))
    values = rng.integers(0, 5, (units, 5)).astype(float)
    values[~values[:, :2].any(axis=1), 0] = 1
    values[~values[:, 3:].any(axis=1), 3] = 1
    values[-1] = values[0]
    return values


def test_super_efficiency_has_the_reference_values():
    paper = udea.load("paper").frame.to_numpy()
    assert left_out(paper, 1)[:4] == pytest.approx([3, 4 / 3, 33 / 28, INF])
    assert left_out(paper, 1, side="output")[:4] == pytest.approx([INF, 4 / 3, 49 / 44, 8 / 7])
    made_up = [(2, 12, 1), (3, 6, 1), (6, 3, 1), (14, 2, 1), (6, 6, 1), (8, 12, 1)]
    expected = [3 / 2, 22 / 17, 26 / 19, 3 / 2, 3 / 4, 9 / 20]
    assert left_out(made_up, 2, "crs") == pytest.approx(expected)


@pytest.mark.parametrize("side", ["input", "output"])
def test_super_efficiency_of_twins_a_lone_unit_and_a_unit_far_ahead(side):
    assert left_out([(1, 2), (1, 2), (4, 2)], 1, "crs", side).tolist() == [1, 1, 0.25]
    assert [left_out([(1, 2)], 1, rts, side)[0] for rts in OFFSETS] == [INF] * 4
    assert left_out([(1, 1e12), (1, 1)], 1, "crs", side) == pytest.approx(
        [1e12, 1e-12], abs=0, rel=1e-7
    )


@pytest.mark.parametrize("rts", OFFSETS)
@pytest.mark.parametrize("side", ["input", "output"])
@pytest.mark.parametrize(
    ("zeros", "fixed", "conditions"),
    [
        (False, (), ()),
        (True, (), ()),
        (True, (2, 4), ()),
        (False, (2,), [(1, -0.5, 0, 0, 0), (-1, 2, 0, 0, 0)]),
        (True, (), [(1, -2, 0, 0, 0), (0, 0, 0, -1, 3)]),
    ],
)
def test_super_efficiency_agrees_with_the_multiplier_form(rts, side, zeros, fixed, conditions):
    values = synthetic([len(fixed), len(conditions), *rts.encode()], 9, zeros)
    model = 3, rts, side, fixed, conditions
    slow = [multiplier_score(own, np.delete(values, k, 0), *model) for k, own in enumerate(values)]
    assert left_out(values, *model) == pytest.approx(slow, rel=1e-7, abs=1e-9)


def test_super_efficiency_finds_peers_behind_the_frame():
    values = synthetic(0, 400, False)[:, 2:]
    ours = left_out(values, 1)
    units = np.flatnonzero(ours >= 1)
    slow = [multiplier_score(values[k], np.delete(values, k, 0), 1, "vrs") for k in units]
    assert len(units) > 3
    assert ours[units] == pytest.approx(slow)


BEFORE = [(4, 3, 10), (6, 2, 9), (5, 6, 11), (8, 8, 12)]
AFTER = [(4, 3, 11), (5, 2, 10), (5, 5, 13), (9, 8, 12)]


def period(values, inputs=2, names=None, **options):
    frame = pd.DataFrame(values, names, list("abcde")[: len(values[0])]).rename_axis("Plant")
    return udea.Dataset(frame, list(frame)[:inputs], list(frame)[inputs:], **options)


def slow_index(old, new, inputs, side="input", fixed=(), conditions=((), ()), units=None):
    """Return the index and the catch-up of the first `units`, which are in both periods."""
    (e11, e12), (e21, e22) = (
        [
            np.array([multiplier_score(z, table, inputs, "crs", side, fixed, t) for z in rated])
            for rated in (old[:units], new[:units])
        ]
        for table, t in zip((old, new), conditions, strict=True)
    )
    with np.errstate(all="ignore"):
        index, catch_up = np.sqrt(e12 / e11 * e22 / e21), e22 / e11
    return [np.where((x > 1e-9) & (x < 1e9), x, np.nan) for x in (index, catch_up)]


def test_the_index_has_the_reference_values():
    found = udea.malmquist(period(BEFORE), period(AFTER))
    assert list(found) == ["index", "catch_up", "frontier_shift"]
    expected = [
        [1.1, 1, 1.1],
        [1.157017, 1, 1.157017],
        [1.181818, 1.074380, 1.1],
        [0.888889, 0.808081, 1.1],
    ]
    assert found.to_numpy() == pytest.approx(np.array(expected), abs=1e-6)


@pytest.mark.filterwarnings("ignore:The index is NaN")
@pytest.mark.parametrize("side", ["input", "output"])
@pytest.mark.parametrize("zeros", [False, True])
@pytest.mark.parametrize("fixed", [(), (2, 4)])
def test_the_index_agrees_with_the_multiplier_form(side, zeros, fixed):
    old, new = synthetic(1, 8, zeros), synthetic(2, 8, zeros)
    new[:3] = old[:3] * [1, 2, 1, 1.5, 1]  # Some units keep their zeros and their fixed values.
    data = [period(values, 3, fixed=["abcde"[j] for j in fixed]) for values in (old, new)]
    found = udea.malmquist(udea.Model(data[0], orientation=side), data[1])
    index, catch_up = slow_index(old, new, 3, side, fixed)
    assert np.isfinite(index).any()
    np.testing.assert_allclose(found[["index", "catch_up"]].T, [index, catch_up], rtol=1e-7)


def test_restrictions_apply_to_their_own_frontier_in_any_order_of_columns_and_units():
    old, new = synthetic(3, 8, False), synthetic(4, 8, False)
    shuffled = udea.Dataset(period(new, 3).frame[::-1], ["c", "a", "b"], ["e", "d"])
    found = udea.malmquist(
        udea.Model(period(old, 3), weight_ratios={("d", "e"): (3, None)}),
        udea.Model(shuffled, weight_ratios={("a", "b"): (2, 5)}),
    )
    conditions = [(0, 0, 0, 1, -3)], [(1, -2, 0, 0, 0), (-1, 5, 0, 0, 0)]
    assert found["index"].tolist() == pytest.approx(
        slow_index(old, new, 3, conditions=conditions)[0]
    )


def test_a_unit_of_one_period_shapes_its_frontier_and_has_no_row():
    new = [*AFTER, (2, 2, 20)]
    with pytest.warns(udea.DataWarning, match='only in the period "after": "T"'):
        found = udea.malmquist(period(BEFORE, 2, list("PQRS")), period(new, 2, list("PQRST")))
    assert list(found.index) == list("PQRS")
    slow = slow_index(np.array(BEFORE, float), np.array(new, float), 2, units=4)
    np.testing.assert_allclose(found[["index", "catch_up"]].T, slow)


@pytest.mark.parametrize(("last", "cause"), [((0, 8, 12), "no mix"), ((9, 8, 0), "theirs is 0")])
def test_a_unit_without_an_index_is_named(last, cause):
    data = [period(values, widths="percent") for values in (BEFORE, [*AFTER[:3], last])]
    with pytest.warns(udea.DataWarning, match=f'NaN for "3".*{cause}'):
        found = udea.malmquist(*data, sigma=2, draws=10).drop(columns="catch_up")
    assert found.loc[3].isna().all()
    assert found.loc[:2].notna().all(axis=None)


@pytest.mark.filterwarnings("ignore:The index is NaN", "ignore:There is no index")
@pytest.mark.parametrize("fixed", [(), (2,)])
def test_the_simulation_agrees_with_rating_each_draw(fixed):
    old, new, draws = synthetic(5, 6, False), synthetic(6, 6, False), 3
    data = [period(v, 3, widths="percent", fixed=["abcde"[j] for j in fixed]) for v in (old, new)]
    found = udea.malmquist(*data, 20, draws, seed=7)
    share = 0.2 * ~np.isin(range(5), fixed)
    tables = [
        values * (1 + share * np.random.default_rng([7, t]).uniform(-1, 1, (draws, 6, 5)))
        for t, values in enumerate((old, new))
    ]
    slow = np.array([slow_index(*pair, 3, fixed=fixed)[0] for pair in zip(*tables, strict=True)])
    found, slow = found.dropna(), slow[:, found["index"].notna()]
    assert len(found) > 2
    chance = (slow > 1).sum(axis=0) / np.isfinite(slow).sum(axis=0)
    expected = [*np.nanquantile(slow, [0.05, 0.95], axis=0), chance]
    np.testing.assert_allclose(found[["index_low", "index_high", "chance"]].T, expected, rtol=1e-7)


def test_the_chance_has_its_closed_form():
    """With a certain input the index is y after over y before, and 4 ± 1 beats 5 ± 1 once in 8."""
    data = [period(rows, 1, widths={"b": 1}) for rows in ([(1, 5), (1, 3)], [(1, 4), (1, 3)])]
    chance = udea.malmquist(*data, sigma=1, draws=4000)["chance"]
    assert chance.tolist() == pytest.approx([1 / 8, 1 / 2], abs=0.025)


def test_draws_without_an_index_are_counted():
    data = period([(1, 5), (1, 0.5)], 1, widths={"b": 1})
    with pytest.warns(udea.DataWarning, match=r'no index for "1" in up to \d+ of 40 draws'):
        found = udea.malmquist(data, data, sigma=1, draws=40)
    assert (found["index_low"] > 0).all()


def test_settings_that_are_not_used_are_named():
    with pytest.warns(udea.DataWarning, match="non-increasing returns are not used"):
        found = udea.malmquist(udea.Model(period(BEFORE), "nirs"), udea.Model(period(AFTER)))
    assert found.equals(udea.malmquist(udea.Model(period(BEFORE)), period(AFTER)))
    data = period(BEFORE, widths={"a": 1})
    with pytest.warns(udea.DataWarning, match="floor=False"):
        udea.malmquist(udea.Model(data, floor=False), data, sigma=4.01, draws=2)


@pytest.mark.parametrize(
    ("after", "options", "message"),
    [
        (pd.DataFrame(AFTER), {}, '"after" must be a Dataset or a Model, not a DataFrame'),
        (period(AFTER, 1), {}, r'"b" \(input before, output after\)'),
        (period(AFTER, fixed="a"), {}, r'"a" \(input before, fixed input after\)'),
        (period(AFTER).replace(inputs="a"), {}, r'"b" \(input before, not used after\)'),
        (period(AFTER, 2, list("PQRS")), {}, "no unit in common"),
        (period([(1, -1, 1)], allow_negative=True), {}, 'negative values in "b"'),
        (period(AFTER, widths="percent"), {"sigma": 1}, "own units before, but a percentage after"),
        (period(AFTER), {"sigma": -1}, "σ must be"),
        (period(AFTER), {"sigma": 1, "draws": 0}, "draws must be"),
        (period(AFTER), {"sigma": 1, "draws": 10**7}, "at most 6,250,000 draws"),
    ],
)
def test_bad_input_is_named(after, options, message):
    with pytest.raises(udea.DataError, match=message):
        udea.malmquist(period(BEFORE), after, **options)


def test_orientations_must_agree_if_a_column_is_fixed():
    data = period(BEFORE, fixed="a")
    with pytest.raises(udea.DataError, match="choose one"):
        udea.malmquist(udea.Model(data), udea.Model(data, orientation="output"))


def test_the_periods_of_a_panel_file_have_the_same_names(tmp_path):
    path = tmp_path / "wards.csv"
    rows = [
        (ward, year, *values)
        for year, table in ((2022, BEFORE), (2023, AFTER))
        for ward, values in zip(["Ash", "Birch", "Cedar", "Elm"], table, strict=True)
    ]
    pd.DataFrame(rows, columns=["Ward", "Year", "Doctors", "Nurses", "Visits"]).to_csv(
        path, index=False
    )
    before, after = (
        udea.read(path, ["Doctors", "Nurses"], "Visits", widths="percent", where={"Year": year})
        for year in (2022, 2023)
    )
    assert udea.malmquist(before, after)["index"]["Birch"] == pytest.approx(1.157017)
