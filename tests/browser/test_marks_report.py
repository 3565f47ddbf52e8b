"""The class's report, as a browser prints it."""

import re

import pandas as pd

from tests.browser.harness import open_file
from udea_widgets.course.exercises import KINDS
from udea_widgets.course.marking.results import Results


def test_a_class_of_30_with_long_names_and_every_kind_fits_one_page(browser, tmp_path):
    told = "You moved only the unit. The others are uncertain too, so the frontier moves as well."
    rows = [
        (f"Student with a Rather Long Name {n}", number, kind, False, told, f"{n}.ipynb")
        for n in range(30)
        for number, kind in enumerate(KINDS, 1)
    ]
    marks = pd.DataFrame(rows, columns=["student", "number", "kind", "right", "mistake", "file"])
    notes = [f'"{n}.ipynb": What is given for exercises 4 and 8 is unclear.' for n in range(22)]
    (tmp_path / "marks.html").write_bytes(Results("week-1", marks, notes, []).report())
    with open_file(browser, tmp_path / "marks.html") as page:
        assert len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) == 1
