"""`mark`: from a folder of returned worksheets to a table of marks."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import pandas as pd

from ...errors import DataError, joined, listed, quoted, warn
from ...paths import expanded, legible
from ..exercises import problem
from ..exercises.task import written
from .returned import ReturnedSheet, read_returned

UNANSWERED, UNCLEAR = "No answer.", "The answer is unclear. Please read it yourself."
COLUMNS = ["student", "number", "kind", "given", "right", "answer", "mistake", "file"]


def mark(folder: str | os.PathLike[str]) -> pd.DataFrame:
    """Mark the worksheets in a folder and its subfolders. None of their code is run.

    A notebook that is damaged, altered or unanswered gets a `DataWarning`, and the rest are marked.

    Parameters
    ----------
    folder : str or Path
        The folder with the notebooks that `worksheets` wrote and the students handed in.

    Returns
    -------
    DataFrame
        A row for each student and exercise: ``student``, ``number``, ``kind``, what was ``given``,
        whether it is ``right``, the right ``answer``, the typical ``mistake`` if it is one, how
        many students in the class it was ``made_by``, and the ``file``.

    Raises
    ------
    DataError
        If `folder` is not a folder, or holds no notebook.

    Examples
    --------
    >>> import tempfile, warnings, udea_widgets as udea
    >>> with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
    ...     _ = udea.worksheets(["Student 1"], folder, kinds=["score"], edition=2)
    ...     udea.mark(folder).groupby("student")["right"].sum().to_dict()
    {'Student 1': 0}
    """
    table, messages, _ = marks_and_notes(folder)
    for message in messages:
        warn(message)
    return table


def marks_and_notes(folder: str | os.PathLike[str]) -> tuple[pd.DataFrame, list[str], list[str]]:
    """Return the marks, the notes for the teacher, and the files that could not be marked."""
    rows, messages, unmarked = [], [], {}
    for path in _notebooks(folder):
        file = legible(path.relative_to(expanded(folder)).as_posix())
        try:
            sheet = read_returned(path)
            marked = _rows(sheet, file)
        except DataError as error:
            unmarked[file] = f"{quoted(file)} was not marked. {error}"
            continue
        rows += marked
        messages += [f"{quoted(file)}: {note}" for note in sheet.notes + _warnings_about(marked)]

    table = pd.DataFrame(rows, columns=COLUMNS).astype({"number": int, "right": bool})
    for student, files in table.groupby("student")["file"].unique().items():
        if len(files) > 1:
            messages.append(f"{quoted(student)} has rows for each of {listed(files)}.")
    made_by = table.groupby(["kind", "mistake"])["student"].transform("nunique")
    table.insert(COLUMNS.index("file"), "made_by", made_by.where(table["mistake"] != "", 0))
    return table, [*unmarked.values(), *messages], list(unmarked)


def _notebooks(folder: str | os.PathLike[str]) -> list[Path]:
    if not isinstance(folder, str | os.PathLike) or not os.path.isdir(expanded(folder)):
        raise DataError(f"{quoted(folder)} is not a folder. Give the one with the worksheets.")
    folder = expanded(folder)
    paths = [
        path
        for path in sorted(folder.rglob("*"))
        if ".ipynb" in path.name.lower()  # Some browsers save one as .ipynb.json or .ipynb.txt.
        and path.is_file()
        and not any(part.startswith(".") for part in path.relative_to(folder).parts)
    ]
    if not paths:
        raise DataError(f"There is no notebook in {quoted(folder)}. Unpack any zip file first.")
    return paths


def _rows(sheet: ReturnedSheet, file: str) -> list[dict[str, Any]]:
    rows = []
    for number, (kind, seed) in sorted(sheet.exercises.items()):
        task, given = problem(kind, seed, sheet.edition), sheet.answers.get(number, "")
        result = task.check(given)
        mistake = result.mistake if result.is_clear else UNCLEAR
        if not str(given).strip():
            mistake = UNANSWERED
        values = [sheet.student, number, kind, str(given), result.correct, written(task.answer)]
        rows.append(dict(zip(COLUMNS, [*values, mistake, file], strict=True)))
    return rows


def _warnings_about(rows: list[dict[str, Any]]) -> list[str]:
    if all(row["mistake"] == UNANSWERED for row in rows):
        return ["No exercise is answered. Perhaps it was not saved."]
    if unclear := [row["number"] for row in rows if row["mistake"] == UNCLEAR]:
        which = f"exercise{'s' * (len(unclear) > 1)} {joined(unclear)}"
        return [f"What is given for {which} is unclear, and counts as wrong."]
    return []
