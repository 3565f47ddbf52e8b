"""`udea mark FOLDER`."""

from html import escape

import openpyxl
import pandas as pd
import pytest

import udea_widgets as udea
from tests.course.test_marks import answer
from udea_widgets.command.main import main

NAMES = ["=1+1", "<b>Student</b> 2", "Student 3"]
TEXTS = ['=HYPERLINK("A1")', "<script>x</script>"]


@pytest.fixture
def week(tmp_path):
    """The first is right once, two make one typical mistake, and two give text."""
    key = udea.worksheets(NAMES, tmp_path, ["min-sigma", "score"], edition=1)
    sheets = [tmp_path / "students" / f"{n}.ipynb" for n in ("1-1", "b-Student-b-2", "Student-3")]
    for sheet, name, factor in zip(sheets, NAMES, (1, 2, 2), strict=True):
        answer(sheet, 1, factor * udea.exercise("min-sigma", name).answer)
    for sheet, text in zip(sheets, TEXTS, strict=False):
        answer(sheet, 2, repr(text))
    assert len(key) == 6
    return tmp_path


def test_the_workbook_has_the_marks_and_keeps_text_as_text(week, capsys):
    assert main(["mark", str(week)]) == 0
    said = capsys.readouterr()
    assert "3 worksheets marked: 1 of 6 answers are right." in said.out and "unclear" in said.err
    sheets = pd.read_excel(week / "marks.xlsx", sheet_name=None, index_col=0, engine="openpyxl")
    assert sheets["Marks"]["Right"].to_dict() == dict(zip(NAMES, (1, 0, 0), strict=True))
    assert sheets["By kind"].to_numpy().tolist() == [[1, 3, 0], [0, 3, 1]]
    ((students, mistake),) = sheets["Typical mistakes"].to_numpy()
    assert students == 2 and mistake.startswith("You moved only the unit")
    assert set(TEXTS) < set(sheets["Answers"]["Given"])
    book = openpyxl.load_workbook(week / "marks.xlsx")
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]


def test_a_file_that_cannot_be_marked_has_a_row_and_is_counted(week, capsys):
    (week / "students" / "Student-3.ipynb").write_text("{")
    main(["mark", str(week)])
    assert "1 file could not be marked" in capsys.readouterr().out
    last = pd.read_excel(week / "marks.xlsx", engine="openpyxl").iloc[-1]
    assert [last["Student"], last["File"]] == ["(not marked)", "students/Student-3.ipynb"]
    assert pd.isna(last["Right"])


def test_the_report_has_its_three_parts_and_keeps_text_as_text(week):
    main(["mark", str(week)])
    report = (week / "marks.html").read_text("utf-8")
    for part in (escape(NAMES[1]), "1 of 2", "1 of 3", "You moved only the unit"):
        assert part in report
    assert NAMES[1] not in report and "<script" not in report


def test_earlier_marks_are_kept_unless_a_target_is_named(week):
    (week / "marks.xlsx").write_text("edited by the teacher")
    main(["mark", str(week)])
    main(["mark", str(week), "--save", str(week / "class.html")])
    assert (week / "marks.xlsx").read_text() == "edited by the teacher"
    written = {path.name for path in week.glob("*.*")} - {"answer-key.csv", "marks.xlsx"}
    assert written == {"marks-2.xlsx", "marks-2.html", "class.html"}


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("mark gone", "not a folder"),
        ("mark . --save marks.pdf", "must end in .xlsx or .html"),
        ("mark .", "nothing was written"),
    ],
)
def test_what_cannot_be_marked_is_named(tmp_path, monkeypatch, capsys, line, words):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "cut.ipynb").write_text("{")
    with pytest.raises(SystemExit) as raised:
        main(line.split())
    assert words in f"{raised.value.code}{capsys.readouterr().err}"
    assert [path.name for path in tmp_path.iterdir()] == ["cut.ipynb"]
