"""The page moves the plots by itself, and draws what Python would."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import expect

import udea_widgets as udea
from tests.browser.actions import PLOT, press, run_in_kernel, says, shown_sigma, slide
from tests.browser.relay import relay_to
from udea_widgets.scene import marks, words
from udea_widgets.scene.frontier import frontier_picture
from udea_widgets.scene.labels import along
from udea_widgets.scene.window import Window
from udea_widgets.widgets.session import session_of

WHOLE = Window(np.zeros(2), np.ones(2))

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


def explorer(name, look="focus"):
    return (
        f"import udea_widgets as udea\napp = udea.explore({name!r})\napp.state.look = {look!r}\napp"
    )


def wait_for_films(page):
    """Wait until the page has asked for its films, and they have had time to come."""
    expect(shown_sigma(page)).to_have_value("0")
    page.wait_for_timeout(1500)
    run_in_kernel(page, "from udea_widgets.widgets.jobs import FILMS\nFILMS.submit(int).result()")
    page.wait_for_timeout(1000)


def assert_draws(page, moment):
    picture = frontier_picture(moment)
    chart = picture.chart(moment.sigma)
    says(page, words.now(moment, moment.sigma, moment.rated(np.array([moment.sigma]))[0][0]))
    for standing, count in words.counts(moment, moment.sigma).items():
        says(page, f"{count:,} {standing}", ".udea-counts button")
    page.wait_for_timeout(300)
    for name, drawn in zip(marks.STYLES, page.locator(PLOT).evaluate(DRAWN), strict=True):
        points = chart.layers[name].shown_points if name in chart.layers else np.empty((0, 2))
        wanted = picture.window.shares(points[~np.isnan(points).any(axis=1)])
        drawn = np.reshape(drawn, (-1, 2))
        if name == "frontier":  # How far it goes on beyond the window does not matter.
            drawn, wanted = (
                [along(path, WHOLE, share) for share in np.linspace(0.01, 0.99, 50)]
                for path in (drawn, wanted)
            )
        assert_allclose(drawn, wanted, atol=1e-4, rtol=1e-4, err_msg=name)


@pytest.mark.parametrize(
    ("name", "look"),
    [("paper", "focus"), ("power", "focus"), ("schools", "focus"), ("rice", "all")],
)
def test_with_the_link_cut_the_page_draws_pythons_scene(server, name, look):
    moment = session_of(udea.State(name, look=look)).moment
    notebook = server.notebook(explorer(name, look))
    with relay_to(server.port) as relay, server.open(notebook, port=relay.port) as page:
        wait_for_films(page)
        relay.is_cut = True
        for sigma in moment.notches[[7, 40, -1, 0]].tolist():
            slide(page, sigma)
            assert_draws(page, replace(moment, sigma=sigma))
        press(page, "Play" if look == "focus" else "Go to σ*")
        assert_draws(page, replace(moment, sigma=moment.threshold))
        relay.is_cut = False
        page.wait_for_timeout(1500)
        assert float(run_in_kernel(page, "print(app.state.sigma)")) == pytest.approx(
            moment.threshold
        )
        assert server.errors == []


def test_a_slow_kernel_follows_the_hand_and_never_drags_it_back(server):
    slow = "import time\napp.state.observe(lambda change: time.sleep(0.3), 'sigma')"
    with server.open(server.notebook(explorer("paper"), slow)) as page:
        wait_for_films(page)
        page.locator(".udea-slider input[type=range]").focus()
        seen = []
        for step in range(30):
            if step < 15:
                page.keyboard.press("ArrowRight")
            page.wait_for_timeout(80)
            seen.append(float(shown_sigma(page).input_value()))
        assert seen == sorted(seen) and seen[-1] == 0.15
        assert run_in_kernel(page, "print(app.state.sigma)") == "0.15"
        says(page, "0.15", ".udea-paged th")
        run_in_kernel(page, "app.state.sigma = 0.123")
        assert_draws(page, session_of(udea.State("paper", sigma=0.123)).moment)


def test_two_views_a_reload_and_two_tabs(server):
    notebook = server.notebook(explorer("paper"), "udea.Sentence(app.state)")
    with server.open(notebook, "notebook", height=1400) as page:
        wait_for_films(page)
        slide(page, 0.5)
        expect(page.locator(".udea-sentence", has_text="up to 0.82")).to_have_count(2)
        expect(page.locator("img[class^=udea-still]:visible")).to_have_count(0)
        page.evaluate("jupyterapp.commands.execute('docmanager:save')")
        page.reload()
        says(page, "up to 0.82")
        other = page.context.new_page()
        other.goto(page.url)
        expect(shown_sigma(other)).to_have_value("0.5")
        other.wait_for_timeout(1500)
        slide(other, 0.25)
        says(page, "up to 0.68")

        strays = []
        other.on("download", lambda download: strays.append(download))
        with page.expect_download():
            page.get_by_label("Export").select_option("csv")
        other.wait_for_timeout(1000)
        assert strays == []


def test_the_report_moves_with_no_kernel_and_reads_with_no_script(server, tmp_path):
    frame = udea.load("paper").frame.rename({"E": "</script><i>E"})
    report = udea.save(udea.Model(udea.Dataset(frame, "x", "y")), tmp_path / "report.html")
    for scripts in (True, False):
        with server.browser.new_context(java_script_enabled=scripts, offline=True) as context:
            page, trouble = context.new_page(), []
            page.on("pageerror", lambda error, found=trouble: found.append(error))
            page.goto(report.as_uri())
            says(page, "</script><i>E scores 0.54", ".sentence")
            if scripts:
                before = page.locator("figure svg").first.inner_html()
                press(page, "Play")
                says(page, "can be efficient if each value may be off by σ = 0.786", ".sentence")
                says(page, "4 undecided", ".counts")
                assert page.locator("figure svg").first.inner_html() != before
            assert trouble == []
