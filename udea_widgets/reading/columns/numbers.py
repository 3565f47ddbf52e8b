"""Numbers as people write them: 1.250,5 and $1,250.50 and 1 250 and 12 %."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import cast

import numpy as np

from ...engine.arrays import Floats
from ...errors import DataError, Message, SuggestedFix, listed, quoted
from ..formats.sheet import Cell

GAPS = {"", "-", "--", "–", "—", "?", ".", "..", "...", "…", "na", "n/a", "n.a.", "#n/a", "nan"}
GAPS |= {"null", "none", "missing"}

MONEY = (
    r"[A-Z]{0,2}[$¢£¤¥\u20a0-\u20c0฿]|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN"
    r"|CZK|HUF|BRL|MXN|ZAR|RUB|TRY|kr\.?|zł|Kč|Ft|Fr\.|Rs\.?|Rp|lei|руб\.?|円|元"
)
NUMBER = re.compile(
    rf"(?P<open>[-+(])? *(?P<before>{MONEY}|%)? *(?P<sign>[-+(])? *"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*[\d.])?)(?P<power>[eE][-+]?\d+)?"
    rf"\)? *(?P<after>{MONEY}|%)? *(?P<close>[-)])?"
)
PLAIN = re.compile(r"[\d.eE+\-\n ]*", re.ASCII)
AMBIGUOUS = re.compile(r"^ *[-+]?[1-9]\d{0,2}\.\d{3} *$", re.ASCII | re.MULTILINE)
TO_ASCII = str.maketrans("−–’ʼ`´٫٬", "--''''.'")

MAY_HAVE_ERROR_BAR = re.compile(r"\d.*[-±+–—,;(.t…].*\d")
ERROR_BAR_FORMS = [
    (re.compile(pattern), is_range)
    for pattern, is_range in (
        (r"(.+?)\s*\(\s*(?:±|\+/?[-−])?\s*([^()]+)\)", False),
        (r"(.+?)\s*(?:±|\+ ?/? ?[-−])\s*(.+)", False),
        (r"[\[(]\s*(.+?)\s*(?:;|,\s|\s[-–—]\s|–)\s*(.+?)\s*[\])]", True),
        (r"[\[(]([^,]+),([^,]+)[\])]", True),
        (r"(.+?)\s*(?:\sto\s|\.{2,3}|…|[–—]|(?<![eE])-)\s*(.+)", True),
    )
]


def _digits_pattern(mark: str, other: str) -> re.Pattern[str]:
    whole = rf"\d*|[1-9]\d{{0,2}}(?P<g>[{other}' ])(?:\d\d(?P=g))*\d{{3}}(?:(?P=g)\d{{3}})*"
    return re.compile(rf"(?:{whole})(?:[{mark}]\d*)?")


WITH_POINT, WITH_COMMA = _digits_pattern(".", ","), _digits_pattern(",", ".")
NOT_A_NUMBER = (np.nan, np.nan, "")


def is_gap(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.strip().casefold() in GAPS


def is_error(cell: Cell) -> bool:
    """Say whether a cell is a spreadsheet's error, such as #N/A or #DIV/0!."""
    return isinstance(cell, str) and bool(re.fullmatch(r"#(N/?[AV]|NAME\?|[\w/]+!)|Err:\d+", cell))


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or readings(cell) is not NOT_A_NUMBER


def is_measure(cell: Cell) -> bool:
    """Say whether a cell is a number, with or without an error bar."""
    return is_number(cell) or split_error_bar(cell) is not None


def split_error_bar(cell: Cell) -> tuple[str, str, bool] | None:
    """Split "12 ± 1" or "[11, 13]" into two numbers, and say whether they are a range's ends."""
    if not isinstance(cell, str) or len(cell) > 60 or not MAY_HAVE_ERROR_BAR.search(cell):
        return None
    for pattern, is_range in ERROR_BAR_FORMS:
        match = pattern.fullmatch(cell.strip())
        if match and is_number(match[1]) and is_number(match[2]):
            is_season = re.fullmatch(r"(19|20)\d\d[-–](19|20)?\d\d", cell.strip())
            return None if is_season else (match[1], match[2], is_range)
    return None


def readings(text: str) -> tuple[float, float, str]:
    """Return the text's value with a decimal point and with a decimal comma, and its symbol.

    A reading that the text does not allow is NaN.
    """
    text = text.strip()
    if len(text) > 60:
        return NOT_A_NUMBER
    if not text.isascii():
        text = "".join(c for c in text.translate(TO_ASCII) if unicodedata.category(c) != "Cf")
        text = re.sub(r"\s", " ", text).strip()
        # Full-width digits are digits. A raised one is a footnote, and must not become one.
        text = re.sub("[\uff01-\uff5e]", lambda wide: chr(ord(wide[0]) - 0xFEE0), text)
    match = NUMBER.fullmatch(text.lstrip("'"))
    if not match:
        return NOT_A_NUMBER
    digits, power = match["digits"], match["power"] or ""
    sign = -1.0 if {match["open"], match["sign"], match["close"]} & {"-", "("} else 1.0
    bare = digits.replace(" ", "").replace("'", "")
    point = comma = np.nan
    if WITH_POINT.fullmatch(digits):
        point = sign * float(bare.replace(",", "") + power)
    if WITH_COMMA.fullmatch(digits):
        comma = sign * float(bare.replace(".", "").replace(",", ".") + power)
    if power and point != comma and point == point and comma == comma:
        point, comma = (point, np.nan) if "." in digits else (np.nan, comma)
    if point != point and comma != comma:
        return NOT_A_NUMBER
    return point, comma, match["before"] or match["after"] or ""


