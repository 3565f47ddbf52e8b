"""A workbook of format 3 reopens exactly, and a change to it is never passed over."""

import datetime
import io
from dataclasses import fields

import openpyxl
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import udea_widgets as udea
from tests.widgets.controls import upload, words
from udea_widgets.data.dataset import measurements_of
from udea_widgets.data.origin import READ_FROM, Origin
from udea_widgets.document import cells
from udea_widgets.document.stored import restored
from udea_widgets.export.sheets import workbook
from udea_widgets.model.analysis import Analysis
from udea_widgets.model.spec import Spec
from udea_widgets.reading.source import Source
from udea_widgets.scene.snapshot import Snapshot

PIECES = ["none", "Staff", "Beds", ", ", ": ", "\n", "\r", " ", "_x000D_", "_x005F", "=", "$", "1"]
LABELS = st.one_of(
    st.lists(st.sampled_from([*PIECES, "<r>", "</r>", "東", "unit"]), max_size=3).map("".join),
    st.integers(0, 3),
    st.integers(10**17, 10**17 + 3),
    st.dates(datetime.date(2020, 1, 1), datetime.date(2020, 1, 5)),
    st.sampled_from([2.5, pd.Timestamp("2021-03-04 05:06"), pd.Period("2020Q3")]),
    st.tuples(st.sampled_from(PIECES), st.integers(0, 3)),
)


def labels(count):
    return st.lists(LABELS, min_size=count, max_size=count, unique=True)


def reopened(data):
    return restored(Source(workbook(Snapshot(Analysis(data, Spec()), focus=data.unit_at(1)))))


def typed(names):
    return [(type(name), name) for name in names]


@settings(derandomize=True, max_examples=25, deadline=None, database=None)
@given(labels(3), labels(4), st.sampled_from(["percent", "columns", "cells"]), st.integers(0, 1))
@example([10**17 + 1, 10**17 + 2, 10**17 + 3], ["none", "a", "b", "c"], "percent", 0)
@example([1, "1", "_x005F_x000D_"], ["Staff", "Beds", "Staff, Beds", "<r>&</r>"], "columns", 1)
@example([("a", 1), ("a", 2), ("b", 1)], [("x", 1), ("x", 2), ("y", 1), ("y", 2)], "cells", 1)
@example([0, 10**17 + 1, 2.5], [0, 1, 10**17 + 1, 2.5], "cells", 0)
def test_awkward_names_and_long_values_come_back(units, columns, widths, fixed):
    index, names = (pd.Index(each, dtype=object, tupleize_cols=False) for each in (units, columns))
    rows = [[0.1 + 0.2, 2, 1 / 3, 4], [2, 1.1 * 1.1, 5, 1], [3, 3, 2**0.5, 2]]
    frame = pd.DataFrame(rows, index, names)
    by_column = {columns[0]: "2%", columns[2]: 0.1 + 0.2}
    widths = {"percent": widths, "columns": by_column, "cells": frame / 7}[widths]
    data = udea.Dataset(frame, columns[:2], columns[2:], columns[:fixed], widths)
    data = measurements_of(data.replace(edits={(units[0], columns[2]): 0.7 + 0.1}))
    saved = reopened(data)
    again = saved.data
    assert not saved.notices and saved.view.focus == units[1]
    assert typed(again.units.tolist()) == typed(units)
    assert typed(again.inputs + again.outputs) == typed(columns)
    assert (again.fixed, again.edits) == (data.fixed, data.edits)
    assert again.unedited.values.tolist() == rows
    assert again.cell_widths.tolist() == data.cell_widths.tolist()
    assert isinstance(widths, pd.DataFrame) or again.widths == widths


@pytest.mark.parametrize("third", ["none", "Staff, Beds"])
def test_format_2_reads_awkward_columns_too(third):
    frame = pd.DataFrame([[1, 2, 3], [2, 1, 4]], columns=["Staff", "Beds", third])
    data = measurements_of(udea.Dataset(frame, ["Staff", "Beds"], third))

    def to_format_2(book):
        book.remove(book["Stored"])
        next(row for row in book["Settings"] if row[0].value == "Format")[1].value = 2

    content = changed(
        workbook(Snapshot(Analysis(data, Spec()), focus=data.unit_at(1))), to_format_2
    )
    saved = restored(Source(content))
    assert (saved.data.inputs, saved.data.outputs, saved.data.fixed) == (data.inputs, [third], [])
    assert ("taken as free" in "".join(saved.notices)) == (third == "none")


