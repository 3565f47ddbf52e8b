"""What stays, and what starts afresh, when the data or the model change on screen."""

import ipywidgets as w
import pytest

import udea_widgets as udea
from tests.widgets.controls import column, find, open_tab, press, upload, words

SHOPS = b"Shop,Staff,Rent,Sales\nA,1.5,10,5\nB,3,30,6\nC,5,20,9\nTotal,9.5,60,20\n"


def test_the_model_is_named_beside_the_results_and_in_the_exports(tmp_path):
    app = udea.explore(rts="crs", orientation="output", floor=False)
    named = "Model: constant returns to scale · grow outputs · no floor at 0"
    open_tab(app, "Ranks")
    find(app, named).click()
    assert find(app, w.Tab).selected_index == 0 and find(app, "Orientation").value == "output"
    for kind in ("html", "svg"):
        assert named in app.save(tmp_path / f"a.{kind}").read_text("utf-8")


def test_other_data_start_from_their_own_model():
    app = udea.explore("metals", rts="crs", floor=False)
    upload(app, SHOPS)
    assert (app.state.model.rts, app.state.model.floor) == ("vrs", True)
    find(app, "Show the results").click()
    open_tab(app, "Model")
    find(app, "Returns to scale").value = "nirs"
    app.state.sigma, app.state.focus = 3, "C"
    find(app, "Data").value = "paper"
    assert (app.state.scores == 1).sum() == 4
    find(app, "Data").value = "own"
    assert (app.state.model.rts, app.state.sigma, app.state.focus) == ("nirs", 3, "C")


def test_a_file_that_had_to_be_mended_first_starts_from_its_own_model_too():
    app = udea.explore(rts="crs", sigma=0.5)
    upload(app, SHOPS.replace(b"Total,9.5", b"D,?"))
    press(app, "Leave out the incomplete units")
    assert (app.state.model.rts, app.state.sigma, len(app.state.scores)) == ("vrs", 0, 3)


def test_sigma_and_the_cap_stay_while_the_unit_of_sigma_does():
    app = udea.explore("metals", widths={"Labor": "2%", "Output": 10}, sigma=1.5)
    app.state.cap = 3
    open_tab(app, "Data")
    place = list(udea.load("metals").frame).index("Labor")
    column(app, place)[1].value = 4
    assert app.state.model.data.widths["Labor"] == "4%"
    assert (app.state.sigma, app.state.cap) == (1.5, 3) and "starts again" not in words(app)

    open_tab(app, "Model")
    find(app, "Widths").value = "percent"
    assert (app.state.sigma, app.state.cap) == (0, None)
    assert "is now a percentage of each value. So it starts again from 0, and there" in words(app)


@pytest.mark.parametrize("change", ["role", "rows"])
def test_the_view_stays_when_the_same_table_is_read_otherwise(change):
    app = udea.explore(SHOPS, sigma=2, focus="C")
    app.state.cap, app.state.log = 5, True
    if change == "role":
        column(app, 2)[0].value = "unused"
    else:
        find(app, "Keep total rows").value = True
    data, state = app.state.model.data, app.state
    assert (len(data), len(data.inputs)) == ((3, 1) if change == "role" else (4, 2))
    assert (state.sigma, state.cap, state.focus, state.log) == (2, 5, "C", True)


@pytest.mark.slow
def test_log_axes_that_were_saved_as_off_stay_off(tmp_path):
    first = udea.explore("power")
    assert first.state.log
    first.state.log = False
    path = first.save(tmp_path / "a.xlsx")
    upload(uploaded := udea.explore(), path.read_bytes())
    for app in (first, udea.explore(path), uploaded):
        app.state.model = udea.Model(app.state.model.data.replace(inputs="Output", outputs="Cost"))
        assert not app.state.log
