"""What a workbook says about its cells beyond their values, and python-calamine does not pass on.

That is which cells are errors, percentages or formulas that were never calculated, and which rows
and columns are hidden. Places count from 0 at A1.
"""

import io
import posixpath
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, fromstring

from .limits import MB, MOST_COLUMNS
from .sheet import Places


@dataclass
class Formats:
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    percent: Places = field(default_factory=lambda: defaultdict(set))
    uncalculated: Places = field(default_factory=lambda: defaultdict(set))
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)


def formats_of(content: bytes, sheet: str) -> Formats:
    if not zipfile.is_zipfile(io.BytesIO(content)):
        return _of_xls(content, sheet)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "content.xml" in archive.namelist():
            return _of_ods(archive.read("content.xml"), sheet)
        return _of_xlsx(archive, sheet) if "xl/workbook.xml" in archive.namelist() else Formats()


def column_number(letters: bytes) -> int:
    """Return 1 for A, and 27 for AA."""
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _is_percent(number_format: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format)


def _local(attributes: dict[str, str]) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in attributes.items()}


def worksheet_path(archive: zipfile.ZipFile, name: str) -> str:
    """Return where an xlsx file keeps a sheet."""
    book = fromstring(archive.read("xl/workbook.xml"))
    link = next(
        _local(s.attrib)["id"] for s in book.iterfind(".//{*}sheet") if s.get("name") == name
    )
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
    return posixpath.join("/xl", target).lstrip("/")


def _of_xlsx(archive: zipfile.ZipFile, name: str) -> Formats:
    book = fromstring(archive.read("xl/workbook.xml"))
    # A program that cannot calculate stores 0, and asks the first spreadsheet that opens it to.
    needs_recalculation = any(
        each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr")
    )
    percent, found, calculated = _percent_styles(archive), Formats(), set()
    zeros: Places = defaultdict(set)
    for block in whole_rows(archive, worksheet_path(archive, name)):
        _add_hidden(block, found)
        for row, column, attributes, content in _relevant_cells(block, percent):
            value = re.search(rb"<(?:\w+:)?v>([^<]+)<", content)
            if b't="e"' in attributes:
                found.errors[row, column] = value[1].decode() if value else "#N/A"
            elif (style := re.search(rb'\bs="(\d+)"', attributes)) and style[1] in percent:
                found.percent[column].add(row)
            if re.search(rb"<(\w+:)?f[ >/]", content) and b't="str"' not in attributes:
                if not value:
                    found.uncalculated[column].add(row)
                elif value[1] != b"0":
                    calculated.add(column)
                elif needs_recalculation:
                    zeros[column].add(row)
    for column in zeros.keys() - calculated:
        found.uncalculated[column] |= zeros[column]
    return found


def _add_hidden(block: bytes, found: Formats) -> None:
    tags = re.findall(rb'<[^<>]* hidden="(?:1|true)"[^<>]*>', block) if b"hidden=" in block else []
    for tag in tags:
        numbers = {key: int(value) for key, value in re.findall(rb' (r|min|max)="(\d+)"', tag)}
        if b"r" in numbers:
            found.hidden_rows.add(numbers[b"r"] - 1)
        elif b"min" in numbers:
            last = min(numbers[b"max"], column_number(b"XFD"))
            found.hidden_columns.update(range(numbers[b"min"] - 1, last))


def _relevant_cells(block: bytes, percent: set[bytes]) -> Iterator[tuple[int, int, bytes, bytes]]:
    """Yield the row, column, attributes and content of each error, formula or percent cell."""
    relevant = re.compile(rb' t="e"|<f[ >/]|:f[ >/]| s="(?:%b)"' % (b"|".join(percent) or b"none"))
    if percent or any(sign in block for sign in (b' t="e"', b"<f", b":f")):
        for cell in re.finditer(rb"<(?:\w+:)?c ([^>]*)(?<!/)>(.*?)</(?:\w+:)?c>", block, re.S):
            if place := relevant.search(cell[0]) and re.search(rb'\br="([A-Z]+)(\d+)"', cell[1]):
                yield int(place[2]) - 1, column_number(place[1]) - 1, cell[1], cell[2]


def _percent_styles(archive: zipfile.ZipFile) -> set[bytes]:
    if "xl/styles.xml" not in archive.namelist():
        return set()
    styles = fromstring(archive.read("xl/styles.xml"))
    codes = {"9": "0%", "10": "0.00%"}
    for each in styles.iterfind("{*}numFmts/{*}numFmt"):
        codes[each.attrib["numFmtId"]] = each.attrib["formatCode"]
    used = (codes.get(each.get("numFmtId", ""), "") for each in styles.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % number for number, code in enumerate(used) if _is_percent(code)}


def whole_rows(archive: zipfile.ZipFile, path: str) -> Iterator[bytes]:
    """Yield a worksheet's XML in blocks that end where a row does."""
    rest = b""
    with archive.open(path) as file:
        while more := file.read(2 * MB):
            block, end, rest = (rest + more).rpartition(b"row>")
            yield block + end
    yield rest


def _of_ods(content: bytes, name: str) -> Formats:
    found = Formats()
    relevant = rb'visibility="(collapse|filter)|value-type="(percentage|error)|formula='
    if not re.search(relevant, content):
        return found
    tables = fromstring(content).iterfind(".//{*}spreadsheet/{*}table")
    table = next(each for each in tables if _local(each.attrib).get("name") == name)
    for columns, element in _ods_places(table.findall(".//{*}table-column"), "columns"):
        found.hidden_columns.update(columns if _is_hidden(element) else ())
    for rows, element in _ods_places(table.findall(".//{*}table-row"), "rows"):
        found.hidden_rows.update(rows if _is_hidden(element) else ())
        for columns, cell in _ods_places(list(element), "columns"):
            kinds = [value for key, value in cell.attrib.items() if key.endswith("value-type")]
            for column in columns if kinds or "formula" in _local(cell.attrib) else []:
                if "error" in kinds:
                    found.errors |= {(row, column): "".join(cell.itertext()) for row in rows}
                elif "percentage" in kinds:
                    found.percent[column].update(rows)
                elif not kinds and not len(cell):
                    found.uncalculated[column].update(rows)
    return found


def _ods_places(elements: list[Element], axis: str) -> Iterator[tuple[range, Element]]:
    """Yield each element with the "rows" or "columns" that it is repeated over."""
    first = 0
    for element in elements:
        count = int(_local(element.attrib).get(f"number-{axis}-repeated", 1))
        yield range(first, first + min(count, MOST_COLUMNS)), element
        first += count


def _is_hidden(element: Element) -> bool:
    return _local(element.attrib).get("visibility", "visible") != "visible"


def _of_xls(content: bytes, name: str) -> Formats:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, on_demand=True, logfile=io.StringIO()
    )
    sheet, found = book.sheet_by_name(name), Formats()
    found.hidden_rows = {row for row, info in sheet.rowinfo_map.items() if info.hidden}
    found.hidden_columns = {column for column, info in sheet.colinfo_map.items() if info.hidden}
    codes = {key: each.format_str or "" for key, each in book.format_map.items()}
    percent = {xf.xf_index for xf in book.xf_list if _is_percent(codes.get(xf.format_key, ""))}
    for row in range(sheet.nrows):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind == xlrd.XL_CELL_ERROR:
                found.errors[row, column] = xlrd.error_text_from_code[sheet.cell_value(row, column)]
            elif percent and sheet.cell_xf_index(row, column) in percent:
                found.percent[column].add(row)
    return found
