"""The rules for roles, names and a table's end, on made-up tables in the forms of public ones."""

import pytest

from tests.cases import SAMPLES
from tests.reading.helpers import guessed_draft, read_with_warnings
from udea_widgets.reading.redrafting import with_end_at

SIX = ["Alder", "Bay", "Cove", "Dale", "Esk", "Fen"]
PANEL = [f"{unit} {year}" for year in (2021, 2020) for unit in (1, 2, 3)]
SHOP = "Staff,Cost", "Sales"


def file(given):
    return given.encode() if "\n" in given else SAMPLES / "misread" / given


def draft_of(given, inputs=(), outputs=()):
    return guessed_draft(file(given), inputs=inputs, outputs=outputs)


def read(given, *roles, **options):
    return read_with_warnings(file(given), *(side.split(",") for side in roles), **options)


@pytest.mark.parametrize(
    ("given", "inputs", "outputs", "is_guess"),
    [
        ("ud-output.csv", "D-Input1,D-Input2,UD-Output1", "D-Output1", False),
        ("price-columns.csv", "input1,input2", "output", False),
        ("roles-in-chinese.xlsx", "投入1,投入2,非期望产出1", "产出1,产出2", False),
        ("N,输出1,输入1\nA,1,2\nB,3,5", "输入1", "输出1", False),
        ("constant-out.xlsx", "IN1,IN2", "OUT", False),
        ("N,x,y\nA,1,2\nB,2,5\nC,3,4", "x", "y", False),
        ("N,Farm output,Labour input\nA,1,2\nB,3,5", "Labour input", "Farm output", True),
        ("N,Output 1,Staff\nA,1,2\nB,3,5", "Staff", "Output 1", True),
        ("constant-column.csv", "Staff,Floor area", "Sales", True),
        ("pandas-index.csv", *SHOP, True),
        ("firm-numbers.csv", *SHOP, True),
        ("panel-row-numbers.csv", "Staff,Cost", "Crop", True),
        ("solver-sheet.xlsx", "Teachers,Budget", "Passes", True),
        ("side-by-side.xlsx", "Wagons,Diesel", "Tonnes", True),
    ],
)
def test_roles_are_stated_or_suggested(given, inputs, outputs, is_guess):
    draft = draft_of(given)
    data = draft.outcome.data
    assert (",".join(data.inputs), ",".join(data.outputs)) == (inputs, outputs)
    assert draft.is_guess == is_guess


def test_a_given_side_and_a_stated_side_are_no_guess():
    text = "N,Output 1,Staff\nA,1,2\nB,3,5"
    assert not draft_of(text, inputs=["Staff"]).is_guess
    assert draft_of(text, outputs=["Staff"]).is_guess


def test_read_names_the_roles_that_it_took_and_the_columns_that_it_left():
    warned = read("price-columns.csv")[1]
    assert 'inputs are "input1" and "input2"' in warned and 'unused: "price_input1"' in warned


@pytest.mark.parametrize(
    ("given", "roles", "options", "units", "told"),
    [
        ("firm-numbers.csv", SHOP, {}, ["2", "3", "5", "8", "9", "12"], ""),
        ("pandas-index.csv", SHOP, {}, SIX, ""),
        ("years-are-units.csv", ("Workers", "Cloth"), {}, [f"201{n}" for n in range(1, 7)], ""),
        (",2011,2012\na,1,2\nb,3,5", "ab", {}, ["2011", "2012"], ""),
        (",2011-01-31,2011-02-28\na,1,2\nb,3,5", "ab", {}, ["2011-01-31", "2011-02-28"], ""),
        ("When,a,b\n31.01.2011,1,2\n28.02.2011,3,5", "ab", {}, ["31.01.2011", "28.02.2011"], ""),
        ("No,Zaklad,a,b\n1,17,1,2\n2,40,3,5", "ab", {}, ["17", "40"], ""),
        ("P,Q,a,b\nN,u,1,2\nN,v,3,5\nS,u,2,2\nS,v,4,5", "ab", {}, ["N u", "N v", "S u", "S v"], ""),
        ("panel-row-numbers.csv", ("Staff,Cost", "Crop"), {}, PANEL, "pooled"),
        ("panel-row-numbers.csv", ("Staff,Cost", "Crop"), {"names": "id"}, PANEL, "pooled"),
        ("constant-out.xlsx", ("IN1", "OUT"), {}, [1, 2, 3, 4, 5, 6], "numbered from 1"),
        ("solver-sheet.xlsx", ("Teachers,Budget", "Passes"), {}, SIX, '"Weights'),
        ("side-by-side.xlsx", ("Wagons,Diesel", "Tonnes"), {}, SIX, "beside"),
        ("N,a,,b\nA,1,,2\nB,3,,5\n\nC,2,,2\nD,4,,1", "ab", {}, list("ABCD"), ""),
        (
            "total-with-gaps.csv",
            SHOP,
            {"drop_incomplete": True},
            [SIX[0], *SIX[2:4], "Fen"],
            '"Total" was left',
        ),
        (
            "total-with-gaps.csv",
            ("Staff", "Sales"),
            {"drop_incomplete": True},
            [SIX[0], *SIX[2:4], "Fen"],
            '"Total" was left',
        ),
    ],
)
def test_the_units_and_their_names(given, roles, options, units, told):
    data, warned = read(given, *roles, widths="percent", **options)
    assert data.frame.index.tolist() == units
    assert told in warned and bool(told) == bool(warned)


