"""What was typed stays in its box, and an error shows beside the control that caused it."""

import asyncio
import threading

import numpy as np
import pandas as pd
import pytest

import udea_widgets as udea
from tests.widgets.controls import column, find, open_tab, words
from udea_widgets import lessons
from udea_widgets.document import changes
from udea_widgets.widgets import jobs
from udea_widgets.widgets.controls.number_slider import SHARE_LABEL, MinimumShare
from udea_widgets.widgets.controls.ratio_rows import RatioRows
from udea_widgets.widgets.runtime.player import Player, SliderPlayer
from udea_widgets.widgets.session import session_of
from udea_widgets.widgets.views.settings import ModelSettings

FRAME = pd.DataFrame({"a": [2, 3, 6, 8], "b": [12, 6, 3, 12], "y": [1, 2, 1, 1]}, list("ABCD"))
PAIR = ("a", "b")


def state_of(**options):
    return udea.State(udea.Model(udea.Dataset(FRAME, list(PAIR), "y"), **options), focus="D")


def has_error(widget):
    return "udea-error" in words(widget)


def test_two_bounds_are_changed_from_left_to_right():
    panel = ModelSettings(state := state_of(weight_ratios={PAIR: (2, 5.25)}))
    low, high = find(panel, "At least"), find(panel, "At most")
    low.value = "6"
    assert low.value == "6" and "6, is above the upper" in words(find(panel, RatioRows))
    high.value = "10"
    assert state.model.weight_ratios == {PAIR: (6, 10)} and not has_error(panel)
    low.value = "50%"
    assert state.model.weight_ratios == {PAIR: (0.5, 10)} and low.value == "50%"


@pytest.mark.parametrize("view", [ModelSettings, lessons.ShareSlider])
def test_a_share_is_neither_cut_nor_clipped(view):
    panel = view(state := state_of())
    box = find(panel, "The minimum share")
    for entry in ("7,5", "7.5 %"):
        box.value = entry
        assert (state.model.min_share, box.value) == (0.075, entry)
    box.value = "60"
    assert (state.model.min_share, box.value) == (0.075, "60")
    assert "adds up to 120%" in words(find(panel, MinimumShare))
    find(panel, SHARE_LABEL).value = 0.2
    assert (state.model.min_share, box.value) == (0.2, "20") and not has_error(panel)


@pytest.mark.parametrize(
    ("view", "label", "in_force"),
    [
        (udea.SigmaSlider, "Cap", lambda state: state.cap),
        (udea.FrontierPlot, "Cap", lambda state: state.cap),
        (udea.FocusPanel, "What-if value of a", lambda state: state.model.data.frame["a"]["D"]),
        (udea.DataPanel, "±σ×", lambda state: state.model.data.widths["a"]),
        (ModelSettings, "Width of every value", lambda state: state.model.data.widths),
    ],
)
def test_every_box_keeps_its_entry_and_shows_its_own_error(view, label, in_force):
    panel = view(state := state_of())
    box = find(panel, label)
    box.value = "2,5"
    for entry in ("abc", "-1"):
        box.value = entry
        state.zoom = "whole" if entry == "abc" else "auto"  # Every view redraws.
        assert (box.value, in_force(state)) == (entry, 2.5) and has_error(panel)
    box.value = "3,50"
    assert (box.value, in_force(state)) == ("3,50", 3.5) and not has_error(panel)


def test_a_sigma_that_is_no_number_is_refused_with_no_status():
    slider = udea.SigmaSlider(state := udea.State("paper"))
    find(slider, SliderPlayer)._handle_custom_msg({"typed": "abc"}, [])
    assert "σ must be a number" in words(slider)
    state.sigma = 0.25
    assert not has_error(slider)


def test_a_refused_entry_keeps_its_error_until_it_is_about_something_else():
    panel = udea.FocusPanel(state := state_of())
    first, second = (find(panel, f"What-if value of {name}") for name in PAIR)
    first.value, second.value = "1,200", "1,200.5"
    assert state.model.data.frame.loc["D"].tolist() == [8, 1200.5, 1]
    assert first.value == "1,200" and "may be 1.2 or 1200" in words(panel)
    state.focus = "A"
    assert first.value == "2" and not has_error(panel)


def test_a_percent_sign_makes_a_width_a_percentage():
    panel = udea.DataPanel(state := state_of())
    _, width, unit = column(panel, 0)
    width.value = "5%"
    assert (state.model.data.widths["a"], width.value, unit.value) == ("5%", "5%", True)
    unit.value = False
    assert (state.model.data.widths["a"], width.value) == (5, "5")
    find(ModelSettings(other := state_of()), "Width of every value").value = "2%"
    assert other.model.data.widths == dict.fromkeys("aby", "2%")


def test_an_error_that_comes_late_finds_its_own_box(monkeypatch):
    panel, go = udea.FocusPanel(state := state_of()), threading.Event()
    monkeypatch.setattr(jobs, "FOREGROUND_SECONDS", 0.01)
    first, second = (find(panel, f"What-if value of {name}") for name in PAIR)

    async def scenario():
        session_of(state).editor.apply("waiting", lambda old: go.wait(30) and changes.reset(old))
        first.value, second.value = "-1", "5"
        go.set()
        while session_of(state).jobs.busy:
            await asyncio.sleep(0.01)

    asyncio.run(asyncio.wait_for(scenario(), 30))
    assert (first.value, second.value) == ("-1", "5") and "negative" in words(panel)
    assert state.model.data.frame.loc["D"].tolist() == [8, 5, 1]


def test_the_explorer_shows_an_error_once():
    open_tab(app := udea.explore(FRAME, list(PAIR), "y"), "Model")
    find(app, "The minimum share").value = "60"
    assert words(app).count("adds up to 120%") == 1


def test_a_view_that_stands_alone_shows_the_error_of_a_button():
    panel = udea.FocusPanel(udea.State(udea.Dataset(FRAME[:1], "a", "y")))
    find(panel, "Leave this unit out").click()
    assert "Keep at least one" in words(panel)
    find(panel, "What-if value of a").value = "3"
    assert not has_error(panel)


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize("inputs", [["a"], ["a", "b"]])
def test_a_drag_past_the_origin_stops_at_the_edge(inputs, log):
    state = udea.State(udea.Model(udea.Dataset(FRAME, inputs, "y"), "crs"), focus="D", log=log)
    player = find(plot := udea.FrontierPlot(state), Player)
    window = player.picture.window
    start = window.shares(window.warp(np.array([8.0, 12 if inputs[1:] else 1]))).tolist()
    for end, is_last in (([0.3, 0.3], False), ([-2, -2], True)):
        player._handle_custom_msg({"drag": {"start": start, "end": end, "isLast": is_last}}, [])
    values = state.model.data.frame.loc["D", inputs]
    assert ((values > 0) & (values <= 0.1)).all()
    assert not session_of(state).error and not has_error(plot)
