"""What was written against, or stored by, a release (c4b3661, 1fe177e, b9c9bab) still works."""

import ast
import functools
import hashlib
import inspect
import itertools
import json
import math
import subprocess
import sys
from pathlib import Path

import ipywidgets as w
import nbformat
import openpyxl
import pandas as pd
import pytest

import udea_widgets as udea
from scripts.record_defaults import returned
from udea_widgets import lessons
from udea_widgets.command.flags import parser
from udea_widgets.course.exercises import problem
from udea_widgets.course.exercises.task import written
from udea_widgets.course.widgets.exercise import Exercise
from udea_widgets.course.widgets.guide import Guide
from udea_widgets.course.widgets.prediction import Prediction
from udea_widgets.widgets.explorer import Explorer

RELEASED = Path(__file__).parent / "samples" / "released"
DIGESTS = json.loads((RELEASED / "problems.json").read_text())

# The main plot may be higher. With no sigma, explore starts at 0, or at a saved workbook's σ.
OLD_DEFAULTS = [("FrontierPlot", "height", 335), ("explore", "sigma", 0)]


LINES = (RELEASED / "public-names.txt").read_text().splitlines()
FLAGS = [line for line in LINES if line.startswith("udea ")]
RETURNED_CLASSES = {"Explorer": Explorer, "Exercise": Exercise, "Prediction": Prediction}


def public(name):
    module = lessons if name.startswith("lessons.") else udea
    owner, _, member = name.removeprefix("lessons.").partition(".")
    assert owner in [*module.__all__, *RETURNED_CLASSES]
    thing = RETURNED_CLASSES.get(owner) or getattr(module, owner)
    return getattr(thing, member) if member else thing


@pytest.mark.parametrize("line", FLAGS)
def test_a_flag_takes_the_values_that_it_did(line):
    given, left_over = parser().parse_known_args(line.split()[1:])
    assert len(vars(given)) == 1 and not left_over


@pytest.mark.parametrize("line", [line for line in LINES if line not in FLAGS])
def test_a_public_name_keeps_its_arguments(line):
    name, bracket, arguments = line.partition("(")
    thing = public(name)
    if not bracket:
        return
    now = inspect.signature(thing.__init__ if inspect.isclass(thing) else thing).parameters
    then = ast.parse(f"def f({arguments}: pass").body[0].args
    positional, named = ([each.arg for each in group] for group in (then.args, then.kwonlyargs))
    assert list(now)[: len(positional)] == positional
    assert all(now[each].kind.name == "POSITIONAL_OR_KEYWORD" for each in positional)
    defaults = dict(zip(positional[::-1], then.defaults[::-1], strict=False))
    for each, default in (defaults | dict(zip(named, then.kw_defaults, strict=True))).items():
        was = eval(ast.unparse(default), {"inf": math.inf}) if default else now[each].empty
        assert (name, each, was) in OLD_DEFAULTS or now[each].default == was
    for each in now.values():
        is_optional = each.default is not each.empty or each.kind == each.VAR_KEYWORD
        assert is_optional or each.name in positional + named


def digest(kind, edition):
    tasks = (problem(kind, seed, edition) for seed in [*range(30), "Zoë K"])
    texts = (
        f"{t.model.data.frame.to_numpy().tolist()}{t.question}{written(t.answer)}" for t in tasks
    )
    return hashlib.sha256("".join(texts).encode()).hexdigest()[:16]


@pytest.mark.parametrize("edition", DIGESTS)
@pytest.mark.slow
def test_a_seed_keeps_its_problem(edition):
    assert {kind: digest(kind, int(edition)) for kind in DIGESTS[edition]} == DIGESTS[edition]


def recorded(release):
    return json.loads((RELEASED / f"returns-{release}.json").read_text("utf-8"))


RETURNS = {release: recorded(release) for release in ("c4b3661", "1fe177e")}

# The releases differ in three ways. 1fe177e added `standing` as the last column of a saved CSV
# file, which `assert_same` allows. It added two kinds after the eight. And its worksheets default
# to edition 2, which stays. In the last two cases, this call gives what c4b3661 returned.
# Later kinds, too, stand after the released ones.
IN_PLACE_OF = {
    ("c4b3661", "exercises().index.tolist()"): "exercises().index.tolist()[:8]",
    ("1fe177e", "exercises().index.tolist()"): "exercises().index.tolist()[:10]",
    ("c4b3661", "worksheets(students, folder)"): "worksheets(students, folder, edition=1)",
}


def assert_same(now, then, where):
    """A table may gain columns after those that it had. All else must be as it was."""
    if isinstance(then, dict):
        assert list(now)[: len(then)] == list(then), where
        for name in then:
            assert_same(now[name], then[name], f"{where} / {name}")
    elif isinstance(then, list):
        assert len(now) == len(then), where
        for place, pair in enumerate(zip(now, then, strict=True)):
            assert_same(*pair, f"{where} / {place}")
    else:
        assert now == (pytest.approx(then, abs=1e-7) if isinstance(then, float) else then), where


