"""How periods are written, and their order."""

import re
from collections.abc import Iterable

from ..formats.sheet import Cell
from .header_text import text_of

WITH_ZERO_DECIMALS = re.compile(r"(\d+)[.,]00?")


def whole_text(cell: Cell) -> str:
    """Return a cell's text, with "2021" for the "2021.0" that a column of floats is saved as."""
    text = text_of(cell)
    whole = text.endswith((".0", ",0", ".00", ",00")) and WITH_ZERO_DECIMALS.fullmatch(text)
    return whole[1] if whole else text


def periods_in(cells: Iterable[Cell]) -> list[str]:
    """Return the distinct periods in the order of their numbers, years first, or else as found."""

    def numbers(period: str) -> list[int]:
        found = re.findall(r"\d{1,18}", period)
        return list(map(int, sorted(found, key=lambda digits: len(digits) != 4)))

    periods = dict.fromkeys(map(whole_text, dict.fromkeys(cells)))
    return sorted(filter(None, periods), key=numbers)
