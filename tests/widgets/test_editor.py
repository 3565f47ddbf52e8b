"""Each action changes the latest document, in order, and can be undone."""

import asyncio
import threading

import ipywidgets as w
import pandas as pd
import pytest

import udea_widgets as udea
from tests.widgets.controls import column, find, open_tab, upload, walk, words
from udea_widgets.data.dataset import measurements_of
from udea_widgets.model.analysis import Analysis
from udea_widgets.widgets import jobs
from udea_widgets.widgets.controls.paged import PagedTable
from udea_widgets.widgets.controls.transfer import Transfer
from udea_widgets.widgets.runtime.player import Player
from udea_widgets.widgets.session import session_of

SHOPS = b"Shop,Staff,Sales\nA,2,5\nB,3,6\nC,5,9\nD,6,4\n"


def on_tabs(app, *names):
    for name in names:
        open_tab(app, name)
    return app


def what_if(app, name):
    return find(app, f"What-if value of {name}")


def leave_out(app):
    find(find(app, udea.FocusPanel), "Leave this unit out").click()


def export(app, kind):
    find(app, Transfer)._handle_custom_msg({"export": kind, "client": "a"}, [])


@pytest.fixture
def while_working(monkeypatch):
    """Run some actions while no analysis can end, and then wait for the results."""

    def run(app, actions, then=None):
        go, prepared = threading.Event(), Analysis.prepared
        monkeypatch.setattr(jobs, "FOREGROUND_SECONDS", 0.02)
        monkeypatch.setattr(Analysis, "prepared", lambda own: go.wait(30) and prepared(own))

        async def scenario():
            actions()
            editor = session_of(app.state).editor
            while then and editor.latest is editor.shown:
                await asyncio.sleep(0.01)
            if then:
                then()
            go.set()
            while session_of(app.state).jobs.busy:
                await asyncio.sleep(0.01)

        asyncio.run(asyncio.wait_for(scenario(), 30))

    return run


def test_no_action_is_lost_while_an_earlier_one_is_working(while_working):
    app = on_tabs(udea.explore(), "This unit", "Model")

    def actions():
        what_if(app, "x").value = 6
        find(app, "Returns to scale").value = "crs"
        what_if(app, "y").value = 4
        app.state.sigma = 0.25
        export(app, "code")
        assert app.state.model.rts == "vrs"

    while_working(app, actions)
    model = app.state.model
    assert (model.data.frame.loc["E"].tolist(), model.rts, app.state.sigma) == ([6, 4], "crs", 0.25)


def test_an_export_holds_the_changes_that_were_asked_for_before_it(while_working, monkeypatch):
    app, files = on_tabs(udea.explore(), "This unit"), []
    monkeypatch.setattr(Transfer, "download", lambda _, client, name, content: files.append(name))

    def actions():
        what_if(app, "x").value = 6
        export(app, "csv")
        export(app, "xlsx")

    while_working(app, actions)
    assert files == [f"Paper-example-edited-results.{kind}" for kind in ("csv", "xlsx")]


def test_a_change_that_is_stopped_is_named_and_can_be_taken_up_again(while_working):
    app = on_tabs(udea.explore(), "Model")

    def actions():
        find(app, "Returns to scale").value = "crs"

    while_working(app, actions, then=find(app, "Stop").click)
    assert app.state.model.rts == find(app, "Returns to scale").value == "vrs"
    assert "Stopped. The results are those from before." in words(app)
    find(app, "Redo").click()
    assert app.state.model.rts == "crs"


def test_undo_and_redo_step_through_every_kind_of_action():
    app = on_tabs(udea.explore(sigma=0.5), "This unit", "Model")

    def seen():
        state = app.state
        scores = state.scores.round(12).to_dict()  # The last bit depends on the earlier solves.
        return repr(state.model), state.model.data.frame.to_csv(), scores, state.sigma, state.focus

    steps = [seen()]
    for action in (
        lambda: setattr(what_if(app, "x"), "value", 6),
        lambda: setattr(find(app, "Orientation"), "value", "output"),
        lambda: leave_out(app),
        lambda: setattr(find(app, "Widths"), "value", "percent"),
        lambda: setattr(find(app, "Data"), "value", "metals"),
        lambda: upload(app, SHOPS),
        lambda: setattr(app.state, "model", "paper"),
    ):
        action()
        steps.append(seen())
    for step in steps[-2::-1]:
        find(app, "Undo").click()
        assert seen() == step
    assert find(app, "Undo").disabled and "Undone: editing E." in words(app)
    for step in steps[1:]:
        find(app, "Redo").click()
        assert seen() == step


