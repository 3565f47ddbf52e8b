"""The picture and the words, without a widget."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import udea_widgets as udea
from tests.cases import RTS, paper, random_model
from udea_widgets.model.model import analysis_of
from udea_widgets.scene.frontier import frontier_chart
from udea_widgets.scene.moment import Moment
from udea_widgets.scene.scores import curve_chart, intervals_chart, ranking_chart
from udea_widgets.scene.words import score_text, sentences


def distance_to_frontier(moment):
    """How far the focus unit is from the drawn line, relative to its own size."""
    layers = frontier_chart(moment).layers
    point, path = layers["focus"].points[0], np.unique(layers["frontier"].points, axis=0)
    starts, pieces = path[:-1] / point, np.diff(path / point, axis=0)
    along = (((1 - starts) * pieces).sum(axis=1) / (pieces**2).sum(axis=1)).clip(0, 1)
    return np.linalg.norm(starts + along[:, None] * pieces - 1, axis=1).min()


@pytest.mark.parametrize("rts", RTS)
@pytest.mark.parametrize("name", udea.datasets().index)
def test_the_focus_unit_meets_the_drawn_frontier_at_its_turning_point(name, rts):
    model = udea.Model(udea.load(name), rts)
    for row in range(0, len(model.data), -(-len(model.data) // 12)):
        moment = Moment(model, row)
        if 0 < moment.turn < analysis_of(moment.model).problem.box.runs_out[row].min():
            assert distance_to_frontier(replace(moment, sigma=moment.turn)) < 1e-8
            assert distance_to_frontier(replace(moment, sigma=0.9 * moment.turn)) > 1e-7


@pytest.mark.parametrize(
    ("rts", "corners"),
    [
        ("vrs", [(1, 1), (3, 4), (7, 7), (10, 8)]),
        ("crs", [(0, 0), (3, 4)]),
        ("nirs", [(0, 0), (3, 4), (7, 7), (10, 8)]),
        ("ndrs", [(1, 1), (3, 4)]),
    ],
)
def test_the_frontier_is_the_models(rts, corners):
    _, *path, end = frontier_chart(Moment(paper(rts=rts), 4)).layers["first frontier"].points
    assert_allclose(path, corners)
    assert end[1] == pytest.approx(end[0] * 4 / 3 if rts in ("crs", "ndrs") else 8)


def test_units_slide_along_their_lines_and_change_at_min_sigma():
    still, moved = (frontier_chart(Moment(paper(), 4, sigma, look="all")) for sigma in (0, 1))
    assert_allclose(
        moved.layers["efficient"].points - still.layers["efficient"].points, [[-1, 1]] * 6
    )
    assert moved.layers["efficient"].shown.tolist() == [True] * 5 + [False]
    assert (moved.x, moved.y) == (still.x, still.y)


def test_a_small_move_zooms_by_itself():
    model = udea.Model(udea.load("power"))
    assert "zoomed" in frontier_chart(Moment(model, 7)).caption
    assert "zoomed" not in frontier_chart(Moment(model, 7, zoom="whole")).caption
    assert "zoomed" not in frontier_chart(Moment(paper(), 4)).caption
    assert "zoomed" not in frontier_chart(Moment(paper(), 1)).caption
    assert "B has left the view" in frontier_chart(Moment(paper(), 1, 1.0, zoom="focus")).caption


@pytest.mark.parametrize("seed", range(60))
def test_odd_data_draw_inside_finite_axes(seed):
    model = random_model(seed)
    for row in range(len(model.data)):
        options = {"look": ["focus", "all"][row % 2], "log": seed % 3 == 0, "sections": True}
        moment = Moment(model, row, 0.6 * row, 1.0, zoom=["auto", "focus"][seed % 2], **options)
        assert all(sentences(moment))
        for chart in (
            draw(moment) for draw in (frontier_chart, curve_chart, ranking_chart, intervals_chart)
        ):
            assert all(-np.inf < axis.low < axis.high < np.inf for axis in (chart.x, chart.y))
            assert not any(np.isinf(layer.points).any() for layer in chart.layers.values())


@pytest.mark.parametrize(
    ("model", "row", "words"),
    [
        (
            paper(),
            4,
            "E scores 0.54 as measured, and up to 0.82 if each value may be off by σ = 0.5.",
        ),
        (paper(), 4, "from σ* = 0.786, between B and C. That is within the cap of 1."),
        (paper(), 5, "beyond the cap"),
        (
            paper(),
            1,
            "can fall to 0.71 if each value may be off by σ = 0.5. "
            "It stays efficient up to σ = 0.25.",
        ),
        (paper((14, 7)), 6, "at any σ above σ* = 0.5"),
        (paper((5, 0.5)), 6, "without it, σ* would be 1.3."),
        (paper((1, 0.5)), 6, "It has slack"),
        (paper(widths=0), 4, "No σ makes it efficient"),
        (paper(widths="percent"), 4, "σ* = 12.45%"),
    ],
)
def test_sentences(model, row, words):
    assert words in " ".join(sentences(Moment(model, row, 0.5, 1.0)))


def test_an_inefficient_score_never_reads_as_one():
    assert [score_text(s) for s in (1, 0.9996, 0.994)] == ["1.00", "0.9996", "0.99"]
