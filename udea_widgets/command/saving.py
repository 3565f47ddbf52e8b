"""`--save`: results written to files, or to standard output, with no browser."""

import codecs
import os
import sys
from contextlib import nullcontext
from pathlib import Path

from ..errors import DataError, joined, quoted
from ..export.files import FORMATS, content_of, write
from ..progress import silently
from ..reading.source import Source
from .flags import Given
from .opening import snapshot_of

STANDARD_OUTPUT = "-"
PIPE_CLOSED = 141
"""The status that shells give to a command whose reader, such as `head`, has stopped."""


def save_all(file: str, given: Given, targets: list[str]) -> int:
    """Write the results for a file to each target, and return the command's status."""
    paths = [Path(each).expanduser() for each in dict.fromkeys(targets) if each != STANDARD_OUTPUT]
    for path in paths:
        _check_target(path, Path(file).expanduser())
    with nullcontext() if sys.stderr.isatty() else silently():
        snapshot = snapshot_of(Source(file), given)
        for path in paths:
            write(snapshot, path)
        if STANDARD_OUTPUT in targets:
            return _print(content_of(snapshot, "csv").removeprefix(codecs.BOM_UTF8))
    return 0


def _check_target(path: Path, source: Path) -> None:
    if path.suffix.lstrip(".").lower() not in FORMATS:
        endings = joined((f".{kind}" for kind in FORMATS), last="or")
        cause = f"its name must end in {endings}"
    elif not path.parent.is_dir():
        cause = f"there is no folder {quoted(path.parent)}"
    elif path.is_dir():
        cause = "it is a folder"
    elif path.exists() and source.exists() and path.samefile(source):
        cause = "it is the file that the data come from. Use another name"
    elif not os.access(path if path.exists() else path.parent, os.W_OK):
        cause = "permission is denied"
    else:
        return
    raise DataError(f"{quoted(path)} cannot be written: {cause}.")


def _print(content: bytes) -> int:
    """Print UTF-8, whatever the terminal's encoding, so that no name is lost."""
    if not hasattr(sys.stdout, "buffer"):  # A Python caller has redirected it.
        sys.stdout.write(content.decode())
        return 0
    try:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        # Python flushes standard output once more as it ends, and would fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    return 0
