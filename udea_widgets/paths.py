"""The paths that users give, and file names that are made from their words."""

import os
import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path

DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)[0-9¹²³]", re.IGNORECASE)
"""Windows allows no file of these names, whatever its extension."""

LONGEST_STEM = 50


def expanded(path: str | os.PathLike[str]) -> Path:
    """Return a path with ~ or ~user as that home folder. A name such as ~draft.csv stays."""
    text = os.fsdecode(path)
    if text.startswith("~"):
        first, *rest = Path(text).parts
        home = os.path.expanduser(first)  # On Windows this is a guess, which may not exist.
        if first == "~" or (os.path.isdir(home) and not os.path.lexists(first)):
            return Path(home, *rest)
    return Path(text)


def is_same_file(one: Path, other: Path) -> bool:
    return os.path.exists(one) and os.path.exists(other) and one.samefile(other)


def legible(name: str) -> str:
    """Return a file's name as text that can be saved, though its bytes may not be UTF-8."""
    return re.sub(
        "[\udc80-\udcff]+", lambda odd: os.fsencode(odd[0]).decode(errors="replace"), name
    )


def file_stems(names: Iterable[object], fallback: str) -> list[str]:
    """Return a file name with no extension for each name. Every system tells them all apart.

    Examples
    --------
    >>> file_stems(["A/B", "a b", "Con", "?"], "unit")
    ['A-B', 'a-b_', 'Con_', 'unit']
    """
    stems: dict[str, str] = {}
    for name in names:
        stem = re.sub(r"\W+", "-", str(name)).strip("-")[:LONGEST_STEM] or fallback
        while DEVICE.fullmatch(stem) or _folded(stem) in stems:
            stem += "_"
        stems[_folded(stem)] = stem
    return list(stems.values())


def _folded(stem: str) -> str:
    """Windows and macOS ignore case, and macOS also how a letter is composed."""
    return unicodedata.normalize("NFD", stem).casefold()
