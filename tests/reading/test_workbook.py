import datetime
from itertools import zip_longest

import openpyxl
import pandas as pd
import pytest
import xlwt

import udea_widgets as udea

ROLES = {"inputs": "Staff", "outputs": "Sales"}
TABLE = [
    ["Shops in 2025"],
    [],
    ["", "Shop", "STAFF ", "Sales", "Opened"],
    ["", "042", 3.5, " 1,250.5 ", datetime.date(2020, 1, 1)],
    ["", 7, 8, 300, True],
    [],
    ["Made-up figures."],
]


def save(path, sheets):
    if path.suffix == ".xls":
        book = xlwt.Workbook()
        for name, rows in sheets.items():
            sheet = book.add_sheet(name)
            for r, row in enumerate(rows):
                for c, cell in enumerate(row):
                    sheet.write(r, c, cell)
        book.save(path)
        return path
    with pd.ExcelWriter(path) as writer:
        for name, rows in sheets.items():
            pd.DataFrame(zip_longest(*rows)).T.to_excel(
                writer, sheet_name=name, header=False, index=False
            )
    return path


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_the_table_is_found_on_a_later_sheet(tmp_path, kind):
    path = save(tmp_path / f"shops.{kind}", {"Cover": [["Report"], ["Year", 2025]], "Shops": TABLE})
    with path.open("rb") as file:
        frame = udea.read(file, **ROLES).frame
    assert frame.to_dict("split") == {
        "index": ["042", "7"],
        "columns": ["Staff", "Sales"],
        "data": [[3.5, 1250.5], [8, 300]],
    }


def test_a_choice_between_sheets_is_told_and_can_be_made(tmp_path):
    path = save(tmp_path / "shops.xlsx", {"2024": TABLE, "2025": TABLE[:4]})
    with pytest.warns(udea.DataWarning, match="sheet="):
        assert len(udea.read(path, **ROLES)) == 2
    assert [len(udea.read(path, **ROLES, sheet=sheet)) for sheet in ("2025", 2025, 1)] == [1] * 3
    with pytest.raises(udea.DataError, match='Did you mean "202'):
        udea.read(path, **ROLES, sheet="2026")


def test_a_workbook_that_unpacks_too_far_is_refused(tmp_path, monkeypatch):
    path = save(tmp_path / "shops.xlsx", {"Shops": TABLE})
    monkeypatch.setattr(
        "udea_widgets.reading.formats.workbook.MOST_UNPACKED_BYTES", 2 * path.stat().st_size
    )
    with pytest.raises(udea.DataError, match="unpacks to"):
        udea.read(path, **ROLES)


def test_a_far_cell_is_refused_only_if_it_has_a_value(tmp_path):
    path = save(tmp_path / "shops.xlsx", {"Shops": TABLE})
    book = openpyxl.load_workbook(path)
    book.active["XFD1048576"].font = openpyxl.styles.Font(bold=True)
    book.save(path)
    assert len(udea.read(path, **ROLES)) == 2
    book.active["XFD1048576"] = 1
    book.save(path)
    with pytest.raises(udea.DataError, match="1,048,576 rows"):
        udea.read(path, **ROLES)
