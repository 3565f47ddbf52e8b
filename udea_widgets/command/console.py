"""The user's terminal: messages that cannot fail, and words quoted for its shell."""

import os
import re
import shlex
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, TextIO

from .process import WINDOWS

IN_ASCII = {"σ": "sigma", "±": "+/-", "×": "x", "–": "-", "−": "-", "≤": "<=", "≥": ">="}


def printable(text: str, stream: TextIO | None) -> str:
    """Return text in the stream's encoding. What that lacks is spelt out, or else escaped."""
    encoding = getattr(stream, "encoding", None) or "utf-8"
    for sign, spelling in IN_ASCII.items():
        if not sign.encode(encoding, "ignore"):
            text = re.sub(rf"(?<!\w){sign}(?!\w)", spelling, text)
    return text.encode(encoding, "backslashreplace").decode(encoding)


def say(text: str, stream: TextIO | None) -> None:
    """Print a message. If the stream is closed or full, the command goes on without it."""
    if stream is not None:
        try:
            print(printable(text, stream), file=stream, flush=True)
        except OSError:
            discard(stream)


def discard(stream: TextIO) -> None:
    """Give up a stream that has failed. Python flushes it as it ends, and would fail again."""
    with suppress(OSError), open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


@contextmanager
def warnings_last() -> Iterator[None]:
    """Show the warnings of this block when it ends, so that its files are written first."""
    held: list[tuple[Any, ...]] = []
    show = warnings.showwarning
    warnings.showwarning = lambda *warning, **_: held.append(warning)
    try:
        yield
    finally:
        warnings.showwarning = show
        for warning in held:
            show(*warning)


def shell_word(text: str) -> str:
    """Return text as it is typed to make one argument.

    Both cmd.exe and PowerShell take double quotes, but PowerShell expands $name inside them. Only
    then must the two be told apart, which is by the PROMPT variable that cmd.exe sets.
    """
    if not WINDOWS:
        return shlex.quote(text)
    if re.fullmatch(r"\w[\w=./-]*", text):
        return text
    if re.search(r"\$[\w({$?^:]|[`“”„]", text) and "PROMPT" not in os.environ:
        return "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", text) + "'"
    return '"' + re.sub(r'(\\+)(?="|\Z)', r"\1\1", text).replace('"', '""') + '"'
