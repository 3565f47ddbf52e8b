"""`--save`: results written to files, or to standard output, with no browser."""

import codecs
import sys
from contextlib import nullcontext
from pathlib import Path

from ..document.loader import SAVE, load_finished
from ..errors import Message, SuggestedFix, joined, on_lines, warn
from ..export.files import FORMATS, content_of, write
from ..model.suspects import about_suspects
from ..options import Given
from ..paths import expanded, is_same_file
from ..progress import silently
from ..reading.source import opened
from ..scene.snapshot import Snapshot
from ..writing import check_writable, unwritable
from .console import discard, warnings_last

STANDARD_OUTPUT = "-"
MOST_SUSPECTS = 5
PIPE_CLOSED = 141
"""The status that shells give to a command whose reader, such as `head`, has stopped."""


def save_all(files: list[str], given: Given, targets: list[str]) -> int:
    """Write the results for some files to each target, and return the command's status."""
    paths = [expanded(each) for each in dict.fromkeys(targets) if each != STANDARD_OUTPUT]
    for path in paths:
        _check_target(path, files)
    with warnings_last(), nullcontext() if sys.stderr and sys.stderr.isatty() else silently():
        document = load_finished(opened(files), given, SAVE)
        for notice in document.notices:
            warn(notice)
        if suspects := about_suspects(document.analysis.suspects, MOST_SUSPECTS):
            cure = "If a unit's figures are right, ", SuggestedFix(verified=...), " to say so."
            warn(on_lines([*suspects, Message(*cure)]))
        snapshot = Snapshot.of(document)
        for path in paths:
            write(snapshot, path)
        summary = content_of(snapshot, "csv") if STANDARD_OUTPUT in targets else None
    return _print(summary.removeprefix(codecs.BOM_UTF8)) if summary else 0


def _check_target(path: Path, sources: list[str]) -> None:
    if path.suffix.lstrip(".").lower() not in FORMATS:
        endings = joined((f".{kind}" for kind in FORMATS), last="or")
        raise unwritable(path, f"its name must end in {endings}")
    if any(is_same_file(path, expanded(source)) for source in sources):
        raise unwritable(path, "it is the file that the data come from. Use another name")
    check_writable(path)


def _print(content: bytes) -> int:
    """Print UTF-8, whatever the terminal's encoding, so that no name is lost."""
    if not hasattr(sys.stdout, "buffer"):  # A Python caller has redirected it.
        sys.stdout.write(content.decode())
        return 0
    try:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        discard(sys.stdout)
        return PIPE_CLOSED
    return 0
