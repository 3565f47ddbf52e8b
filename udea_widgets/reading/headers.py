"""What a header says: the column's name, and perhaps its role."""

import re
import unicodedata
from typing import Any

# (I)Beds and Beds {I} are inputs. An N, as in (IN) or {ON}, marks a column as non-discretionary.
MARKED = re.compile(
    r"[({](?P<a>[IO]N?)[)}]\s*(?P<after>.+)|(?P<before>.+?)\s*\{(?P<b>[IO]N?)\}", re.IGNORECASE
)
NAMING = re.compile(r"\b(names?|dmus?|units?|id|code|no|nr|nom|nombre)\b|^#$|^$", re.IGNORECASE)
REMARKING = re.compile(r"\b(notes?|comments?|remarks?)\b", re.IGNORECASE)


def text_of(cell: Any) -> str:
    """Return a cell as a person would read it: 7 for the number 7.0, and 007 for ="007"."""
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    text = cell.strip()
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def name_and_mark(cell: Any) -> tuple[str, str]:
    """Split a header into its name and its mark: "I", "O", "IN", "ON" or ""."""
    text = " ".join(text_of(cell).split())
    match = MARKED.fullmatch(text)
    if not match:
        return text, ""
    return match["after"] or match["before"], (match["a"] or match["b"]).upper()


def folded(name: Any) -> str:
    """Return a name without its mark, letter case or spacing."""
    text = unicodedata.normalize("NFKC", name_and_mark(str(name))[0]).casefold()
    return re.sub(r"[\s_\u200b-\u200f]", "", text)
