import csv
import re
from contextlib import nullcontext
from xml.etree import ElementTree

import matplotlib
import openpyxl
import pandas as pd
import pytest

import udea_widgets as udea
from udea_widgets.document import changes
from udea_widgets.export import fonts
from udea_widgets.widgets.session import session_of

NAMES = ["=1+1", "<b>x</b>", "$5 to $9_", "007", "_E", "東京"]


@pytest.fixture
def model():
    frame = udea.load("paper").frame.set_axis(NAMES).set_axis(["=Cost ($)", "<i>y</i>"], axis=1)
    return udea.Model(udea.Dataset(frame, "=Cost ($)", "<i>y</i>", widths=1.0, cap=1))


def test_a_header_fits_its_column_and_stands_over_its_numbers(tmp_path):
    long = "Education level of the mother"
    frame = pd.DataFrame({long: [1.0, 2.0], "y": [1.0, 3.0]}, ["A", "B"])
    path = udea.save(
        udea.Model(udea.Dataset(frame, [long], ["y"], widths=1)), tmp_path / "out.xlsx"
    )
    sheet = openpyxl.load_workbook(path)["Data"]
    assert sheet["B1"].value == long and sheet.column_dimensions["B"].width > len(long)
    assert [cell.alignment.horizontal for cell in sheet[1]] == ["left", "right", "right"]


def test_workbook(model, tmp_path):
    path = udea.save(model, tmp_path / "out.xlsx", sigma=0.5)
    book = openpyxl.load_workbook(path)
    assert {"Summary", "Peers", "Targets", "Data", "Settings"} <= set(book.sheetnames)
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    assert [cell.value for cell in book["Summary"]["A"][1:]] == NAMES
    row = pd.read_excel(path, engine="openpyxl").iloc[4]
    assert row[["score", "min_sigma", "best_at_sigma"]].tolist() == pytest.approx(
        [13 / 24, 11 / 14, 37 / 45]
    )


def test_csv(model, tmp_path):
    with udea.save(model, tmp_path / "out.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [row["unit"] for row in rows] == ["'=1+1", *NAMES[1:]]
    assert float(rows[4]["score"]) == pytest.approx(13 / 24)


@pytest.mark.filterwarnings("ignore:No font:udea_widgets.DataWarning")
def test_plots(model, tmp_path):
    assert udea.save(model, tmp_path / "out.PNG").read_bytes().startswith(b"\x89PNG")
    texts = set(ElementTree.parse(udea.save(model, tmp_path / "out.svg")).getroot().itertext())
    assert {*NAMES[:4], "_E: 0.54", NAMES[5], "=Cost ($) (input)"} <= texts


def test_the_report_stands_alone(model, tmp_path):
    page = udea.save(model, tmp_path / "out.html", 0.5, "_E").read_text(encoding="utf-8")
    assert "up to 0.82" in page and "&lt;b&gt;x&lt;/b&gt;" in page
    assert not re.search("<b>x|<i>y", page)
    assert all(link.startswith("data:") for link in re.findall(r'(?:src|href)="([^"]*)"', page))


@pytest.mark.slow
def test_the_report_opens_with_the_answer_and_is_small(tmp_path):
    path = udea.save(udea.Model(udea.load("schools")), tmp_path / "out.html", 3)
    opening = path.read_text(encoding="utf-8").split("</h1>")[1][:800]
    assert "13 surely efficient, 47 undecided and 10 surely inefficient" in opening
    assert "Model: variable returns" in opening and '<svg id="league"' in opening
    assert "School" not in opening and path.stat().st_size < 1e6


def test_a_plot_ignores_the_users_matplotlib_settings(tmp_path):
    model = udea.Model(udea.load("paper"))
    plain = udea.save(model, tmp_path / "plain.png").read_bytes()
    with matplotlib.rc_context({"axes.facecolor": "black", "font.size": 30, "text.usetex": True}):
        assert udea.save(model, tmp_path / "own.png").read_bytes() == plain


def test_letters_that_no_font_has_are_named(model, tmp_path):
    frame = model.data.frame.rename({"_E": "\U00014400"})  # an Anatolian hieroglyph
    if fonts.fonts_for("\U00014400")[1] == "":
        pytest.skip("This computer has a font even for that.")
    with pytest.warns(udea.DataWarning, match="No font"):
        udea.save(udea.Model(model.data.replace(frame=frame)), tmp_path / "out.png")


@pytest.mark.parametrize("widths", ["percent", 0.5, {"=Cost ($)": "2%"}, "cells"])
@pytest.mark.sweep
def test_a_workbook_reopens_as_its_analysis(model, tmp_path, widths):
    widths = model.data.frame / 7 if widths == "cells" else widths
    first = udea.explore(model, widths=widths, rts="nirs", floor=False, sigma=0.3, focus="007")
    again = udea.explore(first.save(tmp_path / "out.xlsx")).state
    assert (again.sigma, again.focus, again.cap, again.model.floor) == (0.3, "007", 1, False)
    assert again.scores.to_dict() == pytest.approx(first.state.scores.to_dict())


def test_saving_refuses_clearly_and_spares_the_source(model, tmp_path):
    source = tmp_path / "shops.csv"
    source.write_text("Shop,x,y\nA,1,2\nB,3,4")
    with pytest.raises(udea.DataError, match="came from"):
        udea.save(udea.Model(udea.read(source, "x", "y", widths=1.0)), source)
    with pytest.raises(udea.DataError, match='Did you mean "xlsx"'):
        udea.save(model, tmp_path / "out.xls")
    with pytest.raises(udea.DataError, match="cannot be written"):
        udea.save(model, tmp_path / "nowhere" / "out.csv")


@pytest.mark.parametrize("origin", ["bundled", "frame", "cells", "file", "edited"])
@pytest.mark.sweep
def test_the_code_reproduces_the_screen(model, tmp_path, origin):
    path = tmp_path / "it's.csv"
    path.write_text("Shop;x;y\nA;1,234;2\nB;3,456;4\nC;;1\nD;5,678;3")
    app = {
        "bundled": lambda: udea.explore("metals", widths={"Labor": "2%"}, rts="crs"),
        "frame": lambda: udea.explore(model),
        "cells": lambda: udea.explore(model, widths=model.data.frame / 7),
        "file": lambda: udea.explore(path, decimal=",", drop_incomplete=True),
        "edited": lambda: udea.explore("paper"),
    }[origin]()
    if origin == "edited":
        session_of(app.state).editor.apply("an edit", changes.edit, "B", {"x": 2.5})
    app.state.sigma, app.state.cap, app.state.look = 0.3, 0.4, "all"
    scope = {}
    with pytest.warns(udea.DataWarning) if origin == "file" else nullcontext():
        exec(app.code(), scope)
    again = scope["app"].state
    pd.testing.assert_series_equal(again.scores, app.state.scores, check_names=False)
    assert (again.focus, again.cap, again.look) == (app.state.focus, 0.4, "all")