def test_a_drag_is_undone_in_one_step():
    app = udea.explore()
    player = find(find(app, udea.FrontierPlot), Player)
    for x, is_last in ((2.5, False), (2, False), (1.5, True)):
        start, end = player.picture.window.shares(
            pd.DataFrame([(3, 4), (x, 5)]).to_numpy()
        ).tolist()
        player._handle_custom_msg({"drag": {"start": start, "end": end, "isLast": is_last}}, [])
    assert app.state.model.data.frame.at["B", "x"] == pytest.approx(1.5)
    find(app, "Undo").click()
    assert app.state.model.data.frame.loc["B"].tolist() == [3, 4]


def test_while_a_role_is_invalid_each_action_takes_effect_or_says_why_not(tmp_path):
    app = on_tabs(udea.explore(SHOPS, "Staff", "Sales", focus="D"), "This unit", "Model", "Data")
    column(app, 2)[0].value = "unused"
    assert "These results are from before the last change on the Data tab" in words(app)
    find(app, "Returns to scale").value = "crs"
    assert app.state.model.rts == find(app, "Returns to scale").value == "crs"
    leave_out(app)
    assert app.state.scores.index.tolist() == list("ABC")
    export(app, "code")
    assert "Nothing was exported" in words(app) and "udea.read" not in words(app)
    with pytest.raises(udea.DataError, match="Nothing was exported"):
        app.save(tmp_path / "a.csv")
    column(app, 2)[0].value = "output"
    assert (app.state.model.rts, len(app.state.scores)) == ("crs", 3)
    assert "These results are from before" not in words(app)


def test_a_unit_that_cannot_be_put_back_says_why():
    app = udea.explore(SHOPS + b"E,,3\n", "Staff", "Sales", exclude=["D", "E"])
    find(app, "Put all back").click()
    assert '"E" has no value for "Staff"' in session_of(app.state).error


@pytest.mark.parametrize("source", ["paper", "file"])
def test_the_edits_of_a_unit_wait_while_it_is_left_out(source):
    data = udea.load("paper").frame.to_csv().encode() if source == "file" else source
    app = on_tabs(udea.explore(data, "x", "y", focus="E"), "This unit")
    what_if(app, "x").value = 6
    leave_out(app)
    assert "Edited data" not in words(app)
    find(app, "Put back").click()
    assert "Edited data: x of E is 6 (measured: 8)." in words(app)


def test_an_edit_stays_with_its_year():
    rows = [
        f"{shop},{year},{year % 100 + n},{n + 5}"
        for year in (2021, 2022)
        for n, shop in enumerate("ABC")
    ]
    file = "\n".join(["Shop,Year,Staff,Sales", *rows]).encode()
    app = udea.explore(file, "Staff", "Sales", names="Shop", where={"Year": "2021"}, focus="A")
    what_if(on_tabs(app, "This unit", "Data"), "Staff").value = 1
    for year, staff in (("2022", 22), ("2021", 1)):
        find(app, "Period").value = year
        assert app.state.model.data.frame.at["A", "Staff"] == staff


def test_a_double_click_leaves_out_one_unit():
    app = on_tabs(udea.explore(), "This unit")
    leave_out(app)
    leave_out(app)
    assert app.state.scores.index.tolist() == list("ABCDF")
    app.state.focus = "A"
    leave_out(app)
    assert app.state.scores.index.tolist() == list("BCDF")


def test_the_filters_on_the_table_end_with_their_dataset():
    app = on_tabs(udea.explore("schools", sigma=3), "Table")
    find(app, "10 surely inefficient").click()
    find(find(app, udea.UnitsTable), w.Text).value = "School 3"
    find(app, "Data").value = "prostate"
    assert "21 to 40 of 42" in find(app, PagedTable).value
    assert not any("mod-active" in each._dom_classes for each in walk(app))


def test_new_widths_take_the_place_of_the_files_error_bars():
    file = b"Shop,Staff,Staff error,Sales\nA,2,0.5,9\nB,4,0.5,5\n"
    app = on_tabs(udea.explore(file, "Staff", "Sales", widths="file"), "Model")
    for kind, best, unit in (("percent", 2.02 / 3.96, "percent"), ("own", 2.5 / 3.5, "errors")):
        find(app, "Widths").value = kind
        assert app.state.model.scores(1)["B"] == pytest.approx(best)
        assert session_of(app.state).snapshot.sigma_unit == unit
    assert measurements_of(app.state.model.data.replace(widths=1)).sigma_unit == "data"