returned_once = functools.cache(returned)


@pytest.mark.parametrize(
    ("release", "call"), [(release, call) for release in RETURNS for call in RETURNS[release]]
)
@pytest.mark.sweep
def test_a_call_with_default_arguments_returns_what_it_did(release, call):
    now = returned_once(IN_PLACE_OF.get((release, call), call))
    assert_same(now, RETURNS[release][call], call)


# The edition, and the number of kinds.
WEEKS = {"week-1": (1, 8), "1fe177e/week-2": (2, 10), "b9c9bab/week-3": (2, 7)}


@pytest.mark.parametrize("week", WEEKS)
def test_worksheets_run_and_are_marked_and_their_key_stays_right(week, tmp_path, capsys):
    key, kinds = pd.read_csv(RELEASED / week / "answer-key.csv"), WEEKS[week][1]
    for student, rows in key.groupby("student"):
        name = f"{student.replace(' ', '-')}.ipynb"
        book = nbformat.read(RELEASED / week / "students" / name, 4)
        for cell, row in itertools.product(book.cells, rows.itertuples()):
            blank = f"answer{row.number} = "
            cell.source = cell.source.replace(f'{blank}""', f"{blank}{row.answer!r}")
        nbformat.write(book, tmp_path / name)
        exec("\n".join(cell.source for cell in book.cells if cell.cell_type == "code"), scope := {})
        assert f"{kinds} of {kinds} right" in capsys.readouterr().out
        assert [scope[f"ex{n}"].question for n in rows["number"]] == rows["question"].tolist()
    marks = udea.mark(tmp_path)
    assert marks["right"].tolist() == [True] * 2 * kinds
    assert marks["answer"].tolist() == key["answer"].tolist()


@pytest.mark.parametrize("week", WEEKS)
def test_an_edition_writes_the_key_that_it_did(week, tmp_path):
    key = pd.read_csv(RELEASED / week / "answer-key.csv")
    kinds = key["kind"].unique() if week == "b9c9bab/week-3" else None
    udea.worksheets(key["student"].unique(), tmp_path, kinds, edition=WEEKS[week][0])
    again = pd.read_csv(tmp_path / "answer-key.csv")
    assert set(again) == {*key, "seed", "edition"}
    pd.testing.assert_frame_equal(again[list(key)], key)


def assert_same_results(state, workbook):
    stored = pd.read_excel(workbook, index_col=0, engine="openpyxl")
    assert state.scores.to_dict() == pytest.approx(stored["best_at_sigma"].to_dict())
    assert state.model.min_sigma().to_dict() == pytest.approx(stored["min_sigma"].to_dict())


def view_of(state):
    names = ("look", "sigma", "cap", "focus", "zoom", "log", "sections")
    return {name: getattr(state, name) for name in names}


CLINICS_VIEW = {"sigma": 1.5, "focus": "Fir", "zoom": "auto", "log": False, "sections": False}


@pytest.mark.parametrize(
    ("folder", "look", "cap"),
    [(".", "focus", None), ("1fe177e", "all", 4)],  # The code that c4b3661 wrote names no cap.
)
def test_the_copied_code_runs(folder, look, cap, monkeypatch):
    monkeypatch.chdir(RELEASED / folder)
    exec(Path("copied-code.txt").read_text(), scope := {})
    assert_same_results(scope["app"].state, "clinics-results.xlsx")
    assert view_of(scope["app"].state) == CLINICS_VIEW | {"look": look, "cap": cap}


@pytest.mark.parametrize(
    ("folder", "rts", "look"), [(".", "crs", "focus"), ("1fe177e", "ndrs", "all")]
)
@pytest.mark.sweep
def test_a_workbook_reopens_as_its_analysis(folder, rts, look):
    workbook = RELEASED / folder / "clinics-results.xlsx"
    state = udea.explore(workbook).state
    model, data = state.model, state.model.data
    table = pd.read_csv(RELEASED / folder / "clinics.csv", index_col=0)
    assert data.frame.to_dict() == table.to_dict()
    assert (data.inputs, data.outputs) == (["Staff", "Cost"], ["Visits", "Tests"])
    assert (data.fixed, data.widths) == (["Staff"], {"Cost": "2%", "Visits": 5})
    assert (model.rts, model.orientation, model.floor) == (rts, "output", False)
    assert view_of(state) == CLINICS_VIEW | {"look": look, "cap": 4}
    assert_same_results(state, workbook)


