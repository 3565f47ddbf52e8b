"""What people do from start to finish, each time from the real `udea` command."""

import re
import shutil

import openpyxl
import pandas as pd
import psutil
import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import expect

import udea_widgets as udea
from tests.browser.actions import (
    PLOT,
    centre,
    choose,
    click_unit,
    download,
    drag,
    enter,
    on_tab,
    point,
    press,
    says,
    shown_sigma,
    slide,
    upload,
    wait_until_drawn,
    wait_until_ready,
)
from tests.browser.drawn import widget_plot
from tests.browser.harness import open_file, udea_command, wait_until
from tests.browser.relay import relay_to
from tests.export.plots import NEAR, assert_shows_the_paper, report_plot, saved_plot

WHY = ".udea-why"
LOADING = ".udea-loading:visible"
FIRST_VISIT_BYTES = 2.5e6

# Synthetic. The output stands before the input, so the roles that are guessed are wrong.
SHOPS = [
    ["Filialen im Vergleich"],
    [],
    ["Filiale", "Kisten", "Stunden", "Bemerkung"],
    ["Köln", 10, 10, "neu"],
    ["Münster", 40, 30],
    ["Gießen", 70, "70 "],
    ["<b>Fürth</b>", 50, 80, "Umbau"],
    ["Total", 170, 190],
]


@pytest.fixture(scope="module")
def explorer(browser, tmp_path_factory):
    with udea_command(browser, tmp_path_factory.mktemp("explorer")) as server:
        yield server


@pytest.fixture(scope="module")
def course(browser, tmp_path_factory):
    with udea_command(browser, tmp_path_factory.mktemp("course"), "course") as server:
        yield server


def test_an_analyst_opens_a_workbook_edits_exports_and_reopens(browser, tmp_path):
    book = openpyxl.Workbook()
    for row in SHOPS:
        book.active.append(row)
    book.save(tmp_path / "läden.xlsx")
    shop, saved = "<b>Fürth</b>", tmp_path / "saved.xlsx"

    with udea_command(browser, tmp_path, "läden.xlsx") as server, server.open_start(1100) as page:
        says(page, "Gießen", ".udea-cells")
        says(page, "Keep total rows", ".udea-notice")
        roles = page.locator(".udea-column:visible > .widget-dropdown select")
        expect(roles).to_have_count(4)
        says(page, "4 rows in use", ".udea-help")
        expect(roles.nth(1)).to_have_value("input")
        expect(roles.nth(2)).to_have_value("output")
        server.expect_errors("input")  # Between the next two choices the table has no input.
        roles.nth(1).select_option("output")
        says(page, "input", ".udea-error")
        roles.nth(2).select_option("input")
        says(page, "4 units: Stunden → Kisten", ".udea-about")
        press(page, "Show the results")
        expect(page.locator(".udea-error:visible")).to_have_count(0)

        # A mix of Münster and Gießen makes 50 boxes in 130/3 hours, and Fürth takes 80.
        choose(page, shop)
        says(page, f"{shop} scores 0.54 as measured")
        says(page, "variable returns to scale", ".udea-model")
        wait_until_drawn(page)
        (x, _), (left, _) = (centre(point(page, name)) for name in (shop, "Gießen"))
        drag(page, point(page, shop), 2 * (left - x), 0)  # from 80 hours to 60
        says(page, f"{shop} scores 0.72 as edited")
        says(page, "Reset data", ".udea-edits")
        enter(page, ".udea-sigma", "5")
        says(page, "as edited, and up to")
        sentence = page.locator(".udea-sentence p").first.text_content()

        file = download(page, "Workbook (xlsx)")
        assert file.suggested_filename == "läden-edited-results.xlsx"
        file.save_as(saved)
        report = download(page, "Report (HTML)").path().read_text(encoding="utf-8")
        assert "0.72 as edited" in report and "0.72 as measured" not in report
        press(page, "Export")
        page.get_by_role("menuitem", name="Copy as code").click()
        says(page, "sigma=5.0", ".udea-code")

    summary = pd.read_excel(saved, index_col=0, engine="openpyxl")
    assert summary.index.tolist() == ["Köln", "Münster", "Gießen", shop]
    assert summary["score"].tolist() == pytest.approx([1, 1, 1, 130 / 3 / 60], abs=0.005)

    with udea_command(browser, tmp_path, saved) as server, server.open_start(1100) as page:
        says(page, sentence)
        expect(shown_sigma(page)).to_have_value("5")
        page.locator(".udea-edits").get_by_role("button", name="Reset data").click()
        says(page, f"{shop} scores 0.54 as measured")
        expect(page.locator(".udea-edits:visible")).to_have_count(0)

        upload(page, "wards.csv", b"Ward,(I)Beds,(O)Visits\nA,10,10\nB,30,40\nC,70,70\nD,80,50")
        press(page, "Show the results")
        says(page, "D scores 0.54 as measured")
        wait_until_drawn(page)
        (x, _), (left, _) = (centre(point(page, name)) for name in "DC")
        drag(page, point(page, "D"), 2 * (left - x), 0)
        enter(page, ".udea-sigma", "3")
        says(page, "D scores 0.72 as edited, and up to")
        sentence, address = page.locator(".udea-sentence p").first.text_content(), page.url
        expect(page.locator(".udea-reload:not([data-unstored])")).to_be_attached()
        page.reload()
        says(page, sentence)
        expect(shown_sigma(page)).to_have_value("3")
        expect(page).not_to_have_url(address)

        # Work that cannot be stored is not lost without a question, and staying keeps the kernel.
        (jupyter,) = psutil.Process(server.pid).children()
        shutil.rmtree(jupyter.environ()["UDEA_STORE"])
        page.locator(".udea-edits").get_by_role("button", name="Reset data").click()
        says(page, "A reload of this page would lose your work", ".udea-reload")
        with page.expect_event("dialog") as asked:
            page.evaluate("() => { setTimeout(() => location.reload()) }")
        asked.value.dismiss()
        press(page, "Undo")
        says(page, sentence)


