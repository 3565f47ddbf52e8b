"""The widgets on Google Colab's versions of the libraries, in Notebook 6.5.

Only `python3 run.py colab` runs this file, as it needs the environment that that task makes.
"""

import os
import re
import secrets
import socket
import subprocess
from contextlib import contextmanager

import pandas as pd
import pytest
from playwright.sync_api import expect

import udea_widgets as udea
from scripts.colab import PYTHON, VERSIONS
from tests.browser.actions import (
    PLOT,
    centre,
    choose,
    click_unit,
    download,
    drag,
    enter,
    in_panel,
    on_tab,
    point,
    press,
    says,
    shown_sigma,
    shows_numbers,
    slide,
    upload,
    wait_until_drawn,
    wait_until_ready,
)
from tests.browser.harness import Session, wait_until

IMPORT = "import udea_widgets as udea"
OUTPUT = ".output_area"


class ClassicSession(Session):
    @contextmanager
    def open(self, name, height=1200):
        """Open a notebook and run it. Like Voilà's pages, it may log no error at all."""
        with self._visit(f"notebooks/{name}", "", "voila", height, 1366, None) as page:
            # A widget that is made before the page's manager of widgets has started is lost.
            page.wait_for_function(
                "window.Jupyter?.notebook?.kernel?.info_reply.status === 'ok'"
                " && Jupyter.notebook.kernel.widget_manager"
            )
            page.evaluate("Jupyter.notebook.execute_all_cells()")
            yield page
            assert page.locator(".output_error, .output_stderr").all_inner_texts() == []


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("classic")
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        session = ClassicSession(browser, folder, probe.getsockname()[1], secrets.token_hex(16))
    homes = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"]
    environment = os.environ | dict.fromkeys(homes, str(folder / ".jupyter"))
    environment["PATH"] = f"{PYTHON.parent}{os.pathsep}{environment['PATH']}"
    environment["JUPYTER_TOKEN"] = session.token
    command = [PYTHON, "-m", "notebook", "--allow-root", "--no-browser", "--ip=127.0.0.1"]
    command += [f"--port={session.port}", "--port-retries=0"]
    log = folder / "server.log"

    def answers():
        assert process.poll() is None, log.read_text()
        try:
            return session.api("status")
        except OSError:
            return None

    with log.open("w") as output:
        process = subprocess.Popen(
            command, cwd=folder, env=environment, stdout=output, stderr=output
        )
        try:
            wait_until(answers, f"the server that writes {log} answers")
            yield session
        finally:
            process.terminate()
            process.wait(60)


@pytest.fixture
def explorer(server):
    with server.open(server.notebook(IMPORT, "udea.explore()")) as page:
        says(page, "E scores 0.54")
        wait_until_ready(page)
        wait_until_drawn(page)
        yield page


def test_the_kernel_has_colabs_versions(server):
    cell = f"from importlib.metadata import version\nprint(*map(version, {list(VERSIONS)}))"
    with server.open(server.notebook(cell)) as page:
        says(page, " ".join(VERSIONS.values()), OUTPUT)


def test_the_explorer_follows_the_slider_a_click_and_a_drag(explorer, tmp_path):
    page = explorer
    expect(page.locator(f"{OUTPUT} img")).to_have_count(2)  # The still pictures are there,
    expect(page.locator(f"{OUTPUT} img:visible")).to_have_count(0)  # and hidden.
    track, bands = (page.locator(f".udea-standings{part}").first for part in ("", " > svg"))
    assert bands.bounding_box() == pytest.approx(track.bounding_box(), abs=1)
    x, y = centre(point(page, "E"))
    slide(page, 0.5)
    says(page, "and up to")
    with on_tab(page, "This unit"):
        says(page, "draws", ".udea-chance")
    wait_until_drawn(page)
    moved = centre(point(page, "E"))
    assert moved[0] < x - 5 and moved[1] - y == pytest.approx(moved[0] - x, abs=1.5)  # at 45°
    page.screenshot(path=tmp_path / "explorer.png")

    enter(page, ".udea-sigma", "0")
    shows_numbers(page, "0.54", "0.54", "0.786")  # The kernel has answered.
    expect(shown_sigma(page)).to_have_value("0")
    wait_until(lambda: centre(point(page, "E")) == pytest.approx((x, y), abs=1), "E is back")
    drag(page, point(page, "E"), -250, -50)
    says(page, "E is efficient as edited")
    press(page, "Reset data")
    says(page, "E scores 0.54")
    click_unit(page, "F")
    says(page, "F scores 0.28")
    press(page, "Play")
    says(page, "can be efficient if each value may be off by")


def test_the_explorers_tabs_and_other_data(explorer, tmp_path):
    page = explorer
    with on_tab(page, "Table"):
        says(page, "0.278", ".udea-paged")
    with in_panel(page, "Facets"):
        says(page, "B – C", ".udea-paged")
    with on_tab(page, "Ranks"):
        says(page, "surely behind 4", ".udea-text")
    with on_tab(page, "This unit"):
        says(page, "Target", ".udea-pair")
    with in_panel(page, "Model"):
        choose(page, "Constant (crs)")
    says(page, "E scores 0.47")
    choose(page, "70 US schools")
    says(page, "School 36 at its best", PLOT)
    says(page, "School 36", ".udea-league")
    says(page, "variable returns to scale", ".udea-model")
    wait_until_ready(page)
    wait_until_drawn(page)
    page.screenshot(path=tmp_path / "schools.png")
    choose(page, "School 8")
    says(page, "School 8 scores")


