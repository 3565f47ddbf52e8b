"""What is given to the loader is used or refused, and what was read is named in the exports."""

from pathlib import Path

import pandas as pd
import pytest

import udea_widgets as udea
from tests.widgets.controls import column, open_tab, words
from udea_widgets.command.main import main

YEARS = (
    "Shop,Year,Staff,Sales\nAlder,2021,4711,5\nBay,2021,3,6\nCove,2021,5,9\n"
    "Alder,2022,2,6\nBay,2022,4,6\nCove,2022,6,8\n"
)
BARS = "Shop,Staff,Staff ±,Sales,Sales ±\nA,2,0.1,5,1\nB,3,0.5,6,1\nC,5,0.2,9,2\n"
PLANTS = "Plant,Owner,Fuel,CO2,Power\nA,state,2,9,5\nB,private,3,4,6\nC,state,5,9,9\n"


@pytest.fixture(autouse=True)
def files(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    for name, text in {"years.csv": YEARS, "bars.csv": BARS, "plants.csv": PLANTS}.items():
        Path(name).write_text(text, encoding="utf-8")


def settings_of(path):
    return pd.read_excel(path, "Settings", index_col=0, engine="calamine")["value"]


def all_text(path):
    sheets = pd.read_excel(path, None, header=None, engine="calamine").values()
    return " ".join(str(cell) for sheet in sheets for cell in sheet.to_numpy().ravel())


def test_a_saved_model_and_sigma_are_kept_or_their_loss_is_named():
    udea.save(udea.Model(udea.load("paper"), rts="crs"), "saved.xlsx", sigma=0.5)
    state = udea.explore("saved.xlsx", allow_negative=True).state
    assert (state.model.rts, state.sigma, state.model.data.allow_negative) == ("crs", 0.5, True)
    with pytest.warns(
        udea.DataWarning, match=r"to which decimal does not apply.* without its model"
    ):
        udea.explore("saved.xlsx", "x", "y", decimal=".")
    with pytest.warns(udea.DataWarning, match="with these widths it is a percentage"):
        udea.explore("saved.xlsx", widths="percent")


def test_the_command_pairs_error_bars_in_its_guess_and_warns_if_they_are_not_used(capsys):
    with pytest.raises(SystemExit, match=r"use --inputs Staff --outputs Sales --widths file$"):
        main(["bars.csv", "--save", "a.csv"])
    line = ["bars.csv", "--inputs", "Staff", "--outputs", "Sales", "--save", "a.xlsx"]
    main(line)
    assert 'error bars for "Staff" and "Sales"' in capsys.readouterr().err
    assert settings_of("a.xlsx")["Widths"] == "percent"
    for widths in ("file", "percent"):
        main([*line, "--widths", widths])
        assert capsys.readouterr().err == ""


def test_the_chosen_year_is_named_everywhere_and_no_other_is_quoted():
    app = udea.explore("years.csv", "Staff", "Sales", where={"Year": 2022}, cells="A1:D7")
    again = udea.explore(app.save("a.xlsx"))
    for each in (app, again):
        texts = [each.save(f"b.{kind}").read_text("utf-8") for kind in ("html", "svg", "csv")]
        for text in (*texts, all_text(each.save("b.xlsx")), words(each)):
            assert "Year is 2022" in text and "A1:D7" in text and "Alder 2021 4711" not in text
        assert settings_of("b.xlsx")["Cells read"] == "A1:D7"


@pytest.mark.filterwarnings("ignore:The sheet")
@pytest.mark.parametrize("sheet", [None, 1, "2022"])
def test_the_sheet_is_named_however_it_was_chosen(sheet):
    with pd.ExcelWriter("two.xlsx") as writer:
        for year, rows in pd.read_csv("years.csv").groupby("Year"):
            rows.drop(columns="Year").to_excel(writer, sheet_name=str(year), index=False)
    udea.save(udea.Model(udea.read("two.xlsx", "Staff", "Sales", widths=1, sheet=sheet)), "a.xlsx")
    assert settings_of("a.xlsx")["Sheet"] == ("2022" if sheet else "2021")


def test_an_unwanted_output_and_a_group_keep_their_roles():
    app = udea.explore("plants.csv", "Fuel", ["Power", "CO2"])
    open_tab(app, "Data")
    column(app, 1)[0].value = "group"
    column(app, 3)[0].value = "unwanted output (counts as an input)"
    again = udea.explore(app.save("a.xlsx"))
    open_tab(again, "Data")
    assert "unwanted output (counts as an input)" in [column(again, n)[0].value for n in range(4)]
    read = udea.read("plants.csv", "Fuel", "Power", unwanted="CO2", group="Owner")
    for data in (app.state.model.data, again.state.model.data, read):
        assert (data.inputs, data.unwanted, data.outputs) == (["Fuel", "CO2"], ["CO2"], ["Power"])
        assert data.groups.to_dict() == {"A": "state", "B": "private", "C": "state"}
        assert list(data.frame) == ["Fuel", "CO2", "Power"]
    assert read.replace(frame=read.frame.drop("A")).groups.tolist() == ["private", "state"]
    assert read.replace(inputs="Fuel").unwanted == []


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"drop_incomplete": "no"}, "drop_incomplete must be True or False"),
        ({"keep_totals": "false"}, "keep_totals must be True or False"),
        ({"sheet": 1.5}, "Give the sheet by its name"),
        ({"encoding": 8}, "Give an encoding"),
        ({"names": True}, "Give names as columns"),
        ({"widths": {"fuel": 2, "Fuel": 3}}, "name one column twice"),
        ({"group": "Fuel"}, "both a measure and the group"),
        ({"group": ["Owner"]}, "the name of one column"),
    ],
)
def test_a_loose_option_is_refused(options, message):
    with pytest.raises(udea.DataError, match=message):
        udea.read("plants.csv", "Fuel", "Power", **options)


