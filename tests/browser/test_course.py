"""A tutorial in JupyterLab, and exercises in Notebook 7."""

from playwright.sync_api import expect

from tests.browser.actions import centre, drag, enter, point, says


def test_a_tutorial_in_jupyterlab(server):
    with server.open("02-what-if-the-data-are-wrong.ipynb") as page:
        says(page, "E scores 0.54 as measured")
        enter(page, ".udea-sigma", "0.5")
        says(page, "up to 0.82")
        says(page, "What is the best score")
        expect(page.locator(".jp-OutputArea [data-mime-type*='stderr']")).to_have_count(0)
        assert server.errors == []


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
        page.locator(".widget-play button").first.click()
        says(page, "can be efficient if each value may be off by σ = 1.167")
        assert server.errors == []


def test_exercises_answered_in_the_plot(server):
    cells = [
        "import udea_widgets as udea\nudea.exercise('peers', seed=7).add_class('pick')",
        "udea.exercise('move', seed=7).add_class('place')",
    ]
    with server.open(server.notebook(*cells), height=1400) as page:
        expect(point(page, "D", ".place")).to_be_visible()
        page.wait_for_timeout(500)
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
        assert server.errors == []
