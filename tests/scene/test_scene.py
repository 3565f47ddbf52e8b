"""The picture and the words, without a widget."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import udea_widgets as udea
from tests.cases import RTS, paper, random_model
from udea_widgets.document.view import opens_with_log_axes
from udea_widgets.model.model import analysis_of
from udea_widgets.scene.chart.labels import short_name
from udea_widgets.scene.chart.viewport import ASPECT
from udea_widgets.scene.plots import scores
from udea_widgets.scene.plots import slice as slices
from udea_widgets.scene.plots.frontier import frontier_picture
from udea_widgets.scene.plots.league import League
from udea_widgets.scene.snapshot import Snapshot
from udea_widgets.scene.text import words
from udea_widgets.scene.text.numerals import score_text


def snapshot_of(model, row, *settings, **named):
    analysis, first = analysis_of(model), dict(zip(["sigma", "cap"], settings, strict=False))
    return Snapshot(analysis, focus=analysis.data.unit_at(row), **first, **named)


def chart_of(model, *settings, **named):
    snapshot = snapshot_of(model, *settings, **named)
    return frontier_picture(snapshot).chart(snapshot.sigma)


def sentences(snapshot):
    score = snapshot.rated(np.array([snapshot.sigma]))[0][0]
    return f"{words.about_score(snapshot, snapshot.sigma, score)} {words.about_threshold(snapshot)}"


def distance(point, path):
    """How far a point is from a drawn line, relative to the point's own size."""
    starts, pieces = path[:-1] / point, np.diff(path / point, axis=0)
    lengths = np.maximum((pieces**2).sum(axis=1), 1e-30)
    along = (((1 - starts) * pieces).sum(axis=1) / lengths).clip(0, 1)
    return np.linalg.norm(starts + along[:, None] * pieces - 1, axis=1).min()


