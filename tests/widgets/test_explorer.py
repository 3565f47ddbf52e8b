"""The explorer through its controls, without a browser."""

import asyncio
import threading
from pathlib import Path

import ipywidgets as w
import numpy as np
import pandas as pd
import pytest
import traitlets
from ipywidgets.widgets.widget import _instances

import udea_widgets as udea
from tests.cases import paper
from tests.widgets.controls import column, find, open_tab, press, upload, walk, words
from udea_widgets.engine.lp.batches import tally
from udea_widgets.model.analysis import Analysis
from udea_widgets.progress import track
from udea_widgets.widgets import jobs
from udea_widgets.widgets.controls.paged import PagedTable
from udea_widgets.widgets.controls.transfer import Transfer
from udea_widgets.widgets.explorer import TABS
from udea_widgets.widgets.overview import PANELS
from udea_widgets.widgets.runtime.player import Player, SliderPlayer
from udea_widgets.widgets.session import session_of

SAMPLES = Path(__file__).parents[1] / "samples" / "real-files"
SHOPS = b"Shop;Staff;Rent;Sales\nA;1,5;10;5\nB;3;30;6\nC;5;20;9\n"


@pytest.fixture
def app():
    explorer = udea.explore()
    yield explorer
    explorer.close()


def test_state_and_controls_follow_each_other(app):
    mirror = w.FloatText()
    traitlets.link((app.state, "sigma"), (mirror, "value"))
    find(app, SliderPlayer)._handle_custom_msg({"typed": "0,5"}, [])
    assert (mirror.value, app.state.scores["E"]) == (0.5, pytest.approx(37 / 45))
    app.state.focus = "F"
    assert find(app, SliderPlayer).range["meeting"] == pytest.approx(17 / 14)
    assert "F scores 0.28" in words(app)


def test_play_ends_on_min_sigma_or_just_past_a_jump(app):
    assert find(app, SliderPlayer).range["goal"] == pytest.approx(11 / 14)
    app.state.model, app.state.focus = paper((14, 7)), "G"
    app.state.sigma = find(app, SliderPlayer).range["goal"]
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
@pytest.mark.sweep
def test_a_bad_value_is_refused_and_the_state_stays(app, name, value):
    before = getattr(app.state, name)
    with pytest.raises(udea.DataError):
        setattr(app.state, name, value)
    assert getattr(app.state, name) == before


def test_a_bad_entry_shows_as_words(app):
    find(app, "Cap").value = "-2"
    assert "The cap must be" in words(app) and find(app, "Cap").value == "-2"
    find(app, "Cap").value = "0,9"
    assert "The cap must be" not in words(app) and app.state.cap == 0.9


def test_the_model_panel(app):
    open_tab(app, "Model")
    find(app, "Returns to scale").value = "crs"
    assert app.state.scores["A"] == pytest.approx(0.75)
    find(app, "Returns to scale").value, find(app, "Widths").value = "vrs", "percent"
    assert app.state.model.min_sigma()["F"] == pytest.approx(100 / 3)
    find(app, "Data").value = "schools"
    assert (len(app.state.scores), app.state.focus) == (70, "School 36")


def test_the_table_sorts_and_sets_the_focus(app):
    open_tab(app, "Table")
    table = find(app, PagedTable)
    table.click("sort:1")
    assert table.value.index(">F<") < table.value.index(">E<") < table.value.index(">A<")
    table.click("row:1")
    assert app.state.focus == "B"


def test_what_if_and_reset_leave_the_users_frame_alone():
    frame = udea.load("metals").frame
    app = udea.explore(frame, ["Labor", "Capital"], "Output")
    before, unit = app.state.scores, app.state.focus
    open_tab(app, "This unit")
    box = find(find(app, udea.FocusPanel), w.Text)
    box.value = 1
    assert app.state.scores[unit] == 1 and frame.equals(udea.load("metals").frame)
    box.value = -1
    assert box.value == "-1" and "negative" in words(app)
    find(app, "Reset data").click()
    pd.testing.assert_series_equal(app.state.scores, before)


def test_names_are_text_on_every_tab():
    frame = udea.load("paper").frame.rename(index="<u>{}".format, columns="<u>{}".format)
    app = udea.explore(frame, "<u>x", "<u>y")
    for name in [*TABS, *PANELS]:
        open_tab(app, name)
    find(app, "Cap").value = "<u>"
    assert "&lt;u&gt;E" in words(app) and "<u>" not in words(app)