def test_every_part_of_a_saved_view_is_restored(tmp_path):
    """The released workbook has some of its view at the defaults, so those cells are changed."""
    changes = {"Zoom": "whole", "Log axes": "on", "Sections": "on", "Focus": "Oak"}
    book = openpyxl.load_workbook(RELEASED / "1fe177e" / "clinics-results.xlsx")
    for name, value in book["Settings"].iter_rows(max_col=2):
        value.value = changes.get(name.value, value.value)
    book.save(tmp_path / "format-2.xlsx")
    view = {"look": "all", "sigma": 1.5, "cap": 4, "focus": "Oak", "zoom": "whole"}
    view |= {"log": True, "sections": True}
    app = udea.explore(tmp_path / "format-2.xlsx")
    assert view_of(app.state) == view
    assert view_of(udea.explore(app.save(tmp_path / "saved-again.xlsx")).state) == view


def test_a_workbook_with_widths_by_cell_reopens():
    workbook = RELEASED / "per-cell-results.xlsx"
    state = udea.explore(workbook).state
    model, widths = state.model, state.model.data.widths
    stored = pd.read_excel(workbook, "Widths", index_col=0, engine="openpyxl")
    assert widths.to_dict() == stored.to_dict()
    assert (model.rts, model.orientation, model.floor) == ("vrs", "input", True)
    assert (state.sigma, state.cap, state.focus) == (1, None, "Fir")
    assert_same_results(state, workbook)


def test_a_workbook_of_format_3_reopens_as_its_analysis():
    """The sample's data are synthetic."""
    state = udea.explore(workbook := RELEASED / "format-3.xlsx").state
    model, data, first = state.model, state.model.data, 123456789012345678
    assert data.frame.index.tolist() == [first + n for n in range(4)]
    assert (data.inputs, data.outputs) == (["Staff", "Beds", "Staff, Beds"], ["none", 2024])
    assert (data.fixed, data.widths) == (["Beds"], {"Staff": "2%", 2024: 0.5})
    assert data.frame["Staff"].tolist() == [0.1 + 0.2, 2, 3, 5]
    assert data.replace(edits={}).frame["Staff"].tolist() == [0.1 + 0.2, 2, 3, 4]
    assert (model.rts, model.orientation, model.floor) == ("nirs", "output", False)
    view = {"look": "all", "sigma": 1.5, "cap": 4, "focus": first + 2, "zoom": "whole"}
    assert view_of(state) == view | {"log": True, "sections": True}
    assert_same_results(state, workbook)


@pytest.mark.parametrize("route", ["workbook", "copied code"])
def test_an_edited_and_restricted_analysis_comes_back(route, monkeypatch):
    monkeypatch.chdir(RELEASED / "b9c9bab")
    if route == "workbook":
        state = udea.explore("clinics-results.xlsx").state
    else:
        exec(Path("copied-code.txt").read_text(), scope := {})
        state = scope["app"].state
    model, data = state.model, state.model.data
    assert data.frame.index.tolist() == ["Ash", "Birch", "Cedar", "Elm", "Fir"]
    assert data.frame.loc["Cedar", "Cost"] == 850
    measured = data.replace(edits={}, exclude=[]).frame
    assert measured.to_dict() == pd.read_csv("clinics.csv", index_col=0).to_dict()
    assert (model.rts, model.min_share) == ("crs", 0.05)
    assert model.weight_ratios == {("Staff", "Cost"): (10, 40)}
    assert (state.cap, state.sigma, state.focus) == (4, 1.5, "Fir")
    assert model.scores().tolist() == pytest.approx([1, 1, 0.808352, 0.823287, 0.691103], abs=1e-6)
    assert_same_results(state, "clinics-results.xlsx")


# The browser's localStorage after every step of the course is done. A step's name is a digest of
# its choices and its move, so a change in their wording loses what a learner has done.
PROGRESS = json.loads((RELEASED / "b9c9bab" / "progress.json").read_text("utf-8"))


@pytest.mark.parametrize("key", PROGRESS)
@pytest.mark.slow
def test_a_learner_keeps_her_progress(key, tmp_path, monkeypatch):
    page = Path(__file__).parents[1] / "notebooks" / key.removeprefix("udea-course:")
    code = [cell.source for cell in nbformat.read(page, 4).cells if cell.cell_type == "code"]
    monkeypatch.chdir(tmp_path)
    widgets = []
    monkeypatch.setattr(w.Widget, "_widget_construction_callback", widgets.append)
    exec("\n".join(code), {})
    guides = {each.name: each for each in widgets if isinstance(each, Guide)}
    for name, saved in PROGRESS[key].items():
        guides[name]._handle_custom_msg(saved, [])
        assert guides[name].saved == saved


def test_the_command_knows_the_version():
    command = [sys.executable, "-m", "udea_widgets", "--version"]
    assert subprocess.check_output(command, text=True).strip() == udea.__version__
