import re
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

import udea_widgets as udea


def opened(tmp_path, data, sigma):
    path = udea.save(udea.Model(data), tmp_path / "a.xlsx", sigma=sigma)
    book = openpyxl.load_workbook(path)
    rows = list(book.active.iter_rows(max_col=8))
    top = next(place for place, row in enumerate(rows) if row[0].value == "Unit")
    above = " ".join(row[0].value or "" for row in rows[:top])
    chart = zipfile.ZipFile(path).read("xl/charts/chart1.xml").decode()
    return book, above, {row[0].value: row[1:] for row in rows[top + 1 :]}, chart


def test_the_workbook_opens_on_the_results_at_its_sigma(tmp_path):
    frame = pd.DataFrame({"x": [20, 10, 10.001, 5], "y": 1}, ["=B", "A", "C", "Gone"])
    data = udea.Dataset(frame, "x", "y", widths={"x": "1%"}, exclude="Gone")
    book, above, units, chart = opened(tmp_path, data.replace(edits={("=B", "x"): 30}), 5)
    assert book.active.title == book.sheetnames[-2] == "Overview"
    assert [sheet.title for sheet in book if sheet.sheet_view.tabSelected] == ["Overview"]
    for words in ("σ = 5%", "variable returns", "Left out: Gone", "x of =B is 30"):
        assert words in above
    assert list(units) == ["A", "C", "=B"]
    expected = [1 / 3, 9.5 / 31.5, 10.5 / 28.5, "surely inefficient", 50, None, 1 / 3]
    assert [cell.value for cell in units["=B"]] == pytest.approx(expected)
    assert units["A"][-1].value == pytest.approx(1.0001)
    assert units["C"][0].number_format == "0.0000"  # At three decimals it would read as 1.
    rises = re.findall(r"<c:v>(.*?)</c:v>", re.search(r"<c:plus>.*</c:plus>", chart)[0])
    assert float(rises[-1]) == pytest.approx(10.5 / 28.5 - 1 / 3)


def test_the_chart_of_many_units_is_bounded_and_says_so(tmp_path):
    frame = pd.DataFrame({"x": np.arange(1.0, 101), "y": 1})
    _, _, units, chart = opened(tmp_path, udea.Dataset(frame, "x", "y", widths=1.0), 0)
    assert len(units) == 100 and "40 of 100 units" in chart
    names = re.findall(r"<c:v>(Unit \d+)</c:v>", chart)
    assert (len(names), names[0], names[-1]) == (40, "Unit 0", "Unit 99")
