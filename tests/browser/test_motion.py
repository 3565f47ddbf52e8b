"""The page moves the plots by itself, and draws what Python would."""

import html
import re
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import expect

import udea_widgets as udea
from tests.browser.actions import (
    PLOT,
    download,
    on_tab,
    press,
    run_cell,
    run_in_kernel,
    says,
    shown_sigma,
    slide,
    wait_until_drawn,
    wait_until_ready,
)
from tests.browser.harness import open_file, wait_until
from tests.browser.relay import relay_to
from tests.export.plots import assert_shows_the_paper, report_plot
from tests.widgets.controls import find
from udea_widgets.scene.chart.labels import along
from udea_widgets.scene.chart.viewport import Window
from udea_widgets.scene.text import words
from udea_widgets.scene.text.answer import answer_frames
from udea_widgets.widgets.runtime.player import Player
from udea_widgets.widgets.session import session_of

WHOLE = Window(np.zeros(2), np.ones(2))
WIDE = 1700  # In a narrow figure, the labels have other places.
SETTLE_MS = 150  # as in marks.js

# For each of the figure's marks, the places that the page shows, as shares of the plot's area.
DRAWN = """plot => {
  const { width, height } = plot.querySelector(".plotarea_background").getBBox();
  const shares = (text) => {
    const numbers = (text?.match(/-?[\\d.]+(e[-+]?\\d+)?/g) ?? []).map(Number);
    return numbers.map((value, i) => (i % 2 ? 1 - value / height : value / width));
  };
  const isShown = (point) => getComputedStyle(point.firstChild).opacity !== "0";
  const marks = plot.querySelector(".svg-figure .object_grp").parentNode.parentNode.children;
  return [...marks].filter((mark) => !mark.matches(".g_legend")).map((mark) => [
    ...[...mark.querySelectorAll("path.line")].flatMap((path) => shares(path.getAttribute("d"))),
    ...[...mark.querySelectorAll(".object_grp")].filter(isShown)
      .flatMap((point) => shares(point.getAttribute("transform")).slice(0, 2)),
  ]);
}"""

# Keep the number that a box shows in each frame.
RECORD = """box => {
  globalThis.seen = [];
  const record = () => seen.push(Number(box.value)) && requestAnimationFrame(record);
  record();
}"""


def explorer(name, look="focus", rts="vrs"):
    opening = f"app = udea.explore({name!r}, rts={rts!r})"
    return f"import udea_widgets as udea\n{opening}\napp.state.look = {look!r}\napp"


def wait_until_kernel_has(page, sigma):
    wait_until(
        lambda: float(run_in_kernel(page, "print(app.state.sigma)")) == pytest.approx(sigma),
        f"the kernel has σ = {sigma}",
    )


def scene_of(state):
    """Return a state's snapshot, and the picture that Python makes of it for a wide figure."""
    return session_of(state).snapshot, find(udea.FrontierPlot(state), Player).picture


def assert_draws(page, snapshot, picture):
    chart = picture.chart(snapshot.sigma)
    says(
        page,
        words.about_score(
            snapshot, snapshot.sigma, snapshot.rated(np.array([snapshot.sigma]))[0][0]
        ),
    )
    (answer,) = answer_frames(snapshot)(np.array([snapshot.sigma]))
    for name, part in (("standing", "chip"), ("numbers", "numbers"), ("meaning", "meaning")):
        says(page, html.unescape(re.sub("<[^>]*>", "", answer.words[name])), f".udea-{part}")
    for standing, count in words.counts(snapshot, snapshot.sigma).items():
        says(page, f"{count} {standing}", ".udea-counts button")
    # bqplot may still be redrawing the last σ, which covers the new one until the marks settle.
    page.evaluate("ms => new Promise((done) => setTimeout(done, ms))", SETTLE_MS)
    wait_until_drawn(page)
    for name, drawn in zip(picture.styles, page.locator(PLOT).evaluate(DRAWN), strict=True):
        points = chart.layers[name].shown_points if name in chart.layers else np.empty((0, 2))
        wanted = picture.window.shares(points[~np.isnan(points).any(axis=1)])
        drawn = np.reshape(drawn, (-1, 2))
        if name.startswith("likely"):  # These come from the kernel, whose link is cut.
            continue
        if name == "frontier":  # How far it goes on beyond the window does not matter.
            drawn, wanted = (
                [along(path, WHOLE, share) for share in np.linspace(0.01, 0.99, 50)]
                for path in (drawn, wanted)
            )
        assert_allclose(drawn, wanted, atol=1e-4, rtol=1e-4, err_msg=name)


