"""What differs on Windows: encodings, shells, file names and locked files. All are simulated."""

import io
import ntpath
import os
import sys
from pathlib import Path

import pytest

import udea_widgets as udea
from tests.cases import paper
from udea_widgets.command import flags
from udea_widgets.command.main import main
from udea_widgets.errors import Message, SuggestedFix

TABLE = "Ward,(I)Beds,(O)Visits\n王,1,2\nB,4,2"
pytestmark = pytest.mark.filterwarnings("ignore::udea_widgets.DataWarning")


@pytest.fixture(autouse=True)
def home(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "home").mkdir()
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path / "home"))
    Path("wards.csv").write_text(TABLE, encoding="utf-8")
    return tmp_path / "home"


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_no_message_crashes_a_command(monkeypatch, encoding):
    stream = io.TextIOWrapper(io.BytesIO(), encoding, write_through=True)
    monkeypatch.setattr(sys, "stdout", stream)
    monkeypatch.setattr(sys, "stderr", stream)
    udea.worksheets(["王"], "班", "score", edition=2)
    assert main(["mark", "班"]) == main(["--help"]) == 0
    assert Path("班/marks.xlsx").exists() and Path("班/marks.html").exists()
    assert rb"Wrote \u73ed" in stream.buffer.getvalue()
    with pytest.raises(SystemExit, match=r"\\u738b"):
        main(["wards.csv", "--focus", "Z", "--save", "a.csv"])


@pytest.mark.parametrize("command", [["mark", "class"], ["wards.csv"]])
def test_files_are_written_before_anything_is_printed(monkeypatch, command):
    class Closed(io.StringIO):
        def write(self, _):
            was_written.append(Path("a.html").exists())
            raise BrokenPipeError

    was_written = []
    udea.worksheets(["A"], "class", "score", edition=2)
    monkeypatch.setattr(sys, "stdout", Closed())
    monkeypatch.setattr(sys, "stderr", Closed())
    assert main([*command, "--save", "a.html"]) == 0
    assert set(was_written) == {True}


@pytest.mark.skipif(sys.platform != "linux", reason="Other systems refuse such names.")
def test_names_that_are_not_utf8_stop_no_export():
    name = os.fsdecode(b"S\xfcd")  # as a zip file from Windows may leave it
    udea.worksheets(["A"], name, "score", edition=2)
    Path(name, "students/A.ipynb").rename(Path(name, f"{name}.ipynb"))
    Path("wards.csv").rename(f"{name}.csv")
    assert main(["mark", name]) == 0
    assert main([f"{name}.csv", "--save", "a.xlsx", "--save", "a.html"]) == 0
    assert "S\ufffdd" in Path("a.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("value", "in_cmd", "in_powershell"),
    [
        ("Süd", "Süd", "Süd"),
        ("Staff hours", '"Staff hours"', '"Staff hours"'),
        (",", '","', '","'),
        ("R&D's ($)", '"R&D\'s ($)"', '"R&D\'s ($)"'),
        ('5" pipe', '"5"" pipe"', '"5"" pipe"'),
        ("Men's US$m", '"Men\'s US$m"', "'Men''s US$m'"),
    ],
)
def test_suggested_flags_are_quoted_for_the_shell(monkeypatch, value, in_cmd, in_powershell):
    monkeypatch.setattr("udea_widgets.command.console.WINDOWS", True)
    monkeypatch.setenv("PROMPT", "$P$G")
    assert flags.in_flags(Message(SuggestedFix(sheet=value))) == f"Use --sheet {in_cmd}"
    monkeypatch.delenv("PROMPT")
    assert flags.in_flags(Message(SuggestedFix(sheet=value))) == f"Use --sheet {in_powershell}"


def test_no_worksheet_has_the_name_of_a_device():
    names = ["Con", "AUX.", "com1", "Con_", "Connie"]
    udea.worksheets(names, "class", "score", edition=2)
    stems = {path.stem for path in Path("class/students").iterdir()}
    assert stems == {"Con_", "AUX_", "com1_", "Con__", "Connie"}
    assert set(udea.mark("class")["student"]) == set(names)


@pytest.mark.parametrize("refused", ["open", "replace"])
def test_a_workbook_that_is_open_in_excel_is_to_be_closed(monkeypatch, refused):
    real = getattr(os, refused)

    def locked(*arguments, **options):
        if "open.xlsx" in str(arguments):
            raise PermissionError(13, "Permission denied")
        return real(*arguments, **options)

    Path("open.xlsx").write_text("earlier")
    monkeypatch.setattr(os, refused, locked)
    with pytest.raises(udea.DataError, match=r"open in Excel.*close it"):
        udea.save(paper(), "open.xlsx")
    assert sorted(os.listdir()) == ["home", "open.xlsx", "wards.csv"]
    assert Path("open.xlsx").read_text() == "earlier"


@pytest.mark.parametrize("expanduser", [os.path.expanduser, ntpath.expanduser])
def test_a_name_may_start_with_a_tilde(monkeypatch, expanduser):
    monkeypatch.setattr(os.path, "expanduser", expanduser)
    monkeypatch.setenv("USERPROFILE", r"C:\Users\me")
    monkeypatch.setenv("USERNAME", "me")
    Path("wards.csv").rename("~wards.csv")
    udea.worksheets(["A"], "~class", "score", edition=2)
    assert main(["~wards.csv", "--save", "~a.csv"]) == main(["mark", "~class"]) == 0
    assert Path("~a.csv").exists() and Path("~class/marks.xlsx").exists()
    with pytest.raises(udea.DataError, match="no file"):
        udea.read("~$missing.xlsx")


def test_a_tilde_alone_is_the_home_folder_everywhere(home):
    udea.worksheets(["A"], "~/class", "score", edition=2)
    assert (home / "class/answer-key.csv").exists() and len(udea.mark("~/class")) == 1
    Path("wards.csv").rename(home / "wards.csv")
    with pytest.raises(udea.DataError, match="data came from"):
        udea.save(udea.Model(udea.read("~/wards.csv")), "~/wards.csv")
