"""A random document goes out by every route, and comes back with every declared field."""

import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import udea_widgets as udea
from tests.widgets.controls import upload
from udea_widgets.command.flags import GROUPS, _typed
from udea_widgets.command.main import main
from udea_widgets.data.dataset import measurements_of
from udea_widgets.data.options import ATTRIBUTES, DATA_OPTIONS
from udea_widgets.document.view import VIEW_SETTINGS
from udea_widgets.model.spec import OPTIONS
from udea_widgets.widgets.session import session_of

SEEDS = range(8)
UNITS = list("ABCDEFGH")
SOURCES = ["file", "frame", "dataset", "workbook"]


def table(rng):
    frame = pd.DataFrame(rng.integers(10, 99, (8, 6)), UNITS, ["a", "b", "c", "co2", "y", "z"])
    described = {name: rng.choice(["north", "south"], 8) for name in ATTRIBUTES}
    return frame.assign(**described).rename_axis("Unit")


def drawn(seed):
    """Return a table and a value for each field. Switches and choices need no entry here."""
    rng = np.random.default_rng(seed)
    frame = table(rng)
    widths = ["percent", 2.0, {"a": "2%", "y": 3.0}, frame[["a", "y"]] / 8]
    candidates = {
        "inputs": [["a", "b", "c"]],
        "outputs": [["y"], ["y", "z"]],
        "fixed": [[], ["c"]],
        "unwanted": [[], ["co2"]],
        "widths": [widths[seed // 2 % 4]],
        "cap": [None, 4.0],
        "exclude": [[], ["B"], ["B", "H"]],
        "verified": [[], ["C"]],
        "weight_ratios": [None, {("a", "b"): (0.5, None)}],
        "min_share": [0.0, 0.05],
        "sigma": [0.0, 1.5],
        "focus": ["A", "D"],
        "facet": [None, 1],
        **{name: [None, name] for name in ATTRIBUTES},
    }
    given = {}
    for name, declared in (DATA_OPTIONS | OPTIONS | VIEW_SETTINGS).items():
        is_switch = isinstance(declared.default, bool)
        values = candidates.get(name) or ([True, False] if is_switch else list(declared.choices))
        given[name] = values[rng.integers(len(values))]
    return frame, given


def opened(seed):
    frame, given = drawn(seed)
    data = {name: given[name] for name in DATA_OPTIONS}
    model = {name: given[name] for name in OPTIONS}
    kind = SOURCES[seed % 4]
    frame.to_csv("table.csv")
    if kind == "workbook":  # It has other options than the document will, and an edit to undo.
        first = udea.Dataset(frame, **data).replace(cap=9, exclude="G", edits={("C", "b"): 1})
        udea.save(udea.Model(first), "first.xlsx")
        source = udea.read("first.xlsx").replace(cap=data["cap"], exclude=data["exclude"], edits={})
        app = udea.explore(source, **model)
    elif kind == "dataset":
        app = udea.explore(udea.Dataset(frame, **data), **model)
    else:
        app = udea.explore("table.csv" if kind == "file" else frame, **data, **model)
    if seed % 3:  # B may be left out, and then its edit waits for it.
        edited = app.state.model.data.replace(edits={("B", "a"): 5.5, ("D", "y"): 120})
        app.state.model = udea.Model(edited, **model)
    for name in VIEW_SETTINGS:
        setattr(app.state, name, given[name])
    return app, given


def fields_of(app):
    document = session_of(app.state).editor.document
    data = document.data
    found = data.as_dict() | document.spec.as_dict() | document.view.as_dict()
    found["widths"] = data.cell_widths.tolist(), data.sigma_unit
    found["values"], found["edits"] = data.values.tolist(), sorted(data.all_edits)
    found["put back"] = data.changed(exclude=[]).values.tolist()
    return found | {f"{name}s": cells.to_dict() for name, cells in data.attributes.items()}


@pytest.fixture(autouse=True)
def in_a_new_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def test_the_seeds_give_each_field_a_value_that_is_not_its_default():
    for group in (DATA_OPTIONS, OPTIONS, VIEW_SETTINGS):
        for name, declared in group.items():
            default = repr(declared.checked(name, declared.default))
            assert any(repr(drawn(seed)[1][name]) != default for seed in SEEDS), name


@pytest.mark.parametrize("seed", SEEDS)
def test_every_route_keeps_every_field(seed):
    app, given = opened(seed)
    expected = fields_of(app)
    given["inputs"] = given["inputs"] + given["unwanted"]
    assert {name: expected[name] for name in given} == given | {"widths": expected["widths"]}

    path = app.save("saved.xlsx")
    exec(app.code(), scope := {})
    upload(uploaded := udea.explore(), path.read_bytes())
    assert main(["saved.xlsx", "--save", "again.xlsx"]) == 0
    routes = {"code": scope["app"], "workbook": udea.explore(path), "upload": uploaded}
    for route, other in (routes | {"command": udea.explore("again.xlsx")}).items():
        assert fields_of(other) == expected, route
    data = measurements_of(udea.read(path))
    assert data.arguments().keys() <= expected.keys() and data.values.tolist() == expected["values"]
    assert all(getattr(data, name) == expected[name] for name in DATA_OPTIONS.keys() - {"widths"})


@pytest.mark.parametrize("seed", range(3))
def test_the_flags_set_every_field_that_has_one(seed):
    frame, given = drawn(seed)
    frame.to_csv("table.csv")
    declared = {name: each for group in GROUPS.values() for name, each in group.declared().items()}
    flagged = {name: value for name, value in given.items() if declared[name].flag is not None}
    words = ["--weight-ratios a b 0.5 none"] if flagged.pop("weight_ratios") else []
    words += [
        _typed(name, value)
        for name, value in flagged.items()
        if value not in (None, []) and value is not declared[name].default
    ]
    assert main(["table.csv", *shlex.split(" ".join(words)), "--save", "a.xlsx"]) == 0
    found = fields_of(udea.explore(Path("a.xlsx")))
    given["inputs"] = given["inputs"] + given["unwanted"]
    for name in flagged.keys() - {"widths"} | {"weight_ratios"}:
        assert found[name] == given[name], name