def test_an_upload_opens_on_the_data_tab_at_percent(app):
    upload(app, SHOPS)
    data = app.state.model.data
    assert (data.inputs, data.widths, find(app, w.Tab).selected_index) == (
        ["Staff", "Rent"],
        "percent",
        list(TABS).index("Data"),
    )
    assert "With 2 inputs, 1 output and so few units" in words(app)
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


def test_a_table_with_no_results_yet_is_named_and_exports_no_other_data():
    app = udea.explore(SHOPS + b"D;?;1;1")
    find(app, Transfer)._handle_custom_msg({"export": "code", "client": "a"}, [])
    assert "no results to export yet" in words(app) and "udea.load" not in words(app)
    assert find(app, "Data").value == "unfinished" and find(app, "Go back to “Paper example”")


def test_the_button_leaves_out_incomplete_units(app):
    upload(app, SHOPS + b"D;?;1;1")
    press(app, "Leave out the incomplete units")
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
    assert find(app, w.Tab).selected_index == list(TABS).index("Data")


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


def go_live(app):
    for player in [x for x in walk(app) if isinstance(x, Player)]:
        player._handle_custom_msg({"hello": "p"}, [])
        player._handle_custom_msg({"ready": "p"}, [])


def move_slider(app, sigma, moves_seen):
    find(app, SliderPlayer).slider_input = {"page": "p", "sigma": sigma, "movesSeen": moves_seen}


@pytest.mark.slow
def test_a_moving_hand_costs_no_programs_and_the_table_follows_when_it_rests():
    app = udea.explore("schools")
    open_tab(app, "Table")
    go_live(app)

    async def drag():
        before = find(app, PagedTable).value
        tally.clear()
        move_slider(app, 3.0, 0)
        assert (app.state.sigma, tally["solved"]) == (3, 0)
        assert find(app, PagedTable).value == before
        while find(app, PagedTable).value == before:
            await asyncio.sleep(0.02)

    asyncio.run(asyncio.wait_for(drag(), 30))


def test_a_hand_that_has_not_seen_pythons_move_does_not_undo_it(app):
    go_live(app)
    app.state.sigma = 1
    move_slider(app, 0.2, 0)
    assert app.state.sigma == 1
    move_slider(app, 0.3, find(app, SliderPlayer).latest["move"])
    assert app.state.sigma == 0.3


@pytest.mark.slow
def test_no_pick_is_lost_while_another_thread_animates_sigma(app):
    done, sizes = threading.Event(), []

    def animate():
        while not done.wait(0.001):
            app.state.sigma = 0.5 * (app.state.sigma == 0)

    thread = threading.Thread(target=animate)
    thread.start()
    try:
        for name in ["metals", "paper"] * 6:
            find(app, "Data").value = name
            sizes.append(len(app.state.model.data))
    finally:
        done.set()
        thread.join()
    assert sizes == [27, 6] * 6


def test_a_count_lists_its_units():
    app = udea.explore("schools", sigma=3)
    open_tab(app, "Table")
    find(app, "10 surely inefficient").click()
    assert "Surely inefficient at σ = 3%: School 36" in words(app)
    assert find(app, PagedTable).value.count("<tr data-key") == 10


def test_the_verdict_shows_only_under_a_cap(app):
    open_tab(app, "Table")
    assert "capable" not in words(app)
    app.state.cap = 1
    assert "incapable" in words(app)


def test_chances_weights_and_standard_figures():
    app = udea.explore("schools", sigma=2)
    open_tab(app, "This unit")
    assert "in none of 1,000 draws" in words(app)
    open_tab(app, "Table")
    find(app, "Show scale efficiency and times a peer").value = True
    assert "increasing" in words(app)
    app.state.sigma = 0
    open_tab(app, "This unit")
    assert "Reading or Mathematics: its score rests on 4 of its 8" in words(app)
    open_tab(app, "Ranks")
    assert "Likely rank" in words(app)


