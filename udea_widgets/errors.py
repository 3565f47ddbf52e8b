"""What a user can get wrong, and the words for telling her."""

import difflib
import inspect
import math
import warnings
from collections.abc import Iterable, Sequence
from numbers import Integral, Real
from pathlib import Path

import numpy as np

MOST_LISTED = 20


class DataError(ValueError):
    """The data or an option cannot be used. The message names the cause and the cure."""


class DataWarning(UserWarning):
    """The work went on, but something was left out, guessed, or is likely to mislead."""


def warn(message: str) -> None:
    """Issue a `DataWarning` that points at the caller's own line."""
    package = str(Path(__file__).parent)
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, DataWarning, stacklevel=level)


def quoted(name: object) -> str:
    text = str(name)
    return f'"{text if len(text) <= 80 else text[:79] + "…"}"'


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


def amount(what: str, value: object) -> float:
    """Return `value` as a float, if it is a finite number that is not negative."""
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) < math.inf:
        shown = value if isinstance(value, Real) else repr(value)
        raise DataError(f"{what} must be a finite number, 0 or more, and not {shown}.")
    return float(value)


def whole_number(what: str, value: object, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise DataError(f"{what} must be a whole number, {least} or more, and not {value!r}.")
    return int(value)


def switch(what: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise DataError(f"{what} must be True or False, and not {value!r}.")
    return bool(value)
