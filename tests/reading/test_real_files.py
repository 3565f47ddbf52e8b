"""One table of six clinics, as DEA's users keep it, and other spellings of each form."""

import openpyxl
import pandas as pd
import pytest
import xlwt
from numpy.testing import assert_allclose

import udea_widgets as udea
from tests.cases import SAMPLES
from tests.reading.helpers import guessed_draft, read_with_warnings, xlsx
from udea_widgets.course.marking.class_list import read_class_list
from udea_widgets.reading.draft import UNWANTED_OUTPUT
from udea_widgets.reading.redrafting import with_reading

FILES = SAMPLES / "real-files"
ROLES = {"inputs": ["Staff", "Cost"], "outputs": ["Visits", "Tests"]}
TABLE = pd.read_csv(FILES / "clean.csv", index_col=0).astype(float)
WIDTHS = pd.DataFrame(
    {
        "Staff": [0.5, 1, 1, 2, 1.5, 0.5],
        "Cost": [25, 10, 50, 40, 60, 20],
        "Visits": [5, 10, 20, 15, 10, 0],
        "Tests": 0,
    },
    TABLE.index,
)


def file(given):
    return given.encode() if "\n" in given else FILES / given


def read(given, **options):
    return read_with_warnings(file(given) if isinstance(given, str) else given, **ROLES | options)


def guess(given):
    return guessed_draft(file(given))


def is_the_table(data):
    same_roles = (data.inputs, data.outputs) == (ROLES["inputs"], ROLES["outputs"])
    return same_roles and data.frame.to_dict() == TABLE.to_dict()


def with_header(header, ending=""):
    return f"{header}\n" + TABLE.to_csv(header=False, lineterminator=f"{ending}\n")


@pytest.mark.parametrize(
    ("name", "told"),
    [
        ("extra-last-cell.csv", "more cells than the header"),
        ("r-row-names.csv", ""),
        ("statistics-below.csv", '"SD" was left out'),
        ("units-row.csv", "FTE"),
        ("small-first-sheet.xlsx", '"Region"'),
        ("units-across.csv", ""),
        ("two-sheets.xlsx", ""),
        ("roles-above.xlsx", ""),
        ("repeated-header.csv", ""),
        ("error-columns.csv", ""),
    ],
)
def test_the_table_comes_out(name, told):
    data, warned = read(name)
    assert is_the_table(data) and told in warned and bool(told) == bool(warned)


@pytest.mark.parametrize(
    "name",
    [
        "roles-above.xlsx",
        "unwanted-output.csv",
        "two-sheets.xlsx",
        "repeated-header.csv",
        "r-row-names.csv",
        "extra-last-cell.csv",
        "small-first-sheet.xlsx",
        "statistics-below.csv",
        "units-row.csv",
    ],
)
def test_the_table_is_guessed(name):
    assert is_the_table(guess(name).outcome.data)


def test_an_unwanted_output_says_that_it_counts_as_an_input():
    assert guess("unwanted-output.csv").roles["Cost"] == UNWANTED_OUTPUT


@pytest.mark.parametrize(
    "header",
    [
        "Output 1,Output 2,Input 1,Input 2",
        "O1,O2,I1,I2",
        "y1,y2,x1,x2",
        "out_a,out_b,in_a,in_b",
        "A (output),B (output),C (input),Bad output D",
        "Y_1,Y_2,X_1,X_2",
    ],
)
def test_roles_in_words(header):
    data, names = guess(with_header(f"DMU,{header}")).outcome.data, header.split(",")
    assert (data.outputs, data.inputs) == (names[:2], names[2:])


@pytest.mark.parametrize("rows", [",Inputs,,Outputs,\n{}", "{}\n,input,input,output,output"])
def test_a_row_of_roles_in_a_text_file(rows):
    with pytest.warns(udea.DataWarning, match="By the headers"):
        data = udea.read(with_header(rows.format("Clinic,Staff,Cost,Visits,Tests")).encode())
    assert is_the_table(data)


def test_a_doubled_tab():
    data, warned = read("doubled-tab.txt")
    assert data.frame.index.tolist() == list("123456") and "twice" in warned
    assert_allclose(data.frame, TABLE)


def test_where_nothing_tells_which_header_is_missing_the_error_gives_both_readings():
    text = "Filiale,Staff,Cost,Visits,Tests\n" + TABLE.assign(more=range(6)).to_csv(header=False)
    with pytest.raises(udea.DataError, match=r"row_names=False.*row_names=True"):
        read(text)
    assert is_the_table(read(text, row_names=False)[0])


def test_a_row_of_units_is_no_unit_even_if_its_used_cells_are_numbers():
    data, warned = read("units-row.csv", inputs="Cost", outputs="Visits")
    assert len(data) == 6 and "units of measure" in warned


