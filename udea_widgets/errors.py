"""Errors and warnings, the cures that they carry, and checks on single arguments."""

import difflib
import inspect
import json
import math
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from numbers import Integral, Real
from pathlib import Path
from typing import Any

import numpy as np

MOST_LISTED = 20


class SuggestedFix:
    """Options to set, and their values. A value of ``...`` is left for the user to choose.

    It stands in a `Message` for a verb and its object, such as ``set decimal=","``.
    """

    def __init__(self, **options: Any) -> None:
        self.options = options

    def __repr__(self) -> str:
        return f"SuggestedFix({self.options})"


@dataclass(frozen=True)
class PythonOnly:
    """Text for a Python caller alone, and what other readers are told in its place."""

    text: str
    otherwise: str = ""


Part = str | SuggestedFix | PythonOnly


class Message(str):
    """Text that keeps its cures as data. As a string, it is worded for a Python caller.

    Raise it in a `DataError`, pass it to `warn`, or keep it as a note. An f-string or a join would
    lose the cures, so build a longer message from shorter ones, or from errors, as its parts.
    `scene.controls.in_controls` words it for the screen, and `in_export` for a saved file.

    Examples
    --------
    >>> note = Message("A total was left out. ", SuggestedFix(keep_totals=True), " to keep it.")
    >>> note
    'A total was left out. Set keep_totals=True to keep it.'
    >>> Message("Sheet 2: ", DataError(note), PythonOnly(" See help(read).")).cures
    [SuggestedFix({'keep_totals': True})]
    >>> note.worded(lambda cure: "add --" + " --".join(cure.options))
    'A total was left out. Add --keep_totals to keep it.'
    """

    parts: tuple[Part, ...]

    def __new__(cls, *pieces: Part | BaseException) -> "Message":
        parts = tuple(part for piece in pieces for part in _parts_of(piece))
        texts = (part.text if isinstance(part, PythonOnly) else part for part in parts)
        message = super().__new__(cls, _worded(texts, in_python))
        message.parts = parts
        return message

    @property
    def cures(self) -> list[SuggestedFix]:
        return [part for part in self.parts if isinstance(part, SuggestedFix)]

    def worded(self, wording: Callable[[SuggestedFix], str]) -> str:
        """Return the text for a reader outside Python, with each cure as `wording` puts it."""
        texts = (part.otherwise if isinstance(part, PythonOnly) else part for part in self.parts)
        return _worded(texts, wording)


def on_lines(messages: Iterable[str]) -> Message:
    """Join messages with line breaks, and keep their cures."""
    return Message(*[piece for message in messages for piece in ("\n", message)][1:])


def _parts_of(piece: Part | BaseException) -> tuple[Part, ...]:
    if isinstance(piece, BaseException):
        is_message = len(piece.args) == 1 and isinstance(piece.args[0], Message)
        piece = piece.args[0] if is_message else str(piece)
    return piece.parts if isinstance(piece, Message) else (piece,)


def _worded(parts: Iterable[str | SuggestedFix], wording: Callable[[SuggestedFix], str]) -> str:
    text = ""
    for part in parts:
        if isinstance(part, SuggestedFix):
            words = wording(part)
            starts_sentence = not text or text.endswith((". ", "? ", "\n"))
            text += words[:1].upper() + words[1:] if starts_sentence else words
        else:
            text += part
    return text


def in_python(cure: SuggestedFix) -> str:
    """Return a cure as keyword arguments: ``set rts="vrs" and orientation="output"``."""

    def literal(value: object) -> str:
        if isinstance(value, str):
            return json.dumps(value, ensure_ascii=False)
        return "" if value is ... else repr(value)

    return "set " + joined(f"{name}={literal(value)}" for name, value in cure.options.items())


class _WithCures(Exception):
    @property
    def cures(self) -> list[dict[str, Any]]:
        """The options that the message suggests, as one dict of keyword arguments for each cure."""
        return [dict(cure.options) for cure in Message(self).cures]


