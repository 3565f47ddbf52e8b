"""Bytes to text."""

import codecs
import re
import unicodedata

from ...errors import DataError, Message, SuggestedFix, listed, quoted

BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

# A table has too few words for statistics to tell the Latin code pages apart. Whole alphabets do.
ALPHABETS = (
    ("cp1252", "àáâãäåæçèéêëíîïñóôõöùúûüßœºª"),
    ("cp1252", "æøåäöüé"),
    ("cp1252", "àèéìòù"),
    ("cp1250", "ąćęłńóśźż"),
    ("cp1250", "áäčďéěíĺľňóôřšťúůýž"),
    ("cp1250", "čćđšž"),
    ("cp1250", "ăâîşţ"),
    ("cp1250", "áéíóöőúüű"),
    ("cp1254", "âçğıi̇öşü"),
    ("cp1252", "áæðéíóöúýþ"),
    ("cp1257", "āąčēėęģīįķļņšūųž"),
)
WESTERN = "cp1252"
NOT_WESTERN = re.compile(r"õ(?!e)|[aeio]è|è[aiou]|ø[íá]|[ìòù][a-z]|(?<![aocrflsmd])û|û\b", re.I)
"""What ő, č, ř, ě, ň, ů and ű look like if they are read as Western, where no word is so spelt."""

# For each East Asian code page, the first bytes of its punctuation and its common characters.
COMMON_LEAD_BYTES = {
    "cp932": range(0x81, 0x99),
    "cp949": [0xA1, 0xA3, *range(0xB0, 0xC9)],
    "cp936": [0xA1, 0xA3, *range(0xB0, 0xD8)],
    "euc_jp": [0xA1, 0xA3, 0xA4, 0xA5, *range(0xB0, 0xD0)],
    "cp950": range(0xA1, 0xC7),
}
CODE_PAGES = [f"cp{n}" for n in (*range(1250, 1259), 874, 932, 936, 949, 950, 850)]
CODE_PAGES += ["euc_jp", "mac_roman"]


def decode(content: bytes, encoding: str | None) -> tuple[str, str]:
    """Return the text, and a warning if its encoding had to be guessed."""
    chosen, is_guess = (encoding, False) if encoding else _detect(content)
    try:
        text = content.decode(chosen)
    except (LookupError, TypeError):
        raise DataError(
            f'There is no encoding {quoted(chosen)}. Try "utf-8" or "cp1252".'
        ) from None
    except UnicodeError:
        cause = f'The file is not valid {chosen} text. Save it as "CSV UTF-8", or '
        raise DataError(Message(cause, SuggestedFix(encoding=...), ".")) from None
    text = text.replace("\ufeff", "").rstrip("\x00\x1a")
    if len(re.findall("[\x00-\x08\x0e-\x1b]", text[:10_000])) > len(text[:10_000]) // 200:
        raise DataError("The file is neither text nor a workbook. Save it as CSV or xlsx.")
    return text, _warning(text, chosen) if is_guess and not text.isascii() else ""


def _warning(text: str, encoding: str) -> Message:
    """Show a few words as they were read, each with a character that those before it lack."""
    words = re.findall(r"[A-Za-z\x80-\U0010ffff]+", text[:2_000_000])
    if all(map(str.isascii, words)):
        words = re.findall(r"[A-Za-z]{0,40}[^\x00-\x7f]+[A-Za-z]*", text)
    examples: list[str] = []
    for word in sorted(dict.fromkeys(map(str.strip, words)), key=lambda word: not word.isalpha()):
        if len(examples) < 4 and not "".join(set(word).difference(*examples)).isascii():
            examples.append(word)
    cause = f"The file does not say how it is encoded, and was read as {encoding}. "
    return Message(
        cause, f"If {listed(examples, 'or')} is misspelt, ", SuggestedFix(encoding=...), "."
    )


def _detect(content: bytes) -> tuple[str, bool]:
    """Return the encoding, and whether it is a guess."""
    for mark, name in BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return name, False
    head = content[:4000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) / 5:
        return "utf-16-be" if even > odd else "utf-16-le", True
    if _decoded(content, "utf-8") is not None:
        return "utf-8", False

    words = re.findall(rb"[@-~\x80-\xff]+", content[:2_000_000])
    sample = b" ".join(dict.fromkeys(word for word in words if not word.isascii()))
    eastern = _east_asian(sample)
    pair = rb"\xc3[\x80-\xbf]"
    if not eastern and re.search(pair, sample) and b"\xc3" not in re.sub(pair, b"", sample):
        cause = 'The file mixes UTF-8 with another encoding. Save it again as "CSV UTF-8", or '
        raise DataError(Message(cause, SuggestedFix(encoding=...), "."))
    fitting = [name for name, letters in ALPHABETS if _spelt_with(_decoded(sample, name), letters)]
    if NOT_WESTERN.search(sample.decode(WESTERN, "replace")):
        fitting.sort(key=lambda name: name == WESTERN)
    return eastern or (fitting[0] if fitting else _likeliest(sample)), True


def _decoded(content: bytes, name: str) -> str | None:
    try:
        return content.decode(name)
    except UnicodeError:
        return None


def _east_asian(sample: bytes) -> str | None:
    """Return the code page in which the words are most nearly all common characters."""
    shares = {}
    sample = sample[:20_000].rpartition(b" ")[0] if len(sample) > 20_000 else sample
    for name, first_bytes in COMMON_LEAD_BYTES.items():
        text = _decoded(sample, name)
        # A character that stands alone among Latin letters is an accent and its neighbour.
        runs = re.findall(r"[^\x00-\x7f]{2,}", text or "")
        if text and runs:
            coded = [letter.encode(name, "replace") for letter in "".join(runs)]
            common = sum(len(code) == 2 and code[0] in first_bytes for code in coded)
            if name in ("cp949", "cp936"):  # Their extensions use these first bytes too.
                common -= sum(code[-1] < 0xA1 for code in coded)
            shares[name] = common / sum(not letter.isascii() for letter in text)
    best = max(shares, key=shares.__getitem__, default=None)
    return best if best and shares[best] >= 0.75 else None


def _spelt_with(text: str | None, letters: str) -> bool:
    """Say whether the text could be Latin-script words with only these accents."""
    if text is None or re.search(r"[^\W\d_a-zA-Z]{4}|[a-zA-Z][¹³¿¯¼¾£¥][a-zA-Z]|[a-z][¹³]", text):
        return False
    accents = {letter for letter in text if letter.isalpha() and not letter.isascii()} - {"µ"}
    has_symbol_inside = re.search(r"[^\W\d_][^\w\s’´·–—\x00-\x7f][^\W\d_]", text)
    composed = unicodedata.normalize("NFC", "".join(accents)).lower()
    return not has_symbol_inside and set(composed) <= set(letters)


def _likeliest(sample: bytes) -> str:
    from charset_normalizer import from_bytes

    western = "".join(letters for name, letters in ALPHABETS[:3]) + "šž"
    if _spelt_with(_decoded(sample, WESTERN), western):
        return WESTERN
    best = from_bytes(sample, cp_isolation=CODE_PAGES).best()
    return best.encoding if best else "latin-1"
