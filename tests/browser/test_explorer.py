"""The explorer in JupyterLab."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.actions import (
    PLOT,
    centre,
    choose,
    drag,
    in_panel,
    on_tab,
    point,
    press,
    run_in_kernel,
    says,
    shown_sigma,
    shows_numbers,
    upload,
    wait_until_drawn,
)
from tests.browser.layout import assert_bar_stays_in_view, sticking_out

EXPLORE = "import udea_widgets as udea\nudea.explore()"


@pytest.fixture
def page(server):
    with server.open(server.notebook(EXPLORE), height=1100) as page:
        says(page, "E scores 0.54")
        wait_until_drawn(page)
        expect(shown_sigma(page)).to_have_value("0")
        yield page


def test_slide_pick_click_and_play(page):
    x, y = centre(point(page, "E"))
    handle = page.locator(".udea-slider input[type=range]").bounding_box()
    page.mouse.move(handle["x"] + 8, handle["y"] + 8)
    page.mouse.down()
    page.mouse.move(handle["x"] + 0.3 * handle["width"], handle["y"] + 8, steps=8)
    page.mouse.up()
    says(page, "and up to")
    with on_tab(page, "This unit"):
        says(page, "draws", ".udea-chance")  # The hand has rested.
    wait_until_drawn(page)
    moved = centre(point(page, "E"))
    assert moved[0] < x - 5 and moved[1] - y == pytest.approx(moved[0] - x, abs=1.5)  # at 45°

    choose(page, "70 US schools")
    says(page, "School 36 scores 0.79")
    says(page, "School 36 at its best", PLOT)
    rows = page.locator(".udea-league .tick text")
    page.wait_for_function(  # The rows have scrolled to the focus unit's.
        """row => row.getBoundingClientRect().bottom
                  < row.closest(".udea-scroller").getBoundingClientRect().bottom + 2""",
        arg=rows.filter(has_text="School 36").element_handle(),
    )
    page.mouse.click(*centre(rows.filter(has_text=re.compile("^School 8$"))))
    says(page, "School 8 scores")
    says(page, "School 8 at its best", PLOT)
    press(page, "Play")
    says(page, "can be efficient if each value may be off by σ = 2.49%.")  # Its σ* is 2.4863%.
    expect(page.locator(f"{PLOT} [role=img]")).to_have_accessible_name(re.compile("can be effic"))
    assert sticking_out(page) == []
    assert_bar_stays_in_view(page)


def test_drag_a_unit_reset_use_the_tabs_and_open_files(page):
    shows_numbers(page, "0.54", "0.54", "0.786")
    expect(page.locator(".udea-sentence")).to_be_hidden()
    page.get_by_text("More about this unit").click()
    says(page, "E scores 0.54", ".udea-sentence")
    drag(page, point(page, "E"), -200, -40)
    says(page, "E is efficient as edited")
    page.get_by_role("button", name="Reset data").first.click()
    says(page, "E scores 0.54")

    with on_tab(page, "Table"):
        page.get_by_role("button", name="Score", exact=True).click()
        expect(page.locator(".udea-paged tr").nth(1)).to_contain_text("0.278")
        page.locator(".udea-paged tr").nth(1).click()
    says(page, "F scores 0.28")
    with in_panel(page, "Facets"):
        page.get_by_role("button", name="B – C").click()
        expect(page.locator(f"{PLOT} path.line[style*='stroke-width: 9']")).to_be_visible()
    with on_tab(page, "Ranks"):
        says(page, "surely behind 5", ".udea-text")
    with on_tab(page, "This unit"):
        says(page, "66.7%", ".udea-pair")
    with in_panel(page, "Model"):
        choose(page, "Constant (crs)")
    says(page, "F scores 0.25")
    press(page, "⚙ Options")
    page.get_by_label("Log axes").check()
    expect(page.locator(PLOT)).to_contain_text("x (input), log scale")
    choose(page, "158 US power companies")
    says(page, "Company")
    for tick in ("0.1", "100k"):
        expect(page.locator(f"{PLOT} .tick").get_by_text(tick, exact=True).first).to_be_attached()

    # A file over the server's limit on a message arrives, and so does one that is dropped.
    rows = "".join(f"u{n},{1 + n % 97},{1 + n % 89},{'x' * 4200}\n" for n in range(3000))
    upload(page, "large.csv", f"Name,In,Out,Notes\n{rows}".encode())
    says(page, "large.csv: 3,000 rows", ".udea-help")

    dropped = page.evaluate_handle(
        """text => { const t = new DataTransfer();
                     t.items.add(new File([text], "dropped.csv")); return t }""",
        "Name,In,Out\nP,1,2\nQ,4,1",
    )
    page.locator(".udea-columns").dispatch_event("drop", {"dataTransfer": dropped})
    says(page, "dropped.csv: 2 rows", ".udea-help")
    press(page, "Show the results")
    says(page, "Q scores 0.25")


ANIMATE = """
import asyncio, time
models = []
app.state.observe(models.append, "model")
async def animate():
    while len(models) < 6:
        app.state.sigma = time.time() % 1
        await asyncio.sleep(0.01)
task = asyncio.ensure_future(animate())
"""


def test_no_pick_is_lost_while_python_animates_sigma(server):
    cells = ["import udea_widgets as udea\napp = udea.explore()\napp", ANIMATE]
    with server.open(server.notebook(*cells)) as page:
        says(page, "E scores 0.54 as measured, and")
        for title, unit in [("US primary metals", "State 19"), ("Paper example", "E")] * 3:
            choose(page, title)
            says(page, f"{unit} scores")
        assert run_in_kernel(page, "print(len(models))") == "6"
