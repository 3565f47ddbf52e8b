"""`udea mark FOLDER`: a class's marks, as a workbook and a report."""

from collections.abc import Callable
from itertools import count
from pathlib import Path

from ..classroom.marks import marks_and_notes
from ..classroom.results import Results
from ..errors import DataError, quoted, warn

WRITERS: dict[str, Callable[[Results], bytes]] = {
    ".xlsx": Results.workbook,
    ".html": Results.report,
}


def mark_folder(name: str, targets: list[str]) -> int:
    """Write the marks to the `targets`, or else to new files in the folder."""
    folder, paths = Path(name).expanduser(), [Path(each).expanduser() for each in targets]
    for path in paths:
        if path.suffix.lower() not in WRITERS:
            raise DataError(
                f"{quoted(path)} cannot be written: its name must end in .xlsx or .html."
            )
    marks, notes, unmarked = marks_and_notes(folder)
    for note in notes:
        warn(note)
    if marks.empty:
        raise DataError(f"No notebook in {quoted(folder)} could be marked, so nothing was written.")
    results = Results(folder.resolve().name, marks, notes, unmarked)
    print(results.summary)
    for path in paths or _unused_names(folder):
        try:
            path.write_bytes(WRITERS[path.suffix.lower()](results))
        except OSError as error:
            raise DataError(f"{quoted(path)} cannot be written: {error.strerror}.") from None
        print(f"Wrote {path}")
    return 0


def _unused_names(folder: Path) -> list[Path]:
    """Return marks.xlsx and marks.html, or marks-2 and so on. The teacher may have edited those."""
    stems = (f"marks-{number}" if number > 1 else "marks" for number in count(1))
    pairs = ([folder / f"{stem}{suffix}" for suffix in WRITERS] for stem in stems)
    return next(pair for pair in pairs if not any(path.exists() for path in pair))
