"""Labels cover no mark and no other label, as measured with a real font, and say what they name."""

from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np
import pytest
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

import udea_widgets as udea
from udea_widgets import lessons
from udea_widgets.model.model import analysis_of
from udea_widgets.scene.chart import labels
from udea_widgets.scene.chart.picture import without_notes
from udea_widgets.scene.chart.viewport import ASPECT
from udea_widgets.scene.plots import scores
from udea_widgets.scene.plots.frontier import frontier_picture
from udea_widgets.scene.snapshot import Snapshot
from udea_widgets.widgets.runtime.canvas import WIDTHS
from udea_widgets.widgets.runtime.league_plot import LeaguePlot
from udea_widgets.widgets.session import session_of

DEJAVU = FontProperties(family="DejaVu Sans", size=12)
ROOMS = [labels.Room(width - 76, (width - 76) / ASPECT) for width in (WIDTHS[0], WIDTHS[2])]
LONG = "Royal Infirmary of the Northern Western Marches, WARD"


@cache
def width_of(text):
    return text_to_path.get_text_width_height_descent(text, DEJAVU, False)[0]


def snapshot_of(data, focus=None, rts="vrs", **settings):
    model = udea.Model(udea.load(data) if isinstance(data, str) else data, rts)
    return Snapshot(analysis_of(model), focus=focus or model.scores().idxmin(), **settings)


def texts_of(picture, sigma):
    return [text for name in labels.STYLES for text in picture.chart(sigma).layers[name].texts]


def assert_clear(picture, sigma):
    chart, room, boxes, marks = picture.chart(sigma), picture.room, [], [np.empty((0, 3))]
    for name, layer in chart.layers.items():
        style = chart.styles[name]
        places = picture.window.shares(layer.shown_points) * [room.width, room.height]
        if style.kind in ("points", "dots"):
            marks.append(np.column_stack([places, np.full(len(places), style.size / 2)]))
        elif name in labels.STYLES:
            for (x, y), text in zip(places, layer.texts, strict=True):
                left = x - width_of(text) * (style.align == "end")
                boxes.append((text, (left, left + width_of(text), y - 6, y + 6)))
    x, y, radius = np.vstack(marks).T
    for text, (left, right, bottom, top) in boxes:
        assert -1 <= left < right <= room.width + 1 and 0 <= bottom < top <= room.height, text
        distance = np.hypot(x - x.clip(left, right), y - y.clip(bottom, top))
        assert not (distance < radius).any(), text
    for (one, a), (other, b) in combinations(boxes, 2):
        assert a[1] <= b[0] or b[1] <= a[0] or a[3] <= b[2] or b[3] <= a[2], (one, other)
    return [text for text, _ in boxes]


def assert_all_clear(snapshot):
    for room in ROOMS:
        picture = frontier_picture(snapshot).fitted(room)
        for sigma in np.array([0, 0.1, 0.3, 0.6]) * snapshot.span[0]:
            has_score = any(": " in text for text in assert_clear(picture, sigma))
            box = picture.window.shares(picture.chart(sigma).layers["box"].points)
            assert has_score or np.ptp(box, axis=0).min() > 0.5, (room, sigma)  # It fills the plot.


@pytest.mark.parametrize("name", udea.datasets().index)
def test_no_label_covers_a_mark_or_a_label(name):
    worst = snapshot_of(name)
    best = replace(worst, focus=worst.data.unit_at(int(worst.analysis.efficient.argmax())))
    for snapshot in (worst, best):
        assert_all_clear(snapshot)
        for picture in (scores.curve_picture(snapshot), scores.ranking_picture(snapshot)):
            for width in (484, 239):
                assert assert_clear(picture.fitted(labels.Room(width, 160)), 0)


def test_nor_in_the_isoquant_nor_with_all_at_their_best():
    assert_all_clear(snapshot_of("metals", rts="crs"))
    assert_all_clear(snapshot_of("paper", look="all"))


def test_nor_with_long_names_and_the_focus_units_is_given_in_full():
    paper = udea.load("paper")
    data = paper.replace(frame=paper.frame.rename(lambda name: f"{LONG} {name}"))
    assert_all_clear(snapshot_of(data))
    plot = udea.FrontierPlot(udea.State(data, focus=f"{LONG} E"))
    key = plot.children[2].children[1]
    assert f"In focus: {LONG} E" in key.value


def test_the_slice_says_what_each_number_is():
    picture = frontier_picture(snapshot_of("schools", "School 36"))
    assert set(texts_of(picture, 2)) == {
        "At its best: 0.86",
        *("a mix of", "School 62, 52, 17 and 49"),
        *("as measured,", "± 2%"),
        "frontier",
        "frontier at σ = 0",
        "its path, y = −x + 200",
    }
    assert all(axis.ticks(8)[100] == "100%" for axis in picture.axes)


def test_an_efficient_unit_is_at_its_worst():
    assert "B at its worst: 1.00" in texts_of(frontier_picture(snapshot_of("paper", "B")), 0.1)


def test_a_first_lesson_has_no_word_that_it_has_not_explained():
    picture = without_notes(frontier_picture(snapshot_of("paper", "E"), with_path=False))
    assert set(texts_of(picture, 0.4)) == {*"ABCDF", "E: 0.76", "frontier", "as measured"}


def test_a_finger_reaches_further_than_a_mouse_and_takes_the_nearest_unit():
    picture = frontier_picture(snapshot_of("paper", "E"))
    pixel = 1 / np.array([484, 484 / ASPECT])
    beside_f = picture.window.shares(np.array([6.0, 2.0])) + [0, 20] * pixel
    assert picture.unit_near(beside_f, 0) is None
    assert picture.unit_near(beside_f, 0, 22 * pixel) == 5
    assert picture.unit_near(beside_f, 0, 500 * pixel) == 5


@pytest.mark.parametrize("prefix", ["", f"{LONG} "])
@pytest.mark.parametrize("width", [600, 320])
def test_the_league_charts_thresholds_stay_right_of_its_marks(prefix, width):
    schools = udea.load("schools")
    state = udea.State(schools.replace(frame=schools.frame.rename(lambda name: prefix + name)))
    canvas, _, player, *_ = LeaguePlot(session_of(state), None).children
    player._handle_custom_msg({"width": width}, [])
    chart, margins = canvas.chart, canvas.figure.fig_margin
    scale = (width - margins["left"] - margins["right"]) / (chart.x.high - chart.x.low)
    column = chart.layers["thresholds"]
    end = (column.points[0, 0] - 1) * scale
    assert end - max(map(width_of, column.texts)) > 5
    assert max(map(width_of, chart.y.ticks(6).values())) < margins["left"] - 9


def test_a_lessons_isoquant_names_every_unit():
    model = udea.Model(lessons.two_input_clinics(), rts="crs")
    layers = lessons.Isoquant(udea.State(model)).children[0].chart.layers
    assert sorted(text[0] for name in labels.STYLES for text in layers[name].texts) == [*"ABCDEF"]