def test_a_switch_may_still_be_one_or_zero():
    assert len(udea.read("plants.csv", "Fuel", "Power", drop_incomplete=1, keep_totals=0)) == 3


@pytest.mark.parametrize("flags", ["--widths Staff=2 Staff=3", "--errors Staff=a Staff=b"])
def test_a_flag_that_names_a_column_twice_is_refused(flags):
    with pytest.raises(SystemExit, match='names "Staff" twice'):
        main(f"bars.csv --inputs Staff --outputs Sales {flags} --save a.csv".split())


def test_a_unit_with_no_group_is_named():
    with pytest.raises(udea.DataError, match='"Owner" gives no group for "B"'):
        udea.read(PLANTS.replace("private", "").encode(), "Fuel", "Power", group="Owner")


def test_the_source_is_safe_after_a_change_of_folder(tmp_path, monkeypatch):
    data = udea.read("plants.csv", "Fuel", "Power", widths="percent")
    (tmp_path / "other").mkdir()
    monkeypatch.chdir("other")
    for each in (data, data.replace(frame=data.frame)):
        with pytest.raises(udea.DataError, match="the data came from"):
            udea.save(udea.Model(each), "../plants.csv")
    assert (tmp_path / "plants.csv").read_text() == PLANTS
    assert udea.save(udea.Model(data), "plants.csv").exists()


RELEASED = Path(__file__).parents[1] / "samples" / "released" / "b9c9bab"


def test_a_workbook_keeps_its_units_left_out_if_exclude_is_none():
    app = udea.explore(RELEASED / "clinics-results.xlsx", exclude=None)
    assert "Oak" not in app.state.scores.index


@pytest.mark.parametrize("file", ["clinics.csv", "clinics-results.xlsx"])
def test_names_may_come_from_an_iterator(file):
    names = {"inputs": ["Staff", "Cost"], "outputs": ["Visits"], "fixed": ["Staff"]}
    given = {option: iter(each) for option, each in names.items()}
    data = udea.read(RELEASED / file, **given, exclude=iter(["Oak", "Elm"]))
    assert {option: getattr(data, option) for option in names} == names
    assert data.frame.index.tolist() == ["Ash", "Birch", "Cedar", "Fir"]


@pytest.mark.parametrize(
    "opens", [udea.read, lambda *a, **k: udea.explore(*a, **k).state.model.data]
)
def test_an_error_column_that_is_given_a_role_keeps_it(opens):
    data = opens("bars.csv", ["Staff", "Staff ±"], "Sales", widths="file")
    assert data.inputs == ["Staff", "Staff ±"] and data.frame["Staff ±"].tolist() == [0.1, 0.5, 0.2]
