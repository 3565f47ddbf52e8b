"""Text files, in the ways that people save them."""

import csv
import io
import random
import warnings
from contextlib import nullcontext

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import udea_widgets as udea
from tests.cases import SAMPLES

NAMES = ["Ørsta", "042", "NA", "Café, upper", "Shop 5", "O'Neill"]
VALUES = [
    [3.5, 1040.25, 95],
    [8, 2300, 1210],
    [4.25, 980.5, 300],
    [6, 12500, 4100],
    [2, 700, 80],
    [9, 5100.75, 2050],
]
ROLES = {"inputs": ["Staff", "Rent"], "outputs": "Sales"}


def read(text, encoding="utf-8", **options):
    return udea.read(text.encode(encoding), **ROLES | options).frame


def in_dialect(rng):
    """Return a file, and how many of its units come before an empty row."""
    delimiter, decimal = rng.choice(",;\t|"), rng.choice(".,")
    group = rng.choice(["", " ", "\u00a0", "'", ",."[decimal == ","]])
    money, pad = rng.choice(["{}", "${}", "{} €", "CHF {}", "{}%"]), rng.choice(["{}", " {} "])

    def number(value):
        return f"{value:,}".translate({ord(","): group, ord("."): decimal})

    header = [
        rng.choice([str, str.upper, " {} ".format])(c) for c in ("Shop", "Staff", "Rent", "Sales")
    ]
    rows = [
        [
            name,
            pad.format(number(a)),
            money.format(number(b)),
            number(c),
            rng.choice(["", "?", "a;b"]),
        ]
        for name, (a, b, c) in zip(NAMES, VALUES, strict=True)
    ]
    gap = rng.randrange(7)
    rows.insert(gap, [""] * rng.choice([0, 5]))
    above = rng.choice([[], [["Shops, 2025"], []], [["Year:", "2025"], ["Draft"]]])
    below = rng.choice([[], [[], ["Made up"]], [["Source: made up, in 2025"]]])
    margin, file = [""] * rng.randrange(2), io.StringIO()
    file.write(rng.choice(["", f"sep={delimiter}\n"]))
    quoting, ending = (
        rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
        rng.choice(["\n", "\r\n", "\r"]),
    )
    writer = csv.writer(file, delimiter=delimiter, quoting=quoting, lineterminator=ending)
    writer.writerows(margin + row for row in [*above, [*header, "Note"], *rows, *below])
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
    return file.getvalue().encode(encoding), gap


@pytest.mark.parametrize("seed", range(300))
@pytest.mark.filterwarnings("ignore:The file does not say how it is encoded")
def test_a_table_in_any_dialect_reads_back(seed):
    file, gap = in_dialect(random.Random(seed))
    apart = {1: NAMES[:1], 2: NAMES[:2], 4: NAMES[4:], 5: NAMES[5:]}.get(gap)
    told = " and ".join(f'"{name}"' for name in apart or []) + " (is|are) set apart"
    with pytest.warns(udea.DataWarning, match=f"^{told}") if apart else nullcontext():
        frame = udea.read(file, **ROLES).frame
    assert (frame.index.tolist(), frame.to_numpy().tolist()) == (NAMES, VALUES)


@pytest.mark.parametrize("style", ["pandas", "padded", "single", "r"])
def test_aligned_text(style):
    table = (
        pd.DataFrame(VALUES, NAMES, ["Staff", "Rent", "Sales"]).rename_axis("Shop").reset_index()
    )
    rows = [list(table), *table.to_numpy().tolist()]
    text = {
        "pandas": "Shops in 2025\n\n" + table.to_string(index=False),
        "padded": "\n".join("".join(f"{cell!s:<14}" for cell in row) for row in rows),
        "single": table.to_csv(sep=" ", index=False),
        "r": table.to_csv(sep=" ", index=False, quoting=csv.QUOTE_NONNUMERIC)[7:],
    }[style]
    frame = read(text)
    assert (frame.index.tolist(), frame.to_numpy().tolist()) == (NAMES, VALUES)


def test_a_gap_in_aligned_text_stays_in_its_column():
    text = "Shop    Staff  Rent  Sales\nEast 1      3    10      5\nWest 2           20      6"
    with pytest.raises(udea.DataError, match='"West 2" has no value for "Staff"'):
        read(text)


