"""Every field of `Spec` goes, at a value other than its default, everywhere that a model goes."""

import inspect
from dataclasses import fields

import pytest

import udea_widgets as udea
from tests.widgets.controls import find, open_tab, upload, walk
from udea_widgets.model.model import analysis_of
from udea_widgets.model.spec import OPTIONS, Spec
from udea_widgets.widgets.views.settings import SHARE_LABEL

# A new field needs a value here that suits the data below, together with all the others.
CHOSEN = {"rts": "nirs", "orientation": "output", "floor": False}
CHOSEN |= {"weight_ratios": {("x", "z"): (0.5, None)}, "min_share": 0.1}

LABELS = {name: option.label for name, option in OPTIONS.items()} | {"min_share": SHARE_LABEL}


@pytest.fixture(scope="module")
def data():
    frame = udea.load("paper").frame.assign(z=[3, 1, 4, 1, 5, 9])
    return udea.Dataset(frame, ["x", "z"], "y", widths=1.0)


@pytest.fixture(scope="module")
def model(data):
    return udea.Model(data, **CHOSEN)


def options_of(model):
    options = {field.name: getattr(model, field.name) for field in fields(Spec)}
    assert options == vars(analysis_of(model).spec)
    return options


@pytest.mark.parametrize("name", [field.name for field in fields(Spec)])
def test_a_field_is_an_argument_of_model_and_is_named_to_the_reader(name, data):
    plain, other = Spec(), Spec(**{name: CHOSEN[name]})
    assert getattr(other, name) == CHOSEN[name] != getattr(plain, name)
    assert analysis_of(udea.Model(data)).spec == plain
    assert name in inspect.signature(udea.Model).parameters
    assert f"\n{name}" in inspect.getdoc(udea.Model)
    assert other.in_words() != plain.in_words() and other.settings() != plain.settings()


def test_explore_takes_every_field_and_keeps_it(data, model):
    for app in (
        udea.explore(model, cap=1),
        udea.explore(data, **CHOSEN),
        udea.explore(data.frame, data.inputs, data.outputs, names=[], **CHOSEN),
    ):
        assert options_of(app.state.model) == CHOSEN
    assert all(f"{name}={value!r}" in repr(model) for name, value in CHOSEN.items())


def test_the_model_tab_sets_every_field_and_the_model_is_named(data):
    app = udea.explore(data)
    open_tab(app, "Model")
    for name in OPTIONS:
        find(app, LABELS[name]).value = CHOSEN[name]
    find(app, "Widths").value = "percent"
    assert options_of(app.state.model) == CHOSEN
    line = f"Model: {Spec(**CHOSEN).in_words()}"
    assert any(getattr(widget, "description", "") == line for widget in walk(app))


def test_the_workbook_keeps_every_field(model, tmp_path):
    path = udea.save(model, tmp_path / "saved.xlsx")
    assert options_of(udea.explore(path, cap=1).state.model) == CHOSEN
    upload(app := udea.explore("paper"), path.read_bytes())
    assert options_of(app.state.model) == CHOSEN
    open_tab(app, "Model")
    assert {name: find(app, LABELS[name]).value for name in OPTIONS} == CHOSEN


def test_copied_code_keeps_every_field_and_names_no_later_one_at_its_default(model):
    exec(udea.explore(model).code(), scope := {})
    assert options_of(scope["app"].state.model) == CHOSEN
    plain = "udea.Model(data, rts='vrs', orientation='input', floor=True)"
    assert plain in udea.explore("paper").code()
