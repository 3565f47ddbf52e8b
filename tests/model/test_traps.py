"""What is allowed in Python but likely to mislead gets a warning."""

import pandas as pd
import pytest

import udea_widgets as udea

FRAME = pd.DataFrame({"a": [2, 3, 5], "b": [4, 2, 3], "y": [5, 6, 9]}, index=[*"PQR"])


@pytest.mark.parametrize(
    "first", [lambda m: m.standing(3), lambda m: m.min_sigma(), lambda m: m.scores({"a": 1})]
)
def test_widths_that_nobody_chose_are_warned_of_once(first, tmp_path):
    model = udea.Model(udea.Dataset(FRAME, ["a", "b"], "y"))
    model.scores(), model.peers()
    with pytest.warns(udea.DataWarning, match='No widths were chosen.*Set widths="percent"'):
        first(model)
    model.summary(), model.stability(), udea.save(model, tmp_path / "a.csv")
    first(udea.Model(udea.Dataset(FRAME, ["a", "b"], "y", widths=1.0)))


@pytest.mark.filterwarnings("ignore:No column names the units")
def test_periods_that_are_matched_by_row_number_are_warned_of():
    numbered = udea.Dataset(FRAME.reset_index(drop=True), ["a", "b"], "y")
    read = udea.read(FRAME.to_csv(index=False).encode(), ["a", "b"], "y")
    for data in (numbered, read):
        with pytest.warns(udea.DataWarning, match="matched by row number"):
            udea.malmquist(data, data)
    named = udea.Dataset(FRAME.set_axis([7, 8, 9]), ["a", "b"], "y")
    assert udea.malmquist(named, named)["index"].tolist() == [1, 1, 1]


def test_restrictions_on_one_period_alone_are_warned_of():
    data = udea.Dataset(FRAME, ["a", "b"], "y")
    model = udea.Model(data, min_share=0.2)
    with pytest.warns(udea.DataWarning, match='apply only to the frontier of the period "after"'):
        udea.malmquist(data, model)
    assert udea.malmquist(model, model)["index"].tolist() == [1, 1, 1]
