"""What a student wrote, read as an answer. A reader returns None for what is unclear.

Nothing that is typed is ever run as code.
"""

import ast
import math
import operator
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from numbers import Real
from typing import Any

import pandas as pd

Places = dict[str, tuple[float, float]]

LETTERS = "ABCDEF"
LONGEST = 400

SAME_NUMBER = 0.0101
"""In "16/35 = 0.46", both sides must be this close. Each may be rounded to two decimals."""

HEDGE = re.compile(
    r"\b(not|no|never|n?or|than|above|below|over|under|between|half|twice|minus|negative)\b|n't",
    re.IGNORECASE,
)
"""With one of these words, the number that stands there may not be the one that is meant."""

WORDS = r"(?:[^\W\d]+\*?|[\s:,'])*+"
ARITHMETIC_AMONG_WORDS = re.compile(
    rf"(?:{WORDS}(?<![^\W\d])(?<!\s,))?([-+(.,\d][-+*/().,%\d ]*){WORDS}"
)
OPERATIONS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}

FILLERS = re.compile(
    r"the|its?|they|are|is|and|only|both|answer|i|think|so|units?|points?|peers?|efficient"
    r"|undecided|facet|segment|line|edge|piece|ends?|mix|of|on|at|to|from|between|with|joining"
    r"|moves?|goes|becomes?|now|[xy]",
    re.IGNORECASE,
)
SUBJECT = re.compile(
    r"\b(of|for) (unit )?[a-f] ?(are\b|is\b|:|=)|\b[a-f]'s\b|\ba (?=mix|line)"
    r"|^(unit )?[a-f] (meets|reaches|becomes efficient|is compared)\b",
    re.IGNORECASE,
)
"""In "the peers of E are B and C", E is no part of the answer."""


def _text(value: Any) -> str:
    """Return plain text, without quotation marks or a full stop. It is empty if far too long."""
    if isinstance(value, int) and abs(value) > 1e30:
        return ""
    text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", str(value))
    text = unicodedata.normalize("NFKC", text).translate(str.maketrans("−–⁄÷×·’", "--//**'"))
    return " ".join(text.split()).strip("\"'“”‘ ").rstrip(".! ") if len(text) <= LONGEST else ""


def _value_of(node: ast.AST) -> float:
    match node:
        case ast.Constant(value=int() | float() as number):
            return float(number)
        case ast.BinOp(left, sign, right) if type(sign) in OPERATIONS:
            return OPERATIONS[type(sign)](_value_of(left), _value_of(right))
        case ast.UnaryOp(sign, operand) if type(sign) in OPERATIONS:
            return OPERATIONS[type(sign)](_value_of(operand))
    raise ValueError


def _evaluate(text: str) -> float | None:
    """Return the value of a number, a fraction, a percentage or a short expression."""
    text = re.sub(r"(\d+) (\d+ ?/ ?\d+)", r"(\1+\2)", text.strip(" ,").replace(",", "."))
    text = re.sub(r"([\d.]+) ?%", r"(\1/100)", text)
    if re.search(r"[\d)] ?\(", text):
        return None
    try:
        value = _value_of(ast.parse(text, mode="eval").body)
    except (SyntaxError, ValueError, ArithmeticError):
        return None
    return value if math.isfinite(value) else None


def read_number(value: Any) -> float | None:
    if isinstance(value, Real) and not isinstance(value, bool):
        return float(value) if abs(value) < 1e30 else None  # type: ignore[operator]
    text = re.sub(r"\b(approx|ca|c)\.", "about ", _text(value), flags=re.IGNORECASE)
    text = re.sub(r"\(?(to )?\d ?(d\.?p\.?|decimals?( places)?)\)?$", "", text)
    text = re.sub(r"(?<=[^\W\d])\*?\([A-F]\)", "", text)  # as in σ*(E)
    text = re.sub(r"(?<=[\d%]) ?\(([^()]*)\)$", r"=\1", text)  # as in 0.46 (16/35)
    if HEDGE.search(text):
        return None
    sides = [side.strip() for side in re.split("[=≈≃≅~]", text) if not re.fullmatch(WORDS, side)]
    found = [ARITHMETIC_AMONG_WORDS.fullmatch(side) for side in sides]
    expressions = sorted((each[1] for each in found if each), key=lambda text: "/" not in text)
    values = [value for value in map(_evaluate, expressions) if value is not None]
    if not values or len(values) < len(sides) or max(values) - min(values) > SAME_NUMBER:
        return None
    return values[0]


