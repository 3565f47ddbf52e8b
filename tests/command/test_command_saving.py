import io
import shlex
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import udea_widgets as udea
from udea_widgets.command import flags, saving
from udea_widgets.command.main import main
from udea_widgets.model.spec import OPTIONS
from udea_widgets.reading.options import READ_OPTIONS

WARDS = "Ward,Nurses,Beds,Visits\nEast,12,30,300\nSüd,20,31,280\nNorth,9,40,310\nWest,25,60,420\n"
ROLES = "--inputs Nurses Beds --outputs Visits"


@pytest.fixture(autouse=True)
def wards(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    Path("wards.csv").write_text(WARDS, encoding="utf-8")


@pytest.fixture
def printed(capsys):
    def run(line):
        assert main([*shlex.split(line), "--save", "-"]) == 0
        return pd.read_csv(io.StringIO(capsys.readouterr().out), index_col=0)

    return run


def refusal(line):
    with pytest.raises(SystemExit) as raised:
        main(shlex.split(line))
    return raised.value.code


@pytest.mark.parametrize(
    ("line", "reading", "model"),
    [
        ("", {}, {}),
        ("--rts ccr --orientation output", {}, {"rts": "crs", "orientation": "output"}),
        ("--widths 2 --no-floor", {"widths": 2}, {"floor": False}),
        ("--widths Beds=2 Visits=3%", {"widths": {"Beds": 2, "Visits": "3%"}}, {}),
        ("--fixed Beds --exclude north", {"fixed": "Beds", "exclude": "North"}, {}),
        ("--where Ward=East Ward=Süd", {"where": {"Ward": ["East", "Süd"]}}, {}),
        ("--cells A1:D4", {"cells": "A1:D4"}, {}),
    ],
)
def test_the_flags_give_the_results_of_the_same_arguments(printed, line, reading, model):
    data = udea.read("wards.csv", ["Nurses", "Beds"], "Visits", **{"widths": "percent"} | reading)
    expected = udea.Model(data, **model).scores(2)
    found = printed(f"wards.csv {ROLES} --sigma 2 {line}")["best_at_sigma"]
    assert found.to_dict() == pytest.approx(expected.to_dict())


def test_every_option_of_the_model_and_the_reader_has_a_flag(capsys):
    assert main(["--help"]) == 0
    text = capsys.readouterr().out
    assert [name for name in (*OPTIONS, *READ_OPTIONS) if flags.flag(name) not in text] == []
    assert text.isascii()


def test_a_script_gets_plain_csv_and_loads_no_jupyter():
    code = (
        "import sys; from udea_widgets.command.main import main; main(); "
        "banned = {'ipywidgets', 'bqplot', 'anywidget', 'IPython', 'nbformat', 'jupyter_core'}; "
        "sys.exit(' '.join(banned & set(sys.modules)) or 0)"
    )
    line = f"wards.csv {ROLES} --save - --save a.xlsx --save a.html".split()
    done = subprocess.run([sys.executable, "-c", code, *line], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    assert done.stdout.startswith(b"Ward,score,") and "Süd".encode() in done.stdout
    assert Path("a.xlsx").exists() and Path("a.html").exists()


@pytest.mark.parametrize(
    ("target", "cause"),
    [("a.doc", "must end in .csv"), ("no/a.csv", "no folder"), ("./wards.csv", "data come from")],
)
def test_every_target_is_checked_before_any_work(monkeypatch, target, cause):
    monkeypatch.setattr(saving, "load_finished", None)
    assert cause in refusal(f"wards.csv {ROLES} --save good.csv --save {target}")


@pytest.mark.parametrize(
    "line",
    ["wards.csv --sig 5 --save -", "wards.csv --port=1 --save -", "--save -", "course --cap 1"],
)
def test_flags_that_make_no_sense_are_refused(line):
    assert refusal(line) == 2


def test_guessed_roles_are_refused_with_flags_that_work(printed):
    cure = refusal("wards.csv --save -").partition("is right, use ")[2]
    assert cure == ROLES and len(printed(f"wards.csv {cure}")) == 4
    Path("stated.csv").write_text("Ward,(I)Beds,(O)Visits\nA,1,2\nB,4,2")
    assert printed("stated.csv")["score"].tolist() == [1, 0.25]


def test_cures_are_worded_as_flags(capsys):
    Path("gap.csv").write_text(WARDS + "Gap,,3,4\n", encoding="utf-8")
    assert "use --drop-incomplete." in refusal(f"gap.csv {ROLES} --save a.csv")
    assert "drop --exclude." in refusal(f"wards.csv {ROLES} --exclude Nobody --save a.csv")
    assert "--sigma 5" in refusal(f"wards.csv {ROLES} --widths 5% --save a.csv")
    Path("total.csv").write_text(WARDS + "Total,66,161,1310\n", encoding="utf-8")
    assert main(f"total.csv {ROLES} --save a.csv".split()) == 0
    out, err = capsys.readouterr()
    assert out == "" and err.startswith("udea: warning: ") and "--keep-totals" in err


def test_error_bars_are_paired_by_hand(printed):
    Path("bars.csv").write_text("Ward,Cost,a,Visits\nA,10,1,5\nB,20,4,5")
    found = printed("bars.csv --inputs Cost --outputs Visits --errors Cost=a --sigma 1")
    assert found.at["B", "best_at_sigma"] == pytest.approx(11 / 16)


def test_an_exported_workbook_keeps_its_analysis(printed):
    first = printed(f"wards.csv {ROLES} --rts crs --sigma 3 --cap 9 --exclude West --save a.xlsx")
    pd.testing.assert_frame_equal(printed("a.xlsx"), first)
    expected = printed(f"wards.csv {ROLES} --rts crs --sigma 1 --cap 9 --exclude West East")
    pd.testing.assert_frame_equal(printed("a.xlsx --sigma 1 --exclude east"), expected)
    assert "--sigma and --cap" in refusal("a.xlsx --widths 1 --save -")
    assert "use --sheet Data" in refusal(f"a.xlsx {ROLES} --drop-incomplete --save -")
    assert len(printed(f"a.xlsx {ROLES} --sheet Data")) == 3


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_shows_only_on_a_terminal(monkeypatch, capsys, is_terminal):
    monkeypatch.setattr("udea_widgets.progress.QUIET_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    main(f"wards.csv {ROLES} --save a.xlsx".split())
    assert ("Writing Summary" in capsys.readouterr().err) == is_terminal