def test_a_file_goes_in_and_a_workbook_comes_out(explorer, tmp_path):
    page = explorer
    expect(page.locator(".udea input[type=file]")).to_be_hidden()
    upload(page, "shops.csv", b"Name,<u>Input</u> hours,Output\nP,1,2\nQ,4,1")
    says(page, "Role of <u>Input</u> hours", "label")  # Markup in a name stays text.
    expect(page.locator(PLOT)).to_have_count(0)
    expect(page.locator(f"{OUTPUT} img:visible")).to_have_count(0)  # They are of the old data.
    press(page, "Show the results")
    says(page, "Q scores 0.25")
    download(page, "Workbook (xlsx)").save_as(tmp_path / "results.xlsx")
    summary = pd.read_excel(tmp_path / "results.xlsx", engine="openpyxl")
    assert summary["score"].tolist() == [1, 0.25]
    assert "Q scores 0.25" in download(page, "Report (HTML)").path().read_text(encoding="utf-8")


VIEWS = {
    "Chance": "draws",
    "DataPanel": "6 rows",
    "FacetsTable": "B – C",
    "FiguresThatMatter": "figures",
    "FocusPanel": "Target",
    "FrontierPlot": "x (input)",
    "IntervalPlot": "Score",
    "LeagueTable": "Rank",
    "RankingPlot": "Score",
    "ScoreCurve": "Score",
    "Sentence": "E scores 0.54 as measured, and up to",
    "SigmaSlider": "σ",
    "Standings": "surely efficient",
    "UnitsTable": "0.278",
}


def test_the_single_views_draw_and_follow_one_state(server, tmp_path):
    cells = [f"udea.{view}(state).add_class('view-{view}')" for view in [*VIEWS, "Status"]]
    cells += [  # A user's own boxes show too, with our views in them or without.
        "import ipywidgets as w\nw.VBox([w.HTML('in a plain box')])",
        "w.VBox([w.HTML('beside a view'), udea.Sentence(state)])",
    ]
    notebook = server.notebook(IMPORT, "state = udea.State('paper', sigma=0.4)", *cells)
    with server.open(notebook, height=5000) as page:
        for view, words in VIEWS.items():
            says(page, words, f".view-{view}")
        says(page, "in a plain box", ".widget-html")
        says(page, "beside a view", ".widget-html")
        wait_until_ready(page)
        wait_until_drawn(page)
        page.screenshot(path=tmp_path / "views.png")
        slide(page, 1)
        says(page, "can be efficient", ".view-Sentence")
        says(page, "Standing at σ = 1", ".view-UnitsTable")  # The marks have come to rest.
        click_unit(page, "F", ".view-FrontierPlot")
        says(page, "F scores 0.28", ".view-Sentence")


def test_an_exercise_that_is_typed(server):
    with server.open(server.notebook(IMPORT, "udea.exercise('min-sigma', seed=7)")) as page:
        enter(page, ".udea-answer", "7/3")
        says(page, "You moved only the unit", ".udea-feedback")
        press(page, "Hint")
        says(page, "Hint 1.", ".udea-hints")
        enter(page, ".udea-answer", "7/6")
        says(page, "Right: 7/6", ".udea-feedback")
        press(page, "Show the solution")
        press(page, "Play")
        says(page, "can be efficient if each value may be off by σ = 1.17.")


def test_exercises_that_are_answered_in_the_plot(server):
    cells = [f"udea.exercise('{kind}', seed=7).add_class('{kind}')" for kind in ("peers", "move")]
    with server.open(server.notebook(IMPORT, *cells), height=1500) as page:
        expect(point(page, "D", ".move")).to_be_visible()
        for unit, answer in (("B", "B"), ("C", "B and C")):
            click_unit(page, unit, ".peers")
            expect(page.locator(".peers input")).to_have_value(answer)
        page.locator(".peers").get_by_role("button", name="Check").click()
        says(page, "Right: B and C", ".udea-feedback")

        # A (3, 3) and B (6, 7) give the scale.
        (ax, ay), (bx, by) = (centre(point(page, unit, ".move")) for unit in "AB")
        drag(page, point(page, "A", ".move"), 2 * (bx - ax) / 3, (ay - by) / 2)
        expect(page.locator(".move input")).to_have_value(re.compile(r"A \(5, 1\)"))


def test_a_worksheet_is_written_answered_saved_and_marked(server):
    def in_colabs_python(code):
        command = [PYTHON, "-c", f"{IMPORT}\n{code}"]
        return subprocess.check_output(command, cwd=server.folder, text=True).strip()

    in_colabs_python("udea.worksheets(['Ann'], 'week', ['score', 'min-sigma'], edition=2)")
    key = pd.read_csv(server.folder / "week" / "answer-key.csv", dtype=str)
    assert key["question"][0] == udea.exercise("score", key["seed"][0], edition=2).question
    sheet = "week/students/Ann.ipynb"
    with server.open(sheet, height=1800) as page:
        says(page, "0 of 2 right", OUTPUT)
        for number, answer, feedback in ((1, key["answer"][0], "Right"), (2, "99", "Not yet")):
            start = f'answer{number} = "'
            page.locator(".CodeMirror-line", has_text=start).click()
            for key_name in ["Home", *["ArrowRight"] * len(start)]:
                page.keyboard.press(key_name)
            page.keyboard.type(answer)
            page.keyboard.press("Shift+Enter")
            says(page, feedback, ".udea-feedback")
        says(page, "1 of 2 right", OUTPUT)
        page.keyboard.press("Control+s")
        wait_until(lambda: b"1 of 2 right" in (server.folder / sheet).read_bytes(), "it is saved")
    assert in_colabs_python("print(*udea.mark('week/students')['right'])") == "True False"