def read_names(value: Any) -> list[str] | None:
    is_several = isinstance(value, Iterable) and not isinstance(value, str)
    text = SUBJECT.sub(" ", _text(" ".join(map(str, value)) if is_several else value))
    all_but = re.match(r"all (units )?(but|except)( for)?\b", text, re.IGNORECASE)
    words = re.findall(r"[^\W_]+", text[all_but.end() if all_but else 0 :])
    letters = set("".join(word for word in words if not FILLERS.fullmatch(word)).upper())
    if not letters or not letters <= set(LETTERS):
        return None
    return sorted(set(LETTERS) - letters if all_but else letters)


def _pair(text: str) -> tuple[float, float] | None:
    """Read "5, 2". A comma is a decimal mark if something else separates the two numbers."""
    text = re.sub(r"[=:'\"]|->|→", " ", text)
    text = re.sub(r"[^\W\d]+", lambda word: " " if FILLERS.fullmatch(word[0]) else "?", text)
    text = text.strip(" ,;.&{}")
    if in_brackets := re.fullmatch(r"(?:[(\[][^()]*[)\]] *)?[(\[]([^()]*)[)\]]", text):
        text = in_brackets[1].strip()  # Of "(4, 3) → (5, 2)", the second.
    for divider in ("[;|]", r", +| +,", " +", ","):
        if len(parts := re.split(divider, text)) > 1:
            numbers = [number for number in map(_evaluate, parts) if number is not None]
            return (numbers[0], numbers[1]) if len(numbers) == len(parts) == 2 else None
    return None


def read_places(value: Any) -> Places | None:
    if isinstance(value, pd.DataFrame):
        value = dict(zip(value.index, value.to_numpy().tolist(), strict=True))
    if isinstance(value, Mapping):
        value = " ".join(f"{name} {_as_written(place)}" for name, place in value.items())
    before, *parts = re.split(r"(?<![^\W\d])([A-Fa-f])(?![^\W\d])", _text(value))
    places: Places = {}
    for name, text in zip(parts[::2], parts[1::2], strict=True):
        pair = _pair(text)
        if pair is None or places.setdefault(name.upper(), pair) != pair:
            return None
    return None if HEDGE.search(before) else places or None


def _as_written(place: Any) -> str:
    is_pair = isinstance(place, Iterable) and not isinstance(place, str)
    return f"({'; '.join(map(str, place))})" if is_pair else str(place)


def read_verdict(value: Any) -> str | None:
    text = re.split(r"\b(?:because|since|as)\b", _text(value).casefold())[0]
    text = re.sub(r"(\bnot|n't) capable\b|\b(un|in-|non-?)capable\b", " incapable", text)
    text = re.sub(r"\b(cannot|can ?not|can't)( be efficient)?$", "incapable", text.strip(" ,"))
    if re.search(r"\b(not|never|or|maybe)\b|n't", text):
        return None
    said = set(re.findall(r"\b(?:in)?capable\b", text))
    if opening := re.match(r"(yes|true|y|no|false|n)\b(?=$|\W\W| it\b| [a-f]\b| (in)?cap|,)", text):
        said.add("capable" if opening[1] in ("yes", "true", "y") else "incapable")
    return said.pop() if len(said) == 1 else None


READERS: dict[str, Callable[[Any], Any]] = {
    "number": read_number,
    "names": read_names,
    "places": read_places,
    "verdict": read_verdict,
}
