"""`worksheets`: a notebook for each student, and one answer key."""

import math
import os
import re
from collections import Counter
from collections.abc import Iterable
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ..data.checks import as_list
from ..errors import DataError, listed, quoted
from ..export.sheets import as_csv
from ..reading.class_list import read_class_list
from .kinds import KINDS, LATEST_EDITION, problem
from .marking import FORMS, TOLERANCE, Problem, agree, written
from .plane import seed_text

INSTRUCTIONS = (
    "Choose **Run ▸ Run All Cells** for the plots and the hints. Write each answer between the "
    "quotation marks in its cell, and press **Shift + Enter** to have it marked. Save the "
    "notebook, and hand it in."
)


class Setting(NamedTuple):
    """An exercise as it is set for one student."""

    kind: str
    seed: str
    task: Problem


def worksheets(
    students: Any,
    folder: str | os.PathLike[str],
    kinds: Any = None,
    *,
    edition: int = LATEST_EDITION,
) -> pd.DataFrame:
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
    edition
        As for `exercise`. With 1, the problems are those that version 0.1 set.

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
    by_kind = [_settings(kind, names, edition) for kind in kinds]
    paths = _paths(names, Path(folder) / "students")
    books, rows = {}, []
    for name, path, *settings in zip(names, paths, *by_kind, strict=True):
        books[path] = nbformat.writes(_notebook(name, settings, edition)).encode()
        rows += [
            (name, number, kind, task.question, written(task.answer), " ".join(task.solution))
            for number, (kind, _, task) in enumerate(settings, 1)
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


def _settings(kind: str, names: list[str], edition: int) -> list[Setting]:
    """Set one kind for the class. A problem is drawn again if too many have its answer already."""
    settings: list[Setting] = []
    for name in names:
        for attempt in count(1):
            seed = name if attempt == 1 else f"{name} #{attempt}"
            task = problem(kind, seed, edition)
            alike = sum(agree(task.answer, each.task.answer, 2 * TOLERANCE) for each in settings)
            if edition == 1 or alike < _most_alike(task.form, len(names)):
                break
        settings.append(Setting(kind, seed, task))
    return settings


def _most_alike(form: str, students: int) -> int:
    """Return how many of a class one guess may pass: a fifth, or 55% for a yes or a no."""
    if form == "verdict":
        return max(students * 55 // 100, math.ceil(students / 2))
    return max(students // 5, 1)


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


def _question(number: int, task: Problem) -> str:
    frame = task.data.frame
    rows = [["Unit", *frame.index], ["---"] * (len(frame) + 1)]
    rows += [[column, *(f"{value:g}" for value in frame[column])] for column in frame]
    table = "\n".join(f"| {' | '.join(row)} |" for row in rows)
    question = task.question.replace("*", r"\*")
    return f"## Exercise {number}\n\n{question}\n\n{table}"


def _notebook(name: str, settings: list[Setting], edition: int) -> Any:
    from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

    plain = "".join(c if c.isalnum() or c == " " else f"&#{ord(c)};" for c in name)
    cells = [
        new_markdown_cell(f"# Worksheet for {plain}\n\nThe data are synthetic. {INSTRUCTIONS}"),
        new_code_cell(f"import udea_widgets as udea\n\nstudent = {name!r}"),
    ]
    for n, (kind, seed, task) in enumerate(settings, 1):
        call = f"{kind!r}, {'student' if seed == name else repr(seed)}, solution=False"
        code = (
            f'answer{n} = ""  # {FORMS[task.form]}\n\n'
            f"ex{n} = udea.exercise({call}, edition={edition}, given=answer{n})\nex{n}"
        )
        cells += [new_markdown_cell(_question(n, task)), new_code_cell(code)]
    checks = "".join(f"    ex{n}.check(answer{n}),\n" for n in range(1, len(settings) + 1))
    tally = f'marks = [\n{checks}]\nprint(sum(map(bool, marks)), "of", len(marks), "right")'
    cells += [new_markdown_cell("## Your marks"), new_code_cell(tally)]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    exercises = [[each.kind, each.seed] for each in settings]
    record = {"student": name, "edition": edition, "exercises": exercises}  # for `mark`
    return new_notebook(cells=cells, metadata={"kernelspec": kernel, "udea": record})
