"""Other spellings of the forms in `samples/forms`, and tables that only resemble them."""

import numpy as np
import openpyxl
import pandas as pd
import pytest

import udea_widgets as udea
from tests.cases import SAMPLES
from tests.reading.helpers import guessed_draft, read_with_warnings
from udea_widgets.reading.columns.periods import periods_in
from udea_widgets.reading.redrafting import with_end_at
from udea_widgets.reading.table.sums import sums_of_others

FORMS = SAMPLES / "forms"
IN_PERCENT = FORMS / "error-in-percent.csv"
ROWS = [
    "Ash,121,903,61.5",
    "Elm,83,717,70.2",
    "Fir,214,1931,55",
    "Oak,95,659,66",
    "Yew,162,1504,58",
]
UNITS = ["Ash", "Elm", "Fir", "Oak", "Yew"]


def read(lines, inputs=("Beds", "Cost"), outputs="Rate", **options):
    file = "\n".join(lines).encode() if isinstance(lines, list) else FORMS / lines
    return read_with_warnings(file, list(inputs), outputs, **{"widths": "percent"} | options)


@pytest.mark.parametrize("place", [0, 2, 5])
@pytest.mark.parametrize("total", ["Wales,675,5714,61", "Total,675,5714,61", ",675,5715,"])
def test_a_total_with_a_rate_is_left_out_anywhere_under_any_label(place, total):
    data, warned = read(["Name,Beds,Cost,Rate", *ROWS[:place], total, *ROWS[place:]])
    assert list(data.frame.index) == UNITS and "was left out" in warned


def test_subtotals_and_their_total_are_left_out():
    south = ["South,450,3733,60", "Bay,140,1011,52", "Cove,207,1802,64", "Esk,103,920,63"]
    rows = ["Wales,1125,9447,61", "North,675,5714,61", *ROWS, *south]
    cases = [f"{row},{3 * int(row.split(',')[1]) + int(row.split(',')[2])}" for row in rows]
    data, _ = read(["Name,Beds,Cost,Rate,Cases", *cases], outputs=["Rate", "Cases"])
    assert list(data.frame.index) == [*UNITS, "Bay", "Cove", "Esk"]


def test_each_period_has_its_own_total():
    rows = [f"{row},{year}" for row in ["Wales,675,5714,61", *ROWS] for year in (2021, 2022)]
    data, warned = read(["Name,Beds,Cost,Rate,Year", *rows])
    assert len(data) == 10 and '"Wales 2021"' in warned and '"Wales 2022"' in warned


@pytest.mark.parametrize("step", [1, 50, 0.5])
def test_no_unit_of_a_small_table_of_counts_is_a_total_by_chance(step):
    random = np.random.default_rng(0)
    for _ in range(300):
        counts = random.geometric(0.35, (random.integers(5, 9), random.integers(2, 4)))
        assert not sums_of_others(counts * float(step))


@pytest.mark.parametrize("unit", ["£000", "$'000", "(000)", "000 €", "€1,000", "'000"])
def test_thousands_are_a_unit_of_measure(unit):
    data, warned = read(["Name,Beds,Cost,Rate", f',number,"{unit}",%', *ROWS])
    assert list(data.frame.index) == UNITS and "units of measure" in warned


@pytest.mark.parametrize(
    ("value", "error", "units", "width"),
    [
        ("Cost [k€]", "Cost SD", "", 5),
        ("Cost, k€", "Cost error", "", 5),
        ("Cost (mean)", "Cost (SD)", "", 5),
        ("Time (min)", "Time ±", "", 5),
        ("Cost", "Cost ± (k€)", "", 5),
        ("Cost (k€)", "SD Cost (k€)", "", 5),
        ("Cost (k€)", "SD (k€)", "", 5),
        ("Cost (k€)", "Cost ± (%)", "", 45.15),
        ("Cost (%)", "Cost ± (%)", "", 5),
        ("Cost", "Cost ±", ",,k€,per cent,", 45.15),
        ("Cost", "Cost ±", ",,%,%,", 5),
    ],
)
def test_an_error_column_is_paired_whatever_the_units_of_measure(value, error, units, width):
    rows = [row.split(",") for row in ROWS]
    lines = [f'Name,Beds,"{value}","{error}",Rate']
    lines += [units] * bool(units)
    lines += [",".join([*row[:3], "5", row[3]]) for row in rows]
    data, warned = read(lines, ["Beds", value], widths="file")
    assert data.widths[value]["Ash"] == pytest.approx(width) and "paired" not in warned


