"""A sheet to a table: where the header is, and which rows are only titles or notes."""

import re
from collections import Counter
from dataclasses import replace
from itertools import zip_longest
from operator import itemgetter

import numpy as np

from ...errors import DataError, Message, SuggestedFix, counted, quoted
from ..columns.header_text import folded, is_role, mark_in_words, name_and_mark, text_of
from ..columns.numbers import MONEY, is_error, is_gap, is_measure, is_number, readings
from ..formats.alignment import aligned
from ..formats.limits import check_shape
from ..formats.sheet import Cell, Row, Sheet, cells_at, is_filled
from .record import OUTSIDE, LeftOut, Record, shown
from .table import HEAD, Table
from .table_bounds import NOTE, end_below, end_beside, measured_places

RULE = re.compile(r"[-=_:+|\s]*")
SENTENCE = re.compile(r".*\.$|(\S+\s+){4}")
FACTOR = re.compile(rf"\(?[x×'’]? ?({MONEY})? ?1?([ ,.'’]?000)+ ?({MONEY})?\)?|1|100")
UNIT = re.compile(rf"%|per \w+|number|[kmM]? ?({MONEY}) ?(k|m|M|bn)?")
YEAR = re.compile(r"(19|20)\d\d")
UNIT_LABEL = re.compile(
    r"\W*(units?( of measure(ment)?)?|measure|scale|in|einheit|unité)?\W*", re.I
)


def find_table(
    sheet: Sheet, wanted: list[object], row_names: bool | None = None, whole: Sheet | None = None
) -> Table:
    """Return the table in a sheet. Its header is the row with the `wanted` names, if any has.

    If the user has cut the sheet from a `whole` one, the table starts and ends with the sheet.
    """
    rows, record = sheet.rows, Record(warnings=list(sheet.warnings))
    lines = _without_rules(rows, record)
    head = [rows[i] for i in lines[:HEAD]]
    if not any(map(_count_numbers, head)):
        raise DataError(
            "No table of numbers was found. It needs a header, and below it a row for each unit."
        )
    if whole:
        top = int(len(head) > 2 and _is_above_header(head[0], head[1]))
        if len(head) > 3 and not _count_numbers(head[2]) and _titles_above(head[:2], head[2])[1]:
            top = 2
        top = -1 if _starts_with_a_unit(head, whole, wanted) else top
        _leave_out_around(rows, whole, record)
    else:
        top = _header_row(head, wanted)
    above, body = lines[: max(top, 0)], lines[top + 1 :]
    if top < 0:
        record.warnings.append("The table has no header, so its columns are numbered.")
    header, roles, groups = (
        ([], {}, {}) if top < 0 else _take_header(sheet, lines[top], above, body, record)
    )

    may_have_neighbour = not (whole or roles or groups)
    right = may_have_neighbour and end_beside(header, [rows[i] for i in body[:HEAD]], wanted)
    if right:
        body = _without_neighbour(rows, header, body, right, record)
        header, rows = header[:right], [row[:right] for row in rows]
        sheet = replace(sheet, rows=rows)
    body = body if whole else _without_rows_below(rows, body, record)
    measured = measured_places(rows, body)
    for line in above:
        _leave_out(line, rows[line], "a title", measured, record)
    below_header, body = body, _without_subheaders(rows, body, measured, record)
    subheaders = [rows[line] for line in below_header[: len(below_header) - len(body)]]
    body = body if whole else _without_notes(rows, body, measured, record)
    if not body:
        raise DataError("The table has a header, but no units below it.")

    as_written = header
    if sheet.delimiter and top >= 0:
        header = aligned(header, sheet, body, wanted, row_names, record)
        record.headers[lines[top]] = header
    table = _table_of(sheet, header, body, roles, groups, record)
    for name, place in table.places.items():
        cells = (row[place] for row in subheaders if place < len(row))
        table.units_of_measure[name] = " ".join(map(text_of, cells))
    table.has_neighbour = bool(right)
    table.has_uneven_header = bool(sheet.delimiter) and len(as_written) < len(rows[body[0]])
    return table


def _starts_with_a_unit(head: list[Row], whole: Sheet, wanted: list[object]) -> bool:
    """Say whether a range has no header, as one of the periods that DEAP stacks has none."""
    if _header_row(head, wanted) >= 0:
        return False
    labels = [cell for cell in head[0] if is_filled(cell) and not is_measure(cell)]
    return bool(wanted) or not labels or sum(labels[0] in row for row in whole.rows) > 1


def _leave_out_around(rows: list[Row], whole: Sheet, record: Record) -> None:
    for line, row in enumerate(whole.rows):
        inside = rows[line] if line < len(rows) else []
        if any(map(is_filled, row)) and not any(map(is_filled, inside)):
            record.leave_out(line, row, OUTSIDE)


