"""`worksheets`: a notebook for each student, and one answer key."""

from __future__ import annotations

import io
import math
import os
import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from itertools import count
from typing import Any, NamedTuple

import pandas as pd

from ...data.checks import as_list
from ...errors import DataError, listed, quoted, warn
from ...export.sheets import as_csv
from ...paths import expanded, file_stems
from ...writing import write_files
from ..exercises import CHOICES_OF_TWO, DEFAULT_KINDS, edition_number, problem
from ..exercises.plane import seed_text
from ..exercises.task import FORMS, TOLERANCE, Task, agree, written
from .class_list import read_class_list

INSTRUCTIONS = (
    "Run all the cells to get the plots and the hints: the command **Run All** is in the menu Run, "
    "Cell or Runtime. Write each answer between the quotation marks in its cell, and press "
    "**Shift + Enter** to have it marked. Save the notebook, and hand it in."
)
DEFAULT_EDITION = 2  # This default is released, so it stays when an edition is added.
NO_EDITION = (
    "No edition was given, so these worksheets are of edition 2. Their problems are not those of "
    "exercise(kind, seed=student), nor those that version 0.1 set. Pass edition=1 for those, or "
    "edition=2 to keep these without this warning. The problem in a row of the answer key is "
    "exercise(row.kind, seed=row.seed, edition=row.edition)."
)
KEY_COLUMNS = ["student", "number", "kind", "question", "answer", "working", "seed", "edition"]


class Assignment(NamedTuple):
    """An exercise as it is set for one student."""

    kind: str
    seed: str
    task: Task


def worksheets(
    students: Any,
    folder: str | os.PathLike[str],
    kinds: Any = None,
    *,
    edition: int | None = None,
) -> pd.DataFrame:
    """Write a worksheet for each student to `folder`/students, and `folder`/answer-key.csv.

    Parameters
    ----------
    students : list of str, or a path
        The names, or a text, CSV or workbook file that lists them. Each student's problems are
        drawn from the name.
    folder : str or Path
        Where to write. No file that is there is overwritten.
    kinds : str or list of str, optional
        The kinds of exercise to set. By default, the first eight in edition 1, and ten in 2.
    edition : {1, 2}
        Always give it. With 2, guessing does not pay. With 1, the problems are those that version
        0.1 set. Without it you get edition 2 and a `DataWarning`, as `exercise` defaults to 1.

    Returns
    -------
    DataFrame
        The answer key, with a row for each student and exercise. A row's problem is
        ``exercise(row.kind, seed=row.seed, edition=row.edition)``.

    Raises
    ------
    DataError
        If a name stands twice, a kind is unknown, or a file would be overwritten. Nothing is
        written then.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     key = worksheets(["Student 1"], folder, ["score", "min-sigma"], edition=2)
    >>> key[["kind", "seed", "edition"]]
            kind       seed  edition
    0      score  Student 1        2
    1  min-sigma  Student 1        2
    """
    import nbformat

    names = _names(students)
    is_edition_given = edition is not None
    edition = edition_number(edition) if is_edition_given else DEFAULT_EDITION
    kinds = DEFAULT_KINDS[edition] if kinds is None else as_list(kinds)
    if not kinds:
        raise DataError("Choose at least one kind of exercise. udea.exercises() lists them.")
    by_kind = [_assignments(kind, names, edition) for kind in kinds]
    folder = expanded(folder)
    paths = [folder / "students" / f"{stem}.ipynb" for stem in file_stems(names, "student")]
    files, rows = {}, []
    for name, path, *assignments in zip(names, paths, *by_kind, strict=True):
        files[path] = nbformat.writes(_notebook(name, assignments, edition)).encode()
        for number, (kind, seed, task) in enumerate(assignments, 1):
            texts = task.question, written(task.answer), " ".join(task.solution)
            rows.append((name, number, kind, *texts, _seed_for_csv(seed), edition))
    key = pd.DataFrame(rows, columns=KEY_COLUMNS)
    files[folder / "answer-key.csv"] = as_csv(key)
    if taken := [path for path in files if os.path.exists(path)]:
        raise DataError(f"{listed(taken[:3])} would be overwritten. Choose another folder.")
    if not is_edition_given:
        warn(NO_EDITION)
    try:
        (folder / "students").mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise DataError(f"{quoted(folder)} cannot be written to: {error.strerror}.") from None
    write_files(files)
    return key


