"""Weight restrictions and super-efficiency, on screen and from the command."""

import numpy as np
import pandas as pd
import pytest

import udea_widgets as udea
from tests.widgets.controls import find, open_tab, walk, words
from udea_widgets.command.main import main
from udea_widgets.scene.chart.labels import along
from udea_widgets.scene.plots.frontier import frontier_picture
from udea_widgets.widgets.session import session_of
from udea_widgets.widgets.views.settings import SHARE_LABEL, ModelSettings

FRAME = pd.DataFrame(
    {"x1": [2, 3, 6, 14, 6, 8], "x2": [12, 6, 3, 2, 6, 12], "y": 1}, list("ABCDEF")
)
RESTRICTED = [3 / 4, 1, 1, 2 / 3, 3 / 4, 9 / 20]


def test_the_slider_restricts_the_schools():
    app = udea.explore("schools")
    open_tab(app, "Model")
    find(app, SHARE_LABEL).value = 0.1
    assert app.state.model.min_share == 0.1 and find(app, "The minimum share").value == "10"
    assert find(app, "18 surely efficient") and find(app, SHARE_LABEL).max == 0.2


def test_a_row_sets_a_ratio_and_a_conflict_leaves_the_last_good_model():
    app = udea.explore(FRAME, ["x1", "x2"], "y", rts="crs")
    open_tab(app, "Model")
    find(app, "Limit a ratio of weights").click()
    find(app, "At least").value, find(app, "At most").value = "0,5", "2"
    assert app.state.scores.tolist() == pytest.approx(RESTRICTED)
    find(app, "At least").value = "3"
    assert "x1" in session_of(app.state).error and find(app, "At least").value == "3"
    assert app.state.model.weight_ratios == {("x1", "x2"): (0.5, 2)}
    assert "udea-error" in words(find(app, ModelSettings))
    find(app, "Remove").click()
    assert not app.state.model.weight_ratios and app.state.scores["A"] == 1
    assert "At least" not in [getattr(each, "description", "") for each in walk(app)]


@pytest.mark.parametrize("bounds", [(0.5, 2), (2, None), (None, 0.2), (1, 1)])
@pytest.mark.parametrize("roles", [(["x1", "x2"], "y"), ("y", ["x1", "x2"])])
def test_the_restricted_isoquant_gives_the_scores(roles, bounds):
    data = udea.Dataset(FRAME, *roles, widths={"x1": 1, "x2": 1})
    model = udea.Model(data, "crs", weight_ratios={("x1", "x2"): bounds})
    for unit in model.scores().loc[lambda scores: scores < 1].index:
        picture = frontier_picture(session_of(udea.State(model, focus=unit)).snapshot)
        layers, window = picture.chart(0.01).layers, picture.window
        end, frontier = layers["mix"].points[0], layers["frontier"].points
        starts, steps = frontier[:-1], np.diff(frontier, axis=0)
        shares = (((end - starts) * steps).sum(axis=1) / (steps**2).sum(axis=1)).clip(0, 1)
        assert np.hypot(*(starts + shares[:, None] * steps - end).T).min() < 1e-7
    ends = [along(layers[name].points, window, 0.01) for name in ("frontier", "unrestricted")]
    others = [along(layers[name].points, window, 0.99) for name in ("frontier", "unrestricted")]
    assert not (np.allclose(*ends) and np.allclose(*others))


def test_a_row_with_bounds_can_change_sides():
    app = udea.explore("schools", weight_ratios={("Teachers", "Parental visits"): (0.5, None)})
    open_tab(app, "Model")
    find(app, "Column").value = "Reading"
    assert app.state.model.weight_ratios == {("Reading", "Mathematics"): (0.5, None)}


def test_the_command_takes_a_ratio(tmp_path):
    FRAME.to_csv(source := tmp_path / "a.csv", index_label="Name")
    flags = "--inputs x1 x2 --outputs y --rts crs --weight-ratios x1 x2 0.5 2 --save"
    assert main([str(source), *flags.split(), str(tmp_path / "b.csv")]) == 0
    assert pd.read_csv(tmp_path / "b.csv")["score"].tolist() == pytest.approx(RESTRICTED)


def test_super_efficiency_is_a_column_on_request():
    table = udea.UnitsTable(udea.State("paper"))
    assert "Super-efficiency" not in words(table)
    find(table, "Show super-efficiency").value = True
    assert all(said in words(table) for said in (">3.000<", ">∞<", "Stability ranks those"))
