"""Each number in each table that people read, against the paper's example worked by hand."""

import re
from html import unescape

import openpyxl
import pandas as pd
import pytest

import udea_widgets as udea
from tests.widgets.controls import find, words

SCORE = ["1.000"] * 4 + ["0.542", "0.278"]  # 13/24 and 5/18
STANDING = ["surely efficient", *["undecided"] * 3, *["surely inefficient"] * 2]
UNITS = {
    "Unit": list("ABCDEF"),
    "Score": SCORE,
    "Standing at σ = 0.5": [f"{a} {b}" for a, b in zip("◆▼▼▼●●", STANDING, strict=True)],
    "Worst": ["1.000", "0.714", "0.800", "0.619", "0.294", "0.077"],
    "Best": ["1.000"] * 4 + ["0.822", "0.515"],
    "σ* (efficient from)": ["0"] * 4 + ["0.786", "1.22"],
    "Stability": ["1.00", "0.250", "0.227", "below 0.500", "–", "–"],
    "Verdict under the cap of 1": ["efficient already"] * 4 + ["capable", "incapable"],
    "Scale efficiency": ["0.750", "1.000", "0.750", "0.600", "0.865", "0.900"],
    "Returns": ["increasing", "constant", *["decreasing"] * 3, "increasing"],
    "Times a peer": ["1", "2", "1", "0", "–", "–"],
}
EXACT = {
    "score": [1, 1, 1, 1, 13 / 24, 5 / 18],
    "worst_at_sigma": [1, 5 / 7, 4 / 5, 13 / 21, 5 / 17, 1 / 13],
    "best_at_sigma": [1, 1, 1, 1, 37 / 45, 17 / 33],
    "min_sigma": [0, 0, 0, 0, 11 / 14, 17 / 14],
    "stability": [1, 1 / 4, 5 / 22, 1 / 2, 0, 0],
    "best_score": [1, 1, 1, 1, 1, 4 / 5],
}
CSV = (
    "Unit score min_sigma attained best_score verdict worst_score stability has_slack "
    "floor_matters best_at_sigma worst_at_sigma standing"
)
WORKBOOK = (
    f"{CSV} scale returns times_a_peer chance score_low score_median score_high rank_low rank_high"
)


def table_with(html, heading):
    """Return the columns of the table that has a heading, with its rows sorted by name."""
    for table in re.findall("<table.*?</table>", html):
        cells = (re.findall("<t[hd]>(.*?)</t[hd]>", row) for row in table.split("</tr>")[:-1])
        head, *rows = ([unescape(re.sub("<.*?>", "", cell)) for cell in row] for row in cells)
        if heading in head:
            return {name: list(cells) for name, *cells in zip(head, *sorted(rows), strict=True)}
    raise AssertionError(f"No table has {heading}.")


def overview_of(path):
    rows = list(openpyxl.load_workbook(path)["Overview"].iter_rows(max_col=12, values_only=True))
    top = [row[0] for row in rows].index("Unit")
    columns = zip(rows[top], *sorted(rows[top + 1 :]), strict=True)
    return {name: cells for name, *cells in columns if name}


@pytest.fixture(scope="module")
def model():
    return udea.Model(udea.load("paper").replace(cap=1))


