"""Suspect units are found, weighed as a literal leave-one-out would, and named in exports."""

import io
import shlex
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import udea_widgets as udea
from udea_widgets.command.main import main
from udea_widgets.data.dataset import measurements_of
from udea_widgets.data.screening import suspect_rows


def slipped(name="metals", unit="State 5", column="Labor", factor=0.001):
    data = udea.load(name)
    frame = data.frame
    frame.loc[unit, column] *= factor
    return data.replace(frame=frame)


def with_row(name, label, row):
    data = udea.load(name)
    frame = data.frame
    added = pd.DataFrame([row(frame)], [label])
    return data.replace(frame=pd.concat([frame.iloc[:3], added, frame.iloc[3:]]))


@pytest.mark.parametrize("name", ["schools", "metals"])
def test_nine_in_ten_tenfold_slips_are_found_with_their_cell(name):
    data = measurements_of(udea.load(name))
    found = []
    for row, place in np.ndindex(data.values.shape):
        values = data.values.copy()
        values[row, place] *= 10 if (row + place) % 2 else 0.1
        suspects = suspect_rows(type(data)(**vars(data) | {"values": values}))
        assert suspects.keys() <= {row}
        found.append(row in suspects and suspects[row].place == place)
    assert np.mean(found) >= 0.9


def test_hardly_any_unit_of_the_bundled_tables_is_suspect():
    counts = {name: len(udea.Model(udea.load(name)).screen()) for name in udea.datasets().index}
    assert counts == {"paper": 0, "schools": 0, "power": 3, "metals": 0, "rice": 34, "prostate": 0}


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        (lambda frame: frame.sum(), "sums of the other rows"),
        (lambda frame: frame.sum().mask(frame.columns == "Capital", 7), "sums of the other rows"),
        (lambda frame: frame.iloc[1], "same figures as State 2"),
        (lambda frame: frame.max() * 1000, "about 1,000 times those of the next largest"),
        (lambda frame: frame.min() / 1000, "next smallest unit's figures are about 1,000 times"),
        (lambda frame: frame.median() * np.where(frame.columns == "Output", 3.5, 1), "it makes"),
    ],
)
def test_a_suspect_row_is_found_wherever_it_stands(row, reason):
    found = udea.Model(with_row("metals", "Odd", row)).screen()
    assert found.index.tolist() == ["Odd"] and found.at["Odd", "column"] is None
    assert reason in found.at["Odd", "reason"]


def test_counts_that_repeat_by_chance_and_zeros_are_no_suspects():
    frame = pd.DataFrame(np.random.default_rng(0).integers(0, 4, (200, 3)), columns=[*"xyz"])
    assert udea.Model(udea.Dataset(frame.assign(x=frame.x + 1), ["x", "y"], "z")).screen().empty


@pytest.mark.parametrize("seed", range(8))
def test_influence_is_the_mean_rise_when_the_unit_is_left_out(seed):
    rng = np.random.default_rng(seed)
    frame = pd.DataFrame(rng.uniform(50, 100, (rng.choice([20, 150]), 4)), columns=[*"abyz"])
    frame.loc[3, "a"] /= 100
    frame.loc[7, "y"] *= 100
    frame.loc[9, "b"] *= 100
    options = {
        "rts": ["vrs", "crs", "nirs", "ndrs"][seed % 4],
        "orientation": ["input", "output"][seed // 4],
    }
    data = udea.Dataset(frame, ["a", "b"], ["y", "z"])
    model = udea.Model(data, **options)
    found = model.screen()
    assert found["column"].to_dict() == {3: "a", 7: "y", 9: "b"}
    assert found["influence"].is_monotonic_decreasing and found["influence"].iloc[0] > 0
    for unit, influence in found["influence"].items():
        rises = udea.Model(data.replace(exclude=unit), **options).scores() - model.scores().drop(
            unit
        )
        assert influence == pytest.approx(rises.mean(), abs=1e-8)


def test_a_verified_unit_and_a_what_if_value_are_no_suspects():
    assert udea.Model(slipped().replace(verified="State 5")).screen().empty
    assert udea.Model(udea.load("metals").replace(edits={("State 5", "Labor"): 0.1})).screen().empty
    with pytest.raises(udea.DataError, match='no unit "State 99"'):
        slipped().replace(verified="State 99")


@pytest.mark.parametrize("factor", [0.001, 1000])
def test_a_planted_slip_is_named_in_the_report_the_workbook_and_the_terminal(
    factor, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    slipped(factor=factor).frame.to_csv("a.csv")
    line = shlex.split("a.csv --inputs Labor Capital --outputs Output --save a.html --save a.xlsx")
    main(line)
    named = "State 5: Its &quot;Labor&quot; is"
    assert named in Path("a.html").read_text("utf-8")
    assert (
        'State 5: Its "Labor" is' in (printed := capsys.readouterr().err)
        and "--verified" in printed
    )
    sheet = pd.read_excel("a.xlsx", "Suspects", index_col=0, engine="calamine")
    assert sheet["column"].to_dict() == {"State 5": "Labor"}

    main([*line, "--verified", "state 5"])
    report = Path("a.html").read_text("utf-8")
    assert "Checked and right: State 5." in report and named not in report
    assert capsys.readouterr().err == ""


def test_a_changed_data_sheet_is_screened(tmp_path):
    path = udea.save(udea.Model(slipped().replace(verified="State 5")), tmp_path / "a.xlsx")
    assert udea.Model(udea.read(path)).screen().empty
    book = openpyxl.load_workbook(path)
    book["Data"].append(["USA", *slipped().frame[["Labor", "Capital", "Output"]].sum()])
    book.save(file := io.BytesIO())
    with pytest.warns(udea.DataWarning) as caught:
        data = udea.read(file.getvalue())
    said = " ".join(str(each.message) for each in caught)
    assert len(data) == 27 and '"USA" was left out' in said and "Check State 5" in said
    assert len(data.replace(exclude=[])) == 28