def test_copied_code_keeps_dates_and_tuples_as_names():
    units = [datetime.date(2020, 1, 1), pd.Timestamp("2021-03-04 05:06"), ("a",)]
    frame = pd.DataFrame({"x": [1, 2, 3], "y": [1, 3, 2]}, pd.Index(units, dtype=object))
    exec(udea.explore(udea.Dataset(frame, "x", "y")).code(), scope := {})
    assert typed(scope["data"].frame.index) == typed(units)


def test_every_field_of_the_origin_comes_back():
    told = {"title": "T", "about": "A", "source": "S", "notes": ("What if: a.", "b" * 70_000)}
    told |= {"stated_errors": True, "lost_edits": "x of E is 6", "incomplete": ("G",)}
    told |= {"apart": ("F", 7), "selection": {"Sheet": "2024"}}
    assert {*told, *READ_FROM} == {field.name for field in fields(Origin)}
    origin = reopened(measurements_of(udea.load("paper")).with_origin(Origin(**told))).data.origin
    assert {name: getattr(origin, name) for name in told} == told


def test_a_mapping_with_tuples_for_keys_is_stored():
    record = {"ratios": {("a", 1): (2.5, None)}, "marks": {"$": float("inf")}}
    assert cells.from_cells(cells.to_cells(record)) == record


@pytest.fixture(scope="module")
def exported():
    data = udea.load("paper").replace(edits={("B", "x"): 2.5})
    return workbook(Snapshot(Analysis(measurements_of(data), Spec()), focus="E"))


def changed(content, change):
    book = openpyxl.load_workbook(io.BytesIO(content))
    change(book)
    book.save(file := io.BytesIO())
    return file.getvalue()


def put(sheet, cell, value):
    return lambda book: book[sheet].__setitem__(cell, value)


def test_the_sheets_keep_their_order_and_a_plain_resave_changes_nothing(exported):
    book = openpyxl.load_workbook(io.BytesIO(exported))
    released = ["Summary", "Peers", "Targets", "Data", "Settings", "Edits", "Stored"]
    assert book.sheetnames == [*released, "Overview", "Which figures matter"]
    assert [sheet.title for sheet in book if sheet.sheet_state != "visible"] == ["Stored"]
    assert udea.read(changed(exported, lambda book: None)).frame.at["B", "x"] == 2.5


@pytest.mark.parametrize(
    ("change", "x"),
    [
        (put("Data", "B6", 6), {"E": 6, "F": 6}),
        (put("Data", "A6", "East"), {"East": 8, "F": 6}),
        (lambda book: book["Data"].delete_rows(6), {"F": 6}),
        (lambda book: book["Data"].append(["G", 9, 4]), {"E": 8, "F": 6, "G": 9}),
    ],
)
def test_changed_data_are_used_with_a_warning(exported, change, x):
    with pytest.warns(udea.DataWarning, match="changed after it was exported"):
        data = udea.read(changed(exported, change))
    assert data.frame["x"].iloc[4:].to_dict() == x


def test_an_upload_says_that_the_data_were_changed(exported):
    upload(app := udea.explore("paper"), changed(exported, lambda b: b["Data"].delete_rows(6)))
    assert len(app.state.scores) == 5 and "changed after it was exported" in words(app)


def set_orientation(book):
    next(row for row in book["Settings"] if row[0].value == "Orientation")[1].value = "output"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (set_orientation, '"Orientation: output" where it had "Orientation: input"'),
        (lambda book: book["Settings"].append(["Cap", 2]), '"Cap: 2" where it had nothing'),
        (put("Edits", "D2", 9), "The Edits sheet has"),
        (put("Data", "B6", "n/a"), '"E" has "n/a" for "x"'),
        (put("Data", "B6", "=2*3"), "never calculated"),
        (put("Data", "B1", "cost"), 'no column "x"'),
        (put("Stored", "A2", "{"), "settings cannot be read"),
        (lambda book: book.remove(book["Stored"]), '"Stored" is missing'),
    ],
)
def test_any_other_change_is_refused_by_name(exported, change, message):
    with pytest.raises(udea.DataError, match=message) as refusal:
        udea.read(changed(exported, change))
    assert 'sheet="Data"' in str(refusal.value)


@pytest.mark.filterwarnings("ignore::udea_widgets.DataWarning")
def test_a_reading_option_reads_the_data_and_never_the_targets(tmp_path):
    path = udea.save(udea.Model(udea.load("paper")), tmp_path / "a.xlsx")
    assert udea.read(path, "x", "y", decimal=".").frame.at["E", "x"] == 8
    assert udea.read(path, exclude="E").frame.index.tolist() == list("ABCDF")
