"""Columns by position, several files, stacked text and Stata data, by every route."""

import io
import warnings

import pandas as pd
import pytest

import udea_widgets as udea
from udea_widgets.command.main import main, write_explorer
from udea_widgets.document.loader import PAGE, load_document, load_finished
from udea_widgets.document.store import Store
from udea_widgets.export.code import code
from udea_widgets.reading.formats import limits, stata
from udea_widgets.reading.redrafting import with_end_at, with_header_at, with_reading
from udea_widgets.widgets.controls.transfer import Transfer
from udea_widgets.widgets.session import session_of

pytestmark = pytest.mark.filterwarnings("ignore::udea_widgets.DataWarning")

NUMBERED = b"Unit,Staff,Rent,Loans\n1,2,3,4\n2,6,5,8\n3,7,8,7\n4,9,2,8\n5,2,4,5\n6,3,3,3\n7,1,9,2"
INPUTS, OUTPUTS = (
    "Depot,Vans,Staff\nAsh,2,9\nBay,4,8\nElm,9,3",
    "Depot;Parcels\nElm;7\nAsh;6\nBay;3",
)
JOINED = {"Ash": [2, 9, 6], "Bay": [4, 8, 3], "Elm": [9, 3, 7]}
ROLES = {"inputs": ["Vans", "Staff"], "outputs": ["Parcels"]}


def rows(data):
    frame = data.frame if isinstance(data, udea.Dataset) else data.whole
    return {str(name): row.tolist() for name, row in frame.iterrows()}


def dta(frame, **options):
    frame.to_stata(file := io.BytesIO(), write_index=False, **options)
    return file.getvalue()


def book(**sheets):
    with pd.ExcelWriter(file := io.BytesIO()) as writer:
        for name, columns in sheets.items():
            pd.DataFrame(columns).to_excel(writer, sheet_name=name, index=False)
    return file.getvalue()


@pytest.mark.parametrize("kind", [int, str])
def test_positions_are_named_and_lose_no_row(kind):
    with pytest.warns(udea.DataWarning, match='2 is "Staff", 3 is "Rent" and 4 is "Loans"'):
        data = udea.read(NUMBERED, [kind(2), kind(3)], kind(4))
    assert rows(data) == rows(udea.read(NUMBERED, ["Staff", "Rent"], "Loans"))
    assert len(rows(data)) == 7


@pytest.mark.parametrize(("inputs", "outputs"), [([2, 7], 4), ([5, 6], 7), ([0], 2), ([-1], 2)])
def test_a_position_outside_the_table_is_refused(inputs, outputs):
    with pytest.raises(udea.DataError, match='Counted from 1, 1 is "Unit", 2 is "Staff"'):
        udea.read(NUMBERED, inputs, outputs)


def test_every_option_takes_positions():
    text = b"Shop,Year,Area,Staff,Rent,e,Sales,Waste\n"
    text += b"A,2021,N,2,3,1,4,1\nB,2021,S,5,4,1,6,2\nA,2022,N,3,3,1,5,3\nB,2022,S,6,4,2,7,4"
    named = {"inputs": ["Staff", "Rent"], "outputs": "Sales", "unwanted": "Waste", "group": "Area"}
    named |= {"names": ["Shop"], "where": {"Year": 2022}}
    counted = {"inputs": [4, 5], "outputs": 7, "unwanted": 8, "group": 3}
    counted |= {"names": 1, "where": {2: 2022}}
    for by_name, by_position in [
        ({"fixed": "Rent", "widths": {"Staff": 2}}, {"fixed": 5, "widths": {"4": 2}}),
        ({"errors": {"Rent": ["e"]}}, {"errors": {5: 6}}),
        ({"weight_ratios": {("Staff", "Rent"): (1, 2)}}, {"weight_ratios": {(4, 5): (1, 2)}}),
    ]:
        expected = code(load_finished(text, named | by_name, PAGE))
        assert code(load_finished(text, counted | by_position, PAGE)) == expected


@pytest.mark.parametrize(
    ("text", "inputs", "outputs"),
    [
        ("Shop,2021,2022\nA,5,6\nB,7,8", 2021, 2022),
        ("Shop,2021,2022\nA,5,6\nB,7,8", 2, 3),
        ("Year,A,B\n2021,5,7\n2022,6,8", 2021, 2022),
        ("Age,A,B\n10,5,7\n20,6,8", 10, 20),
        ("Ages,10,20\nA,5,6\nB,7,8", "10", "20"),
        ("Name,1,2\nA,5,6\nB,7,8", 1, 2),
        (",0,1\nA,5,6\nB,7,8", 0, 1),
        ("Shop,Staff,2\nA,5,6\nB,7,8", "Staff", 2),
    ],
)
def test_headers_that_are_numbers_are_names(text, inputs, outputs):
    assert rows(udea.read(text.encode(), inputs, outputs)) == {"A": [5, 6], "B": [7, 8]}