def test_a_unit_called_max_is_kept_aloud():
    data, warned = read(with_header("Clinic,Staff,Cost,Visits,Tests").replace("Oak", "Max"))
    assert len(data) == 6 and '"Max" was kept' in warned


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("error-cells.xlsx", {}, '"Oak St."'),
        ("uncalculated.xlsx", {}, '"Tests" holds formulas that were never calculated'),
        ("losses.csv", {"outputs": ["Visits", "Profit"]}, "allow_negative"),
        ("plus-minus.csv", {}, 'widths="file"'),
        ("low-high.csv", {}, 'widths="file"'),
        ("clean.csv", {"widths": "file"}, "No input or output has an error bar"),
        ("years.csv", {"where": {"Year": 2023}}, '"2021" or "2022"'),
        ("repeated-header.csv", {"inputs": "%"}, r'"% \(3\)" or "% \(5\)"'),
        ('N,Staff,Cost,Visits,Tests\nA,"[3, 2]",1,1,1', {"widths": "file"}, "upside down"),
    ],
)
def test_what_cannot_be_read_is_named(name, options, message):
    with pytest.raises(udea.DataError, match=message):
        read(name, **options)


def test_negative_values():
    data, _ = read("losses.csv", outputs=["Visits", "Profit"], allow_negative=True)
    assert_allclose(udea.Model(data).scores(), [1, 1, 0.8167, 1, 0.5385, 1], atol=5e-5)


def test_percent_cells_have_one_scale():
    data, _ = read("percent-cells.xlsx", outputs="Occupancy")
    assert data.frame["Occupancy"].tolist() == [0.95, 1.05, 0.9, 0.98, 0.85, 0.7]


def test_a_hidden_row_is_named_and_can_be_left_out():
    data, warned = read("hidden-row.xlsx")
    assert len(data) == 7 and '"Closed clinic"' in warned
    assert is_the_table(read("hidden-row.xlsx", drop_hidden=True)[0])


def test_the_same_traps_in_an_xls_file(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for row, cells in enumerate(
        [["Clinic", "Staff", "Share"], ["A", 1], ["B", 2, "98%"], ["C St."]]
    ):
        for column, cell in enumerate(cells):
            sheet.write(row + 1, column + 1, cell)
    sheet.write(2, 3, 1.05, xlwt.easyxf(num_format_str="0%"))
    sheet.row(3).hidden = True
    sheet.row(4).set_cell_error(2, "#DIV/0!")
    book.save(tmp_path / "old.xls")
    data, warned = read(tmp_path / "old.xls", inputs="Staff", outputs="Share", drop_incomplete=True)
    assert data.frame["Share"].tolist() == [1.05, 0.98]
    assert 'like the rest: "B"' in warned and 'lack of a number: "C St."' in warned


def test_the_same_traps_in_an_ods_file(tmp_path):
    from odf.opendocument import OpenDocumentSpreadsheet
    from odf.table import Table, TableCell, TableRow
    from odf.text import P

    book, table = OpenDocumentSpreadsheet(), Table(name="Data")
    for cells in (["Clinic", "Staff", "Share"], ["A", 1, 1.05], ["B", 2, "98%"]):
        row = TableRow(visibility="collapse" if cells[0] == "B" else "visible")
        for value in cells:
            kind = {str: "string", int: "float", float: "percentage"}[type(value)]
            cell = TableCell(valuetype=kind, **{} if kind == "string" else {"value": value})
            cell.addElement(P(text=str(value)))
            row.addElement(cell)
        table.addElement(row)
    book.spreadsheet.addElement(table)
    book.save(str(tmp_path / "open.ods"))
    data, warned = read(tmp_path / "open.ods", inputs="Staff", outputs="Share")
    assert data.frame["Share"].tolist() == [1.05, 0.98] and 'like the rest: "B"' in warned


def workbook(path, **sheets):
    path.write_bytes(xlsx(hidden=["Old"], **sheets))
    return path


def test_a_formula_with_no_stored_value_and_a_hidden_sheet(tmp_path):
    rows = [["Clinic", "Staff", "Visits"], ["A", 1, 2], ["B", 3, 4]]
    roles = {"inputs": "Staff", "outputs": "Visits"}
    assert '"Old"' in read(workbook(tmp_path / "a.xlsx", Now=rows, Old=rows), **roles)[1]
    with pytest.raises(udea.DataError, match="never calculated"):
        read(workbook(tmp_path / "b.xlsx", Now=[*rows, ["C", "=1+1", "=2+2"]]), **roles)


def test_two_sheets_must_have_the_same_units(tmp_path):
    used, made = [["N", "Staff"], ["A", 1], ["B", 2]], [["N", "Visits"], ["B", 1], ["C", 2]]
    with pytest.raises(udea.DataError, match='only one of them has "A" and "C"'):
        read(workbook(tmp_path / "a.xlsx", One=used, Two=made), inputs="Staff", outputs="Visits")


def test_a_class_list_goes_through_the_same_reader(tmp_path):
    path = workbook(tmp_path / "a.xlsx", Class=[["Name"], ["Student 1"], ["Student 2"]])
    book = openpyxl.load_workbook(path)
    book.active.row_dimensions[3].hidden = True
    book.save(path)
    with pytest.warns(udea.DataWarning, match='hidden.*"Student 2"'):
        assert read_class_list(path) == ["Student 1", "Student 2"]
    with pytest.raises(udea.DataError, match="Row 2"):
        read_class_list(workbook(path, Class=[["Name"], ["#REF!"]]))


@pytest.mark.parametrize(("name", "unit"), [("hungarian.csv", "Győr"), ("japanese.csv", "名古屋")])
def test_code_pages(name, unit):
    data, warned = read(name)
    assert unit in data.frame.index and "encoding=" in warned


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp949", ["서울", "부산", "대구", "인천"]),
        ("gbk", ["北京", "上海", "广州", "深圳"]),
        ("big5", ["台北", "高雄", "新竹", "花蓮"]),
        ("euc_jp", ["東京", "さくら病院", "センター", "名古屋"]),
        ("cp1250", ["Poreč", "Split", "Pula", "Zadar"]),
    ],
)
def test_more_code_pages(encoding, names):
    text = TABLE[:4].set_axis(names).to_csv()
    assert read(text.encode(encoding))[0].frame.index.tolist() == names


