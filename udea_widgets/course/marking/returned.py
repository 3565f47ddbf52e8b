"""A returned worksheet, read as text: what was set, and what was answered. None of it is run."""

import ast
import html
import json
import re
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...errors import DataError, quoted

ASSIGNMENT = re.compile(r"^[ \t]*(student|answer\d+)[ \t]*=(?!=)[ \t]*(.*)", re.MULTILINE)
CALL = re.compile(r"""^ex(\d+) *= *udea\.exercise\(["']([\w-]+)["'], *([^,)\n]*)""", re.MULTILINE)
TITLE = re.compile(r"^# Worksheet for (.+)", re.MULTILINE)
HEADING = re.compile(r"^## Exercise (\d+)", re.MULTILINE)

UNPARSABLE = (SyntaxError, ValueError, TypeError, RecursionError, MemoryError)


@dataclass(frozen=True)
class ReturnedSheet:
    student: str
    edition: int
    exercises: dict[int, tuple[str, str]]  # the kind and the seed, by number
    answers: dict[int, Any]
    notes: list[str]


def read_returned(path: Path) -> ReturnedSheet:
    try:
        book = json.loads(path.read_bytes())
        code, prose = (
            ["".join(cell["source"]) for cell in book["cells"] if cell["cell_type"] == kind]
            for kind in ("code", "markdown")
        )
        values = {name: value for cell in code for name, value in _assigned(cell).items()}
        answers = {int(name[6:]): value for name, value in values.items() if name != "student"}
        if record := book.get("metadata", {}).get("udea"):
            exercises = {n: (kind, seed) for n, (kind, seed) in enumerate(record["exercises"], 1)}
            student = str(record["student"])
            notes = _notes_on_name(values, student)
            return ReturnedSheet(student, record["edition"], exercises, answers, notes)
    except OSError as error:
        raise DataError(f"The file cannot be opened: {error.strerror}.") from None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise DataError("The file is damaged, or is not a notebook.") from None
    return _without_metadata("\n".join(code), "\n".join(prose), values, answers)


def _without_metadata(
    code: str, prose: str, values: dict[str, Any], answers: dict[int, Any]
) -> ReturnedSheet:
    """Read a worksheet of version 0.1, in which only the cells say what was set."""
    title, calls = TITLE.search(prose), CALL.findall(code)
    student = html.unescape(title[1]).strip() if title else values.get("student")
    if not (calls and isinstance(student, str)):
        raise DataError("The notebook is not a worksheet.")
    if "edition=" in code:
        raise DataError("The notebook has lost its metadata, which say what was set.")
    exercises = {int(number): (kind, student) for number, kind, _ in calls}
    notes = _notes_on_name(values, student)
    if any(seed.replace(" ", "") != "seed=student" for *_, seed in calls):
        notes.append(
            "A seed was changed. The worksheet was marked against the problems that were set."
        )
    for number in sorted({*answers, *map(int, HEADING.findall(prose))} - exercises.keys()):
        notes.append(f"The cell that sets exercise {number} is gone, so that one was not marked.")
    return ReturnedSheet(student, 1, exercises, answers, notes)


def _notes_on_name(values: dict[str, Any], student: str) -> list[str]:
    if values.get("student", student) == student:
        return []
    return [
        f"The code has the name {quoted(values['student'])}, and so shows other problems. The "
        f"answers were marked against those that were set for {quoted(student)}."
    ]


def _assigned(cell: str) -> dict[str, Any]:
    """Return the last value that a cell gives to `student` and to each `answerN`."""
    try:
        with warnings.catch_warnings(action="ignore"):
            statements = [ast.get_source_segment(cell, each) for each in ast.parse(cell).body]
    except UNPARSABLE:  # A forgotten quotation mark must not cost the answer.
        statements = [line[0] for line in ASSIGNMENT.finditer(cell)]
    values = {}
    for statement in filter(None, statements):
        if found := ASSIGNMENT.match(statement):
            values[found[1]] = _literal(statement[found.start(2) :])
    return values


def _literal(source: str) -> Any:
    """Return a Python literal's value. Anything else, such as 16/35 or 0,46, stays as text."""
    try:
        with warnings.catch_warnings(action="ignore"):
            value = ast.literal_eval(source)
    except UNPARSABLE:
        value = ()
    if isinstance(value, str | list | dict | set):
        return value
    return "" if value is None else source.split("#")[0].strip().strip("\"'“”‘’")
