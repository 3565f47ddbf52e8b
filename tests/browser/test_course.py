"""The course as pages and as notebooks, and the exercises."""

import pytest
from playwright.sync_api import expect

from tests.browser.actions import (
    centre,
    click_unit,
    drag,
    enter,
    point,
    press,
    says,
    slide,
    wait_until_drawn,
    wait_until_ready,
)

WHY = ".udea-why"


@pytest.mark.parametrize(
    ("name", "steps"),
    [
        ("02-what-if-the-data-are-wrong", [("Down and right", 0.5)]),
        ("03-how-wrong-must-they-be", [("BC", 1.3), ("Only E", "F")]),
        ("04-many-inputs-and-outputs", [("About 6%", 6), ("About half", 2)]),
        ("05-possible-or-likely", [("None, or nearly", 2), ("Ten to twenty", 2)]),
        ("06-radiotherapy", [("No", "Synthetic 26")]),
        ("07-your-own-data", [("Centre", 1)]),
    ],
)
def test_each_prediction_can_be_tried_out(server, name, steps):
    with server.open(f"{name}.ipynb", "voila") as page:
        for done, (choice, move) in enumerate(steps):
            press(page, choice)
            expect(page.get_by_text("Now try it.")).to_have_count(done + 1)
            wait_until_ready(page)
            expect(page.locator(".udea-answered")).to_have_count(done)
            if isinstance(move, str):
                click_unit(page, move, ".udea-prediction")
            else:
                slide(page, move)
            says(page, f"You chose “{choice}”, and you were right", WHY)
        expect(page.get_by_role("heading", name="Check yourself")).to_be_visible()


def test_a_users_saved_notebook_shows_its_plots_with_no_kernel(server):
    notebook = server.notebook("import udea_widgets as udea\nudea.explore()")
    with server.open(notebook) as page:
        says(page, "E scores 0.54")
        expect(page.locator(".jp-OutputArea img")).to_have_count(2)
        page.evaluate("jupyterapp.commands.execute('docmanager:save')")
    with server.open(notebook, run=False) as page:
        expect(page.locator(".jp-OutputArea img:visible")).to_have_count(2)


def test_an_exercise_answered_wrongly_and_then_rightly(server):
    cell = "import udea_widgets as udea\nudea.exercise('min-sigma', seed=7)"
    with server.open(server.notebook(cell), "notebook") as page:
        enter(page, ".udea-answer", "7/3")
        says(page, "You moved only the unit", ".udea-feedback")
        page.get_by_role("button", name="Hint").click()
        says(page, "Hint 1.", ".udea-text")
        page.locator(".udea-answer input").fill("1,167")
        page.get_by_role("button", name="Check", exact=True).click()
        says(page, "Right: 7/6", ".udea-feedback")
        page.get_by_role("button", name="Show the solution").click()
        press(page, "Play")
        says(page, "can be efficient if each value may be off by σ = 1.167")


def test_exercises_answered_in_the_plot(server):
    cells = [
        "import udea_widgets as udea\nudea.exercise('peers', seed=7).add_class('pick')",
        "udea.exercise('move', seed=7).add_class('place')",
    ]
    with server.open(server.notebook(*cells), height=1400) as page:
        expect(point(page, "D", ".place")).to_be_visible()
        wait_until_drawn(page)
        for unit, answer in (("B", "B"), ("C", "B and C")):
            point(page, unit, ".pick").click()
            expect(page.locator(".pick input")).to_have_value(answer)
        page.locator(".pick").get_by_role("button", name="Check").click()
        says(page, "Right: B and C", ".udea-feedback")

        # A (3, 3) and B (6, 7) give the scale. The answer is A (5, 1), B (8, 5), D (12, 7).
        (ax, ay), (bx, by) = centre(point(page, "A", ".place")), centre(point(page, "B", ".place"))
        for way, place in ((2, "A (5, 1)"), (2, "B (8, 5)"), (-2, "D (12, 7)")):
            drag(page, point(page, place[0], ".place"), way * (bx - ax) / 3, way * (ay - by) / 4)
            page.wait_for_function(
                "p => document.querySelector('.place input').value.includes(p)", arg=place
            )
        page.locator(".place").get_by_role("button", name="Check").click()
        says(page, "Right: A (5, 1)", ".udea-feedback")
