"""The Data tab leads with the table, and sums up or folds away the rest."""

import html
import re

import pandas as pd
import pytest

import udea_widgets as udea
from tests.widgets.controls import column, find, open_tab, walk, words
from udea_widgets.widgets.controls.messages import MessageBox

SHOPS = "Shop,Town,Staff,Sales\nA,Ely,2,5\nB,Ely,3,6\nC,Rye,5,9\nD,Rye,6,4\n"


def data_tab(text):
    open_tab(app := udea.explore(text.encode()), "Data")
    return find(app, udea.DataPanel)


def test_each_kind_of_problem_has_one_line_and_python_names_each_cell():
    text = SHOPS + "".join(f"U{n},Ely,{n + 1},{'?' if n < 3 else -n}\n" for n in range(7))
    panel = data_tab(text)
    lines = re.findall("<p>(.*?)</p>", html.unescape(find(panel, MessageBox).value))
    gaps, negatives = (line for line in lines if line.startswith("Row"))
    assert gaps.startswith('Row 6: "U0"') and '3 cells of "Sales" lack a number' in gaps
    assert negatives.startswith('Row 9: "U3"') and "In all, 4 cells" in negatives
    assert re.search("<details><summary>Cell by cell.*U6.*</details>", words(panel))
    with pytest.raises(udea.DataError) as caught:
        udea.read(text.encode(), "Staff", "Sales")
    assert all(f'"U{n}"' in str(caught.value) for n in range(7))


def test_a_title_is_folded_away_and_a_warning_is_not():
    panel = data_tab(f"Our shops in May\n\n{SHOPS}Total,,16,24\n")
    warnings = [each for each in walk(panel) if isinstance(each, MessageBox)][1].value
    assert "Total" in warnings and "Our shops" not in warnings
    assert re.search("<details><summary>Titles.*Our shops.*</details>", words(panel))


@pytest.mark.parametrize(("role", "first"), [("name", "A Ely"), ("group", "A")])
def test_a_column_of_text_can_name_or_group_the_units(role, first):
    panel = data_tab(SHOPS)
    column(panel, 1)[0].value = role
    assert column(panel, 1)[0].value == role and not find(panel, MessageBox).value
    assert panel.state.scores.index[0] == first


def test_exclusions_and_widths_by_cell_follow_the_units_to_their_new_names():
    frame = pd.DataFrame({"x": [2, 3, 5], "y": [5, 6, 9], "Boss": list("pqr")}, list("ABC"))
    app = udea.explore(frame, "x", "y", widths=frame[["x"]] / 10, exclude="B")
    open_tab(app, "Data")
    for role, (first, left_out, last) in (("name", "pqr"), ("unused", "ABC")):
        column(app, 2)[0].value = role
        data = app.state.model.data
        assert data.frame.index.tolist() == [first, last] and f"Left out: {left_out}." in words(app)
        assert data.widths["x"][last] == 0.5