def test_a_learner_predicts_wrongly_and_then_rightly(course):
    with relay_to(course.port) as relay, course.open_start(port=relay.port) as page:
        before = relay.bytes_to_page  # These pages have no cache, so each visit is a first one.
        page.get_by_role("link", name="What is efficient?").click()
        expect(point(page, "E", ".udea-prediction")).to_be_visible()
        expect(page.locator(LOADING)).to_have_count(0)
        assert relay.bytes_to_page - before < FIRST_VISIT_BYTES
        for hidden in ("import udea", "frontier", "Check yourself"):
            assert hidden not in page.locator("#rendered_cells").inner_text()
        click_unit(page, "E", ".udea-prediction")
        says(page, "Click the point F", ".udea-question")
        expect(page.locator(WHY).first).to_have_text("")
        click_unit(page, "F", PLOT)
        says(page, re.compile(r"You chose “E”\..*E needs 54% .*The answer is “F”\."), WHY)

        press(page, "It falls")
        says(page, "Drag B", ".udea-question")
        expect(page.locator(PLOT)).to_have_count(2)
        wait_until_drawn(page)
        plot, (x, y) = page.locator(PLOT).last, centre(point(page, "B"))
        expect(plot).to_contain_text("E: 0.54")
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x - 30, y - 30, steps=5)
        expect(plot).to_contain_text(re.compile(r"E: 0\.[34]"))  # before the button is released
        page.mouse.up()
        says(page, "You chose “It falls”, and you were right", WHY)
        says(page, "Which units are efficient?", ".udea-question")
        assert len(course.api("kernels")) == 1  # The start page's ended when it was left.

        course.expect_errors(".woff2")
        page.get_by_role("link", name="Open this page as a notebook").click()
        expect(page.locator(".jp-OutputArea img").first).to_be_visible()  # with nothing run


def test_a_teacher_sets_a_worksheet_and_marks_what_a_student_saved(course, tmp_path):
    folder, kinds = course.folder / "udea-course" / "week-1", ["score", "min-sigma"]
    key = udea.worksheets(["Student 1", "Student 2"], folder, kinds, edition=2)
    right = key.query("student == 'Student 2'")["answer"].iloc[0]
    sheet = folder / "students" / "Student-2.ipynb"

    with course.open("week-1/students/Student-2.ipynb", height=1400) as page:
        says(page, "0 of 2 right", ".jp-OutputArea")
        for number, answer, feedback in ((1, right, "Right"), (2, "99", "Not yet")):
            start = f'answer{number} = "'
            page.locator(".cm-line", has_text=start).click()
            for key_name in ["Home", *["ArrowRight"] * len(start)]:
                page.keyboard.press(key_name)
            page.keyboard.type(answer)
            page.keyboard.press("Shift+Enter")
            says(page, feedback, ".udea-feedback")
        says(page, "1 of 2 right", ".jp-OutputArea")
        page.keyboard.press("Control+s")
        wait_until(lambda: b"1 of 2 right" in sheet.read_bytes(), "the worksheet is saved")

    shutil.copy(sheet, tmp_path)
    marks = udea.mark(tmp_path)[["student", "kind", "right"]].to_numpy().tolist()
    assert marks == [["Student 2", "score", True], ["Student 2", "min-sigma", False]]


