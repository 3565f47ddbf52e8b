"""What a header says: the column's name, and perhaps its role."""

import re
import unicodedata

from ..formats.sheet import Cell

# (I)Beds and Beds {I} are inputs. An N marks a fixed column, and Bad or U an unwanted output.
MARK = r"[IO]N?|OBad|OB|UO"
MARKED = re.compile(
    rf"[({{](?P<a>{MARK})[)}}]\s*(?P<after>.+)|(?P<before>.+?)\s*\{{(?P<b>{MARK})\}}", re.I
)
UNWANTED = "OBAD"

INPUT = r"inputs?|entrées?|insumos?|entradas?|eingaben?|投入|入力|输入|輸入"
OUTPUT = r"outputs?|sorties?|salidas?|saídas?|productos?|产出|産出|產出|出力|输出|輸出"
BAD = r"bads?|undesir(?:able|ed)|unwanted|非期望"
FIXED = r"fixed|non ?discretionary|uncontrollable"
WORDS = re.compile(
    rf"((?P<bad>{BAD}|ud(?= ?out))|(?P<fixed>{FIXED})|desirable|good|d|期望)? ?"
    rf"((?P<input>{INPUT})|{OUTPUT})( variables?|指标|变量)?( ?\d+| [a-z])?"
)
LETTERS = re.compile(
    r"(?P<input>i ?\d+|(x|inp?) ?\d*)|(?P<output>o ?\d+|(y|outp?) ?\d*)|(?P<bad>b|uo)\d+"
)

NAMING = re.compile(r"\b(names?|dmus?|units?|id|code|no|nr|nom|nombre)\b|^#$|^$", re.I)
REMARKING = re.compile(r"\b(notes?|comments?|remarks?)\b", re.I)


def text_of(cell: Cell) -> str:
    """Return a cell as a person would read it: 7 for the number 7.0, and 007 for ="007"."""
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    text = cell.strip()
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def name_and_mark(cell: Cell) -> tuple[str, str]:
    """Split a header into its name and its mark: "I", "O", "IN", "ON", UNWANTED or ""."""
    text = " ".join(text_of(cell).split())
    match = MARKED.fullmatch(text) if len(text) < 1000 else None
    if not match:
        return text, ""
    mark = (match["a"] or match["b"]).upper()
    return match["after"] or match["before"], UNWANTED if mark in ("OB", "UO") else mark


def words_of(name: str) -> str:
    """Return "input 1 staff" for "Input1_Staff"."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z\d])|[\W_]+", " ", unicodedata.normalize("NFKC", name))
    return " ".join(spaced.casefold().split())


def mark_by_convention(text: str) -> str:
    """Return the mark of a header such as "Input 1", "Output 2: Visits" or "Staff (input)"."""
    text = unicodedata.normalize("NFKC", text)
    parts = re.fullmatch(r"([^:(\[]*)(?::.*|[(\[](.*)[)\]])", text)
    for words in map(words_of, parts.groups("") if parts else [text]):
        if re.fullmatch(rf"({BAD}) ?\d*", words):
            return UNWANTED
        if match := WORDS.fullmatch(words):
            if match["bad"]:
                return "" if match["input"] else UNWANTED
            return ("I" if match["input"] else "O") + ("N" if match["fixed"] else "")
    return ""


def mark_in_words(text: str) -> str:
    """Return the mark that a header states, or that a word in it suggests."""
    if mark := mark_by_convention(text):
        return mark
    words = words_of(text)
    is_input, is_output, is_bad, is_fixed = (
        bool(re.search(rf"\b({pattern})\b", words)) for pattern in (INPUT, OUTPUT, BAD, FIXED)
    )
    if is_bad and is_output:
        return UNWANTED
    if is_input == is_output:
        return ""
    side = "I" if is_input else "O"
    return f"{side}N" if is_fixed else side


def is_role(cell: Cell) -> bool:
    """Say whether a cell holds a role and nothing else, as one above a group of columns does."""
    pattern = rf"(({BAD}|{FIXED}|desirable|good) )?({INPUT}|{OUTPUT})( variables?| [a-z])?|{BAD}"
    return isinstance(cell, str) and len(cell) < 40 and bool(re.fullmatch(pattern, words_of(cell)))


def mark_in_prefix(name: str) -> str:
    """Return the mark that "x1" states, or that "in_staff" suggests."""
    match = re.match(r"(in|i|x)_|(out|o|y)_", name, re.I)
    return ("I" if match[1] else "O") if match else mark_in_letters(name)


def mark_in_letters(name: str) -> str:
    """Return the mark that "x1", "O2" or "OUT" states."""
    match = LETTERS.fullmatch(words_of(name))
    return {"input": "I", "output": "O", "bad": UNWANTED}[str(match.lastgroup)] if match else ""


def folded(name: object) -> str:
    """Return a name without its mark, letter case or spacing."""
    text = unicodedata.normalize("NFKC", name_and_mark(str(name))[0]).casefold()
    return re.sub(r"[\s_\u200b-\u200f]", "", text)
