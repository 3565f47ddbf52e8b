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


def lift(unit, right, down):
    def move(page):
        wait_until_drawn(page)
        drag(page, point(page, unit, ".udea-prediction"), right, down)

    return move


def draw(page):
    for count in (1, 2, 3):
        press(page, "Draw once")
        says(page, f"efficient in {count} draw", ".udea-tally")
    press(page, "Draw 100 times")


def leave_out_staff(page):
    page.locator(".udea-column:visible > .widget-dropdown select").nth(1).select_option("unused")


def push_the_handle(steps):
    def move(page):
        page.locator(".udea-prediction:not(.udea-answered) .noUi-handle").focus()
        for _ in range(steps):
            page.keyboard.press("ArrowRight")

    return move


def click_the_nurses(page):
    page.locator(".udea-bars button", has_text="Nurses").click()


# For each tutorial, the right choices and the moves: a σ, a unit to click, or an action.
COURSE = {
    "02-what-if-the-data-are-wrong": [("Bottom right", 0.5)],
    "03-how-wrong-must-they-be": [("BC", 1.3), ("3.5", 1), ("Only E", "F")],
    "04-many-inputs-and-outputs": [("No", lift("E", -30, 30)), ("About 6%", 6), ("Both move", 6)],
    "05-possible-or-likely": [("No", 0.5), ("Four", 0.9), ("Never, or nearly", draw)],
    "07-your-own-data": [("Centre", 1), ("Some fall", leave_out_staff)],
    "08-is-the-rating-fair": [
        ("It stays at 1", push_the_handle(6)),
        ("Only B and C", push_the_handle(25)),
        ("Nurses", click_the_nurses),
    ],
}


def take_step(page, choice, move):
    step = page.locator(".udea-prediction:not(.udea-answered)").first.element_handle()
    press(page, choice)
    step.wait_for_selector("text=Now try it.")
    if callable(move):
        move(page)
    elif isinstance(move, str):
        click_unit(page, move, ".udea-prediction:not(.udea-answered)")
    else:
        wait_until_ready(page)
        slide(page, move)
    says(page, f"You chose “{choice}”, and you were right", WHY)


@pytest.mark.parametrize("name", COURSE)
def test_each_prediction_can_be_tried_out(server, name):
    with server.open(f"{name}.ipynb", "voila") as page:
        for choice, move in COURSE[name]:
            expect(page.get_by_role("heading", name="Check yourself")).to_be_hidden()
            page.get_by_role("button", name=choice, exact=True).wait_for()
            take_step(page, choice, move)
        expect(page.get_by_role("heading", name="Check yourself")).to_be_visible()


def test_a_finger_drags_a_unit_and_does_not_scroll(server):
    with server.open("04-many-inputs-and-outputs.ipynb", "voila", height=667, width=375) as page:
        device = page.context.new_cdp_session(page)
        device.send("Emulation.setTouchEmulationEnabled", {"enabled": True})
        press(page, "No")
        says(page, "E: 0.90", ".udea-figure")
        wait_until_ready(page)
        wait_until_drawn(page)
        x, y = centre(point(page, "E", ".udea-prediction"))
        for step, kind in enumerate(["touchStart", *["touchMove"] * 6, "touchEnd"]):
            fingers = [{"x": x - 4 * step, "y": y + 5 * step}] * (kind != "touchEnd")
            device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
        says(page, "and you were right", WHY)
        page.wait_for_function("!document.querySelector('.udea-dragging')")
        says(page, "Edited data: Doctors of E", ".udea-prediction")
        says(page, "E: 1.00", ".udea-figure")


def test_a_planner_on_a_phone_sees_each_effect_and_keeps_her_place(server):
    with server.open("06-radiotherapy.ipynb", "voila", height=667, width=375) as page:
        for place in range(3):
            page.locator(".udea-bars button").nth(place).click()
            expect(page.locator(".udea-bars [aria-pressed=true]")).to_have_count(place + 1)
        press(page, "Replan these")
        trial = page.locator(".udea-trial").first
        for part in (".udea-slider", ".udea-figure"):
            expect(trial.locator(part)).to_be_in_viewport(ratio=0.9)
        wait_until_ready(page)
        page.mouse.wheel(0, -80)  # The explanation will then start below the fold.
        expect(page.get_by_role("button", name="Just tell me why")).not_to_be_in_viewport()
        slide(page, 3.6)
        press(page, "Read why ↓")
        reply = page.locator(f"{WHY} [role=status]", has_text="The hardest of all to excuse")
        expect(reply).to_be_in_viewport()

        page.reload()
        expect(reply).to_be_in_viewport()
        page.set_viewport_size({"width": 1366, "height": 768})
        page.mouse.move(20, 400)  # over the margin
        page.mouse.wheel(0, -9000)
        start = page.get_by_role("link", name="All tutorials").first
        expect(start).to_be_in_viewport()
        start.click()
        link = page.get_by_role("link", name="Which plans are worth replanning?")
        mark = link.evaluate("link => getComputedStyle(link, '::after').content")
        assert mark == '"1 of 3 steps done"'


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
