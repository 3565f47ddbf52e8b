"""The edition of a set of worksheets, and the way from a row of their key back to its problem."""

import numpy as np
import pandas as pd
import pytest

import udea_widgets as udea
from udea_widgets.course.exercises import problem
from udea_widgets.course.exercises.task import written

CLASS = ["Student 1", "Student 2"]


@pytest.mark.slow
def test_no_edition_warns_once_at_the_callers_line_and_sets_edition_2(tmp_path):
    with pytest.warns(udea.DataWarning, match="edition=1.*edition=2") as caught:
        key = udea.worksheets(CLASS, tmp_path / "default")
    assert [warning.filename for warning in caught] == [__file__]
    assert key.equals(udea.worksheets(CLASS, tmp_path / "named", edition=2))


def test_edition_1_is_checked_by_the_students_name_alone(tmp_path):
    key = udea.worksheets(CLASS, tmp_path, edition=1)
    marks = [udea.exercise(row.kind, row.student).check(row.answer) for row in key.itertuples()]
    assert list(map(bool, marks)) == [True] * 16


def test_edition_1_sets_a_later_kind_if_asked(tmp_path):
    assert udea.worksheets(CLASS, tmp_path, "standing", edition=1)["kind"].eq("standing").all()


@pytest.mark.parametrize("edition", [1, 2])
@pytest.mark.parametrize(
    "names",
    [
        ["007", "7", "12"],
        [12, np.int64(13), 12345678901234567890123],
        ["NA", "12"],
        ["None", "null", "nan", "N/A", "#N/A", "<NA>"],
        ["1.50", "1e3", "inf", "-5", "+6"],
        ["True", "false"],
        ["=A1", "@home", "'=A1", "'t Hart", 'Lee, "Jo"', "Zoë K"],
    ],
    ids=str,
)
@pytest.mark.sweep
def test_a_row_of_the_key_gives_its_problem(names, edition, tmp_path):
    returned = udea.worksheets(names, tmp_path, "min-sigma", edition=edition)
    read = pd.read_csv(tmp_path / "answer-key.csv")
    for key in (returned, read):
        for place, working in enumerate(returned["working"]):
            row = key.iloc[place]  # Unlike itertuples, this gives NumPy's integers.
            task = problem(row.kind, row.seed, row.edition)
            assert " ".join(task.solution) == working
    assert not read["seed"].astype(str).str.startswith(("=", "+", "-", "@")).any()


def test_the_key_has_the_seed_of_a_problem_that_was_drawn_again(tmp_path):
    udea.worksheets(CLASS, tmp_path, "capable", edition=np.int64(2))
    key = pd.read_csv(tmp_path / "answer-key.csv")
    assert key["seed"].tolist() == ["Student 1", "Student 2 #3"]
    for row in key.itertuples():
        ex = udea.exercise(row.kind, seed=row.seed, edition=row.edition)
        assert (ex.question, written(ex.answer)) == (row.question, row.answer)


def test_an_edition_that_was_read_as_a_float_is_the_same_edition():
    assert problem("score", 1, 2.0).solution == problem("score", 1, 2).solution


@pytest.mark.parametrize("edition", [0, 3, 1.5, "2", [1], float("nan")])
def test_an_unknown_edition_is_named_and_nothing_is_written(edition, tmp_path):
    with pytest.raises(udea.DataError, match="edition must be from 1 to 2"):
        udea.worksheets(CLASS, tmp_path, edition=edition)
    assert not list(tmp_path.iterdir())
