"""A workbook reopens on the view that it was saved from."""

import pytest

import udea_widgets as udea
from tests.widgets.controls import find, upload

# None of these is what the explorer would open with.
VIEW = {"sigma": 0.3, "focus": "F", "look": "all", "zoom": "whole", "log": True, "sections": True}
VIEW["facet"] = 1


@pytest.mark.parametrize("way", ["explore", "upload"])
@pytest.mark.sweep
def test_the_view_is_restored(tmp_path, way):
    first = udea.explore("paper")
    for name, value in VIEW.items():
        assert getattr(first.state, name) != value
        setattr(first.state, name, value)
    path = first.save(tmp_path / "saved.xlsx")
    if way == "explore":
        app = udea.explore(path)
    else:
        app = udea.explore("metals")
        upload(app, path.read_bytes())
    assert {name: getattr(app.state, name) for name in VIEW} == VIEW
    assert find(app, "Log axes").value and find(app, "Zoom").label == "Whole plot"
