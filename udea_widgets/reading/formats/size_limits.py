"""How far a workbook's cells reach, found before python-calamine reads them.

It allocates every cell up to the farthest value, and a failed allocation aborts the process.
"""

import posixpath
import re
import struct
import zipfile
from collections.abc import Iterator
from typing import IO
from xml.etree import ElementTree
from xml.parsers import expat

from ...errors import quoted
from .cell_formats import column_number, whole_rows, worksheet_path
from .limits import MB, MOST_BYTES, MOST_CELLS, MOST_ODS_CELLS, TooLargeError, check_shape

# The kinds of record in an xlsb file.
ROW, VALUES, SHEET = 0, range(2, 12), 156


def check_sheet(archive: zipfile.ZipFile, name: str) -> None:
    """Refuse one sheet of an xlsx or xlsb file, if it spans too many cells."""
    rows = columns = 0
    if "xl/workbook.xml" in archive.namelist():
        rows, columns = _of_xlsx(archive, worksheet_path(archive, name))
    elif "xl/workbook.bin" in archive.namelist():
        rows, columns = _of_xlsb(archive, name)
    if rows * columns > MOST_CELLS:
        check_shape(rows, columns)


def _of_xlsx(archive: zipfile.ZipFile, path: str) -> tuple[int, int]:
    """Return the shape, or 0 if it is surely small. A declared range can be wrong."""
    beyond_z999999 = re.compile(rb"""r=["'](?:[A-Z]{2}|[A-Z]\d{7})""")
    if not any(map(beyond_z999999.search, whole_rows(archive, path))):
        return 0, 0
    with_value = re.compile(rb"""<(?:\w+:)?c\s[^>]*?r=["']([A-Z]+)(\d+)[^>]*(?<!/)>\s*<(?!/)""")
    rows = columns = 0
    for block in whole_rows(archive, path):
        cells = with_value.findall(block)
        rows = max([rows, *map(int, {row for _, row in cells})])
        columns = max([columns, *map(column_number, {letters for letters, _ in cells})])
    return rows, columns


def _of_xlsb(archive: zipfile.ZipFile, name: str) -> tuple[int, int]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.bin.rels"))
    targets = {each.get("Id"): each.attrib["Target"] for each in links}
    paths = {}
    for kind, body in _records(archive.read("xl/workbook.bin")):
        if kind == SHEET:
            end = 12 + 2 * struct.unpack_from("<I", body, 8)[0]
            target = targets.get(body[12:end].decode("utf-16-le"), "")
            paths[body[end + 4 :].decode("utf-16-le")] = posixpath.join("/xl", target).lstrip("/")
    row = rows = columns = 0
    for kind, body in _records(archive.read(paths[name])):
        if kind == ROW:
            row = int.from_bytes(body[:4], "little") + 1
        elif kind in VALUES:
            rows, columns = max(rows, row), max(columns, int.from_bytes(body[:4], "little") + 1)
    return rows, columns


def _records(content: bytes) -> Iterator[tuple[int, bytes]]:
    """Yield each record's kind and body. Its kind and length are written seven bits to a byte."""
    header = re.compile(rb"([\x80-\xff]?.)([\x80-\xff]{0,3}.)", re.S)

    def number(code: bytes) -> int:
        if len(code) == 1:
            return code[0]
        return sum((byte & 127) << 7 * place for place, byte in enumerate(code))

    end = 0
    while found := header.match(content, end):
        end = found.end() + number(found[2])
        yield number(found[1]), content[found.end() : end]


def check_ods(content: IO[bytes]) -> None:
    """Refuse an ods file whose sheets are too large together, as they are all read at once."""
    count, parser = _OdsCount(), expat.ParserCreate()
    parser.StartElementHandler, parser.CharacterDataHandler = count.element, count.text
    parser.ParseFile(content)
    # The file's size bounds the cells that are written out, but not the empty ones between them.
    most = max(MOST_ODS_CELLS, 2 * count.cells)
    if sum(rows * columns for rows, columns in count.shapes.values()) > most:
        name, (rows, columns) = max(count.shapes.items(), key=lambda e: e[1][0] * e[1][1])
        raise TooLargeError(
            f"The sheet {quoted(name)} spans {rows:,} rows and {columns:,} columns, and a sparse "
            f"ods file may span {MOST_ODS_CELLS:,} cells in all. Delete any cell that lies far "
            "from the table, or copy the table to a new file."
        )
    if count.characters > MOST_BYTES:
        raise TooLargeError(
            f"The cells hold more than the limit of {MOST_BYTES // MB} MB of text. "
            "Copy the table to a new file."
        )


class _OdsCount:
    """Each sheet's shape and the length of all text, with repeated rows and cells written out."""

    def __init__(self) -> None:
        self.shapes: dict[str, tuple[int, int]] = {}
        self.characters = self.cells = 0
        self._sheet = ""
        self._row = self._column = 0
        self._height = self._width = 1

    def element(self, tag: str, attributes: dict[str, str]) -> None:
        def repeats(name: str) -> int:
            return max(1, int(attributes.get(name, 1)))

        if tag in ("table:table-cell", "table:covered-table-cell"):
            self._width = repeats("table:number-columns-repeated")
            self._column += self._width
            if any(name.startswith(("office:", "table:formula")) for name in attributes):
                self.cells += 1
                _, columns = self.shapes.get(self._sheet, (0, 0))
                self.shapes[self._sheet] = self._row, max(columns, self._column)
                self.text(attributes.get("office:string-value", ""))
                self.text(attributes.get("table:formula", ""))
        elif tag == "table:table-row":
            self._height, self._column = repeats("table:number-rows-repeated"), 0
            self._row += self._height
        elif tag == "table:table":
            self._sheet, self._row = attributes.get("table:name", ""), 0
        elif tag == "text:s":
            self.characters += repeats("text:c") * self._height * self._width

    def text(self, text: str) -> None:
        if not text.isspace():
            self.characters += len(text) * self._height * self._width
