"""The explorer through its controls, without a browser."""

import asyncio
import threading

import ipywidgets as w
import numpy as np
import pandas as pd
import pytest
import traitlets
from ipywidgets.widgets.widget import _instances
from udea_widgets.widgets.data_panel import DataPanel
from udea_widgets.widgets.paged import PagedTable
from udea_widgets.widgets.transfer import Transfer

import udea_widgets as udea
from tests.cases import dataset, paper
from udea_widgets.engine.lp import tally
from udea_widgets.model.analysis import Analysis
from udea_widgets.progress import track
from udea_widgets.widgets import jobs
from udea_widgets.widgets.explorer import TABS

SHOPS = b"Shop;Staff;Rent;Sales\nA;1,5;10;5\nB;3;30;6\nC;5;20;9\n"


def walk(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from walk(child)


def find(app, what):
    if isinstance(what, str):
        return next(x for x in walk(app) if getattr(x, "description", None) == what)
    return next(x for x in walk(app) if isinstance(x, what))


def words(app):
    return " ".join(x.value for x in walk(app) if isinstance(x, w.HTML | PagedTable))


def open_tab(app, name):
    find(app, w.Tab).selected_index = list(TABS).index(name)


def upload(app, content, size=None):
    message = {"name": "shops.csv", "size": size or len(content), "start": 0}
    find(app, Transfer)._handle_custom_msg(message, [memoryview(content)])


def column(app, place):
    return find(app, DataPanel)._columns.children[place].children[1:4]


@pytest.fixture
def app():
    explorer = udea.explore()
    yield explorer
    explorer.close()


def test_state_and_controls_follow_each_other(app):
    mirror = w.FloatText()
    traitlets.link((app.state, "sigma"), (mirror, "value"))
    find(app, "σ").value = 0.5
    assert (mirror.value, app.state.scores["E"]) == (0.5, pytest.approx(37 / 45))
    app.state.focus = "F"
    find(app, "Go to σ*").click()
    assert app.state.sigma == pytest.approx(17 / 14) and "F scores 0.28" in words(app)


def test_play_ends_on_min_sigma_or_just_past_a_jump(app):
    find(app, w.Play).value = find(app, w.Play).max
    assert app.state.sigma == pytest.approx(11 / 14)
    app.state.model, app.state.focus = paper((14, 7)), "G"
    find(app, "Go to σ*").click()
    assert app.state.scores["G"] == 1 and app.state.sigma == pytest.approx(0.5, rel=1e-5)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("sigma", -1),
        ("sigma", "a"),
        ("focus", "Z"),
        ("cap", -1),
        ("look", "al"),
        ("facet", 9),
        ("model", 3),
    ],
)
def test_a_bad_value_is_refused_and_the_state_stays(app, name, value):
    before = getattr(app.state, name)
    with pytest.raises(udea.DataError):
        setattr(app.state, name, value)
    assert getattr(app.state, name) == before


def test_a_bad_entry_shows_as_words(app):
    find(app, "Cap").value = "-2"
    assert "The cap must be" in words(app) and find(app, "Cap").value == ""
    find(app, "Cap").value = "0,9"
    assert "The cap must be" not in words(app) and app.state.cap == 0.9


def test_the_model_tab(app):
    open_tab(app, "Model")
    find(app, "Returns to scale").value = "crs"
    assert app.state.scores["A"] == pytest.approx(0.75)
    find(app, "Returns to scale").value, find(app, "Widths").value = "vrs", "percent"
    assert app.state.model.min_sigma()["F"] == pytest.approx(100 / 3)
    find(app, "Data").value = "schools"
    assert (len(app.state.scores), app.state.focus) == (70, "School 36")


def test_the_table_sorts_and_sets_the_focus(app):
    table = find(app, PagedTable)
    table.click("sort:1")
    assert table.value.index(">F<") < table.value.index(">E<") < table.value.index(">A<")
    table.click("row:1")
    assert app.state.focus == "B"


