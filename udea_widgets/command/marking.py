"""`udea mark FOLDER`: a class's marks, as a workbook and a report."""

import sys
from collections.abc import Callable
from itertools import count
from pathlib import Path

from ..course.marking.marks import marks_and_notes
from ..course.marking.results import Results
from ..errors import DataError, quoted, warn
from ..paths import expanded, legible
from ..writing import check_writable, unwritable, write_files
from .console import say, warnings_last

WRITERS: dict[str, Callable[[Results], bytes]] = {
    ".xlsx": Results.workbook,
    ".html": Results.report,
}


def mark_folder(name: str, targets: list[str]) -> int:
    """Write the marks to the `targets`, or else to new files in the folder."""
    folder, paths = expanded(name), [expanded(each) for each in dict.fromkeys(targets)]
    for path in paths:
        if path.suffix.lower() not in WRITERS:
            raise unwritable(path, "its name must end in .xlsx or .html")
        check_writable(path)
    with warnings_last():
        marks, notes, unmarked = marks_and_notes(folder)
        for note in notes:
            warn(note)
        if marks.empty:
            raise DataError(
                f"No notebook in {quoted(folder)} could be marked, so nothing was written."
            )
        results = Results(legible(folder.resolve().name), marks, notes, unmarked)
        paths = paths or _unused_names(folder)
        write_files({path: WRITERS[path.suffix.lower()](results) for path in paths})
    say("\n".join([results.summary, *(f"Wrote {path}" for path in paths)]), sys.stdout)
    return 0


def _unused_names(folder: Path) -> list[Path]:
    """Return marks.xlsx and marks.html, or marks-2 and so on. The teacher may have edited those."""
    stems = (f"marks-{number}" if number > 1 else "marks" for number in count(1))
    pairs = ([folder / f"{stem}{suffix}" for suffix in WRITERS] for stem in stems)
    return next(pair for pair in pairs if not any(path.exists() for path in pair))
