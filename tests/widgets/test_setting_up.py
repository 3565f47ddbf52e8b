"""Suggested roles give no results until they are confirmed, and the reader can be overruled."""

import ipywidgets as w
import pandas as pd
import pytest

import udea_widgets as udea
from tests.widgets.controls import column, find, open_tab, upload, walk, words
from udea_widgets.widgets.controls.clickable import Clickable
from udea_widgets.widgets.controls.transfer import Transfer

SHOPS = b"Shop,Staff,Sales\nA,2,5\nB,3,6\nC,5,9\nD,6,4\n"


def has_results(app):
    return any(isinstance(each, udea.Sentence) for each in walk(app))


def click_row(app, number):
    lines = next(x for x in walk(app) if isinstance(x, Clickable) and "line:" in x.value)
    lines.click(f"line:{number - 1}")


@pytest.mark.parametrize("by_upload", [False, True])
def test_a_suggestion_shows_no_results_until_it_is_confirmed(by_upload):
    app = udea.explore("paper" if by_upload else SHOPS)
    if by_upload:
        upload(app, SHOPS)
    column(app, 1)[0].value = "fixed input"
    column(app, 1)[0].value = "input"
    open_tab(app, "Table")
    find(app, Transfer)._handle_custom_msg({"export": "code", "client": "a"}, [])
    assert not has_results(app) and "no results to export" in words(app)
    assert find(app, w.Tab).titles[find(app, w.Tab).selected_index] == "Data"
    assert app.state.model.data.inputs == ["Staff"]
    find(app, "Data").value = "metals"
    find(app, "Data").value = "own"
    assert not has_results(app)
    find(app, "Show the results").click()
    assert has_results(app) and "B scores 0.92" in words(app)


def test_given_stated_and_saved_roles_need_no_confirming(tmp_path):
    given = udea.explore(SHOPS, "Staff", "Sales")
    stated = udea.explore(SHOPS.replace(b"Staff,Sales", b"(I)Staff,(O)Sales"))
    assert all(map(has_results, [given, stated, udea.explore(given.save(tmp_path / "a.xlsx"))]))


def test_the_header_the_end_and_a_unit_are_chosen_by_clicking():
    app = udea.explore(b"Old,Staff,Sales\nX,9,9\n" + SHOPS)
    click_row(app, 3)
    find(app, "This row is the header").click()
    assert app.state.scores.index.tolist() == list("ABCD")
    click_row(app, 6)
    find(app, "The table ends here").click()
    click_row(app, 5)
    find(app, "Leave this unit out").click()
    assert app.state.scores.index.tolist() == ["A", "C"] and "left out by you" in words(app)
    click_row(app, 5)
    find(app, "Put this unit back").click()
    assert app.state.scores.index.tolist() == ["A", "B", "C"]


@pytest.mark.parametrize("source", ["bundled", "file", "frame", "per cell"])
def test_an_outlier_is_left_out_named_kept_and_put_back(source, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    frame = udea.load("paper").frame
    frame.to_csv("paper.csv")
    data = {"bundled": "paper", "file": "paper.csv"}.get(source, frame)
    app = udea.explore(data, "x", "y", widths=frame / 10 if source == "per cell" else 1, focus="B")
    open_tab(app, "This unit")
    find(find(app, udea.FocusPanel), "Leave this unit out").click()
    exec(app.code(), scope := {})
    for each in (udea.explore(app.save("a.xlsx")), scope["app"], app):
        assert "Left out: B." in words(each) and each.state.scores["E"] == pytest.approx(5 / 8)
        find(each, "Put back").click()
        assert each.state.scores.index.tolist() == list("ABCDEF")
        assert each.state.scores["E"] == pytest.approx(13 / 24) and "Left out:" not in words(each)


def test_an_excluded_unit_may_have_gaps_and_is_named_in_the_exports(tmp_path):
    frame = pd.DataFrame({"x": [1, None, 3], "y": [1, 2, 2]}, list("ABC"))
    data = udea.Dataset(frame, "x", "y", widths=1.0, exclude="B")
    model = udea.Model(data.replace(edits={("C", "x"): 4}))
    for kind in ("html", "svg"):
        assert "Left out: B." in udea.save(model, tmp_path / f"a.{kind}").read_text("utf-8")
    reopened = udea.read(udea.save(model, tmp_path / "a.xlsx"))
    with pytest.raises(udea.DataError, match='"B" has no value'):
        reopened.replace(exclude=[])
    with pytest.raises(udea.DataError, match='no unit "Z"'):
        reopened.replace(exclude="Z")


def test_a_unit_that_lacks_a_number_is_named_beside_the_results():
    app = udea.explore(SHOPS + b"E,,3\n", "Staff", "Sales", drop_incomplete=True)
    assert 'title="Left out for lack of a number: E."' in words(app)


@pytest.mark.filterwarnings("ignore:.* set apart from the table")
def test_a_unit_set_apart_is_named_for_as_long_as_it_is_rated(tmp_path):
    line, note = "set apart from the table in the file: Weights.", "but was read as a unit"
    first = udea.explore(SHOPS + b"\nWeights,1,9\n", "Staff", "Sales")
    assert line in first.save(tmp_path / "a.html").read_text("utf-8")
    with pytest.warns(udea.DataWarning, match=note):
        reopened = udea.explore(first.save(tmp_path / "a.xlsx"))
    for app in (first, reopened):
        open_tab(app, "Data")
        click_row(app, 7 if app is first else 5)
        assert line in words(app) and note in words(app)
        find(app, "Leave this unit out").click()
        assert "Left out: Weights." in words(app) and "set apart" not in words(app)
        assert "set apart" not in app.save(tmp_path / "b.html").read_text("utf-8")
        again = udea.explore(app.save(tmp_path / "b.xlsx"))
        find(again, "Put back").click()
        assert line in words(again)


def test_the_exports_say_which_cells_were_read(tmp_path):
    app = udea.explore(SHOPS, "Staff", "Sales", cells="A1:C4")
    assert "A1:C4" in app.save(tmp_path / "a.html").read_text("utf-8")
    settings = pd.read_excel(
        app.save(tmp_path / "a.xlsx"), "Settings", index_col=0, engine="calamine"
    )
    assert settings["value"]["Cells read"] == "A1:C4"


def test_notes_with_a_number_among_them_end_the_table():
    table = "Ward,a,b,c,y\nA,1,2,3,4\nB,2,3,1,5\nC,4,4,4,1\n\nNotes\nIn full time\nYear,2024\n"
    assert udea.explore(table.encode(), ["a", "b", "c"], "y").state.scores.size == 3
