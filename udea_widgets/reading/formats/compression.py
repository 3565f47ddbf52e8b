"""What a file's first bytes say: that it is compressed, or is a statistics program's own."""

import bz2
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Callable
from typing import Any

from ...errors import DataError, Message, PythonOnly
from .limits import MB, MOST_BYTES, TooLargeError

# R compresses its data files in any of these three ways.
COMPRESSED: dict[bytes, Callable[[io.BytesIO], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY&SY": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
FOREIGN = (
    (rb"\$FL[23]@\(#\)", "an SPSS", "pandas.read_spss(path), which needs pyreadstat"),
    (
        rb"RD[ABX][23]\n|X\n\x00\x00\x00[\x02\x03]",
        "an R",
        "pyreadr.read_r(path), which returns a dict of them",
    ),
)


def unpacked(content: bytes) -> bytes:
    """Return the bytes of a text file, a workbook or Stata data, which may have been compressed."""
    for start, opened in COMPRESSED.items():
        if re.match(start, content):
            try:
                with opened(io.BytesIO(content)) as file:
                    content = file.read(MOST_BYTES + 1)
            except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                raise DataError(
                    f"The file is compressed, and cannot be unpacked ({error}). It may be damaged "
                    "or cut short."
                ) from None
            break
    for start, kind, call in FOREIGN:
        if re.match(start, content):
            way_in = f" Or load it as a DataFrame with {call}, and give that to Dataset or explore."
            cause = f"The file is {kind} data file. Save its table as CSV or xlsx."
            raise DataError(Message(cause, PythonOnly(way_in)))
    if len(content) > MOST_BYTES:
        raise TooLargeError(
            f"The file unpacks to more than the limit of {MOST_BYTES // MB} MB. "
            "Save only the rows and columns that you need."
        )
    return content