def test_what_if_and_reset_leave_the_users_frame_alone():
    frame = udea.load("metals").frame
    app = udea.explore(frame, ["Labor", "Capital"], "Output")
    before, unit = app.state.scores, app.state.focus
    open_tab(app, "Focus")
    box = find(find(app, udea.FocusPanel), w.FloatText)
    box.value = 1
    assert app.state.scores[unit] == 1 and frame.equals(udea.load("metals").frame)
    box.value = -1
    assert box.value == 1 and "negative" in words(app)
    find(app, "Reset data").click()
    pd.testing.assert_series_equal(app.state.scores, before)


def test_names_are_text_on_every_tab():
    frame = udea.load("paper").frame.rename(index="<u>{}".format, columns="<u>{}".format)
    app = udea.explore(frame, "<u>x", "<u>y")
    for name in TABS:
        open_tab(app, name)
    find(app, "Cap").value = "<u>"
    assert "&lt;u&gt;E" in words(app) and "<u>" not in words(app)


def test_an_upload_opens_on_the_data_tab_at_percent(app):
    upload(app, SHOPS)
    data = app.state.model.data
    assert (data.inputs, data.widths, find(app, w.Tab).selected_index) == (
        ["Staff", "Rent"],
        "percent",
        5,
    )
    assert "nearly all may come out efficient" in words(app)
    _, width, unit = column(app, 1)
    unit.value, width.value = False, 0.5
    column(app, 2)[0].value = "unused"
    assert app.state.model.data.widths == {"Staff": 0.5, "Sales": "1%"}
    find(app, "Data").value = "paper"
    find(app, "Data").value = "own"
    assert app.state.model.data.inputs == ["Staff"] and column(app, 2)[0].value == "unused"


@pytest.mark.parametrize(
    ("content", "size", "message"),
    [
        (bytes(range(256)), None, "neither text"),
        (b"a", 10**9, "limit"),
        (SHOPS + b"D;?;1;1", None, "no value"),
    ],
)
def test_a_bad_upload_leaves_the_analysis(app, content, size, message):
    model, app.state.sigma = app.state.model, 0.5
    upload(app, content, size)
    assert (app.state.model, app.state.sigma) == (model, 0.5) and message in words(app)


def test_the_button_leaves_out_incomplete_units(app):
    upload(app, SHOPS + b"D;?;1;1")
    find(app, "Leave out the incomplete units").click()
    assert app.state.scores.index.tolist() == ["A", "B", "C"] and "&quot;D&quot;" in words(app)


def test_the_sheet_picker(app, tmp_path):
    with pd.ExcelWriter(tmp_path / "two.xlsx") as writer:
        for name in ("metals", "paper"):
            udea.load(name).frame.to_excel(writer, sheet_name=name)
    upload(app, (tmp_path / "two.xlsx").read_bytes())
    assert len(app.state.scores) == 27
    find(app, "Sheet").value = "paper"
    assert len(app.state.scores) == 6


def test_a_bare_frame_opens_on_the_data_tab():
    app = udea.explore(udea.load("metals").frame.reset_index())
    assert app.state.model.data.widths == "percent" and app.state.focus == "State 19"
    assert find(app, w.Tab).selected_index == 5


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"data": "school"}, 'Did you mean "schools"'),
        ({"data": np.ones((3, 2))}, "a DataFrame, a Dataset or a Model"),
        ({"rst": "crs"}, 'Did you mean "rts"'),
        ({"data": SHOPS, "inputs": "Staf", "outputs": "Sales"}, 'Did you mean "Staff"'),
        ({"data": SHOPS, "inputs": "Staff", "outputs": "staff"}, "both"),
    ],
)
def test_explore_refuses_clearly(arguments, message):
    with pytest.raises(udea.DataError, match=message):
        udea.explore(**arguments)


