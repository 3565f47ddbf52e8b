"""Ways to make and to read files, which several tests of reading share."""

import io
import warnings

import openpyxl

import udea_widgets as udea
from udea_widgets.reading.assignment import with_guessed_roles
from udea_widgets.reading.draft import Draft
from udea_widgets.reading.options import ReadOptions
from udea_widgets.reading.source import Source


def xlsx(hidden=(), **sheets):
    """Return the bytes of a workbook with these rows on each sheet."""
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
    book.save(file)
    return file.getvalue()


def read_with_warnings(*arguments, **options):
    """Return the dataset, and its warnings as one text."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        data = udea.read(*arguments, **options)
    return data, " ".join(str(warning.message) for warning in caught)


def guessed_draft(file, **roles):
    return with_guessed_roles(Draft.of_file(Source(file), ReadOptions(), []), roles)
