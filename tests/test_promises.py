"""What was written against version 0.1.0, or stored by it, still works."""

import ast
import hashlib
import inspect
import json
import subprocess
import sys
from pathlib import Path

import nbformat
import pandas as pd
import pytest

import udea_widgets as udea
from udea_widgets.classroom.kinds import problem
from udea_widgets.classroom.marking import written
from udea_widgets.widgets.exercise import Exercise
from udea_widgets.widgets.explorer import Explorer

RELEASED = Path(__file__).parent / "samples" / "released"
DIGESTS = json.loads((RELEASED / "problems.json").read_text())

# The main plot may be higher. With no sigma, explore starts at 0, or at a saved workbook's σ.
NEW_DEFAULTS = {("FrontierPlot", "height"), ("explore", "sigma")}


@pytest.mark.parametrize("line", (RELEASED / "public-names.txt").read_text().splitlines())
def test_a_public_name_keeps_its_arguments(line):
    name, bracket, arguments = line.partition("(")
    owner, _, member = name.partition(".")
    thing = {"Explorer": Explorer, "Exercise": Exercise}.get(owner) or getattr(udea, owner)
    assert owner in [*udea.__all__, "Explorer", "Exercise"]
    thing = getattr(thing, member) if member else thing
    if not bracket:
        return
    now = inspect.signature(thing.__init__ if inspect.isclass(thing) else thing).parameters
    then = ast.parse(f"def f({arguments}: pass").body[0].args
    positional, named = ([each.arg for each in group] for group in (then.args, then.kwonlyargs))
    assert list(now)[: len(positional)] == positional
    assert all(now[each].kind.name == "POSITIONAL_OR_KEYWORD" for each in positional)
    defaults = dict(zip(positional[::-1], then.defaults[::-1], strict=False))
    for each, default in (defaults | dict(zip(named, then.kw_defaults, strict=True))).items():
        assert (name, each) in NEW_DEFAULTS or now[each].default == ast.literal_eval(default)
    for each in now.values():
        is_optional = each.default is not each.empty or each.kind == each.VAR_KEYWORD
        assert is_optional or each.name in positional


def digest(kind, edition):
    tasks = (problem(kind, seed, edition) for seed in [*range(30), "Zoë K"])
    texts = (f"{t.data.frame.to_numpy().tolist()}{t.question}{written(t.answer)}" for t in tasks)
    return hashlib.sha256("".join(texts).encode()).hexdigest()[:16]


@pytest.mark.parametrize("edition", DIGESTS)
def test_a_seed_keeps_its_problem(edition):
    assert {kind: digest(kind, int(edition)) for kind in DIGESTS[edition]} == DIGESTS[edition]


@pytest.mark.parametrize("student", ["Student 1", "Student 2"])
def test_a_worksheet_runs_and_its_key_stays_right(student, capsys):
    book = nbformat.read(RELEASED / "week-1/students" / f"{student.replace(' ', '-')}.ipynb", 4)
    code = "\n".join(cell.source for cell in book.cells if cell.cell_type == "code")
    key = pd.read_csv(RELEASED / "week-1" / "answer-key.csv").query("student == @student")
    for row in key.itertuples():
        code = code.replace(f'answer{row.number} = ""', f"answer{row.number} = {row.answer!r}")
    exec(code, scope := {})
    assert "8 of 8 right" in capsys.readouterr().out
    assert [scope[f"ex{n}"].question for n in key["number"]] == key["question"].tolist()


def test_edition_1_writes_the_same_key(tmp_path):
    key = pd.read_csv(RELEASED / "week-1" / "answer-key.csv")
    again = udea.worksheets(
        key["student"].unique(), tmp_path, list(key["kind"].unique()), edition=1
    )
    assert again.to_numpy().tolist() == key.to_numpy().tolist()


def assert_same_results(state, workbook):
    stored = pd.read_excel(RELEASED / workbook, index_col=0, engine="openpyxl")
    assert state.scores.to_dict() == pytest.approx(stored["best_at_sigma"].to_dict())
    assert state.model.min_sigma().to_dict() == pytest.approx(stored["min_sigma"].to_dict())


def test_the_copied_code_runs(monkeypatch):
    monkeypatch.chdir(RELEASED)
    exec((RELEASED / "copied-code.txt").read_text(), scope := {})
    assert_same_results(scope["app"].state, "clinics-results.xlsx")


def test_a_workbook_reopens_as_its_analysis():
    state = udea.explore(RELEASED / "clinics-results.xlsx").state
    model, data = state.model, state.model.data
    assert (data.inputs, data.outputs, data.fixed) == (
        ["Staff", "Cost"],
        ["Visits", "Tests"],
        ["Staff"],
    )
    assert (model.rts, model.orientation, model.floor) == ("crs", "output", False)
    assert (data.widths, state.cap) == ({"Cost": "2%", "Visits": 5}, 4)
    assert (state.sigma, state.focus) == (1.5, "Fir")
    assert_same_results(state, "clinics-results.xlsx")


def test_a_workbook_with_widths_by_cell_reopens():
    state = udea.explore(RELEASED / "per-cell-results.xlsx").state
    assert isinstance(state.model.data.widths, pd.DataFrame) and state.sigma == 1
    assert_same_results(state, "per-cell-results.xlsx")


def test_the_command_knows_the_version():
    command = [sys.executable, "-m", "udea_widgets", "--version"]
    assert subprocess.check_output(command, text=True).strip() == udea.__version__