@dataclass
class Numbers:
    """One column's cells, read with a decimal point and with a decimal comma."""

    name: str
    cells: Sequence[Cell]
    point: Floats
    comma: Floats
    symbols: set[str]  # of currency, or %

    @classmethod
    def of(cls, name: str, cells: Sequence[Cell]) -> "Numbers":
        if plain := _plain(cells):
            return cls(name, cells, *plain, set())
        read = {c: readings(c) if isinstance(c, str) else (c, c, "") for c in set(cells)}
        point, comma = (np.array([read[cell][way] for cell in cells], float) for way in (0, 1))
        symbols = {sign for _, _, sign in read.values()}
        if "%" in symbols:
            # Beside "12%", 0.15 may be a fraction or a very small percentage.
            marked = [np.fmin(p, c) for p, c, sign in read.values() if sign]
            bare = [np.fmin(p, c) for p, c, sign in read.values() if not sign and np.fmin(p, c) > 0]
            if bare and (max(bare) <= 1 or 20 * np.median(bare) < np.median(marked)):
                symbols.add("a fraction")
        return cls(name, cells, point, comma, symbols - {""})

    @cached_property
    def decimal_marks(self) -> dict[str, str]:
        """The decimal marks that some cell shows beyond doubt, each with such a cell."""
        point, comma = ~np.isnan(self.point), ~np.isnan(self.comma)
        evidence = {".": point & ~comma, ",": comma & ~point}
        return {
            m: str(self.cells[int(rows.argmax())]) for m, rows in evidence.items() if rows.any()
        }

    def values(
        self,
        decimal: str | None,
        file_marks: Callable[[], set[str]],
        delimiter: str,
        warnings: list[str],
    ) -> Floats:
        """Return the values (NaN for what is no number), and warn if the mark is a guess."""
        if len(self.symbols) > 1:
            raise DataError(
                f"{quoted(self.name)} mixes {listed(sorted(self.symbols))}. "
                "Give the whole column in one unit."
            )
        decimal = decimal or self._decimal(file_marks, delimiter, warnings)
        return self.comma if decimal == "," else self.point

    def _decimal(
        self, file_marks: Callable[[], set[str]], delimiter: str, warnings: list[str]
    ) -> str:
        if len(self.decimal_marks) == 2:
            raise DataError(
                f"{quoted(self.name)} has a decimal point in {quoted(self.decimal_marks['.'])} "
                f"and a decimal comma in {quoted(self.decimal_marks[','])}. "
                "Write the column one way."
            )
        if self.decimal_marks:
            return next(iter(self.decimal_marks))
        ambiguous = np.flatnonzero((self.point < self.comma) | (self.point > self.comma))
        if not ambiguous.size:
            return "."
        if len(marks := file_marks()) == 1:
            return next(iter(marks))

        first = ambiguous[0]
        cell, small, large = str(self.cells[first]), *sorted([self.point[first], self.comma[first]])
        grouping = "," if "," in cell else "."
        usual = {",": ".", ";": ","}.get(delimiter)
        if delimiter == "," and grouping == ".":
            return "."
        # Beside 980, "1,320" means 1320, unless the delimiter implies a decimal comma.
        hundreds = (self.point == self.comma) & (self.point >= 100)
        if hundreds.any() and usual != grouping and not marks:
            cause = (
                f"{quoted(cell)} in {quoted(self.name)} was read as {large:g}, to match the rest "
                f"of the column. If it means {small:g}, "
            )
            if not usual:
                warnings.append(Message(cause, SuggestedFix(decimal=grouping), "."))
            return "." if grouping == "," else ","
        cause = (
            f"{quoted(cell)} in {quoted(self.name)} may mean {small:g} or {large:g}, and the rest "
            "of the file does not tell. "
        )
        raise DataError(
            Message(cause, SuggestedFix(decimal="."), " or ", SuggestedFix(decimal=","), ".")
        )


def _plain(cells: Sequence[Cell]) -> tuple[Floats, Floats] | None:
    """Read a column of bare numbers in one go, which is most columns of a large file."""
    try:
        kinds = set(map(type, cells))
        if str not in kinds:
            values = np.array(cells, float)
            return values, values
        if kinds != {str}:
            return None
        text = "\n".join(cast(Sequence[str], cells))
        has_comma = "," in text and "." not in text
        text = text.replace(",", ".") if has_comma else text
        lines = text.split("\n")
        if not PLAIN.fullmatch(text) or len(lines) != len(cells):
            return None
        values = np.array(lines, float)
    except ValueError:
        return None
    if "." not in text:
        return values, values
    other = np.array([np.nan if "." in line else 0.0 for line in lines]) + values
    if len(AMBIGUOUS.findall(text)) == text.count("."):
        other = np.array([line.replace(".", "") for line in lines], float)
    return (other, values) if has_comma else (values, other)
