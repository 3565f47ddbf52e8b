"""The explorer's first tab: what its cards hold, and that only what they hold is drawn."""

import ipywidgets as w
import pytest

import udea_widgets as udea
from tests.widgets.controls import find, open_tab, walk, words
from udea_widgets.widgets.overview import PANELS, Overview
from udea_widgets.widgets.runtime.canvas import Canvas
from udea_widgets.widgets.runtime.league_plot import LeaguePlot
from udea_widgets.widgets.views.answer import Answer

KINDS = {
    "plot": udea.FrontierPlot,
    "league": LeaguePlot,
    "answer": Answer,
    **PANELS,
}


def cards(app):
    return [
        [name for part in card.children for name, kind in KINDS.items() if isinstance(part, kind)]
        for card in walk(find(app, Overview))
        if "udea-card" in getattr(card, "_dom_classes", ())
    ]


def on_the_page(app):
    """Return the first tab's words, and the points of each of its charts."""
    overview = find(app, Overview)
    charts = [each.chart for each in walk(overview) if isinstance(each, Canvas)]
    points = [{name: x.points.round(9).tobytes() for name, x in c.layers.items()} for c in charts]
    return words(overview), points


@pytest.mark.parametrize(
    ("data", "rts", "look", "first", "second", "facets_in"),
    [
        ("paper", "vrs", "focus", ["plot"], ["answer", "league"], 1),
        ("metals", "vrs", "focus", ["league"], ["answer", "plot"], 0),
        ("metals", "crs", "focus", ["league"], ["answer", "plot"], 0),
        ("metals", "vrs", "all", ["plot"], ["answer"], 1),
    ],
    ids=["plane", "slice", "isoquant", "league"],
)
def test_a_panel_opens_beside_its_picture(data, rts, look, first, second, facets_in):
    app = udea.explore(data, rts=rts)
    app.state.look = look
    assert cards(app) == [first, second]
    open_tab(app, "Model")
    assert cards(app) == [first, ["Model"]]
    find(app, "Close").click()
    assert cards(app) == [first, second]
    find(app, "Facets").click()
    assert cards(app) == ([first, ["Facets"]] if facets_in else [["Facets"], second])


def test_the_cards_follow_the_data_and_the_model_button_closes_its_panel():
    app = udea.explore()
    button = find(app, f"Model: {app._session.editor.shown.spec.in_words()}")
    button.click()
    find(app, "Data").value = "metals"
    assert cards(app) == [["league"], ["Model"]]
    button.click()
    assert cards(app) == [["league"], ["answer", "plot"]]


def test_other_data_open_without_the_facets():
    app = udea.explore()
    open_tab(app, "Facets")
    find(app, "Data").value = "metals"
    assert cards(app) == [["league"], ["answer", "plot"]]


def test_a_facet_is_highlighted_only_while_its_panel_is_open():
    app = udea.explore()
    open_tab(app, "Facets")
    app.state.facet = 1
    find(app, "Close").click()
    assert app.state.facet is None


def test_only_the_first_tab_is_built_until_a_link_leads_to_another():
    app = udea.explore()
    tabs = find(app, w.Tab)
    assert [bool(tab.children) for tab in tabs.children] == [True, False, False, False, False]
    find(app, "Which figures would have to be wrong?").click()
    assert find(tabs.children[tabs.selected_index], udea.FiguresThatMatter)
    assert [bool(tab.children) for tab in tabs.children] == [True, False, True, False, False]


@pytest.mark.parametrize("data", ["paper", "metals"])
@pytest.mark.parametrize("place", ["Model", "Table"])
def test_views_off_the_page_rest_and_are_up_to_date_when_they_return(monkeypatch, data, place):
    app, drawn = udea.explore(data), set()
    overview = find(app, Overview)
    views = {x for x in walk(overview) if isinstance(x, (*KINDS.values(), udea.Sentence))}
    open_tab(app, place)
    staying = views & set(walk(overview)) if place == "Model" else set()
    with monkeypatch.context() as patch:
        for view in views:
            patch.setattr(view, "_draw", lambda v=view, draw=view._draw: (drawn.add(v), draw()))
        app.state.focus, app.state.sigma = app.state.scores.index[1], 0.4
    assert drawn == staying and len(views - staying) >= 3
    open_tab(app, "Overview")
    overview.open_panel(None)
    assert on_the_page(app) == on_the_page(udea.explore(data, focus=app.state.focus, sigma=0.4))
