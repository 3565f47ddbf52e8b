import re

import ipywidgets as w

import udea_widgets as udea
from tests.widgets.controls import find
from udea_widgets.widgets.runtime import still


def rules_in(widget):
    own = re.findall(r"<style>\.(udea-still-\w+)", widget.value) if type(widget) is w.HTML else []
    return own + [rule for child in getattr(widget, "children", ()) for rule in rules_in(child)]


def test_a_still_picture_stays_hidden_when_its_plot_leaves_the_page(monkeypatch):
    outputs = []
    monkeypatch.setattr(still, "display", lambda data, raw: outputs.append(data))
    plot = udea.FrontierPlot(udea.State("paper"))
    app = udea.explore("paper")
    for box in (app, app, w.VBox([plot])):
        still.show_with_stills(box)
    names = re.findall(r'class="(udea-still-\w+)"', repr(outputs))
    find(app, w.Tab).children[0].children = ()  # as while a new file waits for its roles
    assert len(names) == 5
    assert sorted(rules_in(app) + rules_in(plot)) == sorted(set(names))
