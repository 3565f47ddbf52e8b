"""Edited data are named as edited wherever their numbers appear."""

import asyncio
import io
import re
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import udea_widgets as udea
from tests.widgets.controls import find, open_tab, upload, walk, words
from udea_widgets.document import changes
from udea_widgets.widgets.explorer import TABS
from udea_widgets.widgets.runtime.player import Player
from udea_widgets.widgets.session import session_of

NAMED = "Edited data: x of E is 6 (measured: 8)."


def edited():
    return udea.load("paper").replace(edits={("E", "x"): 6})


@pytest.mark.parametrize(
    ("name", "edit"), [("paper", {"x": 6}), ("metals", {"Labor": 500, "Capital": 900})]
)
@pytest.mark.parametrize("look", ["focus", "all"])
@pytest.mark.sweep
def test_no_number_is_called_measured_on_screen_or_in_a_picture(name, edit, look, tmp_path):
    app = udea.explore(name, sigma=0.2)
    app.state.look = look
    session_of(app.state).editor.apply("an edit", changes.edit, app.state.focus, edit)
    for tab in TABS:
        open_tab(app, tab)
    files = [app.save(tmp_path / f"a.{kind}").read_text("utf-8") for kind in ("html", "svg")]
    for text in (words(app), *files):
        assert "Edited data: " in text
        assert not re.search("as measured|>Measured<|measured score", text, re.IGNORECASE)
    assert words(app).count(">Edited data") == 1


@pytest.mark.parametrize("view", [udea.UnitsTable, udea.Standings, udea.ScoreCurve])
def test_a_view_on_its_own_names_the_edits_and_undoes_them(view):
    shown = view(udea.State(edited()))
    assert NAMED in words(shown)
    find(shown, "Reset data").click()
    assert "Edited" not in words(shown) and shown.state.scores["E"] == pytest.approx(13 / 24)


@pytest.mark.parametrize("by_upload", [False, True])
def test_a_reopened_workbook_is_still_edited_and_can_be_reset(by_upload, tmp_path):
    path = udea.save(udea.Model(edited()), tmp_path / "a.xlsx")
    app = udea.explore("metals" if by_upload else path)
    if by_upload:
        upload(app, path.read_bytes())
    assert NAMED in words(app) and "E scores 0.72 as edited" in words(app)
    find(app, "Reset data").click()
    assert "E scores 0.54 as measured" in words(app)


def test_an_older_workbook_that_only_notes_its_edits_is_named_as_edited(tmp_path):
    book = openpyxl.load_workbook(
        Path(__file__).parents[1] / "samples/released/per-cell-results.xlsx"
    )
    book["Settings"].append(["Notes", 'What if: "Cost" of "Fir" is 9.'])
    book.save(file := io.BytesIO())
    for app in (
        first := udea.explore(file.getvalue()),
        udea.explore(first.save(tmp_path / "a.xlsx")),
    ):
        assert "as edited" in words(app) and "lacks the measured values" in words(app)
        assert find(app, "Reset data").layout.display == "none"


def test_the_csv_and_copied_code_say_so(tmp_path):
    app = udea.explore(edited())
    assert set(pd.read_csv(app.save(tmp_path / "a.csv"))["data"]) == {"edited"}
    exec(app.code(), scope := {})
    assert NAMED in words(scope["app"])
    assert "data" not in pd.read_csv(udea.explore().save(tmp_path / "b.csv"))


def test_edits_outlast_other_changes_and_end_at_the_measured_value():
    data = edited()
    assert "edited" in repr(data.replace(widths="percent")) and data.frame.at["E", "x"] == 6
    assert "edited" in repr(data.replace(frame=data.frame.drop("A")))
    for plain in (
        data.replace(edits={}),
        data.replace(edits={("E", "x"): 8}),
        data.replace(frame=udea.load("paper").frame),
    ):
        assert "edited" not in repr(plain) and plain.frame.at["E", "x"] == 8


@pytest.mark.parametrize(
    ("edits", "message"),
    [
        ({"E": 6}, "by unit and column"),
        ({("Z", "x"): 6}, 'no unit "Z"'),
        ({("E", "z"): 6}, 'no input or output "z"'),
        ({("E", "x"): "six"}, "must be a number"),
        ({("E", "x"): -1}, "negative"),
    ],
)
def test_a_bad_edit_is_named(edits, message):
    with pytest.raises(udea.DataError, match=message):
        udea.load("paper").replace(edits=edits)


def test_a_drag_changes_the_scores_as_it_goes_and_keeps_the_axes_still():
    plot = udea.FrontierPlot(udea.State("paper"))
    player = next(each for each in walk(plot) if isinstance(each, Player))
    window = player.picture.window

    def drag_b_to(place, is_last):
        start, end = window.shares(pd.DataFrame([(3, 4), place]).to_numpy()).tolist()
        player._handle_custom_msg({"drag": {"start": start, "end": end, "isLast": is_last}}, [])

    async def drag():
        drag_b_to((2, 5), False)
        assert plot.state.scores["E"] == pytest.approx(2 / 8) and player.picture.window is window
        drag_b_to((-1, 5), False)  # An input of 0 cannot be rated, so it stops short of that.
        assert 0 < plot.state.model.data.frame.loc["B", "x"] <= 0.1
        assert not session_of(plot.state).error
        drag_b_to((4, 5), True)
        assert plot.state.scores["E"] == pytest.approx(4 / 8) and not session_of(plot.state).error

    asyncio.run(drag())