SCENES = [
    ("paper", "focus", "vrs"),
    ("power", "focus", "vrs"),
    ("schools", "focus", "vrs"),
    ("rice", "all", "vrs"),
    ("metals", "focus", "crs"),  # which gives the isoquant
]


def test_with_the_link_cut_the_page_draws_pythons_scene(server):
    notebook = server.notebook("")
    with (
        relay_to(server.port) as relay,
        server.open(notebook, height=900, width=WIDE, port=relay.port, run=False) as page,
    ):
        for name, look, rts in SCENES:
            print(f"The scene is that of {name}.")
            snapshot, picture = scene_of(udea.State(udea.Model(udea.load(name), rts), look=look))
            run_cell(page, 0, explorer(name, look, rts))
            says(page, f"{snapshot.name} scores")
            wait_until_ready(page)
            relay.is_cut = True
            for sigma in snapshot.steps[[7, 40, -1, 0]].tolist():
                slide(page, sigma)
                assert_draws(page, replace(snapshot, sigma=sigma), picture)
            press(page, "Play" if look == "focus" else "Go to σ*")
            assert_draws(page, replace(snapshot, sigma=snapshot.threshold), picture)
            relay.is_cut = False
            wait_until_kernel_has(page, snapshot.threshold)


def test_a_slow_kernel_follows_the_hand_and_never_drags_it_back(server):
    slow = "import time\napp.state.observe(lambda change: time.sleep(0.3), 'sigma')"
    with server.open(server.notebook(explorer("paper"), slow), height=900, width=WIDE) as page:
        wait_until_ready(page)
        page.locator(".udea-slider input[type=range]").focus()
        shown_sigma(page).evaluate(RECORD)
        for step in range(15):
            page.keyboard.press("ArrowRight")
            if step == 7:  # The hand goes on while the kernel's answers arrive.
                page.wait_for_function("seen.length > 20")
        wait_until_kernel_has(page, 0.15)
        with on_tab(page, "Table"):
            says(page, "0.15", ".udea-paged th")
        seen = page.evaluate("seen")
        assert seen == sorted(seen) and seen[-1] == 0.15
        run_in_kernel(page, "app.state.sigma = 0.123")
        assert_draws(page, *scene_of(udea.State("paper", sigma=0.123)))


def test_two_views_a_reload_and_two_tabs(server):
    notebook = server.notebook(explorer("paper"), "udea.Sentence(app.state)")
    with server.open(notebook, "notebook", height=1400) as page:
        wait_until_ready(page)
        slide(page, 0.5)
        expect(page.locator(".udea-sentence", has_text="up to 0.82")).to_have_count(2)
        expect(page.locator("img[class^=udea-still]:visible")).to_have_count(0)
        page.evaluate("jupyterapp.commands.execute('docmanager:save')")
        page.reload()
        says(page, "up to 0.82")
        other = page.context.new_page()
        other.goto(page.url)
        expect(shown_sigma(other)).to_have_value("0.5")
        wait_until_ready(other)
        slide(other, 0.25)
        says(page, "up to 0.68")

        downloads = []
        other.on("download", lambda file: downloads.append(file))
        download(page, "Summary (CSV)")
        own = download(other, "Plot (SVG)")  # Messages keep their order, so a stray would be first.
        assert [each.suggested_filename for each in downloads] == [own.suggested_filename]


def test_the_report_moves_with_no_kernel_and_reads_with_no_script(browser, tmp_path):
    frame = udea.load("paper").frame.rename({"E": "</script><i>E"})
    report = udea.save(
        udea.Model(udea.Dataset(frame, "x", "y", widths=1.0)), tmp_path / "report.html"
    )
    for scripts in (True, False):
        with open_file(browser, report, scripts) as page:
            says(page, "</script><i>E scores 0.54", ".sentence")
            if scripts:
                assert_shows_the_paper(report_plot(page.content()), 0)
                press(page, "Play")
                says(page, "can be efficient if each value may be off by σ = 0.786", ".sentence")
                says(page, "4 undecided", ".answer")
                assert_shows_the_paper(report_plot(page.content()), 11 / 14)