def _seed_for_csv(seed: str) -> str:
    """Return a spelling of the seed that gives the same problem after it is read from a CSV file.

    A reader would take 007 for 7, NA for a missing value, and =A1 for a formula. A no-break space
    in front keeps each as text, and `seed_text` ignores it. An apostrophe would change the seed.
    """
    is_number = re.fullmatch(r"[1-9][0-9]{0,8}", seed)  # 12 and "12" are the same seed.
    is_safe = is_number or (seed[0].isalpha() and _is_read_as_text(seed))
    return seed if is_safe else f"\N{NO-BREAK SPACE}{seed}"


@lru_cache
def _is_read_as_text(cell: str) -> bool:
    line = '"' + cell.replace('"', '""') + '"'
    return isinstance(pd.read_csv(io.StringIO(line), header=None).iloc[0, 0], str)


def _assignments(kind: str, names: list[str], edition: int) -> list[Assignment]:
    """Set one kind for the class. A problem is drawn again if too many have its answer already."""
    assignments: list[Assignment] = []
    for name in names:
        for attempt in count(1):
            seed = name if attempt == 1 else f"{name} #{attempt}"
            task = problem(kind, seed, edition)
            alike = sum(agree(task.answer, each.task.answer, 2 * TOLERANCE) for each in assignments)
            if edition == 1 or alike < _most_with_one_answer(kind, len(names)):
                break
        assignments.append(Assignment(kind, seed, task))
    return assignments


def _most_with_one_answer(kind: str, students: int) -> int:
    """Return how many of a class one guess may pass: a fifth, or 55% for a choice of two."""
    if kind in CHOICES_OF_TWO:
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


def _question(number: int, task: Task) -> str:
    frame = task.table
    rows = [["Unit", *frame.index], ["---"] * (len(frame) + 1)]
    rows += [[column, *(f"{value:g}" for value in frame[column])] for column in frame]
    table = "\n".join(f"| {' | '.join(row)} |" for row in rows)
    question = task.question.replace("*", r"\*")
    return f"## Exercise {number}\n\n{question}\n\n{table}"


def _notebook(name: str, assignments: list[Assignment], edition: int) -> Any:
    from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

    plain = "".join(c if c.isalnum() or c == " " else f"&#{ord(c)};" for c in name)
    cells = [
        new_markdown_cell(f"# Worksheet for {plain}\n\nThe data are synthetic. {INSTRUCTIONS}"),
        new_code_cell(f"import udea_widgets as udea\n\nstudent = {name!r}"),
    ]
    for n, (kind, seed, task) in enumerate(assignments, 1):
        call = f"{kind!r}, {'student' if seed == name else repr(seed)}, solution=False"
        code = (
            f'answer{n} = ""  # {FORMS[task.form]}\n\n'
            f"ex{n} = udea.exercise({call}, edition={edition}, given=answer{n})\nex{n}"
        )
        cells += [new_markdown_cell(_question(n, task)), new_code_cell(code)]
    tally = f"udea.show_total([{', '.join(f'ex{n}' for n in range(1, len(assignments) + 1))}])"
    cells += [new_markdown_cell("## Your marks"), new_code_cell(tally)]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    exercises = [[each.kind, each.seed] for each in assignments]
    record = {"student": name, "edition": edition, "exercises": exercises}  # for `mark`
    return new_notebook(cells=cells, metadata={"kernelspec": kernel, "udea": record})
