"""What a notebook shows for a bare Dataset or Model."""

import numpy as np
import pandas as pd
import pytest

import udea_widgets as udea

pytestmark = pytest.mark.filterwarnings("error")


def test_it_escapes_names_and_says_what_is_not_as_measured():
    frame = pd.DataFrame({"<i>": [1, 2, 3], "y": 1234.5}, ["<script>", "B", "<u>"])
    data = udea.Dataset(frame, "<i>", "y", exclude="<u>").replace(edits={("B", "y"): 7})
    for html in (data._repr_html_(), udea.Model(data, "crs")._repr_html_()):
        assert not any(tag in html for tag in ("<i>", "<script>", "<u>"))
        for text in ("2 units", "&lt;script&gt;", "1,234.5", "edited", "Left out: &lt;u&gt;"):
            assert text in html
    assert "onstant returns" in html


def test_it_is_short_for_a_large_table():
    frame = pd.DataFrame(np.ones((2000, 30)))
    html = udea.Dataset(frame, list(range(20)), list(range(20, 30)))._repr_html_()
    assert "2,000 units" in html and "first 5 units" in html and html.count("<td>") == 5 * 13
