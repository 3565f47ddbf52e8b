"""Scores that are not cut off at 1: super-efficiency, and the Malmquist index."""

import numpy as np
import pytest
from scipy.optimize import linprog

import udea_widgets as udea
from udea_widgets.engine.box import Box
from udea_widgets.engine.scoring import Problem
from udea_widgets.engine.technology import Technology
from udea_widgets.engine.unbounded import super_efficiency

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
    return super_efficiency(Problem(box, technology, oriented))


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
