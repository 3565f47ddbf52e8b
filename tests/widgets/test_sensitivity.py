"""“Which figures matter”, in the explorer, the report and the workbook."""

import re

import numpy as np
import openpyxl
import pytest

import udea_widgets as udea
from tests.cases import dataset, paper
from tests.widgets.controls import find, open_tab, words
from udea_widgets.widgets.controls.clickable import Clickable


def click(view, key):
    find(view, Clickable)._handle_custom_msg(f"bar:{key}", [])


def bars(view):
    found = re.findall(r"<span>(.*?)</span><i>(?:<b.*?</b>)?(.*?)</i>", words(view))
    return dict(found)


def test_school_36_and_the_witness_of_one_column():
    app = udea.explore("schools", focus="School 36")
    open_tab(app, "This unit")
    view = find(app, udea.FiguresThatMatter)
    assert "Self-esteem matters most: with errors of 11.9% in that column alone" in words(view)
    assert list(bars(view).values())[:4] == ["5.89%", "10.7%", "11.9%", "13.3%"]
    click(view, 2)
    own = app.state.model.data.frame.loc["School 36", "Self-esteem"]
    value = re.search(rf"a true Self-esteem above ([\d.]+) \(measured: {own:g}\)", words(view))[1]
    assert float(value) / own == pytest.approx(1.269, abs=0.002)
    assert "does not show that changing anything" in words(view)
    needed = re.search(rf"<b>School 36</b></td><td>{own:g} → ([\d.]+)<", words(view))[1]
    assert 0 <= float(needed) - own * 1.1183608 < 0.01


def test_it_follows_the_focus_and_the_edits_and_drops_the_old_witness():
    state = udea.State("paper", focus="E")
    view = udea.FiguresThatMatter(state)
    click(view, 0)
    assert "8 → 7.214" in words(view)
    state.focus = "A"
    assert "→" not in words(view) and "for A to be beaten" in words(view)
    assert bars(view) == {
        "All columns, each at once (box)": "1.00",
        "x alone": "1.00",
        "y alone": "never enough",
    }
    click(view, 1)
    assert "1 → 2.001" in words(view) and "3 → 1.999" in words(view)
    state.model = udea.Model(state.model.data.replace(edits={("B", "x"): 4}))
    assert "the edited data" in words(view) and bars(view)["x alone"] == "1.50"


@pytest.mark.parametrize(
    ("model", "unit", "said"),
    [
        (lambda: paper(widths={"y": 1}), "A", "A keeps its place however wrong"),
        (lambda: paper((100, 8)), "G", "y matters most: with the least error in that column alone"),
        (lambda: paper((3, 4)), "G", "x and y matter most: with the least error in any one"),
        (lambda: paper(widths=0), "E", "E stays behind however wrong"),
    ],
)
def test_the_sentence_at_the_extremes(model, unit, said):
    view = udea.FiguresThatMatter(udea.State(model(), focus=unit))
    assert said in words(view)
    for key in re.findall(r'data-key="bar:(\d+)"', words(view)):
        click(view, key)
        assert re.search(r"<td>([\d.]+) → (?!\1<)", words(view))


def test_the_report_and_the_workbook_have_it(tmp_path):
    app = udea.explore("paper", focus="E")
    said = "y matters most: with errors of 1.17 in that column alone, E could be efficient."
    report = app.save(tmp_path / "report.html").read_text()
    assert said in report and "5 → 6.167" in report
    sheet = openpyxl.load_workbook(app.save(tmp_path / "results.xlsx"))["Which figures matter"]
    rows = list(sheet.values)
    assert said in rows[0][0]
    assert [row[1] for row in rows[3:7]] == [0.786, 1.22, 1.17, 1.84]
    assert ("E", "y", 5, pytest.approx(5 + 7 / 6)) in rows


@pytest.mark.parametrize("seed", range(8))
def test_the_rounded_figures_on_screen_change_the_rating(seed):
    values = np.random.default_rng(seed).uniform(1, 10, (7, 3)) * [1e-3, 30, 1e5]
    values[0, 0] *= seed % 2  # A unit with none of an input is beaten only at 100%.
    model = udea.Model(dataset(values, 2, widths="percent"))
    for unit, score in model.scores().iloc[:3].items():
        view = udea.FiguresThatMatter(udea.State(model, focus=unit))
        for key in re.findall(r'data-key="bar:(\d+)"', words(view)):
            click(view, key)
            frame = model.data.frame
            head, *rows = (
                re.findall(r"<t[dh]>(?:<b>)?([^<]*)", row)
                for row in re.findall(r"<tr>(.*?)</tr>", words(view))
            )
            for name, *cells in rows:
                for column, cell in zip(head[1:], cells, strict=True):
                    if cell:
                        frame.loc[name, column] = float(cell.split("→")[1].replace(",", ""))
            typed = udea.Model(model.data.replace(frame=frame))
            assert (typed.scores()[unit] == 1) != (score == 1)