@pytest.fixture(scope="module")
def folder(model, tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper")
    for kind in ("html", "xlsx", "csv"):
        udea.save(model, folder / f"a.{kind}", 0.5, "E")
    return folder


@pytest.fixture(scope="module")
def shown(model, folder):
    state = udea.State(model, sigma=0.5, focus="E")
    units = udea.UnitsTable(state)
    find(units, "Show scale efficiency and times a peer").value = True
    find(units, "Show super-efficiency").value = True
    views = units, udea.LeagueTable(state), udea.FacetsTable(state), udea.FocusPanel(state)
    return {"page": " ".join(map(words, views)), "report": (folder / "a.html").read_text("utf-8")}


@pytest.mark.parametrize("place", ["page", "report"])
def test_the_table_of_units(shown, place):
    more = {"Super-efficiency": ["3.000", "1.333", "1.179", "∞", *SCORE[4:]]}
    wanted = UNITS | more if place == "page" else UNITS
    assert list(table_with(shown[place], "Worst").items()) == list(wanted.items())


@pytest.mark.parametrize("place", ["page", "report"])
def test_the_league_table(shown, place, model):
    table, likely = table_with(shown[place], "Possible score"), model.simulate(0.5)
    assert table["Score"] == SCORE
    assert table["Possible score"] == [
        *("1.00", "0.71 to 1.00", "0.80 to 1.00", "0.62 to 1.00", "0.29 to 0.82", "0.08 to 0.52")
    ]
    for row, unit in enumerate(likely.itertuples()):
        scores, ranks = (table[name][row].split(" to ") for name in ("Likely score", "Likely rank"))
        ends = float(scores[0]), float(scores[-1])
        assert ends == pytest.approx((unit.score_low, unit.score_high), abs=0.005)
        assert (int(ranks[0]), int(ranks[-1])) == (unit.rank_low, unit.rank_high)
    counts = [f"{round(1000 * chance)} of 1,000" for chance in likely["chance"]]
    words_for = {"1000 of 1,000": "all 1,000", "0 of 1,000": "none of 1,000"}
    assert table["Efficient in draws"] == [words_for.get(count, count) for count in counts]
    # E's thin bar and its tick, on a scale from F's worst score to 1.
    assert 'class="possible" style="left:23.5%;width:57.2%"' in shown[place]
    assert 'class="measured" style="left:50.3%' in shown[place]


@pytest.mark.parametrize("place", ["page", "report"])
def test_the_focus_units_tables(shown, place):
    assert table_with(shown[place], "Target") == {
        "Column": ["x (input)", "y (output)"],
        "Measured": ["8", "5"],
        "Best at σ = 0.5": ["7.5", "5.5"],
        "Target": ["6.167", "5.5"],
        "Slack": ["0", "0"],
        "Weight": ["100%", "100%"],
    }
    assert table_with(shown[place], "Peer") == {"Peer": ["B", "C"], "Share": ["33.3%", "66.7%"]}


def test_the_table_of_facets(shown):
    rows = {row[1:] for row in zip(*table_with(shown["page"], "Distance").values(), strict=True)}
    assert rows == {
        ("7", "3.50", "1, 5"),
        ("4.333", "1.30", "3.667, 5"),
        ("3.667", "0.786", "4.333, 5"),
        ("7", "0.875", "1, 5"),
        ("∞", "> 1.50", "–"),
    }


def test_the_figures_that_matter_in_the_report(shown):
    bars = dict(re.findall(r"<span>([^<]*)</span><i><b [^>]*></b>([\d.]+)</i>", shown["report"]))
    assert list(bars.values()) == ["0.786", "1.22", "1.17", "1.84"]
    assert list(bars)[2:] == ["y alone", "x alone"]
    # With y off by 7/6, E rises and the facet above it, from C to D, falls.
    wanted = {"Unit": ["C", "D", "E"], "y": ["7 → 5.833", "8 → 6.833", "5 → 6.167"]}
    assert table_with(shown["report"], "y") == wanted


def test_the_overview_sheet(folder):
    wanted = {
        "Unit": list("ABCDEF"),
        "Score as measured": EXACT["score"],
        "Lowest score at σ = 0.5": EXACT["worst_at_sigma"],
        "Highest score at σ = 0.5": EXACT["best_at_sigma"],
        "Standing at σ = 0.5": STANDING,
        "Could be efficient from (σ*)": [None] * 4 + [0.786, 1.22],
        "Stays efficient up to (stability)": [1, 0.25, 0.227, 0.5, None, None],
        "Super-efficiency": [3, 4 / 3, 33 / 28, "∞", *EXACT["score"][4:]],
    }
    found = overview_of(folder / "a.xlsx")
    assert list(found) == list(wanted)
    for name, cells in wanted.items():
        assert found[name] == pytest.approx(cells), name


def test_the_summaries_keep_their_columns(folder, model):
    text, sheet = pd.read_csv(folder / "a.csv"), pd.read_excel(folder / "a.xlsx", engine="openpyxl")
    assert (" ".join(text), " ".join(sheet)) == (CSV, WORKBOOK)
    exact = EXACT | {"worst_score": model.scores(1, "worst").tolist()}
    for name, values in exact.items():
        assert text[name].tolist() == pytest.approx(values), name
        assert sheet[name].tolist() == pytest.approx(values), name
    settings = pd.read_excel(folder / "a.xlsx", "Settings", engine="openpyxl")
    assert set(sheet.columns[1:]) <= set(", ".join(settings["name"]).split(", "))


def test_an_attribute_is_the_last_column_everywhere(tmp_path):
    regions = ["=N", "<b>S</b>", "=N", "W", "W", "=N"]
    data = udea.Dataset(udea.load("paper").frame.assign(Region=regions), "x", "y", group="Region")
    model = udea.Model(data.replace(widths=1.0, edits={("F", "x"): 5}))
    paths = {kind: udea.save(model, tmp_path / f"a.{kind}") for kind in ("html", "xlsx", "csv")}
    for html in (words(udea.UnitsTable(udea.State(model))), paths["html"].read_text("utf-8")):
        assert table_with(html, "Worst")["Group"] == regions
    text, sheet = pd.read_csv(paths["csv"]), pd.read_excel(paths["xlsx"], engine="openpyxl")
    assert (" ".join(text), " ".join(sheet)) == (f"{CSV} data group", f"{WORKBOOK} data group")
    assert sheet["group"].tolist() == regions
    assert text["group"].tolist() == [region.replace("=", "'=") for region in regions]
    assert list(overview_of(paths["xlsx"]).items())[-1] == ("Group", regions)


def test_an_unwanted_output_is_called_so(tmp_path):
    frame = udea.load("paper").frame.assign(CO2=[3, 1, 4, 1, 5, 9])
    model = udea.Model(udea.Dataset(frame, "x", "y", widths=1.0, unwanted="CO2"))
    report = udea.save(model, tmp_path / "a.html").read_text("utf-8")
    assert "6 units: x → y and CO2 (unwanted)" in report
    roles = openpyxl.load_workbook(udea.save(model, tmp_path / "a.xlsx"))["Overview"]["A3"].value
    assert roles.endswith("Inputs: x. Outputs: y. Unwanted outputs, counted as inputs: CO2.")