def test_a_first_visit_over_a_slow_link(explorer):
    with relay_to(explorer.port, delay=0.02, bits_a_second=20e6) as relay:
        relay.hold_back(r"bqplot/static/\d+\.", 2.5)  # anywidget gives a widget 2 s to start.
        with explorer.open_start(port=relay.port) as page:
            plot = page.locator(PLOT)
            wait_until(lambda: relay.requests_held, "the page asks for bqplot")
            expect(page.locator(LOADING)).to_contain_text("Loading")
            expect(plot).to_contain_text("E: 0.54")
            expect(page.locator(LOADING)).to_have_count(0)
            wait_until_ready(page)
            assert relay.bytes_to_page < FIRST_VISIT_BYTES
            choose(page, "US primary metals")
            says(page, "State 19 scores")
            expect(plot.locator(".object_grp", has_text="State 19: 0.")).to_be_visible()
            expect(plot).not_to_contain_text("E: 0.54")
            page.get_by_role("button", name="Go to σ*").click()
            says(page, "can be efficient if")
            expect(plot.locator(".object_grp", has_text="its best: 1.00")).to_be_visible()


def test_a_page_that_loses_its_kernel_says_so_and_works_after_a_reload(explorer):
    with explorer.open_start() as page:
        says(page, "E scores 0.54")
        wait_until_drawn(page)
        expect(page.get_by_text("import udea_widgets")).to_have_count(0)
        sentence, plot = (
            page.locator(part).bounding_box() for part in (".udea-meaning", f"{PLOT} .udea-figure")
        )
        assert plot["width"] * plot["height"] > 1366 * 768 / 3
        assert plot["x"] < 1366 / 2 < plot["x"] + plot["width"]
        assert all(box["y"] + box["height"] < 768 for box in (sentence, plot))
        expect(page.locator(".udea-lost:visible, .udea-stale")).to_have_count(0)

        (kernel,) = explorer.api("kernels")
        explorer.expect_errors(kernel["id"])  # The page asks for it in vain.
        explorer.end_kernels()
        notice = page.locator(".udea-lost:visible")
        expect(notice).to_have_count(1)
        expect(notice).to_have_role("alert")
        expect(notice).to_contain_text(re.compile("reload", re.IGNORECASE))
        expect(page.locator(".udea-explorer.udea-stale")).to_be_visible()

        page.reload()
        enter(page, ".udea-sigma", "0.5")
        says(page, "up to 0.82")
        expect(page.locator(".udea-lost:visible, .udea-stale")).to_have_count(0)


def test_the_widget_the_report_and_the_saved_plot_agree(explorer, tmp_path):
    def assert_agree(sigma, widget, *others):
        assert_shows_the_paper(widget, sigma)
        for other in others:
            other.assert_units(widget.units)
            outputs = [0.5, 2, 4, 6, 7]
            assert_allclose(other.frontier_at(outputs), widget.frontier_at(outputs), atol=NEAR)

    with explorer.open_start() as page:
        wait_until_ready(page)
        slide(page, 0.5)
        with on_tab(page, "Table"):
            says(page, "0.5", ".udea-paged th")  # The kernel has heard of it.
        wait_until_drawn(page)
        halfway = widget_plot(page)
        download(page, "Plot (SVG)").save_as(tmp_path / "plot.svg")
        download(page, "Report (HTML)").save_as(tmp_path / "report.html")
        press(page, "Go to σ*")
        says(page, "can be efficient if each value may be off by σ = 0.786")
        wait_until_drawn(page)
        at_threshold = widget_plot(page)

    unscripted = report_plot((tmp_path / "report.html").read_text(encoding="utf-8"))
    with open_file(explorer.browser, tmp_path / "report.html") as page:
        scripted = report_plot(page.content())
        assert_agree(0.5, halfway, saved_plot(tmp_path / "plot.svg"), unscripted, scripted)
        press(page, "Go to σ*")
        says(page, "can be efficient if each value may be off by σ = 0.786", ".sentence")
        assert_agree(11 / 14, at_threshold, report_plot(page.content()))