@settings(derandomize=True, max_examples=600, deadline=None, database=None)
@given(
    st.binary(max_size=200)
    | st.tuples(
        st.sampled_from([b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\xff\xfe"]), st.binary()
    ).map(b"".join)
    | st.text('ab12.,;"\t\n -%$(I){O}', max_size=120).map(str.encode)
)
@pytest.mark.slow
def test_random_bytes_give_a_data_error(content):
    with pytest.raises(udea.DataError):
        udea.read(content, **ROLES)


@pytest.mark.parametrize("seed", range(10))
def test_damaged_files_are_read_or_refused(seed):
    rng, refused = random.Random(seed), 0
    for _ in range(60):
        content = bytearray(in_dialect(rng)[0])
        for _ in range(rng.randrange(1, 6)):
            start = rng.randrange(len(content))
            content[start : start + rng.randrange(9)] = rng.choice(
                [b"", b'"', b"\n", b",", b" ", rng.randbytes(2)]
            )
        with warnings.catch_warnings(action="ignore", category=udea.DataWarning):
            try:
                assert len(udea.read(bytes(content), **ROLES))
            except udea.DataError:
                refused += 1
    assert 0 < refused < 60


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1250", ["Łódź", "Gdańsk", "Białystok"]),
        ("cp1250", ["Plzeň", "Přerov", "Děčín"]),
        ("cp1254", ["Eskişehir", "Muğla", "Aydın"]),
        ("cp1251", ["Москва", "Казань", "Новосибирск"]),
        ("cp1253", ["Αθήνα", "Θεσσαλονίκη", "Πάτρα"]),
        ("cp932", ["東京病院", "大阪センター", "さくら"]),
    ],
)
def test_other_code_pages_are_guessed_aloud(encoding, names):
    text = "Shop;Staff;Rent;Sales\n" + "".join(f"{name};1;2;3\n" for name in names)
    with pytest.warns(udea.DataWarning, match="encoding="):
        assert read(text, encoding).index.tolist() == names
    assert udea.read(text.encode(encoding), **ROLES, encoding=encoding).frame.index[0] == names[0]


@pytest.mark.parametrize(
    ("rows", "options", "rent"),
    [
        ("A;1,5;1,234;3\nB;2;2,345;4", {}, [1.234, 2.345]),
        ("A;1.5;1,234;3\nB;2;2,345;4", {}, [1234, 2345]),
        ("A;1;1,234;3\nB;2;0,345;4", {}, [1.234, 0.345]),
        ("A;1;1.234;3\nB;2;1.000.000;4", {}, [1234, 1e6]),
        ("A;1;1.234;3\nB;2;980;4", {}, [1234, 980]),
        ("A;1;1,234;3\nB;2;2,345;4", {"decimal": "."}, [1234, 2345]),
        ("A;1;1,234;3\nB;2;2,345;4", {"decimal": ","}, [1.234, 2.345]),
        ("A;1;1,23,456;3\nB;2;1.5E+3;4", {}, [123456, 1500]),
        ("A;1;１２;3\nB;2;'7;4", {}, [12, 7]),
    ],
)
def test_the_rest_of_the_file_settles_the_decimal_mark(rows, options, rent):
    assert read(f"Shop;Staff;Rent;Sales\n{rows}", **options)["Rent"].tolist() == rent


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A;1;1,234;3\nB;2;2,345;4", r'"1,234" in "Rent".*decimal='),
        ("A;1;1,5;3\nB;2;2.5;4", "decimal point.*decimal comma"),
        ("A;1;$5;3\nB;2;€6;4", '"Rent" mixes'),
        ("A;1;12%;3\nB;2;0.15;4", '"Rent" mixes'),
        ("A;1;(50);3\nB;2;6;4", '"A" has a negative value'),
        ("A;1;5²;3\nB;2;6;4", '"A" has "5²" for "Rent"'),
        ("A;1;1 2;3\nB;2;6;4", '"A" has "1 2" for "Rent"'),
        ("A;1;5;3\nB;2;6;4\nC;;;", '"C" has no value for "Staff"'),
        ("A;1;5;3\nB;2;2;6;4\nC;1;1;1", "Row 3.*more cells"),
        ('A;1;5;3\n"B;2;6;4\nC;1;1;1\nD";1;1;1', "quotation mark"),
        ("A;-;5;3\nA;2;-6;4\nB;1;?;1", '(?s)"A".*"Staff".*"B".*"Rent".*negative.*2 units'),
    ],
)
def test_what_cannot_be_read_is_named(rows, message):
    with pytest.raises(udea.DataError, match=message):
        read(f"Shop;Staff;Rent;Sales\n{rows}")


@pytest.mark.parametrize(
    "last",
    ["Total,9,60,18", "Mean,3,20,6", "Summe,9,,18", ",9,60,18", "All shops,9,60,18", "Total,,,"],
)
def test_a_total_is_left_out_aloud(last):
    text = f"Shop,Staff,Rent,Sales\nA,1,10,5\nB,3,30,6\nC,5,20,7\n{last}"
    with pytest.warns(udea.DataWarning, match="left out"):
        assert read(text).index.tolist() == ["A", "B", "C"]


def test_subtotals_are_left_out_and_lookalikes_kept():
    text = "Shop,Staff,Rent,Sales\nA,1,1,1\nB,2,2,2\nTotal east,3,3,3\nAll Saints,4,9,4\nD,1,5,1"
    with pytest.warns(udea.DataWarning, match="Total east"):
        assert read(text).index.tolist() == ["A", "B", "All Saints", "D"]
    assert len(read(text, keep_totals=True)) == 5
    assert len(read("Shop,Staff,Rent,Sales\nA,1,1,1\nB,2,2,2\nC,3,3,3")) == 3