def _left_out_beyond(what: str, row: Row) -> Message:
    cause = f"The table ends at an empty {what} left out, from {shown(row)} on. To read more, "
    return Message(cause, SuggestedFix(cells=...), ".")


def _without_neighbour(
    rows: list[Row], header: Row, body: list[int], right: int, record: Record
) -> list[int]:
    beside = (row[right:] for row in [header, *(rows[i] for i in body[:HEAD])])
    first = next(row for row in beside if any(map(is_filled, row)))
    record.warnings.append(_left_out_beyond("column. What lies beside it was", first))
    for line in body:
        if not any(map(is_filled, rows[line][:right])):
            record.rows[line] = LeftOut("beside the table", rows[line], has_warning=True)
    return [line for line in body if line not in record.rows]


def _without_rows_below(rows: list[Row], body: list[int], record: Record) -> list[int]:
    end = end_below(rows, body)
    if rest := body[end:]:
        what = f"row. The {counted(len(rest), 'row')} below it {'were' if rest[1:] else 'was'}"
        warning = _left_out_beyond(what, rows[rest[0]])
        for line in rest:
            record.leave_out(line, rows[line], "below the table", warning)
    return body[:end]


def _count_numbers(row: Row) -> int:
    return sum(map(is_measure, row))


def _without_rules(rows: list[Row], record: Record) -> list[int]:
    """Return the rows that are neither empty nor a line of dashes."""
    lines = []
    for line, row in enumerate(rows):
        ends_in_number = row and isinstance(row[-1], float)  # a quick test, which most rows pass
        if ends_in_number or not all(isinstance(c, str) and RULE.fullmatch(c) for c in row):
            lines.append(line)
        elif any(len(str(cell).strip()) > 2 for cell in row):
            record.leave_out(line, row, "a ruled line")
        elif any(map(is_filled, row)):
            lines.append(line)
    return lines


def _leave_out(line: int, row: Row, reason: str, measured: set[int], record: Record) -> None:
    """Leave out a row, with a warning if it has the numbers that a unit would have."""
    numbers = _count_numbers(cells_at(row, measured))
    like_a_unit = numbers >= max(2, len(measured) / 2)
    warning = f"A row of numbers outside the table was left out: {shown(row)}."
    has_many_warnings = len(record.warnings) > 20
    record.leave_out(line, row, reason, warning if like_a_unit and not has_many_warnings else "")


def _header_row(head: list[Row], wanted: list[object]) -> int:
    """Return the header's place among the first rows, or −1 if the table has none."""
    names = set(map(folded, wanted))
    for place, row in enumerate(head if names else []):
        if names <= {folded(text_of(cell)[:1000]) for cell in row}:
            return place
    counts = list(map(_count_numbers, head))
    for place in range(len(head) - 2):
        if not counts[place + 1] and _are_years_above(head[place], head[place + 1]):
            counts[place] *= not any(counts[place + 2 :])
    usual = np.quantile([count for count in counts if count], 0.75, method="higher")
    first = next(i for i, count in enumerate(counts) if count >= min(usual, max(2, usual / 2)))
    measured = [j for j, cell in enumerate(head[first]) if is_measure(cell)]

    def rank_as_header(place: int) -> tuple[int, int, int]:
        """Rank a row as the header: by the columns of numbers that it names, then by variety."""
        texts = list(map(text_of, head[place]))
        named = {j for j, text in enumerate(texts) if text} & set(measured)
        bracketed = sum(text.startswith(("(", "[")) and text.endswith((")", "]")) for text in texts)
        has_numbers = any(FACTOR.fullmatch(text) for text in texts)
        variety = sum(not UNIT.fullmatch(text) for text in set(texts))
        return len(named) - bracketed - has_numbers, variety, place

    best = max(range(first), key=rank_as_header, default=-1)
    if best >= 0 and 2 * rank_as_header(best)[0] > len(measured):
        return best
    # A header may have numbers in it, such as years or ranges of age.
    row, below = head[first], head[min(first + 1, len(head) - 1)]
    years = all(YEAR.fullmatch(text_of(row[j])) for j in measured)
    words = any(
        is_number(under) and not (is_number(cell) or is_gap(cell) or "±" in str(cell))
        for cell, under in zip(row, below, strict=False)
    )
    if years or words:
        return first
    return best if best >= 0 and rank_as_header(best)[0] else first - 1


def _are_years_above(upper: Row, lower: Row) -> bool:
    """Say whether a row's numbers are years that each span several titles of the next row."""
    years = [text_of(cell) for cell in upper if is_measure(cell)]
    spans = sum(map(is_filled, lower)) >= max(2 * len(set(years)), len(years) + 1)
    return bool(years) and spans and all(map(YEAR.fullmatch, years))


