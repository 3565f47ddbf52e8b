"""One short journey in Firefox. The other tests here use Chromium."""

import json
import os

import pytest

from tests.browser.actions import PLOT, SENTENCE
from tests.browser.firefox import find_firefox, firefox

pytestmark = pytest.mark.skipif(
    not (find_firefox() or os.environ.get("REQUIRE_BROWSER")),
    reason="Firefox is not on the PATH. Install it, or name it in the variable FIREFOX.",
)

IS_STILL = "![...document.querySelectorAll('.udea-figure *')].some((part) => part.__transition)"


def shown(selector, words=""):
    """JavaScript for the first visible element that has these words."""
    return f"""[...document.querySelectorAll({json.dumps(selector)})].find((element) =>
        element.checkVisibility({{ visibilityProperty: true }})
        && element.textContent.includes({json.dumps(words)}))"""


def point(unit):
    """JavaScript for a unit's mark in the plot. Of those that it has, this is on top."""
    return f"""[...{shown(PLOT)}.querySelectorAll(".object_grp > path")]
        .findLast((mark) => mark.parentNode.__data__.name === "{unit}")"""


def box(tab, element):
    tab.wait_for(element)
    return tab.evaluate(f"{element}.getBoundingClientRect()")


def centre(tab, element):
    found = box(tab, element)
    return found["x"] + found["width"] / 2, found["y"] + found["height"] / 2


def wait_until_drawn(tab):
    tab.wait_for(shown(f"{PLOT} .udea-figure[data-ready] .object_grp"))
    tab.wait_for(IS_STILL)


def slide_in_the_explorer(tab):
    tab.wait_for(shown(SENTENCE, "E scores 0.54"))
    tab.wait_for("document.querySelector('.udea-player[data-ready]')")
    wait_until_drawn(tab)
    places = {unit: centre(tab, point(unit)) for unit in "ABCDEF"}
    assert "".join(sorted(places, key=lambda unit: places[unit][0])) == "ABFCED"
    assert "".join(sorted(places, key=lambda unit: -places[unit][1])) == "AFBECD"

    slider = shown(".udea-slider input[type=range]")
    track, (_, level) = box(tab, slider), centre(tab, slider)
    tab.press_mouse((track["x"] + 8, level), (track["x"] + 0.3 * track["width"], level))
    tab.wait_for(shown(SENTENCE, "and up to"))
    tab.press_mouse(centre(tab, shown(".lm-TabBar-tabLabel", "This unit")))
    tab.wait_for(shown(".udea-chance", "draws"))  # The kernel has heard that the hand rests.
    tab.press_mouse(centre(tab, shown(".lm-TabBar-tabLabel", "Overview")))
    wait_until_drawn(tab)
    (x, y), (new_x, new_y) = places["E"], centre(tab, point("E"))
    assert new_x < x - 5 and new_y - y == pytest.approx(new_x - x, abs=1.5)  # at 45°


def take_the_first_step(tab):
    tab.wait_for(shown(".udea-prediction .object_grp"))
    assert not tab.holds(shown("h2", "Predict again"))
    tab.press_mouse(centre(tab, shown(".udea-prediction button", "F")))
    tab.wait_for(shown(".udea-prediction", "Now try it."))
    wait_until_drawn(tab)
    tab.press_mouse(centre(tab, point("F")))
    tab.wait_for(shown(".udea-why", "You chose “F”, and you were right"))
    tab.wait_for(shown("h2", "Predict again"))


def test_the_explorer_and_a_tutorial_work_in_firefox(server, tmp_path):
    assert find_firefox(), "Firefox is not on the PATH, and REQUIRE_BROWSER is set."
    pages, token = f"{server.address}/voila/render", f"?token={server.token}"
    try:
        with firefox(tmp_path) as tab:
            tab.go_to(f"{pages}/explore.ipynb{token}")
            slide_in_the_explorer(tab)
            tab.go_to(f"{pages}/01-what-is-efficient.ipynb{token}")
            take_the_first_step(tab)
    finally:
        server.end_kernels()
