"""On screen, a message names the control to use, and not the argument of a Python call."""

import re

import pytest

import udea_widgets as udea
from tests.widgets.controls import find, open_tab, upload, words

SHOPS = "Shop,Staff (input),Sales (output)\nP,2,4\nQ,4,6\nR,5,3\n"
ARGUMENT = re.compile(r"\b[a-z_]+=")


def on_screen(app):
    return re.sub("(?s)<style>.*?</style>|<[^>]*>", " ", words(app))


@pytest.mark.parametrize(
    ("last_row", "advice", "control", "units"),
    [
        ("S,,5", "press", "Leave out the incomplete units", "PQR"),
        ("S,3,-1", "tick", "Allow negative values", "PQRS"),
        ("Total,11,13", "Tick", "Keep total rows", ["P", "Q", "R", "Total"]),
    ],
)
@pytest.mark.sweep
def test_following_the_advice_on_the_data_tab_works(last_row, advice, control, units):
    app = udea.explore()
    upload(app, (SHOPS + last_row).encode())
    assert f"{advice} “{control}”" in on_screen(app)
    assert not ARGUMENT.search(on_screen(app))
    if advice == "press":
        find(app, control).click()
    else:
        find(app, control).value = True
    assert app.state.scores.index.tolist() == list(units)


def test_a_refused_model_names_the_choices_on_the_model_tab(tmp_path):
    path = tmp_path / "shops.csv"
    path.write_text(SHOPS + "S,3,-1")
    app = udea.explore(path, allow_negative=True)
    open_tab(app, "Model")
    find(app, "Returns to scale").value = "crs"
    assert "Choose variable returns on the Model tab" in on_screen(app)
    assert not ARGUMENT.search(on_screen(app))


def test_in_python_the_same_message_names_the_argument(tmp_path):
    path = tmp_path / "shops.csv"
    path.write_text(SHOPS + "S,,5")
    with pytest.raises(udea.DataError, match="set drop_incomplete=True"):
        udea.read(path, "Staff (input)", "Sales (output)")
