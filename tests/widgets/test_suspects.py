"""A suspect unit is named beside the results, and nothing changes until the user answers."""

import html

import pandas as pd
import pytest

import udea_widgets as udea
from tests.widgets.controls import find, words
from udea_widgets.widgets.controls.clickable import Clickable
from udea_widgets.widgets.views.suspects import Suspects


@pytest.fixture(params=["file", "dataset"])
def app(request):
    frame = udea.load("metals").frame
    frame.loc["State 5", "Labor"] /= 1000
    frame.loc["State 9", "Capital"] *= 1000
    source = frame.to_csv().encode() if request.param == "file" else frame
    return udea.explore(source, ["Labor", "Capital"], "Output")


def said(app):
    view = find(app, Suspects)
    return html.unescape(words(view)) if view.layout.display != "none" else ""


def test_the_most_influential_leads_and_a_correction_is_an_edit(app):
    assert 'Check State 5 (1 of 2 units to check).</b> Its "Labor" is' in said(app)
    assert len(app.state.scores) == 27 and app.state.scores["State 5"] == 1
    find(app, "Correct").click()
    find(app, "The right Labor of State 5").value = str(
        udea.load("metals").frame.at["State 5", "Labor"]
    )
    assert "Edited data: Labor of State 5" in words(app) and "Check State 9.</b>" in said(app)


@pytest.mark.parametrize(
    ("answer", "line"), [("Leave out", "Left out"), ("It is right", "Checked and right")]
)
def test_an_answer_counts_once_is_kept_and_can_be_undone(app, answer, line, tmp_path):
    find(app, answer).click()
    find(app, answer).click()
    assert len(app.state.scores) == 27 - (answer == "Leave out")
    for each in (app, udea.explore(app.save(tmp_path / "a.xlsx"))):
        assert f"{line}: State 5." in words(each) and "Check State 9.</b>" in said(each)
    find(app, "Undo").click()
    assert "Check State 5" in said(app) and f"{line}: " not in words(app)


def test_another_suspect_is_chosen_from_the_list_and_clean_data_have_none(app):
    find(find(app, Suspects), Clickable).click("row:8")
    find(app, "It is right").click()
    assert app.state.model.screen().index.tolist() == ["State 5"]
    find(app, "Data").value = "metals"
    assert said(app) == ""


def test_the_summary_names_its_suspects_in_both_formats(app, tmp_path):
    csv = pd.read_csv(app.save(tmp_path / "a.csv"), index_col=0)
    sheet = pd.read_excel(app.save(tmp_path / "a.xlsx"), index_col=0, engine="calamine")
    for reasons in (csv["suspect"].dropna(), sheet["suspect"].dropna()):
        assert reasons.index.tolist() == ["State 5", "State 9"] and "Labor" in reasons["State 5"]
