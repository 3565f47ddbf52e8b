"""The reader's one rule, on generated untidy tables: every cell is accounted for."""

import csv
import io
import random
import statistics

import openpyxl
import pytest

from udea_widgets.reading.assignment import with_guessed_roles
from udea_widgets.reading.columns.header_text import text_of
from udea_widgets.reading.draft import Draft
from udea_widgets.reading.options import ReadOptions
from udea_widgets.reading.source import Source

HEADER = ["Ward", "Staff", "Cost", "Visits"]
SUMMARIES = {"Total": sum, "Mean": statistics.mean, "SD": statistics.stdev, "Min": min, "Max": max}


def untidy(rng):
    """Return the units, the rows of a sheet, the rows that need a warning, and its hidden rows."""
    names = ["Ash", "007", "St. Anne", "Süd", "Oak St.", "All Saints", "Ward 6", "NA"]
    if rng.random() < 0.3:
        names = rng.choice(
            [list(map(str, range(2011, 2019))), ["2", "3", "5", "8", "9", "12", "14", "20"]]
        )
    units = [[name, *(rng.randrange(20, 9000) / 4 for _ in range(3))] for name in names]
    units = units[: rng.randrange(5, 9)]
    columns = list(zip(*units, strict=True))[1:]
    risky = [
        [label, *(round(find(column), 2) for column in columns)]
        for label, find in SUMMARIES.items()
        if rng.random() < 0.3
    ]
    body = [[*unit, rng.choice(["", "checked", "x" * 200])] for unit in units]
    hidden = rng.choice([[], [], [body[2]]])
    for _ in range(rng.randrange(3)):
        body.insert(rng.randrange(1, len(body)), rng.choice([[], [*HEADER, "Remarks"], ["-----"]]))
    below_header = rng.choice([[], [["", "FTE", 1000, "count"]], [["Unit", 1, 1000, 1000]]])
    above = rng.choice(
        [[], [["Wards in 2025"], []], [["Year:", 2025], ["Draft"]], [["", "Inputs", "", "Outputs"]]]
    )
    notes = rng.choice(
        [[], [[], ["Made up"]], [["Source: made up"]], [["* provisional"], ["Page:", 1]]]
    )
    totals = risky
    if rng.random() < 0.3:
        notes = [[], ["Weights", 0.5, 0.25, 2], [], ["Unit", "Used", "", "Made"]]
        notes += [[unit[0], 0.5, ">=", 0.75] for unit in units]
        body.append(["Last", 7.5, 8.25, 9.5, ""])  # A unit that stood alone would go with the rest.
        body.append(["Final", 6.5, 9.25, 3.5, ""])
        units += [row[:4] for row in body[-2:]]
        totals, risky = [], [row for row in notes if row]
    rows = [*above, [*HEADER, "Remarks"], *below_header, *body, *totals, *notes]
    lines = [line for line, row in enumerate(rows) if any(row is each for each in hidden)]
    return units, rows, risky + below_header, lines


def saved(rows, hidden, rng):
    if hidden or rng.random() < 0.2:
        book, file = openpyxl.Workbook(), io.BytesIO()
        for row in rows:
            book.active.append([cell if cell != "" else None for cell in row])
        for line in hidden:
            book.active.row_dimensions[line + 1].hidden = True
        book.save(file)
        return file.getvalue()
    file = io.StringIO()
    csv.writer(file, delimiter=rng.choice(",;\t")).writerows(rows)
    return file.getvalue().encode(rng.choice(["utf-8", "utf-16", "cp1252"]))


@pytest.mark.parametrize("seed", range(200))
def test_each_cell_is_a_header_a_name_a_value_or_on_record(seed):
    rng = random.Random(seed)
    units, rows, risky, hidden = untidy(rng)
    inputs, outputs = (["Staff", "Cost"], ["Visits"]) if seed % 2 else ([], [])
    draft = Draft.of_file(Source(saved(rows, hidden, rng)), ReadOptions(), inputs + outputs)
    draft = with_guessed_roles(draft, {"inputs": inputs, "outputs": outputs})
    outcome, table = draft.outcome, draft.table
    record, data = outcome.record, outcome.data
    assert data.frame.reset_index().to_numpy().tolist() == units

    def texts(cells):
        written = (text_of(cell).removesuffix(".0") for cell in cells)
        return [text for text in written if text]

    unit_rows = iter(units)
    for line, row in enumerate(rows):
        places = [line in record.headers, line in record.rows]
        places.append(line in table.lines and line not in record.rows)
        assert sum(places) == bool(texts(row)), row
        if line in record.headers:
            assert texts(record.headers[line]) == texts(row)
        elif line in record.rows:
            assert texts(record.rows[line].cells) == texts(row)
            assert record.rows[line].has_warning == (row in risky)
        elif row:
            assert texts(table.row(table.lines.index(line))) == texts(row)
            assert row[:4] == next(unit_rows)
    assert any("hidden" in warning for warning in record.warnings) == bool(hidden)
