"""The page: its layout, keyboard, accessibility, a lost kernel, and cells that are run again."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.actions import (
    PLOT,
    centre,
    in_panel,
    point,
    press,
    run_cell,
    run_in_kernel,
    says,
    shown_sigma,
    shows_numbers,
    wait_until_ready,
)
from tests.browser.layout import (
    assert_bar_stays_in_view,
    assert_first_screen_answers,
    each_tab,
    sticking_out,
    wait_for_tab,
)
from udea_widgets.widgets.explorer import TABS
from udea_widgets.widgets.overview import PANELS

EXPLORE = "import udea_widgets as udea\nudea.explore()"

SLIDER_KEYS = [
    ("Home", "0"),
    ("ArrowRight", "0.01"),
    ("ArrowUp", "0.02"),
    ("PageUp", "0.12"),
    ("ArrowLeft", "0.11"),
    ("ArrowDown", "0.1"),
    ("PageDown", "0"),
    ("PageUp", "0.1"),
]

FOCUSED = """() => {
  const { ariaLabel, labels, title, textContent } = document.activeElement;
  const name = ariaLabel || labels?.[0]?.textContent || textContent || title;
  return document.activeElement.closest(".udea") && name;
}"""


def tab_to(page, name):
    """Press Tab until the control with this name has the focus."""
    passed = []
    while len(passed) < 60 and name not in passed:
        page.keyboard.press("Tab")
        passed.append(page.evaluate(FOCUSED))
    assert name in passed


def test_the_explorer_by_keyboard_alone(server):
    notebook = server.notebook(EXPLORE)
    with server.open(notebook) as page:
        wait_until_ready(page)
        downloads = []
        page.on("download", lambda download: downloads.append(download.suggested_filename))
        page.get_by_label("Data", exact=True).first.focus()
        tab_to(page, "Export")
        with page.expect_download():
            for key in ("Enter", "ArrowDown", "ArrowDown", "ArrowUp", "Enter"):
                page.keyboard.press(key)
        assert downloads == ["Paper-example-results.html"]

        tab_to(page, "σ, the error allowed in the data")
        handle = page.locator(".udea-slider input[type=range]")
        page.keyboard.press("End")
        expect(handle).to_have_value(f"{float(handle.get_attribute('max')):g}")
        for key, sigma in SLIDER_KEYS:
            page.keyboard.press(key)
            expect(shown_sigma(page)).to_have_value(sigma)
            expect(handle).to_have_attribute("aria-valuetext", sigma)
        says(page, "σ = 0.1.")
        with page.expect_response(
            lambda reply: reply.request.method == "PUT" and notebook in reply.url
        ):
            page.keyboard.press("Control+s")
        assert "image/png" in (server.folder / notebook).read_text(encoding="utf-8")
        tab_to(page, "2 surely inefficient")
        page.keyboard.press("Enter")
        says(page, "F and E", ".udea-list")

        chosen = page.locator(".udea-explorer [role=tab][aria-selected=true]")
        for name in [*list(TABS)[1:], "Overview"]:
            chosen.focus()
            page.keyboard.press("ArrowRight")
            page.keyboard.press("Enter")
            expect(chosen).to_have_text(name)
            wait_for_tab(page, name)
            if name == "Table":
                tab_to(page, "F")
                page.keyboard.press("Enter")
            if name == "Data":
                says(page, "Paper example: 6 rows", ".udea-help")
        says(page, "F scores 0.28")
        tab_to(page, "More about this unit")
        page.keyboard.press("Enter")
        says(page, "F scores 0.28", ".udea-sentence")


def faults(page, place):
    options = {
        "runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"],
        "resultTypes": ["violations"],
    }
    report = Axe().run(page, ".udea-explorer", options).response["violations"]
    return [(place, v["id"], [n["html"][:200] for n in v["nodes"]][:3]) for v in report]


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_no_fault_on_any_tab_or_panel(server, theme):
    with server.open("explore.ipynb", "voila", query=f"&theme={theme}") as page:
        wait_until_ready(page)
        found = []
        for name in PANELS:
            with in_panel(page, name) as panel:
                expect(panel.locator(":is(table, select):visible").first).to_be_visible()
                found += faults(page, name)
        press(page, "⚙ Options")
        page.get_by_text("More about this unit").click()
        for name in each_tab(page):
            found += faults(page, name)
        assert found == []


def test_the_answer_is_on_the_first_screen_and_fits_a_narrow_one(server):
    notebook = server.notebook("import udea_widgets as udea\nudea.explore('schools', sigma=2)")
    with server.open(notebook, "voila") as page:
        shows_numbers(page, "0.79", "0.73 to 0.86", "5.89%")
        says(page, "off by 2%", ".udea-meaning")
        assert_first_screen_answers(page)
        page.get_by_role("button", name="⚙ Options").click(trial=True)  # Nothing covers it.
        assert_bar_stays_in_view(page)
        found = {}
        for width in (700, 390):
            page.set_viewport_size({"width": width, "height": 768})
            for name in each_tab(page):
                found[width, name] = sticking_out(page)
            with in_panel(page, "Model") as panel:
                expect(panel.locator("select:visible").first).to_be_visible()
                found[width, "Model"] = sticking_out(page)
        assert {place: parts for place, parts in found.items() if parts} == {}


def test_a_drag_moves_the_numbers_before_the_release(server):
    with server.open("explore.ipynb", "voila") as page:
        wait_until_ready(page)
        x, y = centre(point(page, "B"))
        figure = page.locator(f"{PLOT} .udea-figure").bounding_box()
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x - 40, y - 40, steps=4)
        says(page, "against the edited data")
        expect(page.locator(PLOT)).not_to_contain_text("E: 0.54")
        page.wait_for_function(
            """([x, y]) => [...document.querySelectorAll(".object_grp")].some(mark => {
                 const box = mark.getBoundingClientRect();
                 const away = Math.hypot(box.x + box.width / 2 - x, box.y + box.height / 2 - y);
                 return mark.__data__.name === "B" && away < 6;
               })""",
            arg=[x - 40, y - 40],
        )
        assert page.locator(f"{PLOT} .udea-figure").bounding_box() == figure
        page.mouse.up()
        wait_until_ready(page)
        says(page, "E scores")  # The release is no click on B.


COUNT = "import ipywidgets; print(len(ipywidgets.widgets.widget._instances))"
FOREIGN = """
import ipywidgets
class Own(ipywidgets.VBox):
    def _ipython_display_(self):
        print("shown in its own way")
Own([udea.Sentence(app.state)])
"""


def test_a_cell_that_is_run_again_frees_its_widgets_and_a_restart_is_shown(server):
    cells = [EXPLORE, "app = udea.explore()\nkept = globals().get('kept', []) + [app]", FOREIGN]

    with server.open(server.notebook(*cells)) as page:
        says(page, "shown in its own way", ".jp-OutputArea")
        wait_until_ready(page)
        before = run_in_kernel(page, COUNT)
        run_cell(page, 0)
        assert run_in_kernel(page, COUNT) == before
        run_cell(page, 1)
        assert run_in_kernel(page, "print([bool(each.comm) for each in kept])") == "[True, True]"

        wait_until_ready(page)
        page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
        expect(page.locator(".udea-lost")).to_have_count(1)
        says(page, "Run this cell again", ".udea-lost")
        expect(page.locator("[inert] .udea-slider")).to_have_count(1)
        run_cell(page, 0)
        wait_until_ready(page)
        expect(page.locator(".udea-lost, .udea-stale")).to_have_count(0)
