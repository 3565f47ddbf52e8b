"""The course as pages and as notebooks, and the exercises, all on a server like Binder's."""

import json
import os
import re

import pytest
from playwright.sync_api import expect

from tests.browser.actions import (
    PLOT,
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
from tests.browser.binder import binder
from tests.browser.harness import wait_until
from tests.browser.relay import relay_to

WHY = ".udea-why"

# What commit b9c9bab left in a learner's browser after a wrong prediction in tutorial 1.
STORED_EARLIER = (
    '{"97d99e1262a8":{},"e59898411ea0":{"decision":"E","done":true,"sigma":0,"row":5},'
    '"98c6a77801f2":{},"10ce8cb331b0":{}}'
)

pytestmark = pytest.mark.skipif(os.name == "nt", reason="binder/start is a Bash script.")


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    with binder(browser, tmp_path_factory.mktemp("binder")) as session:
        yield session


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


def replan_three(page):
    for place in range(3):
        page.locator(".udea-bars button").nth(place).click()
        expect(page.locator(".udea-bars [aria-pressed=true]")).to_have_count(place + 1)
    press(page, "Replan these")


def replan_and_slide(page):
    replan_three(page)
    wait_until_ready(page)
    slide(page, 3.6)


# For each tutorial, the right choices and the moves: a σ, a unit to click, or an action.
COURSE = {
    "01-what-is-efficient": [("F", "F"), ("It falls", lift("B", -30, -30))],
    "02-what-if-the-data-are-wrong": [("Bottom right", 0.5)],
    "03-how-wrong-must-they-be": [("BC", 1.3), ("3.5", 1), ("Only E", "F")],
    "04-many-inputs-and-outputs": [("No", lift("E", -30, 30)), ("About 6%", 6), ("Both move", 6)],
    "05-possible-or-likely": [("No", 0.5), ("Four", 0.9), ("Never, or nearly", draw)],
    "06-radiotherapy": [("The tumour's", 3.6)],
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


def follow(server, page, name):
    """Check the page's links, and click the last one to a notebook."""
    pages = {
        f"{server.address}/{route}/notebooks/{path.name}"
        for path in (server.folder / "notebooks").glob("*.ipynb")
        for route in ("voila/render", "lab/tree")
    }
    page.wait_for_function("document.getElementById('rendered_cells').style.height")  # Voilà is up.
    links = page.locator("a[href]").evaluate_all("links => links.map(link => link.href)")
    assert {re.split("[?#]", link)[0] for link in links} <= pages
    page.locator(f'.jp-MarkdownCell a[href*="{name}"]').last.click()
    page.wait_for_url(re.compile(f"/voila/render/notebooks/{name}"), wait_until="commit")


def mark_of(page, title):
    link = page.get_by_role("link", name=title)
    return link.evaluate("link => getComputedStyle(link, '::after').content")


def test_the_course_from_start_to_finish(server):
    logged_before = len(server.log.read_text())
    with server.open_start() as page:
        for name, steps in COURSE.items():
            follow(server, page, f"{name}.ipynb")
            if name == "06-radiotherapy":
                replan_and_slide(page)
            for choice, move in steps:
                page.get_by_role("button", name=choice, exact=True).wait_for()
                expect(page.get_by_role("heading", name="Check yourself")).to_be_hidden()
                take_step(page, choice, move)
            expect(page.get_by_role("heading", name="Check yourself")).to_be_visible()
        follow(server, page, "explore.ipynb")
        says(page, "E scores 0.54")
        wait_until(lambda: len(server.api("kernels")) == 1, "the pages left have no kernels")
        log = server.log.read_text()[logged_before:]
        assert re.findall(".*(?:without encryption|Kernel does not exist).*", log) == []
        ended = re.findall("Kernel shutdown: (.*)", log)
        assert len(set(ended)) == len(ended) >= len(COURSE)


def load(page, name, content):
    with page.expect_file_chooser() as chooser:
        press(page, "Load my progress")
    chooser.value.set_files({"name": name, "mimeType": "application/json", "buffer": content})


def test_progress_outlives_a_session_and_is_loaded_at_a_new_address(server):
    first, second = (f"udea-course:{name}.ipynb" for name in list(COURSE)[:2])
    with relay_to(server.port) as relay, server.open_start(500, port=relay.port) as page:
        page.evaluate("stored => Object.assign(localStorage, stored)", {first: STORED_EARLIER})
        page.get_by_role("link", name="What is efficient?").click()
        says(page, "You chose “E”.", WHY)
        press(page, "It falls")
        says(page, "Drag B", ".udea-question")
        wait_until_drawn(page)
        page.wait_for_function("key => localStorage[key].includes('It falls')", arg=first)

        (kernel,) = server.api("kernels")
        server.expect_errors(kernel["id"])  # The page asks for it in vain.
        server.end_kernels()
        notice = page.locator(".udea-lost")
        expect(notice).to_contain_text("open the link that you started from")
        for place in (
            page.get_by_role("link", name="All tutorials").first,
            page.locator(PLOT).last,
        ):
            place.evaluate("place => place.scrollIntoView()")
            expect(notice).to_be_in_viewport(ratio=1)
        server.expect_errors("ERR_INTERNET_DISCONNECTED")
        page.context.set_offline(True)
        with page.expect_download() as download:
            notice.get_by_role("button", name="Save my progress").click()
        saved = download.value.path().read_bytes()

    with server.open_start() as page:
        expect(page.get_by_role("button", name="Save my progress")).to_be_hidden()
        damaged = [saved[:-9], b"null", b"{}", saved.replace(b"{}", b"null")]
        for number, content in enumerate(damaged):
            load(page, f"{number}.json", content)
            says(page, f"“{number}.json” is damaged", ".udea-loaded")
        assert page.evaluate("udeaProgress.pages()") == {}

        # At the new address she has answered one of that page's exercises, and begun another page.
        exercise, done = list(json.loads(STORED_EARLIER))[-1], {"answer": "1/2", "done": True}
        newer = {key: json.dumps({exercise: done}) for key in (first, second)}
        page.evaluate("stored => Object.assign(localStorage, stored)", newer)
        load(page, "udea-progress.json", saved)
        says(page, "Your progress is loaded", ".udea-loaded")
        assert mark_of(page, "What is efficient?") == '"2 of 4 steps done"'
        assert mark_of(page, "What if the data are wrong?") == '"✓ done"'
        with page.expect_download() as download:
            press(page, "Save my progress")
        assert len(json.loads(download.value.path().read_bytes())["pages"]) == 2
        follow(server, page, "01-what-is-efficient.ipynb")
        says(page, "You chose “E”.", WHY)
        says(page, "Your prediction: “It falls”", ".udea-question")


def test_a_finger_drags_a_unit_and_does_not_scroll(server):
    with server.open("notebooks/04-many-inputs-and-outputs.ipynb", "voila", 667, 375) as page:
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
    with server.open("notebooks/06-radiotherapy.ipynb", "voila", height=667, width=375) as page:
        replan_three(page)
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
        assert mark_of(page, "Which plans are worth replanning?") == '"1 of 3 steps done"'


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
        says(page, "can be efficient if each value may be off by σ = 1.17.")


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