class DataError(_WithCures, ValueError):
    """The data or an option cannot be used. The message names the cause and the cure.

    Parameters
    ----------
    *args : str
        The message.

    Attributes
    ----------
    cures : list of dict
        The keyword arguments that the message suggests. A value of ``...`` is yours to choose.

    Examples
    --------
    >>> import udea_widgets as udea
    >>> file = b"Ward,Nurses,Visits\\nEast,12,300\\nWest,,280\\nNorth,9,310"
    >>> try:
    ...     udea.read(file, inputs="Nurses", outputs="Visits")
    ... except udea.DataError as error:
    ...     print(error.cures)
    [{'drop_incomplete': True}]
    """


class DataWarning(_WithCures, UserWarning):
    """The work went on, but something was left out, guessed, or is likely to mislead.

    Parameters
    ----------
    *args : str
        The message.

    Attributes
    ----------
    cures : list of dict
        As for `DataError`.

    Examples
    --------
    In a script that nobody watches, stop at the first guess:

    >>> import warnings
    >>> import udea_widgets as udea
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", udea.DataWarning)
    ...     data = udea.read(b"Ward,Nurses,Visits\\nEast,12,300\\nWest,9,280", "Nurses", "Visits")
    """


def warn(message: str) -> None:
    """Issue a `DataWarning` that points at the caller's own line."""
    package = str(Path(__file__).parent)
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(DataWarning(message), stacklevel=level)


@contextmanager
def panics_as_errors(what: str = "The work") -> Iterator[None]:
    """Raise a `DataError` for a panic in a Rust library, which `except Exception` would miss."""
    try:
        yield
    except BaseException as error:
        if type(error).__name__ != "PanicException":  # Each library has its own such class.
            raise
        raise DataError(
            f"{what} failed on these data, in a library that it uses: {error}"
        ) from error


def quoted(name: object) -> str:
    text = str(name)
    if len(text) > 80:  # A path's end matters most.
        text = f"…{text[-79:]}" if isinstance(name, Path) else f"{text[:79]}…"
    return f'"{text}"'


def joined(words: Iterable[object], most: int = MOST_LISTED, last: str = "and") -> str:
    """Return "A, B and C", cut short after `most` of them."""
    texts = [str(word) for word in words]
    if len(texts) > most:
        texts = [*texts[:most], f"{len(texts) - most:,} more"]
    return f"{', '.join(texts[:-1])} {last} {texts[-1]}" if len(texts) > 1 else "".join(texts)


def listed(names: Iterable[object], last: str = "and") -> str:
    return joined(map(quoted, names), last=last)


def counted(count: int, noun: str) -> str:
    """Return "1 unit" or "1,026 units"."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def unknown(kind: str, name: object, valid: Iterable[object]) -> DataError:
    """Return the error for a name that is not among the `valid` ones, with the nearest of them."""
    names = list(valid)
    folded = {str(option).casefold(): option for option in names[:5000]}
    nearest = difflib.get_close_matches(str(name).casefold(), folded, n=1, cutoff=0.5)
    hint = f" Did you mean {quoted(folded[nearest[0]])}?" if nearest else ""
    choices = f" Choose from {listed(names, 'or')}." if names else ""
    return DataError(f"There is no {kind} {quoted(name)}.{hint}{choices}")


def one_of(kind: str, value: object, valid: Sequence[str]) -> str:
    if not isinstance(value, str) or value.lower() not in valid:
        raise unknown(kind, value, valid)
    return value.lower()


def check_nonnegative(what: str, value: object) -> float:
    """Return `value` as a float, if it is a finite number that is not negative."""
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) < math.inf:
        shown = value if isinstance(value, Real) else repr(value)
        raise DataError(f"{what} must be a finite number, 0 or more, and not {shown}.")
    return float(value)


def whole_number(what: str, value: object, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise DataError(f"{what} must be a whole number, {least} or more, and not {value!r}.")
    return int(value)


def check_bool(what: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise DataError(f"{what} must be True or False, and not {value!r}.")
    return bool(value)
