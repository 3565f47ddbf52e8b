"""Text files whose rows do not have as many cells as their header, so that columns could shift."""

import re

from ...errors import DataError, Message, SuggestedFix, quoted
from ..columns.header_text import NAMING, folded, text_of
from ..columns.numbers import is_measure
from ..columns.vocabulary import KINDS_OF_UNIT, MEASURES
from ..table.record import Record, shown
from .sheet import Row, Sheet, is_filled


def aligned(
    header: Row,
    sheet: Sheet,
    body: list[int],
    wanted: list[object],
    row_names: bool | None,
    record: Record,
) -> Row:
    """Return the header with each name above its own cells."""
    rows, width = sheet.rows, len(header)
    while width and not is_filled(header[width - 1]) and width > len(rows[body[0]]):
        width -= 1
    longer = [i for i in body if len(rows[i]) > width and any(map(is_filled, rows[i][width:]))]
    lengths = {len(rows[i]) for i in body}
    if row_names:
        return ["", *header]
    gaps = [j for j in range(1, width) if not is_filled(header[j])]
    if not longer and gaps and lengths == {width - len(gaps)}:
        record.warnings.append(DOUBLED.format("header"))
        return [cell for j, cell in enumerate(header) if j not in gaps]
    if not longer or row_names is False:
        return header

    extra = max(lengths) - width
    if len(lengths) == 1:
        empty = [j for j in range(width) if not any(is_filled(rows[i][j]) for i in body)]
        empty = [j for j in empty if is_filled(header[j])]
        if len(empty) == extra:
            record.warnings.append(DOUBLED.format("rows"))
            header = list(header)
            for place in empty:
                header.insert(place, "")
            return header
        if len(longer) == len(body):
            return _with_unnamed_column(header[:width], sheet, body, wanted, record)
    if not wanted:  # The Data tab shows the table, so it can open with a warning.
        record.warnings.append(_too_long(sheet, longer[0]))
        return header
    raise DataError(_too_long(sheet, longer[0]))


DOUBLED = "A separator stands twice in the {}, and was taken once. Check that each name is right."


def _too_long(sheet: Sheet, row: int) -> str:
    return (
        f"Row {row + 1} ({shown(sheet.rows[row])}) has more cells than the header. Put quotation "
        f"marks round a cell with {quoted(sheet.delimiter)} in it, or add the missing header."
    )


def _with_unnamed_column(
    header: Row, sheet: Sheet, body: list[int], wanted: list[object], record: Record
) -> Row:
    """Decide whether it is the first column that has no header, as R writes it, or the last."""
    title, first = text_of(header[0]), sheet.rows[body[0]]
    leading = [sheet.rows[i][0] for i in body]
    trailing = {sheet.rows[i][-1] for i in body}
    could_be_names = len(first) == len(header) + 1 and (
        not all(map(is_measure, leading)) or leading == [str(n + 1) for n in range(len(body))]
    )
    if could_be_names and folded(title) in map(folded, wanted):
        return ["", *header]

    readings = Message(
        "Each row has more cells than the header. If the last column has no header, "
        f"{quoted(title)} starts with {quoted(first[0])}: ",
        SuggestedFix(row_names=False),
        f". If the first has none, {quoted(title)} starts with {quoted(first[1])}: ",
        SuggestedFix(row_names=True),
        ".",
    )
    words = title.replace("_", " ")
    names_units = NAMING.search(words) or KINDS_OF_UNIT.search(words)
    names_a_measure = sheet.quotes_header or MEASURES.search(words)
    is_a_label = (len(trailing) == 1 and len(body) > 2) or all(
        re.fullmatch(r"(19|20)\d\d", text_of(cell)) or not is_measure(cell) for cell in trailing
    )
    if could_be_names and not names_units and (names_a_measure or not (wanted or is_a_label)):
        record.warn(readings, " The second reading was taken.")
        return ["", *header]
    if is_a_label or not wanted:
        record.warn(readings, " The first reading was taken.")
        return header
    raise DataError(readings)