def test_drop_incomplete_says_which():
    with pytest.warns(udea.DataWarning, match='"B"'):
        frame = read("Shop,Staff,Rent,Sales\nA,1,1,1\nB,n/a,2,2", drop_incomplete=True)
    assert frame.index.tolist() == ["A"]


def test_roles_in_the_header():
    with pytest.warns(udea.DataWarning, match='unused: "Other"'):
        data = udea.read(io.StringIO("DMU,(I)Beds,Age {IN},Visits {O},Other\nA,1,2,3,x\nB,2,3,5,y"))
    assert (data.inputs, data.outputs, data.fixed) == (["Beds", "Age"], ["Visits"], ["Age"])


@pytest.mark.parametrize(
    ("header", "cells", "options", "names"),
    [
        ("ID", ["007", "010", "3", "4"], {}, ["007", "010", "3", "4"]),
        ("Shop", "ABCD", {"names": False}, [1, 2, 3, 4]),
        ("Shop", "ABCD", {"names": "rent"}, ["10", "11", "12", "13"]),
    ],
)
def test_names(header, cells, options, names):
    rows = "".join(f"{cell},1,{10 + n},3\n" for n, cell in enumerate(cells))
    assert read(f"{header},Staff,Rent,Sales\n{rows}", **options).index.tolist() == names


def test_a_column_that_does_not_tell_the_rows_apart_names_no_units():
    rows = "".join(f"{cell},1,{10 + n},3\n" for n, cell in enumerate("NNNS"))
    with pytest.warns(udea.DataWarning, match="numbered from 1"):
        assert read(f"Region,Staff,Rent,Sales\n{rows}").index.tolist() == [1, 2, 3, 4]


def test_a_row_of_units_of_measure_is_no_unit():
    with pytest.warns(udea.DataWarning, match="FTE"):
        assert len(read("Shop,Staff,Rent,Sales\n,FTE,$,-\nA,1,1,1\nB,2,2,5")) == 2


def test_a_long_path_in_an_error_keeps_the_name_of_its_file(tmp_path):
    (folder := tmp_path / ("deep" * 20)).mkdir()
    (folder / "shops.csv").write_text("Staff,Rent,Sales\n1,2,3")
    with pytest.raises(udea.DataError, match=r'shop\.csv". Did you mean ".*shops\.csv"\?'):
        udea.read(str(folder / "shop.csv"), **ROLES)


def test_limits_and_missing_files(tmp_path, monkeypatch):
    with pytest.raises(udea.DataError, match="500,000 units"):
        read("Staff,Rent,Sales\n" + "1,2,3\n" * 600_000)
    (tmp_path / "shops.csv").write_text("Staff,Rent,Sales\n1,2,3")
    with pytest.raises(udea.DataError, match=r"Did you mean.*csv"):
        udea.read(tmp_path / "shop.csv", **ROLES)
    monkeypatch.setattr("udea_widgets.reading.formats.limits.MOST_BYTES", 10)
    with pytest.raises(udea.DataError, match="larger than the limit"):
        udea.read(tmp_path / "shops.csv", **ROLES)


@pytest.mark.filterwarnings("ignore:.*Total")
@pytest.mark.parametrize(
    "name",
    ["clean", "german", "french", "unicode", "currency", "title", "second", "roles"],
)
@pytest.mark.filterwarnings("ignore:.*read as cp1252. If .Süd")
def test_one_table_as_people_save_it(name):
    data = udea.read(
        next(SAMPLES.glob(f"files/{name}*")), ["Nurses", "Cost"], "Discharges", widths="percent"
    )
    assert data.frame.index[1:3].tolist() == ["007", "NA"]
    assert_allclose(udea.Model(data).min_sigma(), [0, 0, 0, 5.6140, 0, 15.9923], atol=1e-4)


@pytest.mark.parametrize(
    ("name", "faults"),
    [
        ("gaps.csv", ['"007" has no value for "Cost"', '"Nurses"', '"Discharges"']),
        ("negative-and-twice.csv", ["-3300", '2 units are called "Süd"']),
    ],
)
def test_one_error_names_every_fault_of_a_file(name, faults):
    with pytest.raises(udea.DataError) as error:
        udea.read(SAMPLES / "files" / name, ["Nurses", "Cost"], "Discharges", widths="percent")
    assert [fault for fault in faults if fault not in str(error.value)] == []


def test_names_after_the_numbers_may_include_a_code():
    file = b"x,y,Ward\n1,2,East\n3,4,007\n5,5,West\n6,5,North"
    assert udea.read(file, "x", "y").frame.index.tolist() == ["East", "007", "West", "North"]