def _is_above_header(upper: Row, lower: Row) -> bool:
    """Say whether a row gives roles or groups to the columns that the next one names."""
    starts = [j for j, cell in enumerate(upper) if is_filled(cell)]
    spans = any(is_filled(lower[j]) and j not in starts for j in range(starts[0], len(lower)))
    return not _count_numbers(lower) and (any(map(is_role, upper)) or (len(starts) > 1 and spans))


def _take_header(
    sheet: Sheet, line: int, above: list[int], body: list[int], record: Record
) -> tuple[Row, dict[int, str], dict[int, str]]:
    """Return the header, its roles and its groups. Their rows are taken from `above` and `body`."""
    rows = sheet.rows
    header = record.headers[line] = rows[line]
    roles: dict[int, str] = {}
    groups: dict[int, str] = {}
    if above and above[-1] == line - 1:
        upper = rows[line - 1]
        if any(map(is_role, upper)):
            roles = _roles(sheet, line - 1, len(header))
        if roles or sum(map(is_filled, upper)) > 1:
            # A cell that is merged over two rows keeps its text in the upper one.
            pairs = zip_longest(header, upper[: len(header)], fillvalue="")
            header = [own if is_filled(own) else over for own, over in pairs]
            groups = {} if roles else _groups([upper], header)
        depth = int(bool(roles or groups or header != rows[line]))
        if not (roles or groups):
            stack = [rows[i] for i in above[-3:] if line - i == len(above) - above.index(i)]
            higher, groups = _titles_above(stack, header)
            depth = max(depth, higher)
        for _ in range(depth):
            taken = above.pop()
            record.headers[taken] = rows[taken]
    if body and not _count_numbers(rows[body[0]]) and sum(map(is_role, rows[body[0]])) > 1:
        roles = _roles(sheet, body[0], 0)
        record.headers[body[0]] = rows[body[0]]
        del body[0]
    again = {i for i in body if rows[i] == header or rows[i] == rows[line]}
    for i in sorted(again):
        record.leave_out(i, rows[i], "the header again")
    body[:] = [i for i in body if i not in again]
    return header, roles, groups


def _titles_above(stack: list[Row], header: Row) -> tuple[int, dict[int, str]]:
    """Return how many rows up, beyond the first, the groups start, and the groups. Or 0 and none.

    One row may tell the repeated titles apart, or it may take those below it as well.
    """
    for depth in range(2, len(stack) + 1):
        for uppers in ([stack[-depth]], stack[-depth:]):
            if sum(map(is_filled, uppers[0])) > 1 and (groups := _groups(uppers, header)):
                return depth, groups
    return 0, {}


def _groups(uppers: list[Row], header: Row) -> dict[int, str]:
    """Return the text above each repeated title, if that tells them all apart."""
    titles, groups, parts = list(map(text_of, header)), {}, [""] * len(uppers)
    for place, title in enumerate(titles):
        own = [text_of(upper[place]) if place < len(upper) else "" for upper in uppers]
        parts = [new or old for new, old in zip(own, parts, strict=True)]
        if title and any(parts) and titles.count(title) > 1:
            groups[place] = " ".join(parts)
    return groups if len({(g, titles[j]) for j, g in groups.items()}) == len(groups) else {}


def _roles(sheet: Sheet, line: int, width: int) -> dict[int, str]:
    """Return the marks in a row of roles. Each spans its merged cells, or up to the next."""
    row = sheet.rows[line]
    roles: dict[int, str] = {}
    starts = [j for j, cell in enumerate(row) if is_filled(cell)]
    is_merged = any((line, j) in sheet.merged for j in starts)
    for start, end in zip(starts, [*starts[1:], width], strict=True):
        if is_role(row[start]):
            if is_merged or not width:
                end = sheet.merged.get((line, start), start) + 1
            roles |= dict.fromkeys(range(start, end), mark_in_words(str(row[start])))
    return roles


def _without_subheaders(
    rows: list[Row], body: list[int], measured: set[int], record: Record
) -> list[int]:
    """Leave out the first rows if they give units of measure, such as "FTE", "EUR" and "1000"."""

    def label(line: int) -> str:
        return " ".join(text_of(c) for j, c in enumerate(rows[line]) if j not in measured).strip()

    while len(body) > 1:
        row = rows[body[0]]
        cells = [cell for cell in cells_at(row, measured) if not is_gap(cell)]
        scales = [cell for cell in cells if is_measure(cell) and FACTOR.fullmatch(text_of(cell))]
        factors = [cell for cell in scales if "1" in text_of(cell)]  # "£000" is never a value.
        words = [c for c in cells if not is_measure(c) or (c in scales and c not in factors)]
        if UNIT_LABEL.fullmatch(label(body[0])):
            is_subheader = bool(words or not factors or label(body[1]))
        else:
            is_subheader = 2 * len(words) > len(measured) and not factors
        if not is_subheader or len(words) + len(factors) < len(cells) or any(map(is_error, row)):
            break
        warning = f"The row below the header was left out, as units of measure: {shown(row)}."
        record.leave_out(body[0], row, "units of measure", warning)
        body = body[1:]
    return body


