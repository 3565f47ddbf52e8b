import json
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest

import udea_widgets as udea
from udea_widgets.course.exercises import problem

WEEK = Path(__file__).parents[1] / "samples" / "released" / "week-1"


def rewrite(path, old, new):
    book = json.loads(path.read_text("utf-8"))
    for cell in book["cells"]:
        cell["source"] = "".join(cell["source"]).replace(old, new)
    path.write_text(json.dumps(book), "utf-8")


def answer(path, number, source):
    rewrite(path, f'answer{number} = ""', f"answer{number} = {source}")


def fill(folder, key):
    for row in key.itertuples():
        path = folder / "students" / f"{row.student.replace(' ', '-')}.ipynb"
        answer(path, row.number, repr(row.answer))


@pytest.fixture
def week(tmp_path):
    return Path(shutil.copytree(WEEK, tmp_path / "week"))


def test_the_first_releases_worksheets_filled_in_from_their_key(week):
    key = pd.read_csv(week / "answer-key.csv")
    fill(week, key)
    marks = udea.mark(week)
    assert marks.columns[:5].tolist() == ["student", "number", "kind", "given", "right"]
    assert marks["right"].tolist() == [True] * 16
    assert marks["answer"].tolist() == key["answer"].tolist()


@pytest.mark.slow
def test_new_worksheets_filled_in_from_their_key(tmp_path):
    fill(tmp_path, udea.worksheets([f"Student {n}" for n in range(6)], tmp_path, edition=2))
    assert udea.mark(tmp_path)["right"].tolist() == [True] * 60


def test_typical_mistakes_are_counted(tmp_path):
    names = ["S1", "S2", "S3"]
    udea.worksheets(names, tmp_path, "min-sigma", edition=1)
    for name, factor in zip(names, (2, 2, 1), strict=True):
        answer(tmp_path / f"students/{name}.ipynb", 1, factor * problem("min-sigma", name).answer)
    marks = udea.mark(tmp_path)
    assert marks["made_by"].tolist() == [2, 2, 0]
    assert marks["mistake"][0].startswith("You moved only the unit")


@pytest.mark.parametrize(
    "source", ["2/3", "0,67", "“0.67”", '"0.67', '"" \nanswer2 = 0.667', '""0.67']
)
def test_an_answer_that_is_not_a_python_string(week, source):
    answer(week / "students" / "Student-1.ipynb", 2, source)
    with pytest.warns(udea.DataWarning, match="Student-2.*No exercise is answered"):
        assert udea.mark(week)["right"].tolist() == [False, True] + [False] * 14


def test_no_code_is_run_and_trouble_is_reported(week):
    sheets, trap = week / "students", week / "ran"
    answer(sheets / "Student-1.ipynb", 1, f"open({str(trap)!r}, 'w')")
    answer(sheets / "Student-1.ipynb", 2, "ex2.answer")
    rewrite(sheets / "Student-2.ipynb", "student = 'Student 2'", "student = 'Student 1'")
    rewrite(sheets / "Student-2.ipynb", "ex3 = ", "# ")
    shutil.copy(sheets / "Student-1.ipynb", sheets / "again.ipynb.json")
    shutil.copytree(WEEK / "students", sheets / ".ipynb_checkpoints")
    (sheets / "cut.ipynb").write_text('{"cells": [')
    (sheets / "other.ipynb").write_text('{"cells": []}')
    with pytest.warns(udea.DataWarning) as caught:
        marks = udea.mark(week)
    said = "\n".join(str(each.message) for each in caught)
    for report in (
        "cut.ipynb.* damaged",
        "other.ipynb.* not a worksheet",
        "exercises 1 and 2 is unclear",
        'has the name "Student 1"',
        "exercise 3 is gone",
        '"Student 1" has rows for each of',
    ):
        assert re.search(report, said)
    assert len(marks) == 8 + 7 + 8 and not marks["right"].any() and not trap.exists()


def test_a_folder_without_worksheets_is_named(tmp_path):
    for folder, words in ((tmp_path, "no notebook"), (tmp_path / "gone", "not a folder")):
        with pytest.raises(udea.DataError, match=words):
            udea.mark(folder)
