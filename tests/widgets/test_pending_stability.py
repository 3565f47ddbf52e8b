"""The explorer opens without waiting for every unit's stability, and says what it does not know."""

import asyncio
import threading

import pytest

import udea_widgets as udea
from tests.widgets.controls import find, open_tab, walk, words
from udea_widgets.model.analysis import Analysis
from udea_widgets.widgets import jobs
from udea_widgets.widgets.runtime.canvas import Canvas


@pytest.mark.parametrize("is_stopped", [False, True])
def test_scores_and_the_first_picture_come_first(monkeypatch, is_stopped):
    go, find_stability = threading.Event(), Analysis.find_stability
    monkeypatch.setattr(Analysis, "find_stability", lambda own: go.wait(30) and find_stability(own))
    monkeypatch.setattr(jobs, "FOREGROUND_SECONDS", 0.05)

    def shown(app, layer):
        layers = find(app, Canvas).chart.layers
        return len(layers[layer].shown_points) if layer in layers else 0

    async def scenario():
        app = udea.explore(sigma=0.3, focus="B")
        assert "It stays efficient up to σ = 0.25" in words(app)
        assert "not known yet" in words(app) and find(app, "2 surely inefficient")
        assert (shown(app, "efficient"), shown(app, "surely efficient")) == (4, 0)
        open_tab(app, "Table")
        assert "0.542" in words(app)
        open_tab(app, "Overview")
        if is_stopped:
            find(app, "Stop").click()
            find(app, "? undecided").click()
        go.set()
        while "2 undecided" not in [getattr(each, "description", "") for each in walk(app)]:
            await asyncio.sleep(0.01)
        assert (shown(app, "efficient"), shown(app, "surely efficient")) == (0, 2)
        open_tab(app, "Table")
        assert "not known yet" not in words(app)

    asyncio.run(asyncio.wait_for(scenario(), 30))
