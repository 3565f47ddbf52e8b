"""What lets the package install on Google Colab. `python3 run.py colab` tries it in a browser."""

import tomllib
from pathlib import Path

import ipywidgets as w
import pytest
from packaging.requirements import Requirement

from scripts.colab import VERSIONS
from scripts.lowest import lowest_versions
from udea_widgets.widgets.runtime import compat

TEXT = (Path(__file__).parents[2] / "pyproject.toml").read_text(encoding="utf-8")
PROJECT = tomllib.loads(TEXT)["project"]
BASE = list(map(Requirement, PROJECT["dependencies"]))
WITH_JUPYTER = BASE + list(map(Requirement, PROJECT["optional-dependencies"]["jupyter"]))


def admits(needs, name, version):
    return all(version in need.specifier for need in needs if need.name == name)


@pytest.mark.parametrize(("name", "version"), VERSIONS.items())
def test_the_package_admits_colabs_version(name, version):
    assert admits(BASE, name, version)


@pytest.mark.parametrize("name", ["ipywidgets", "bqplot"])
def test_the_jupyter_extra_asks_for_newer_widgets_than_colabs(name):
    assert not admits(WITH_JUPYTER, name, VERSIONS[name])


def test_the_lowest_versions_are_one_admitted_version_of_each_library():
    pins = [pin.split("==") for pin in lowest_versions()]
    assert sorted(name for name, _ in pins) == sorted({need.name for need in WITH_JUPYTER})
    assert [name for name, version in pins if not admits(WITH_JUPYTER, name, version)] == []


def test_a_label_goes_to_ipywidgets_7_escaped_even_if_it_is_set_later(monkeypatch):
    monkeypatch.setattr(compat, "IS_VERSION_7", True)
    with pytest.warns(DeprecationWarning, match="description_tooltip"):
        box = compat.make_control(w.Dropdown, description="R&D")
    assert isinstance(box, w.Dropdown) and box.get_state()["description"] == "R&amp;D"
    box.description = "<b>"
    assert (box.description, box.get_state()["description"]) == ("<b>", "&lt;b&gt;")
