"""Guessed encodings, errors about the right table, and files that must not end the process."""

import bz2
import gzip
import io
import json
import lzma
import os
import struct
import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd
import pytest
import xlwt

import udea_widgets as udea
from tests.reading.helpers import xlsx
from udea_widgets.reading.formats.workbook import Workbook

SAMPLES = Path(__file__).parents[1] / "samples" / "misread"
TEXT = "Shop,Staff,Sales\nMálaga,2,3\nBay,4,5\n"
TABLE = [["Shop", "Staff", "Sales"], ["Alder", 2, 3], ["Bay", 4, 5]]


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def edited(content, *changes):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    for old, new in changes:
        assert any(old in member for member in members.values())
        members = {name: member.replace(old, new) for name, member in members.items()}
    return zipped(members)


def xlsb(cells):
    def record(kind, body=b""):
        start = [kind] if kind < 128 else [kind & 127 | 128, kind >> 7]
        return bytes([*start, len(body)]) + body

    def wide(text):
        return struct.pack("<I", len(text)) + text.encode("utf-16-le")

    sheet = record(129) + record(148, bytes(16)) + record(145)
    for (row, column), value in cells.items():
        place = struct.pack("<II", column, 0)
        sheet += record(0, struct.pack("<I", row) + bytes(21))
        is_text = isinstance(value, str)
        sheet += record(5 + is_text, place + (wide(value) if is_text else struct.pack("<d", value)))
    listing = record(156, bytes(8) + wide("rId1") + wide("S"))
    link = '<Relationship Id="rId1" Target="worksheets/sheet1.bin"/>'
    book = '<Relationship Id="b" Target="xl/workbook.bin" Type="{}/officeDocument"/>'.format(
        "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    )
    return zipped(
        {
            "_rels/.rels": f"<Relationships>{book}</Relationships>",
            "xl/workbook.bin": listing + record(144) + record(157, bytes(26)) + record(132),
            "xl/_rels/workbook.bin.rels": f"<Relationships>{link}</Relationships>",
            "xl/worksheets/sheet1.bin": sheet + record(146) + record(130),
        }
    )


@pytest.mark.parametrize(
    ("file", "encoding", "name"),
    [("lithuanian.csv", "cp1257", "Kėdainiai"), ("turkish.csv", "cp1254", "Muğla")],
)
def test_a_guessed_encoding_shows_a_name_as_it_was_read(file, encoding, name):
    with pytest.warns(udea.DataWarning, match="encoding=") as caught:
        data = udea.read(SAMPLES / file, ["Staff", "Cost"], "Sales")
    assert f'"{data.frame.index[0]}"' in str(caught[0].message)
    assert udea.read(SAMPLES / file, "Staff", "Sales", encoding=encoding).frame.index[0] == name


def test_western_european_is_a_guess_and_utf_8_is_not():
    with pytest.warns(udea.DataWarning, match='cp1252. If "Málaga" is misspelt'):
        udea.read(TEXT.encode("cp1252"), "Staff", "Sales")
    assert udea.read(TEXT.encode(), "Staff", "Sales").frame.index[0] == "Málaga"


@pytest.mark.parametrize("form", ["as saved", "sorted", "short", "second sheet"])
def test_a_long_table_is_told_how_to_pivot(form):
    frame = pd.read_csv(SAMPLES / "long-table.csv")
    file = {
        "as saved": SAMPLES / "long-table.csv",
        "sorted": frame.sort_values("Measure").to_csv(index=False).encode(),
        "short": frame[:12].to_csv(index=False).encode(),
        "second sheet": xlsx(Shops=TABLE, Long=[list(frame), *frame[:12].to_numpy().tolist()]),
    }[form]
    with pytest.raises(udea.DataError, match=r'values of the column "Measure".*frame\.pivot'):
        udea.read(file, ["Beds", "Rooms"], "Births")


def test_the_size_of_a_turned_table_is_given_as_the_file_has_it():
    with pytest.raises(udea.DataError, match="has 1,021 rows"):
        udea.read(SAMPLES / "long-table.csv", "Beds", "Births", transpose=True)


def test_an_error_is_about_the_closest_sheet():
    file = xlsx(Prices=[["Item", "Low", "High"], ["a", 1, 2], ["b", 3, 4]], Shops=TABLE)
    with pytest.raises(udea.DataError, match='Did you mean "Staff"'):
        udea.read(file, "Staf", "Sale")


def test_a_far_cell_on_another_sheet_does_not_refuse_the_table():
    file = edited(xlsx(Notes=[[1], [0] * 4 + [7]], Shops=TABLE), (b'r="E2"', b'r="XFD1048576"'))
    assert len(udea.read(file, "Staff", "Sales", sheet="Shops")) == 2
    with pytest.warns(udea.DataWarning, match='not read. Sheet "Notes"'):
        assert len(udea.read(file, "Staff", "Sales")) == 2


UNDER_A_CAP = """
import json, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))
import udea_widgets as udea
from tests.reading.helpers import xlsx
for path in sys.argv[1:]:
    try:
        print(json.dumps(len(udea.read(path, "x", "y"))))
    except udea.DataError as error:
        print(json.dumps(str(error)))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the cap on memory.")
def test_no_far_or_repeated_cell_ends_the_process(tmp_path):
    ods = (SAMPLES / "stray-cell.ods").read_bytes()
    near = (b'repeated="1000000"', b'repeated="2"')
    spaces = (b"u4<", b'u4<text:s text:c="2000000000"/><')
    rows = [["n", "x", "y"], ["a", 1, 2], ["b", 3, 4]]
    cells = {(r, c): value for r, row in enumerate(rows) for c, value in enumerate(row)}
    cases = [
        (ods, "1,000,007 rows and 90 columns"),
        (edited(ods, near), "5"),
        (edited(ods, near, spaces), "MB of text"),
        (xlsb(cells), "2"),
        (xlsb(cells | {(1_000_000, 899): 1}), "1,000,001 rows and 900 columns"),
        (edited(xlsx(S=rows), (b'r="C3"', b'r="ZZ999999"')), "999,999 rows and 702 columns"),
    ]
    paths = [tmp_path / str(number) for number in range(len(cases))]
    for path, (content, _) in zip(paths, cases, strict=True):
        path.write_bytes(content)
    command = [sys.executable, "-c", UNDER_A_CAP, *paths]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(command, capture_output=True, text=True, env=environment)
    assert done.returncode == 0, done.stderr
    for line, (_, expected) in zip(done.stdout.splitlines(), cases, strict=True):
        assert line == expected if expected.isdigit() else expected in json.loads(line)


def test_an_xls_file_is_read_without_its_formats_if_xlrd_fails(monkeypatch):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Shops")
    for r, row in enumerate(TABLE):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell)
    book.save(file)

    def refuse(**_):
        raise AssertionError("Workbook corruption")

    monkeypatch.setattr("xlrd.open_workbook", refuse)
    with pytest.warns(udea.DataWarning, match="not their formats"):
        assert udea.read(file.getvalue(), "Staff", "Sales").frame["Sales"].tolist() == [3, 5]


def test_threads_can_read_sheets_at_once():
    book = Workbook(xlsx(A=[[1, 2, 3]] * 1500, B=TABLE))
    with ThreadPoolExecutor(4) as pool:
        assert [len(sheet.rows) for sheet in pool.map(book.sheet, "AB" * 8)] == [1500, 3] * 8


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
def test_a_compressed_file_is_read_within_the_limit(packer, monkeypatch):
    content = packer.compress(TEXT.encode())
    assert udea.read(content, "Staff", "Sales").frame["Sales"].tolist() == [3, 5]
    with pytest.raises(udea.DataError, match="cut short"):
        udea.read(content[:-12], "Staff", "Sales")
    monkeypatch.setattr("udea_widgets.reading.formats.compression.MOST_BYTES", 20)
    with pytest.raises(udea.DataError, match="unpacks to more"):
        udea.read(content, "Staff", "Sales")


@pytest.mark.parametrize("version", [114, 118])
def test_a_stata_file_that_is_cut_short_is_named(version):
    file = io.BytesIO()
    pd.DataFrame(TABLE[1:], columns=TABLE[0]).to_stata(file, version=version)
    with pytest.raises(udea.DataError, match=r"Stata.*cut short"):
        udea.read(file.getvalue()[:300])


@pytest.mark.parametrize(
    ("start", "message"),
    [
        (b"$FL2@(#) SPSS DATA FILE", "SPSS.*read_spss"),
        (gzip.compress(b"X\n\0\0\0\3"), "an R data.*read_r"),
        (lzma.compress(b"RDX3\nX\n\0\0\0\3"), "an R data.*read_r"),
    ],
    ids=["sav", "rds", "RData"],
)
def test_spss_and_r_files_are_named_by_their_first_bytes(start, message):
    with pytest.raises(udea.DataError, match=message):
        udea.read(start)