def test_a_very_long_cell_in_an_unused_column():
    assert is_the_table(read(TABLE.assign(Notes="word, " * 25_000).to_csv())[0])


def test_a_panel():
    data, warned = read("years.csv")
    assert (len(data), data.frame.index[0]) == (12, "Ash 2021") and "pooled" in warned
    assert read("years.csv", names=["Clinic", "Year"])[0].frame.equals(data.frame)
    one, warned = read("years.csv", where={"Year": 2022})
    assert is_the_table(one) and not warned


@pytest.mark.parametrize("header", ["Year", "Period", "FY", "Jahr", "t", "Fiscal year", "When"])
def test_a_period_is_never_guessed_as_an_input(header):
    text = (FILES / "years.csv").read_text().replace("Year", header)
    assert guess(text).outcome.data.inputs == ["Staff", "Cost"]


def test_units_that_run_across_can_be_turned():
    assert is_the_table(with_reading(guess("units-across.csv"), transpose=True).outcome.data)


def assert_has_the_bars(data):
    assert is_the_table(data) and data.cap == 1
    assert_allclose(data.widths, WIDTHS)


@pytest.mark.parametrize("name", ["plus-minus", "intervals", "error-columns", "low-high"])
def test_error_bars(name):
    data, warned = read(f"{name}.csv", widths="file")
    assert_has_the_bars(data)
    assert_has_the_bars(guess(f"{name}.csv").outcome.data)
    assert udea.Model(data).min_sigma()["Fir"] == pytest.approx(1.0256, abs=5e-5) and not warned


@pytest.mark.parametrize(
    "form",
    [
        "{v}+/-{w}",
        "{v} +- {w}",
        "{v} ({w})",
        "{v} (± {w})",
        "{v} ± {p}%",
        "{a} – {b}",
        "{a}-{b}",
        "{a} to {b}",
        "[{a};{b}]",
        "({a}, {b})",
        "{a}..{b}",
    ],
)
@pytest.mark.parametrize("decimal", ".,")
def test_other_ways_to_write_a_bar_in_a_cell(form, decimal):
    def written(v, w):
        parts = {"v": v, "w": w, "a": v - w, "b": v + w, "p": 100 * w / v}
        return form.format(**{k: f"{n:.15g}".replace(".", decimal) for k, n in parts.items()})

    cells = pd.DataFrame({c: map(written, TABLE[c], WIDTHS[c]) for c in TABLE}, TABLE.index)
    assert_has_the_bars(read(cells.to_csv(sep=";"), widths="file")[0])


@pytest.mark.parametrize(
    "headers",
    [
        "{}_err",
        "err_{}",
        "{} ±",
        "±",
        "{} (SD)",
        "Δ{}",
        "{}Err",
        "{} uncertainty",
        "{} min|{} max",
        "lower {}|upper {}",
        "{}_L|{}_U",
    ],
)
def test_other_ways_to_head_the_columns_of_a_bar(headers):
    columns = []
    for name, values in TABLE.items():
        first, *second = headers.replace("{}", name).split("|")
        if second:
            columns += [
                (values - WIDTHS[name]).rename(first),
                (values + WIDTHS[name]).rename(*second),
            ]
        else:
            columns += [values, WIDTHS[name].rename(first)]
    assert_has_the_bars(guess(pd.concat(columns, axis=1).to_csv()).outcome.data)


def test_columns_paired_by_hand():
    text = TABLE.assign(p=WIDTHS["Staff"], q=TABLE["Cost"] - 5, r=TABLE["Cost"] + 5).to_csv()
    data, _ = read(text, widths="file", errors={"Staff": "p", "Cost": ("q", "r")})
    assert_allclose(data.widths, WIDTHS.assign(Cost=5, Visits=0))
