import numpy as np
import pandas as pd
import pytest

import udea_widgets as udea
from scripts.make_prostate import plans
from tests.cases import dataset, paper


def wards(**cells):
    frame = pd.DataFrame({"Beds": [10, 20], "Visits": [5, 8]}, ["Ward 6", "Ward 7"], dtype=object)
    for column, value in cells.items():
        frame.loc["Ward 7", column] = value
    return frame


@pytest.mark.parametrize("cell", [None, np.nan, pd.NA, -1, np.inf, "many", "", 1j, 0, 1e200])
def test_a_bad_cell_is_named(cell):
    with pytest.raises(udea.DataError, match=r'"Ward 7".*"Beds"'):
        udea.Dataset(wards(Beds=cell), "Beds", "Visits")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"inputs": "beds"}, 'Did you mean "Beds"'),
        ({"inputs": []}, "at least one input"),
        ({"inputs": ["Beds", "Beds"]}, '"Beds" is listed twice'),
        ({"outputs": ["Beds", "Visits"]}, '"Beds" is both'),
        ({"fixed": "Visit"}, 'Did you mean "Visits"'),
        ({"widths": -1}, "width must be"),
        ({"widths": "percnt"}, 'Did you mean "percent"'),
        ({"widths": {"Beds": -2}}, 'width of "Beds"'),
        ({"widths": {"Bed": 2}}, 'Did you mean "Beds"'),
        ({"widths": [1, 2]}, "by column name"),
        ({"widths": wards(Visits=-1)}, '"Ward 7" for "Visits"'),
        ({"widths": wards().iloc[:1]}, '"Ward 7" for "Beds" is missing'),
        ({"cap": np.nan}, "cap must be"),
        ({"frame": wards().iloc[[0, 0]]}, '2 units are called "Ward 6"'),
        ({"frame": wards().iloc[:0]}, "no units"),
        ({"frame": "wards.csv"}, "udea.read"),
    ],
)
def test_a_bad_argument_is_named(arguments, message):
    with pytest.raises(udea.DataError, match=message):
        udea.Dataset(**{"frame": wards(), "inputs": "Beds", "outputs": "Visits"} | arguments)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: paper(rts="dsr"), r'"nirs" \(non-increasing, or "drs"\)'),
        (lambda: paper(orientation="inputs"), 'Did you mean "input"'),
        (lambda: paper(floor="no"), "True or False"),
        (lambda: paper().scores(-1), "σ must be"),
        (lambda: paper().scores("1"), "σ must be"),
        (lambda: paper().scores(case="wurst"), 'Did you mean "worst"'),
        (lambda: paper().curve("e"), 'Did you mean "E"'),
        (lambda: paper().stepwise(0), "above 0"),
        (lambda: paper().stepwise(1e-12), "min_sigma"),
        (lambda: paper(rts="crs").facets("E"), "min_sigma"),
        (lambda: udea.load("school"), 'Did you mean "schools"'),
        (lambda: udea.load("paper").replace(width=2), 'Did you mean "widths"'),
        (lambda: udea.Model(udea.load("paper").replace(fixed="x")), "Every input is fixed"),
        (lambda: udea.Model(dataset([[0, 1, 1]], 2, fixed="c1")), '"u0"'),
        (lambda: udea.Model(wards()), "needs a Dataset"),
    ],
)
def test_a_bad_option_is_named(call, message):
    with pytest.raises(udea.DataError, match=message):
        call()


def test_a_dataset_never_changes():
    frame, widths = wards(), {"Beds": 1}
    data = udea.Dataset(frame, "Beds", "Visits", widths=widths)
    for table in (frame, data.frame):
        table.iloc[0, 0] = 99
    for mapping in (widths, data.widths):
        mapping["Beds"] = 99
    data.inputs.append("Visits")
    assert (data.frame.iloc[0, 0], data.widths, data.inputs) == (10, {"Beds": 1}, ["Beds"])
    with pytest.raises(AttributeError):
        data.cap = 1


def test_the_default_width_warns_on_unlike_columns_only_where_sigma_matters():
    data = udea.Dataset(wards() * [1e6, 1], "Beds", "Visits")
    udea.Model(data).scores()
    udea.Model(data.replace(widths=1.0)).min_sigma()
    with pytest.warns(udea.DataWarning, match="percent") as caught:
        udea.Model(data.replace(cap=1)).min_sigma()
    assert caught[0].filename == __file__


def test_any_labels_will_do():
    index = pd.MultiIndex.from_tuples([("a", 1), ("a", 2)])
    frame = pd.DataFrame({0: [1, 2], 1: [1, 1], "note": [None, "x"]}, index).convert_dtypes()
    model = udea.Model(udea.Dataset(frame, 0, 1, widths=1.0))
    assert model.scores().to_dict() == {("a", 1): 1, ("a", 2): 0.5}
    assert model.curve(("a", 2), [0])["best"].tolist() == [0.5]


def test_prostate_is_what_its_generator_makes_and_says_so():
    data = udea.load("prostate")
    pd.testing.assert_frame_equal(data.frame, plans())
    assert len(data) == 42 and data.frame.index.str.startswith("Synthetic").all()
    assert "synthetic" in repr(data)