@pytest.mark.parametrize("cells", [None, "1:3"])
@pytest.mark.parametrize("text", [b"1 2 3\n2 5 7\n3 4 4", b"A,2,3\nB,5,7\nC,4,4"])
def test_a_first_row_that_holds_the_positions_stays_a_unit(text, cells):
    assert [*rows(udea.read(text, 2, 3, cells=cells)).values()] == [[2, 3], [5, 7], [4, 4]]


def test_a_position_that_is_too_large_makes_no_header_in_silence():
    with pytest.raises(udea.DataError, match="by name or by position"):
        udea.read(b"A 2 9 3\nB 5 7 1\nC 4 4 2", [2, 9], 3)
    with pytest.warns(udea.DataWarning, match="was read as the header"):
        udea.read(b"8 9\n5 7\n4 4", 8, 9)


def test_positions_in_a_frame_and_in_an_exported_workbook(tmp_path):
    frame = pd.read_csv(io.BytesIO(NUMBERED))
    document = load_finished(frame, {"inputs": [2, 3], "outputs": [4]}, PAGE)
    assert '2 is "Staff"' in document.notices[0]
    path = udea.save(udea.Model(udea.read(NUMBERED, [2, 3], 4)), tmp_path / "results.xlsx")
    assert udea.read(path, inputs=3).inputs == ["Rent"]


def test_a_period_of_stacked_text_is_chosen_on_the_page():
    draft = load_finished(b"8 2\n4 5\n3 4\n6 7\n9 3\n5 5", {}, PAGE).draft
    assert [*rows(with_end_at(draft, 2).measurements()).values()] == [[8, 2], [4, 5], [3, 4]]
    assert rows(with_header_at(draft, 3).measurements()) == {"1": [6, 7], "2": [9, 3], "3": [5, 5]}


@pytest.fixture(params=["two files", "Stata", "stacked"])
def form(request, tmp_path, monkeypatch):
    """Return some files, the options that read them, and the rows that they hold."""
    monkeypatch.chdir(tmp_path)
    frame = pd.DataFrame(
        [[n, *row] for n, row in JOINED.items()], columns=["Depot", "Vans", "Staff", "Parcels"]
    )
    files, given, expected = {
        "two files": ({"a.csv": INPUTS.encode(), "b.csv": OUTPUTS.encode()}, ROLES, JOINED),
        "Stata": ({"a.dta": dta(frame)}, ROLES, JOINED),
        "stacked": (
            {"a.csv": b"1 2\n3 4\n2 1\n7 8"},
            {"inputs": ["2"], "outputs": ["1"], "cells": "3:4"},
            {"1": [1, 2], "2": [8, 7]},
        ),
    }[request.param]
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    return list(files), given, expected


def test_a_form_is_read_by_every_route(form, tmp_path):
    files, given, expected = form
    assert rows(udea.read(files, **given)) == expected
    document, names = load_finished(files, given, PAGE), {}
    exec(code(document).split("model =")[0], names)
    assert rows(names["data"]) == expected

    Store(tmp_path).write("a1", document, None)
    stored, _ = Store(tmp_path).read("a1")
    assert rows(with_reading(stored.draft, row_names=False).measurements()) == expected

    flags = ["--inputs", *given["inputs"], "--outputs", *given["outputs"]]
    flags += ["--cells", given["cells"]] if "cells" in given else []
    assert main([*files, *flags, "--save", "results.xlsx"]) == 0
    assert rows(udea.read("results.xlsx")) == expected
    assert files[-1] in (tmp_path / write_explorer(tmp_path, files)).read_text()
    for name in (name for name in files if name.endswith(".csv")):
        with pytest.raises(SystemExit, match="data come from"):
            main([*files, *flags, "--save", name])
        with pytest.raises(udea.DataError, match="data came from"):
            udea.save(udea.Model(names["data"]), name)