@pytest.mark.parametrize("orientation", ["input", "output"])
@pytest.mark.parametrize("rts", RTS)
@pytest.mark.parametrize("name", udea.datasets().index)
@pytest.mark.sweep
def test_the_drawn_gap_is_the_score_and_ends_on_the_frontier(name, rts, orientation):
    model = udea.Model(udea.load(name), rts, orientation)
    inefficient = np.flatnonzero(model.scores() < 1)
    for row in inefficient[:: -(-len(inefficient) // 4)]:
        snapshot = snapshot_of(model, row)
        picture = frontier_picture(snapshot)
        for sigma in np.array([0, 0.4, 0.9]) * min(snapshot.threshold, snapshot.span[0]):
            layers, score = picture.chart(sigma).layers, model.scores(sigma).iloc[row]
            unit, end = layers["focus"].points[0], layers["mix"].points[0]
            wanted = [score, 1] if orientation == "input" else [1, 1 / score]
            is_isoquant = (name, rts) == ("metals", "crs")
            assert_allclose(end / unit, [score, score] if is_isoquant else wanted)
            assert distance(end, layers["frontier"].points) < 1e-6


def drawn_standings(chart):
    names = {"could rise": "undecided", "could fall": "undecided"}
    return {
        int(row): names.get(name, name)
        for name in ("surely efficient", "could rise", "could fall", "surely inefficient")
        if (layer := chart.layers.get(name))
        for row in layer.units[layer.shown]
    }


@pytest.mark.parametrize("orientation", ["input", "output"])
@pytest.mark.parametrize("rts", RTS)
@pytest.mark.parametrize("name", ["schools", "metals", "prostate"])
@pytest.mark.sweep
def test_a_league_bar_holds_the_scores_and_touches_1_at_min_sigma(name, rts, orientation):
    model = udea.Model(udea.load(name), rts, orientation)
    picture = frontier_picture(snapshot_of(model, 0, look="all"))
    least = model.min_sigma().replace(np.inf, 0).max()

    def bars(sigma):
        """Each unit's bar, found by the name beside it."""
        chart = picture.chart(sigma)
        layers = [each for key, each in chart.layers.items() if key.startswith("possible")]
        ends = [
            pair
            for each in layers
            for pair in zip(each.points[::3], each.points[1::3], strict=True)
        ]
        found = {chart.y.ticks(6)[left[1]]: (left[0], right[0]) for left, right in ends}
        return np.array([found[short_name(unit)] for unit in model.data.frame.index]).T

    for sigma in (0, 1, 3):
        wanted = np.array([model.scores(sigma, "worst"), model.scores(sigma)])
        assert_allclose(bars(sigma), wanted.clip(picture.window.low[0]), atol=1e-8)
        assert drawn_standings(picture.chart(sigma)) == dict(enumerate(model.standing(sigma)))
    row = model.min_sigma().tolist().index(least)
    assert bars(0.999 * least)[1, row] < 1 == bars(1.000001 * least)[1, row]
    heights = {unit: height for height, unit in picture.axes[1].ticks(6).items()}
    downwards = sorted(model.data.frame.index, key=lambda unit: -heights[short_name(unit)])
    assert model.scores()[downwards].is_monotonic_decreasing


def test_thick_bars_are_the_likely_scores_at_one_sigma_alone():
    model = paper()
    picture = League(snapshot_of(model, 4)).picture(0.5)
    bars = picture.chart(0.5).layers["likely inefficient"].points  # E, and then F
    wanted = model.simulate(0.5).loc["E", ["score_low", "score_high"]].tolist()
    assert (
        bars[:2, 0] == pytest.approx(wanted)
        and "likely inefficient" not in picture.chart(0.6).layers
    )


@pytest.mark.parametrize("orientation", ["input", "output"])
@pytest.mark.parametrize(
    "roles", [(["Labor", "Capital"], "Output"), ("Labor", ["Capital", "Output"])]
)
@pytest.mark.parametrize("widths", ["percent", 20.0])
def test_the_isoquant_gives_the_score_along_the_ray(roles, orientation, widths):
    data = udea.Dataset(udea.load("metals").frame, *roles, widths=widths)
    model, is_of_inputs = udea.Model(data, "crs", orientation), len(data.inputs) == 2
    for row in (model.scores().argmin(), model.scores().argmax()):
        picture, case = frontier_picture(snapshot_of(model, row)), "best"
        if model.scores().iloc[row] == 1:
            case = "worst"
        assert picture.axes[0].label == (
            "Labor per Output" if is_of_inputs else "Capital per Labor"
        )
        for sigma in (0.5, 8):
            layers, score = picture.chart(sigma).layers, model.scores(sigma, case).iloc[row]
            if score < 1 and "gap" in layers:
                here, end = layers["gap"].points
                assert distance(end, layers["frontier"].points) < 1e-7
                assert (end / here if is_of_inputs else here / end) == pytest.approx([score] * 2)
            assert "gap" in layers or score in (0, 1)


@pytest.mark.parametrize("widths", ["percent", 3.0, {"Teachers": 1, "Reading": "5%"}])
def test_the_slice_is_in_percent_and_no_label_crosses_the_box(widths):
    frame = udea.load("schools").frame.rename(lambda name: f"The very long name of {name}")
    data = udea.load("schools").replace(frame=frame, widths=widths)
    picture = frontier_picture(snapshot_of(udea.Model(data), 35))
    assert picture.chart(0).layers["focus"].points[0] == pytest.approx([100, 100])
    assert picture.axes[0].label == "Inputs, % of its measured values"
    layers = picture.chart(1).layers
    box = layers["box"].points
    for place in (*layers["labels"].points, *layers["labels to the left"].points):
        assert not ((box.min(axis=0) < place) & (place < box.max(axis=0))).all()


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
    _, *path, end = chart_of(paper(rts=rts), 4).layers["first frontier"].points
    assert_allclose(path, corners)
    assert end[1] == pytest.approx(end[0] * 4 / 3 if rts in ("crs", "ndrs") else 8)


def test_a_unit_that_has_become_efficient_has_a_look_of_its_own():
    layers = chart_of(paper(), 4, 11 / 14 + 1e-12).layers
    assert layers["could rise"].units[layers["could rise"].shown].tolist() == [4]


def test_with_equal_widths_the_box_is_a_square_and_the_line_is_named():
    chart = chart_of(paper(), 4, 0.5)
    assert (chart.x.high - chart.x.low) / (chart.y.high - chart.y.low) == pytest.approx(ASPECT)
    assert any("y = −x + " in text for layer in chart.layers.values() for text in layer.texts)


def test_skewed_data_open_with_all_units_in_view():
    analysis = analysis_of(udea.Model(udea.load("power")))
    snapshot = Snapshot(analysis, log=opens_with_log_axes(analysis.data))
    window = frontier_picture(snapshot).window
    shares = window.shares(window.warp(analysis.data.values))
    assert snapshot.log and ((shares >= 0) & (shares <= 1)).all()
    assert "overview" in frontier_picture(replace(snapshot, zoom="focus")).static


@pytest.mark.parametrize("seed", range(60))
def test_odd_data_draw_inside_finite_axes(seed, monkeypatch):
    monkeypatch.setattr("udea_widgets.scene.text.likely.DRAWS", {200: 50})
    model = random_model(seed)
    for row in range(len(model.data)):
        options = {"look": ["focus", "all"][row % 2], "log": seed % 3 == 0, "sections": True}
        snapshot = snapshot_of(
            model, row, 0.6 * row, 1.0, zoom=["auto", "focus"][seed % 2], **options
        )
        assert snapshot.name in sentences(snapshot)
        pictures = (frontier_picture, scores.curve_picture, scores.ranking_picture)
        charts = [picture(snapshot).chart(snapshot.sigma) for picture in pictures]
        for chart in (*charts, League(snapshot).picture().chart(snapshot.sigma)):
            assert all(-np.inf < axis.low < axis.high < np.inf for axis in (chart.x, chart.y))
            assert not any(np.isinf(layer.points).any() for layer in chart.layers.values())


@pytest.mark.parametrize(
    ("model", "row", "said"),
    [
        (
            paper(),
            4,
            "E scores 0.54 as measured, and up to 0.82 if each value may be off by σ = 0.5.",
        ),
        (paper(), 4, "from σ* = 0.786, between B and C. That is within the cap of 1."),
        (paper(rts="crs"), 0, "against B scaled by 0.28"),
        (paper(), 5, "beyond the cap"),
        (
            paper(),
            1,
            "can fall to 0.71 if each value may be off by σ = 0.5. "
            "It stays efficient up to σ = 0.250.",
        ),
        (paper((14, 7)), 6, "at any σ above σ* = 0.5"),
        (paper((5, 0.5)), 6, "without it, σ* would be 1.30."),
        (paper((1, 0.5)), 6, "It has slack"),
        (paper(widths=0), 4, "No σ makes it efficient"),
        (paper(widths="percent"), 4, "σ* = 12.5%"),
    ],
)
def test_sentences(model, row, said):
    assert said in sentences(snapshot_of(model, row, 0.5, 1.0))


def test_an_inefficient_score_never_reads_as_one():
    assert [score_text(s) for s in (1, 0.9996, 0.994)] == ["1.00", "0.9996", "0.99"]


@pytest.mark.parametrize("cap", [0.75, 0.82])
def test_the_names_of_the_cap_and_of_the_threshold_are_in_the_order_of_their_lines(cap):
    layers = scores.curve_picture(snapshot_of(paper(), 4, 0.0, cap)).static
    left, right = layers["labels to the left"].texts, layers["labels"].texts
    assert ("cap" in left, "σ*" in right) == (cap < 11 / 14,) * 2
    assert ("cap" in right, "σ*" in left) == (cap > 11 / 14,) * 2


@pytest.mark.parametrize("rts", ["vrs", "crs", "nirs", "ndrs"])
@pytest.mark.parametrize("row", [0, 18])  # an efficient state, and the furthest behind
def test_the_stretched_slice_is_the_one_that_programs_give(monkeypatch, rts, row):
    snapshot = snapshot_of(udea.Model(udea.load("metals"), rts), row, 4.0)
    stretched = frontier_picture(snapshot).chart(4.0).layers["frontier"].points
    monkeypatch.setattr(slices, "MOST_STRETCH", 0)
    picture = frontier_picture(snapshot)
    solved = picture.chart(4.0).layers["frontier"].points
    heights = np.linspace(picture.window.low[1], picture.window.high[1], 20)
    assert np.interp(heights, *stretched.T[::-1]) == pytest.approx(
        np.interp(heights, *solved.T[::-1]), rel=1e-6
    )
