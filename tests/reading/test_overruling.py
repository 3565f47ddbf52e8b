"""What the reader cannot work out, the user can say: the cells to read, and units to leave out."""

import io

import openpyxl
import pytest

import udea_widgets as udea
from udea_widgets.reading.assignment import with_guessed_roles
from udea_widgets.reading.draft import Draft
from udea_widgets.reading.options import ReadOptions
from udea_widgets.reading.redrafting import with_end_at, with_header_at, with_reading
from udea_widgets.reading.source import Source

TEXT = b"Wards\nWard,Staff,Visits\n2011,1,5\n2012,,6\n2013,3,8\n2014,4,9\n"


def draft_of(content=TEXT, **options):
    draft = Draft.of_file(Source(content), ReadOptions(**options), ["Staff", "Visits"])
    return with_guessed_roles(draft, {"inputs": "Staff", "outputs": "Visits"})


def workbook(rows):
    """Return a workbook whose first cell is C3."""
    book, file = openpyxl.Workbook(), io.BytesIO()
    for i, row in enumerate(rows, 3):
        for j, cell in enumerate(row, 3):
            book.active.cell(i, j, cell)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("cells", ["D4:F6", "$d$4:$f$6", "F6:D4"])
def test_cells_are_counted_as_the_spreadsheet_shows_them(cells):
    rows = [["Title"], ["Staff", "N", "Staff", "Visits", "Visits"]]
    rows += [[9, name, n, n + 4, 9] for n, name in enumerate("ABC", 1)]
    data = udea.read(workbook(rows), "Staff", "Visits", cells=cells)
    assert data.frame.T.to_dict("list") == {"A": [1, 5], "B": [2, 6]}


@pytest.mark.parametrize("cells", ["B4", "B4:F", ":", "A0:B2", 4, "H1:K9", "A2:C2"])
def test_cells_that_hold_no_table_are_refused(cells):
    with pytest.raises(udea.DataError, match=r"range|empty|No table|no units"):
        udea.read(TEXT, "Staff", "Visits", cells=cells)


@pytest.mark.parametrize("name", [2012, "2012", [2012.0]])
def test_an_excluded_unit_may_have_gaps(name):
    data = draft_of(exclude=name, names="Ward", drop_incomplete=True).outcome.data
    assert (data.exclude, len(data), len(data.whole)) == (["2012"], 3, 4)
    assert "exclude" not in data.origin.read_options
    assert Draft.of_measurements(data).outcome.data.exclude == ["2012"]


def test_an_error_names_its_row_and_the_units_are_still_known():
    outcome = draft_of(exclude=2011, names="Ward").outcome
    assert "Row 4" in str(outcome.error) and outcome.units[3] == "2012"
    assert 'no unit "1999"' in str(draft_of(exclude=1999).outcome.error)


def test_the_end_and_the_header_can_be_moved_and_taken_back():
    short = with_end_at(draft_of(exclude=[2012, 2014], names="Ward"), 4)
    assert short.outcome.data.units.tolist() == ["2011", "2013"]
    assert short.table.record.rows.keys() == {0, 5} and not short.outcome.record.notes()
    assert with_header_at(short, 1).options.cells == "2:5"
    assert len(with_reading(short, cells=None).outcome.data) == 3
    with pytest.raises(udea.DataError, match="below its header"):
        with_end_at(short, 0)


def test_the_end_of_units_that_run_across():
    draft = draft_of(workbook([["N", *"ABC"], ["Staff", 1, 2, 4], ["Visits", 5, 6, 8]]))
    assert with_end_at(draft, 2).outcome.data.units.tolist() == ["A", "B"]