@pytest.mark.parametrize("widths", ["file", "percent"])
@pytest.mark.parametrize("error", ["Spend ±", "Cost ± (€)"])
def test_an_error_column_that_pairs_with_nothing_gets_a_warning(error, widths):
    lines = [f"Name,Beds,Cost (k€),Rate,Rate ±,{error}", *(f"{row},1,5" for row in ROWS)]
    _, warned = read(lines, ["Beds", "Cost (k€)"], widths=widths)
    assert f'"{error}" may hold error bars' in warned


def test_an_error_in_percent_cells_is_a_share_of_the_value(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Name", "Cost", "Cost ±", "Rate"], ["Ash", 900, 0.05, 3], ["Elm", 700, 0.1, 4]]:
        book.active.append(row)
    for cell in book.active["C"][1:]:
        cell.number_format = "0%"
    book.save(tmp_path / "a.xlsx")
    data, _ = read_with_warnings(tmp_path / "a.xlsx", "Cost", "Rate", widths="file")
    assert list(data.widths["Cost"]) == pytest.approx([45, 70])


def test_a_row_of_units_is_not_taken_for_the_header_when_no_roles_are_given():
    data = guessed_draft(IN_PERCENT).measurements()
    assert data.inputs == ["Beds", "Cost"] and data.cell_widths[0].tolist() == [0, 45, 0]


def test_a_code_joins_the_names_of_namesakes():
    data, warned = read("twin-towns.csv", ["Spend"], "Grade")
    assert {"Fairview 410054", "Fairview 520179"} < set(data.frame.index) and '"Code"' in warned


def test_an_error_in_percent_stays_so_in_the_second_of_two_files():
    staff = "Name,Staff\n" + "\n".join(f"{name},7" for name in pd.read_csv(IN_PERCENT).Hospital[1:])
    files = [staff.encode(), IN_PERCENT]
    data, _ = read_with_warnings(files, ["Staff", "Cost"], "Cases", widths="file")
    assert data.widths["Cost"]["Ash"] == 45


def test_titles_two_rows_up_stay_when_the_end_is_chosen():
    draft = guessed_draft(FORMS / "titles-two-rows-up.csv")
    cut = with_end_at(draft, 6)
    assert (
        "Cost Share" in cut.table.columns and cut.table.columns.keys() == draft.table.columns.keys()
    )


@pytest.mark.parametrize(
    ("name", "roles", "options", "left_out"),
    [
        ("id-for-each-row.csv", (["Spend"], "Clicks"), {"exclude": "REC_02"}, "Bay FY2030"),
        ("years-with-decimal.csv", (["Cost"], "Sales"), {"exclude": "Bay 2021.0"}, "Bay 2021"),
        (
            "years-with-decimal.csv",
            (["Cost"], "Sales"),
            {"exclude": "Bay 2022", "where": {"Year": "2022.0"}},
            "Bay",
        ),
    ],
)
def test_a_unit_is_still_excluded_by_its_former_name(name, roles, options, left_out):
    every, _ = read(name, *roles, where=options.get("where"))
    data, _ = read(name, *roles, **options)
    assert set(every.frame.index) - set(data.frame.index) == {left_out}


def test_a_fixed_period_is_no_part_of_a_name_of_several_columns():
    rows = [f"{a},{b},{year},3,4,5" for a in "NS" for b in ("Ash", "Elm") for year in (2021, 2022)]
    data, _ = read(["Area,Shop,Year,Beds,Cost,Rate", *rows], where={"Year": 2022})
    assert list(data.frame.index) == ["N Ash", "N Elm", "S Ash", "S Elm"]


@pytest.mark.parametrize(
    "periods",
    [["9", "10"], ["P2", "P11"], ["Q4 2021", "Q1 2022"], ["2021-9", "2021-10", "2022-1"]],
)
def test_periods_are_in_the_order_of_time(periods):
    assert periods_in(periods[::-1] * 2) == periods


def test_a_number_that_could_be_an_id_or_a_row_is_explained():
    options = {"inputs": ["K", "L"], "outputs": "Y", "where": {"year": 2011}}
    data, warnings = read("id-on-the-right.csv", exclude=4, **options)
    assert "4" not in data.frame.index and 'whose "dmu" is 4, and not' in str(warnings)
    assert "and not" not in str(read("id-on-the-right.csv", exclude="4", **options)[1])


def test_the_focus_may_have_its_period_in_its_name():
    options = {"inputs": ["K", "L"], "outputs": "Y", "where": {"year": 2011}}
    assert udea.explore(FORMS / "id-on-the-right.csv", focus="3 2011", **options).state.focus == "3"