def test_files_that_are_chosen_together_are_joined_on_the_page():
    def transfers(widget):
        below = [each for child in getattr(widget, "children", ()) for each in transfers(child)]
        return [widget] if isinstance(widget, Transfer) else below

    app = udea.explore("paper")
    files = [
        {"name": "outputs.csv", "size": len(OUTPUTS)},
        {"name": "inputs.csv", "size": len(INPUTS)},
    ]
    message = {"name": "both", "size": len(INPUTS + OUTPUTS), "start": 0, "files": files}
    transfers(app)[0]._handle_custom_msg(message, [(OUTPUTS + INPUTS).encode()])
    assert rows(session_of(app.state).editor.document.data) == JOINED


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("A,2021,1\nA,2022,2\nB,2021,3\nB,2022,4", "B,2022,8\nA,2021,5\nB,2021,7\nA,2022,6"),
        ("17,2021,1\n17,2022,2\n9,2021,3\n9,2022,4", "9,2022,8\n17,2021,5\n9,2021,7\n17,2022,6"),
    ],
)
def test_panels_in_two_files_are_matched_by_name_and_period(first, second):
    files = [f"Plot,Year,K\n{first}".encode(), f"plot,Year,Q\n{second}".encode()]
    assert [*rows(udea.read(files, "K", "Q")).values()] == [[1, 5], [2, 6], [3, 7], [4, 8]]


@pytest.mark.parametrize(
    ("second", "message"),
    [
        ("Depot,Parcels\nAsh,6\nBay,3\nOak,7", 'only one of them has "Elm" and "Oak"'),
        (INPUTS, "have the same columns"),
        ("", 'File "number 2": The file is empty'),
    ],
)
def test_files_that_do_not_fit_together_are_refused(second, message):
    with pytest.raises(udea.DataError, match=message):
        udea.read([INPUTS.encode(), second.encode()], **ROLES)


def test_each_file_has_its_own_decimal_mark():
    first = b"Depot,Vans\nAsh,2.5\nBay,4"
    files = [first, b"Depot;Parcels;Rate\nAsh;1.320;0,5\nBay;2.400;1,5"]
    assert rows(udea.read(files, "Vans", "Parcels")) == {"Ash": [2.5, 1320], "Bay": [4, 2400]}
    files = [first, b"Depot;Parcels\nAsh;1.320\nBay;2.400"]
    with pytest.raises(udea.DataError, match="may mean"):
        udea.read(files, "Vans", "Parcels")
    draft = with_reading(load_document(files, {}).draft, decimal=".")
    assert rows(draft.measurements())["Ash"] == [2.5, 1.32]


def test_a_column_that_differs_between_files_is_named():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        udea.read([INPUTS.encode(), b"Depot,vans,Parcels\nAsh,1,6\nBay,1,3\nElm,1,7"], **ROLES)
    assert any('other values for "Vans"' in str(each.message) for each in caught)


def test_the_limits_hold_for_files_together_and_for_stata(monkeypatch):
    content = dta(pd.DataFrame({"K": [1, 2, 3], "Q": [4, 5, 6]}))
    monkeypatch.setattr(stata, "MOST_CELLS", 4)
    with pytest.raises(udea.DataError, match="more than 2 rows"):
        udea.read(content, "K", "Q")
    monkeypatch.setattr(limits, "MOST_BYTES", len(INPUTS) + 1)
    with pytest.raises(udea.DataError, match="larger than the limit"):
        udea.read([INPUTS.encode(), OUTPUTS.encode()], **ROLES)


def test_sheets_that_each_head_a_measure_are_joined_and_others_refused():
    names = {"Depot": list(JOINED)}
    values = {"Vans": [2, 4, 9], "Staff": [9, 8, 3], "Parcels": [6, 3, 7]}
    assert (
        rows(udea.read(book(**{n: names | {n: v} for n, v in values.items()}), **ROLES)) == JOINED
    )
    with pytest.raises(udea.DataError, match="not columns, but sheets"):
        udea.read(book(**{n: names | {"2021": v} for n, v in values.items()}), **ROLES)


@pytest.mark.parametrize("version", [114, 118])
def test_stata_labels_years_gaps_and_short_floats(version):
    frame = pd.DataFrame({"firm": pd.Categorical([*"ABC"]), "year": pd.to_datetime(["2001"] * 3)})
    frame["K"], frame["Q"] = pd.Series([32.4, 0.1, None], dtype="float32"), [1, 2, 3]
    content = dta(frame, version=version, convert_dates={"year": "ty"})
    data = udea.read(content, "K", "Q", where={"year": 2001}, drop_incomplete=True)
    assert rows(data) == {"A": [32.4, 1], "B": [0.1, 2]}
