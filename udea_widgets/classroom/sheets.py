"""`worksheets`: a notebook for each student, and one answer key."""

import os
import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from ..data.checks import as_list
from ..errors import DataError, listed, quoted
from ..export.sheets import as_csv
from ..reading.class_list import read_class_list
from .kinds import KINDS, problem
from .marking import FORMS, Problem, written
from .plane import seed_text


def worksheets(students: Any, folder: str | os.PathLike[str], kinds: Any = None) -> pd.DataFrame:
    """Write a worksheet for each student to `folder`/students, and `folder`/answer-key.csv.

    Parameters
    ----------
    students
        The names, or a text, CSV or workbook file that lists them. Each name is the seed of that
        student's problems.
    folder
        Where to write. No file that is there is overwritten.
    kinds
        The kinds of exercise to set: all of them by default.

    Returns
    -------
    The answer key.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     worksheets(["Student 1", "Student 2"], folder, ["score", "min-sigma"]).shape
    (4, 6)
    """
    import nbformat

    names = _names(students)
    kinds = list(KINDS) if kinds is None else as_list(kinds)
    if not kinds:
        raise DataError("Choose at least one kind of exercise. udea.exercises() lists them.")
    books, rows = {}, []
    for name, path in zip(names, _paths(names, Path(folder) / "students"), strict=True):
        problems = [(kind, problem(kind, name)) for kind in kinds]
        books[path] = nbformat.writes(_notebook(name, problems)).encode()
        rows += [
            (name, number, kind, task.question, written(task.answer), " ".join(task.solution))
            for number, (kind, task) in enumerate(problems, 1)
        ]
    key = pd.DataFrame(rows, columns=["student", "number", "kind", "question", "answer", "working"])
    books[Path(folder) / "answer-key.csv"] = as_csv(key)
    if taken := [path for path in books if path.exists()]:
        raise DataError(f"{listed(taken[:3])} would be overwritten. Choose another folder.")
    try:
        for path, content in books.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
    except OSError as error:
        raise DataError(f"{quoted(folder)} cannot be written to: {error.strerror}.") from None
    return key


def _names(students: Any) -> list[str]:
    if isinstance(students, str | os.PathLike):
        students = read_class_list(students)
    if not isinstance(students, Iterable) or isinstance(students, pd.DataFrame):
        raise DataError("Give the students as a list of names, or as the path of a class list.")
    names = [" ".join(str(name).split()) for name in students if str(name).strip()]
    if not names:
        raise DataError("The class list has no names.")
    counts = Counter(map(seed_text, names))
    if twice := {name: None for name in names if counts[seed_text(name)] > 1}:
        raise DataError(f"The class list has {listed(twice)} more than once. Add an initial.")
    return names


def _paths(names: list[str], folder: Path) -> list[Path]:
    stems: list[str] = []
    for name in names:
        stem = re.sub(r"\W+", "-", name).strip("-")[:50] or "student"
        while stem.casefold() in map(str.casefold, stems):
            stem += "_"
        stems.append(stem)
    return [folder / f"{stem}.ipynb" for stem in stems]


def _notebook(name: str, problems: list[tuple[str, Problem]]) -> Any:
    from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

    plain = "".join(c if c.isalnum() or c == " " else f"&#{ord(c)};" for c in name)
    cells = [
        new_markdown_cell(
            f"# Worksheet for {plain}\n\nChoose **Run ▸ Run All Cells**. Try each exercise in its "
            "widget, then write your answer between the quotation marks below it. Run all cells "
            "again to be marked, and save."
        ),
        new_code_cell(f"import udea_widgets as udea\n\nstudent = {name!r}"),
    ]
    for n, (kind, task) in enumerate(problems, 1):
        cells += [
            new_markdown_cell(f"## Exercise {n}"),
            new_code_cell(f"ex{n} = udea.exercise({kind!r}, seed=student, solution=False)\nex{n}"),
            new_code_cell(f'answer{n} = ""  # {FORMS[task.form]}'),
        ]
    checks = "".join(f"    ex{n}.check(answer{n}),\n" for n in range(1, len(problems) + 1))
    tally = (
        f"marks = [\n{checks}]\nfor number, mark in enumerate(marks, 1):\n"
        '    print(number, mark.feedback)\nprint(sum(map(bool, marks)), "of", len(marks), "right")'
    )
    cells += [new_markdown_cell("## Your marks"), new_code_cell(tally)]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return new_notebook(cells=cells, metadata={"kernelspec": kernel})
