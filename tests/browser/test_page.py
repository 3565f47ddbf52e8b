"""The page in JupyterLab: keyboard, accessibility, a lost kernel, and cells that are run again."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.actions import PLOT, centre, point, run_in_kernel, says, tab, wait_until_ready
from udea_widgets.widgets.explorer import TABS

EXPLORE = "import udea_widgets as udea\nudea.explore()"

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


def wait_for_tab(page, name):
    holder = page.locator(".udea-explorer .widget-tab-contents > *").nth(list(TABS).index(name))
    expect(holder.locator(":is(table, select):visible").first).to_be_visible()
    expect(holder.locator(".udea-figure:not(:has(.object_grp))")).to_have_count(0)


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
        page.keyboard.press("PageUp")
        says(page, "σ = 0.1.")
        with page.expect_response(
            lambda reply: reply.request.method == "PUT" and notebook in reply.url
        ):
            page.keyboard.press("Control+s")
        assert "image/png" in (server.folder / notebook).read_text(encoding="utf-8")
        tab_to(page, "2 surely inefficient")
        page.keyboard.press("Enter")
        says(page, "F and E", ".udea-list")
        tab_to(page, "F")
        page.keyboard.press("Enter")
        says(page, "F scores 0.28")

        page.locator(".udea-explorer [role=tab]").first.focus()
        for name in list(TABS)[1:]:
            page.keyboard.press("ArrowRight")
            page.keyboard.press("Enter")
            expect(page.locator(".udea-explorer [role=tab][aria-selected=true]")).to_have_text(name)
            wait_for_tab(page, name)
        says(page, "Paper example: 6 rows", ".udea-text")


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_no_fault_on_any_tab(server, theme):
    with server.open("explore.ipynb", "voila", query=f"&theme={theme}") as page:
        wait_until_ready(page)
        page.get_by_role("button", name="⚙ Options").click()
        found = []
        for name in TABS:
            tab(page, name)
            wait_for_tab(page, name)
            options = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]}
            report = Axe().run(page, ".udea-explorer", options).response["violations"]
            found += [(name, v["id"], [n["html"][:200] for n in v["nodes"]][:3]) for v in report]
        assert found == []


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

    def run_again(place):
        page.evaluate(
            """async place => {
              jupyterapp.shell.currentWidget.content.activeCellIndex = place;
              await jupyterapp.commands.execute("notebook:run-cell");
            }""",
            place,
        )

    with server.open(server.notebook(*cells)) as page:
        says(page, "shown in its own way", ".jp-OutputArea")
        wait_until_ready(page)
        before = run_in_kernel(page, COUNT)
        run_again(0)
        assert run_in_kernel(page, COUNT) == before
        run_again(1)
        assert run_in_kernel(page, "print([bool(each.comm) for each in kept])") == "[True, True]"

        wait_until_ready(page)
        page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
        expect(page.locator(".udea-lost")).to_have_count(1)
        says(page, "Run this cell again", ".udea-lost")
        expect(page.locator("[inert] .udea-slider")).to_have_count(1)
        run_again(0)
        wait_until_ready(page)
        expect(page.locator(".udea-lost, .udea-stale")).to_have_count(0)