@pytest.mark.parametrize("kind", [bytes, bytearray, memoryview])
def test_explore_takes_whatever_read_takes(kind):
    assert udea.explore(kind(SHOPS)).state.scores.index.tolist() == ["A", "B", "C"]


def test_a_hidden_table_costs_no_programs():
    app = udea.explore("rice")
    open_tab(app, "Model")
    tally.clear()
    app.state.sigma = 3
    assert tally["solved"] == 2


def test_no_widget_is_left_behind():
    before = set(_instances)
    app = udea.explore()
    counts = []
    for name in [*udea.datasets().index, "paper"] * 2:
        find(app, "Data").value = name
        for tab in TABS:
            open_tab(app, tab)
        counts.append(len(set(_instances) - before))
    assert counts[0] == counts[-1]
    app.close()
    assert not set(_instances) - before


def test_a_crowd_settles_when_the_hand_stops():
    async def drag():
        state = udea.State(dataset(np.random.default_rng(0).uniform(1, 9, (2500, 2)), 1))
        marks = udea.FrontierPlot(state)._canvas.marks
        crowd, focus = marks["inefficient crowd"].x, marks["focus"].x
        state.sigma = 0.5
        assert marks["inefficient crowd"].x is crowd and marks["focus"].x != focus
        while marks["inefficient crowd"].x is crowd:
            await asyncio.sleep(0.02)

    asyncio.run(asyncio.wait_for(drag(), 30))


@pytest.mark.parametrize("stop", [False, True])
def test_long_work_shows_progress_and_can_be_stopped(app, monkeypatch, stop):
    monkeypatch.setattr(jobs, "PATIENCE", 0)
    go, used = threading.Event(), []

    async def scenario():
        app.state._work(lambda: go.wait() and list(track(range(3), 3, "Counting")), used.append)
        assert "Working" in words(app)
        if stop:
            find(app, "Stop").click()
        go.set()
        await asyncio.to_thread(app.state._jobs._thread.join)

    asyncio.run(scenario())
    assert used == ([] if stop else [[0, 1, 2]]) and app.state._progress is None


def test_years_and_constants_are_not_guessed_to_be_measures():
    frame = pd.DataFrame({"Staff": [3, 4, 9], "Sales": [5, 4, 9], "Year": [2024, 2025, 2025]})
    data = udea.explore(frame.assign(Sites=1)).state.model.data
    assert (data.inputs, data.outputs) == (["Staff"], ["Sales"])


def test_a_tick_reaches_the_plot_in_one_parcel_once_the_page_reports():
    state = udea.State("paper")
    canvas = udea.FrontierPlot(state)._canvas
    state.sigma = 0.25
    assert canvas._courier.parcel == {}

    canvas._courier._reported()
    state.sigma = 0.5
    parcel, focus = canvas._courier.parcel, canvas.marks["focus"]
    assert parcel["number"] == 1 and canvas.marks["frontier"].model_id in parcel["updates"]
    assert parcel["updates"][focus.model_id]["x"]["value"].tolist() == focus.x.tolist() == [7.5]


def test_roles_can_be_changed_while_a_slow_analysis_is_under_way(app, monkeypatch):
    go, prepared = threading.Event(), Analysis.prepared
    monkeypatch.setattr(Analysis, "prepared", lambda model: go.wait(30) and prepared(model))

    async def until(condition):
        while not condition():
            await asyncio.sleep(0.01)

    async def scenario():
        upload(app, SHOPS)
        await until(lambda: "not analysed yet" in words(app))
        column(app, 2)[0].value = "output"
        column(app, 3)[0].value = "unused"
        assert app.state.model.data.inputs == ["x"]
        go.set()
        await until(lambda: not app.state._jobs.busy)

    asyncio.run(asyncio.wait_for(scenario(), 30))
    assert (app.state.model.data.inputs, app.state.model.data.outputs) == (["Staff"], ["Rent"])
    assert "not analysed yet" not in words(app)