def _without_notes(
    rows: list[Row], body: list[int], measured: set[int], record: Record
) -> list[int]:
    """Leave out the notes below the table. A unit with gaps or errors is no note."""

    def has_values(row: Row) -> bool:
        labelled = text_of(next(filter(is_filled, row))).endswith(":")
        count = sum(is_measure(cell) or is_error(cell) for cell in cells_at(row, measured))
        return count >= len(measured) if labelled else count > 0

    end = len(body)
    while end > 1 and not has_values(rows[body[end - 1]]):
        end -= 1
    for place in range(end, len(body)):
        line, row = body[place], rows[body[place]]
        words = [text_of(cell) for cell in row if is_filled(cell)]
        is_note = line - body[place - 1] > 1 or NOTE.match(words[0])
        if not any(map(is_gap, words)) and (is_note or SENTENCE.match(words[0])):
            for later in body[place:]:
                _leave_out(later, rows[later], "a note", measured, record)
            if not is_note:
                warning = f"{shown(row)} has no numbers, and was left out as a note."
                record.leave_out(line, row, "a note", warning)
            return body[:place]
    return body


def _table_of(
    sheet: Sheet,
    header: Row,
    body: list[int],
    roles: dict[int, str],
    groups: dict[int, str],
    record: Record,
) -> Table:
    rows = sheet.rows
    units = [rows[i] for i in body]
    width = max(map(len, units))
    check_shape(len(body), width)
    table = Table({}, {}, body, record, sheet.name, sheet.first_line, sheet.delimiter)
    table.hidden = [number for number, line in enumerate(body) if line in sheet.hidden_rows]
    titles = [name_and_mark(title) for title in header]
    counts = Counter(name for name, _ in titles)
    units = [row if len(row) == width else [*row, *[""] * (width - len(row))] for row in units]
    columns = [tuple(map(itemgetter(place), units)) for place in range(width)]
    for place in range(max(len(titles), len(columns))):
        title, mark = titles[place] if place < len(titles) else ("", "")
        cells = columns[place] if place < len(columns) else ("",) * len(body)
        if not title and not any(map(is_filled, cells)):
            continue
        name = title or f"Column {place + 1}"
        if title and place in groups:
            name = " ".join([*groups[place].split(), title])
            table.aliases[folded(f"{title} ({place + 1})")] = name
        elif title and counts[title] > 1:
            name = f"{title} ({place + 1})"
            table.repeated[name] = title
        if name in table.columns:
            name = f"{name} ({place + 1})"
        table.columns[name], table.places[name] = cells, place
        if mark or (place in roles and table.is_numeric(name)):
            table.marks[name] = mark or roles[place]
        _apply_cell_formats(table, name, sheet)
    return table


def _apply_cell_formats(table: Table, name: str, sheet: Sheet) -> None:
    place = table.places[name]
    if place in sheet.hidden_columns:
        table.warnings_if_used[name] = f"{quoted(name)} is a hidden column, and was used."
    if place in sheet.uncalculated and not sheet.uncalculated[place].isdisjoint(table.lines):
        table.errors_if_used[name] = (
            f"{quoted(name)} holds formulas that were never calculated, so the file has no values "
            "for them. Open it in a spreadsheet, and save it again."
        )
    shown_as_percent = sheet.percent.get(place, set())
    if not shown_as_percent or shown_as_percent.isdisjoint(table.lines):
        return
    cells = zip(table.lines, table.columns[name], strict=True)
    numbers = {line: cell for line, cell in cells if not isinstance(cell, str)}
    fractions = [cell for line, cell in numbers.items() if line in shown_as_percent]
    others = [cell for line, cell in numbers.items() if line not in shown_as_percent]
    if fractions:
        table.fractions.add(name)
        table.columns[name] = list(map(_as_fraction, table.columns[name]))
    if fractions and max(others, default=0) > 10 * max(fractions):
        table.errors_if_used[name] = (
            f"{quoted(name)} mixes percent cells, such as {max(fractions):.0%}, with plain "
            f"numbers, such as {max(others):g}. Give the whole column in one unit."
        )


def _as_fraction(cell: Cell) -> Cell:
    """Return the text "98%" as the 0.98 that a percent cell holds."""
    point, comma, sign = readings(cell) if isinstance(cell, str) else (0, 0, "")
    return float(np.fmin(point, comma)) / 100 if sign == "%" else cell