@pytest.mark.parametrize("options", [{}, {"widths": "file"}])
@pytest.mark.parametrize("name", ["plus-minus", "intervals", "error-columns", "low-high"])
@pytest.mark.sweep
def test_error_bars_are_found_and_are_the_cap(name, options):
    app = udea.explore(SAMPLES / f"{name}.csv", **options)
    open_tab(app, "Data")
    assert isinstance(app.state.model.data.widths, pd.DataFrame) and app.state.cap == 1
    assert "σ = 1 is your stated error" in words(app)


def test_columns_are_paired_by_hand(app):
    upload(app, b"Shop,Staff,Doubt,Sales\nA,2,0.1,5\nB,3,0.5,6\nC,5,0.2,9\n")
    column(app, 2)[0].value = ("error", "Staff")
    data = app.state.model.data
    assert (data.inputs, data.widths["Staff"].tolist()) == (["Staff"], [0.1, 0.5, 0.2])


def test_a_wide_table_is_paged():
    wide = pd.DataFrame(np.arange(1, 4501).reshape(5, 900)).add_prefix("c")
    app = udea.explore(wide.to_csv(index=False).encode(), "c0", "c1")
    before = len(_instances)
    open_tab(app, "Data")
    find(app, "Columns ›").click()
    assert "9 to 16 of 900" in words(app) and len(_instances) - before < 300


@pytest.mark.slow
def test_no_widget_is_left_behind():
    udea.explore().close()  # The first brings the scripts, which all share.
    before = set(_instances)
    app = udea.explore()
    counts = []
    for name in [*udea.datasets().index, "paper"] * 2:
        find(app, "Data").value = name
        for tab in [*TABS, *PANELS]:
            open_tab(app, tab)
        counts.append(len(set(_instances) - before))
    assert counts[len(counts) // 2 - 1] == counts[-1]
    app.close()
    assert not set(_instances) - before


@pytest.mark.parametrize("stop", [False, True])
def test_long_work_shows_progress_and_can_be_stopped(app, monkeypatch, stop):
    monkeypatch.setattr(jobs, "FOREGROUND_SECONDS", 0)
    go, used, session = threading.Event(), [], session_of(app.state)

    async def scenario():
        session.editor.read(
            lambda _: go.wait() and list(track(range(3), 3, "Counting")), used.append
        )
        assert "Working" in words(app)
        if stop:
            find(app, "Stop").click()
        go.set()
        await asyncio.sleep(0.1)
        while session.jobs.busy:
            await asyncio.sleep(0.01)

    asyncio.run(scenario())
    assert used == ([] if stop else [[0, 1, 2]]) and session.progress is None


def test_a_year_is_no_measure_and_a_constant_column_keeps_its_role():
    frame = pd.DataFrame({"Staff": [3, 4, 9], "Sales": [5, 4, 9], "Year": [2024, 2025, 2025]})
    data = udea.explore(frame.assign(Sites=1)).state.model.data
    assert (data.inputs, data.outputs) == (["Staff"], ["Sales", "Sites"])


@pytest.mark.slow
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
        await until(lambda: not session_of(app.state).jobs.busy)

    asyncio.run(asyncio.wait_for(scenario(), 30))
    assert (app.state.model.data.inputs, app.state.model.data.outputs) == (["Staff"], ["Rent"])
    assert "not analysed yet" not in words(app)


def test_a_class_is_listed_whole_and_a_longer_table_is_searched():
    assert find(udea.UnitsTable(udea.State("metals")), PagedTable).value.count("<tr data") == 27
    table = udea.UnitsTable(udea.State("schools"))
    find(table, "Find").value = "ool 7"
    assert find(table, PagedTable).value.count("<tr data") == 2 and "School 70" in words(table)


def test_one_click_leads_to_the_isoquant_and_a_drag_in_it_edits_both_inputs():
    plot = udea.FrontierPlot(udea.State("metals"))
    find(plot, "Use constant returns").click()
    player, before = find(plot, Player), plot.state.model.data.frame.loc["State 19"]
    start = (before[["Labor", "Capital"]] / before["Output"]).to_numpy()
    start, end = player.picture.window.shares(np.array([start, start / 2])).tolist()
    player._handle_custom_msg({"drag": {"start": start, "end": end, "isLast": True}}, [])
    shares = plot.state.model.data.frame.loc["State 19"] / before
    assert shares[["Labor", "Capital", "Output"]].tolist() == pytest.approx([0.5, 0.5, 1], abs=0.01)
