"""Units coloured by a column of labels, in each picture and each way of drawing it."""

import re

import numpy as np
import pandas as pd
import pytest

import udea_widgets as udea
from udea_widgets.export.drawing import image
from udea_widgets.export.svg import svg
from udea_widgets.model.model import analysis_of
from udea_widgets.scene.chart import keyframes, marks
from udea_widgets.scene.plots.frontier import frontier_picture, kind_of
from udea_widgets.scene.snapshot import Snapshot
from udea_widgets.widgets.runtime.canvas import Canvas

REGIONS = ["South", "<North>", "<North>", "South", "<North>", "West"]
MEMBERS = dict(zip(marks.PALETTE, (["B", "C", "E"], ["A", "D"], ["F"]), strict=False))


def picture_of(kind, colour_by="group"):
    frame = udea.load("paper").frame.assign(z=[4, 2, 3, 6, 5, 1], Region=REGIONS)
    data = udea.Dataset(frame, "x" if kind == "plane" else ["x", "z"], "y", group="Region")
    analysis = analysis_of(udea.Model(data, "crs" if kind == "isoquant" else "vrs"))
    look = "all" if kind == "league" else "focus"
    snapshot = Snapshot(analysis, colour_by=colour_by, focus="F", look=look)
    assert kind_of(snapshot) == kind
    return frontier_picture(snapshot)


def test_the_palette_is_its_own_and_the_default_is_the_standing():
    assert not set(marks.PALETTE) & {style.colour for style in marks.STYLES.values()}
    picture = picture_of("plane", None)
    assert list(picture.styles.items()) == list(marks.STYLES.items()) and picture.key == marks.KEY


@pytest.mark.parametrize("kind", ["plane", "isoquant", "league"])
def test_each_unit_has_the_colour_of_its_label(kind):
    picture = picture_of(kind)
    chart = picture.chart(5.0)
    assert list(chart.key.values()) == ["Group: <North>", "Group: South", "Group: West"]
    assert not marks.UNITS.keys() & chart.layers.keys()

    canvas = Canvas(picture.styles, 300)
    canvas.draw(chart)
    drawn = (canvas.marks[name] for name in chart.key)
    assert {m.colors[0]: m.names[m.opacities > 0].tolist() for m in drawn} == MEMBERS

    packed, markup = keyframes.geometry(picture), svg(chart, 1.6, "plot")
    for name, (colour, units) in zip(chart.key, MEMBERS.items(), strict=True):
        moving = packed["trajectories"][name]
        assert (packed["kinds"][name], moving["texts"]) == ("points", units)
        assert np.frombuffer(moving["shown"]).tolist() == [0, np.inf] * len(units)
        layer = re.search(f'data-layer="{name}"(.*?)data-layer', markup)[1]
        assert f'fill="{colour}"' in layer and layer.count("object_grp") == len(units)


def test_matplotlib_draws_the_colours_and_their_key():
    drawn = image(picture_of("plane").chart(0.0), "svg", 1.6).content.decode()
    counts = [len(re.findall(f"<use [^>]*fill: {colour}", drawn)) for colour in MEMBERS]
    assert counts == [4, 3, 2] and "Group: &lt;North&gt;" in drawn  # One of each is in the key.


def test_a_league_bar_has_its_units_colour():
    chart = picture_of("league").chart(5.0)
    names, found = chart.y.ticks(6), {}
    for name, layer in chart.layers.items():
        if name.startswith("possible"):
            found[chart.styles[name].colour] = sorted(names[y] for y in layer.points[::3, 1])
    assert found == MEMBERS


def test_many_units_are_dots_and_the_rarest_labels_share_grey():
    regions = np.repeat(np.arange(7), [10, 20, 30, 40, 50, 60, 70])
    frame = pd.DataFrame({"x": np.arange(280.0) + 1, "y": 1, "Region": regions})
    analysis = analysis_of(udea.Model(udea.Dataset(frame, "x", "y", group="Region")))
    picture = frontier_picture(Snapshot(analysis, colour_by="group"))
    assert list(picture.key.values()) == [f"Group: {n}" for n in (6, 5, 4, 3, 2, "all others")]
    sizes = [len(picture.trajectories[f"{name} dots"].units) for name in picture.key]
    assert sizes == [70, 60, 50, 40, 30, 30]
    assert picture.styles["label 5 dots"].colour == marks.GREY