BLOCK = "A,1,2\nB,3,5\nC,2,2\nD,4,1\n"


@pytest.mark.parametrize(
    ("body", "options", "told"),
    [
        (BLOCK + "\nWeights,0.5,9", {}, '"Weights" is set apart from the table'),
        (BLOCK + ",,\n,,\nWeights,0.5,9\n\nSource: made up", {}, '"Weights" is set apart'),
        (BLOCK + "\nPrice,0.5,9\nTarget,1,7", {}, '"Price" and "Target" are set apart'),
        (BLOCK + "\nPrice,0.5,9\n\nTarget,1,7", {}, '"Price" and "Target" are set apart'),
        (BLOCK + "\nTotal,10,10\nMax,4,5\nTarget,1,7", {}, ' "Target" is set apart'),
        (BLOCK + "\nE,2,9\nF,3,3\nG,5,7\nH,6,5\n\nTarget,1,7", {}, '"Target" is set apart'),
        (BLOCK + "\nE,2,9\n\nF,3,3\nG,5,7\nH,6,5", {}, ""),
        ("Weights,0.5,9\n\n" + BLOCK, {}, '"Weights" is set apart'),
        (BLOCK + "\nWeights,0.5,9", {"exclude": ["Weights"]}, ""),
        (BLOCK + "\nWeights,0.5,9", {"cells": "A1:C5"}, ""),
        (BLOCK + "\nTotal,10,10", {}, ""),
        (BLOCK + "-----\nE,2,9", {}, ""),
        (BLOCK + "N,a,b\nE,2,9", {}, ""),
        (BLOCK + "\nE,2,9\nF,3,3\nG,5,7", {}, ""),
        (BLOCK.replace("\n", "\n\n"), {}, ""),
    ],
)
def test_a_row_that_may_be_no_unit_is_named_if_it_stands_apart(body, options, told):
    data, warned = read("N,a,b\n" + body, "a", "b", **options)
    assert set("ABCD") <= set(data.frame.index)
    assert told in warned and ("set apart" in warned) == bool(told)


def test_a_column_that_stands_apart_is_named_if_the_units_run_across():
    data, warned = read("N,A,B,C,,Weights\nx,1,3,2,,0.5\ny,2,5,2,,9", "x", "y")
    assert data.frame.index.tolist() == ["A", "B", "C", "Weights"]
    assert '"Weights" is set apart from the table' in warned


def test_a_stacked_header_is_joined_and_keeps_its_columns_when_the_end_moves():
    draft = draft_of("stacked-header.csv")
    assert list(draft.table.columns)[1:4] == ["Lecturers Count", "Lecturers Share", "Courses Count"]
    assert with_end_at(draft, 5).roles == draft.roles
    for name in ("Courses Count", "Count (4)"):
        assert read("stacked-header.csv", name, "Papers Count")[0].frame[name]["Bay"] == 410


def test_the_table_beside_stays_out_when_the_end_moves_but_can_be_named():
    assert with_end_at(draft_of("side-by-side.xlsx"), 4).options.cells == "A1:D5"
    assert read("side-by-side.xlsx", "Wagons (8)", "Tonnes (10)")[0].frame.iloc[0, 0] == 0.59
