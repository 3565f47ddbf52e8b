"""A finger on a phone's screen."""

from tests.browser.actions import PLOT, centre, point, says, wait_until_drawn, wait_until_ready

CELL = """
import udea_widgets as udea, ipywidgets as w
state = udea.State("paper")
w.VBox([udea.FrontierPlot(state), udea.Sentence(state), w.Box(layout={"height": "2000px"})])
"""


def touch(page, x, y, right=0, down=0):
    screen = page.context.new_cdp_session(page)
    screen.send("Emulation.setTouchEmulationEnabled", {"enabled": True})
    for step in range(7 if right or down else 1):
        finger = {"x": x + right * step / 6, "y": y + down * step / 6}
        kind = "touchMove" if step else "touchStart"
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [finger]})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def test_a_finger_near_a_mark_drags_it_and_elsewhere_scrolls(server):
    with server.open(server.notebook(CELL), "voila", 667, 375) as page:
        wait_until_ready(page)
        wait_until_drawn(page)
        figure = page.locator(f"{PLOT} .udea-figure")
        (x, y), before = centre(point(page, "F")), figure.bounding_box()
        touch(page, x + 18, y)
        says(page, "F scores")
        wait_until_drawn(page)
        x, y = centre(point(page, "F"))
        touch(page, x + 18, y, down=-24)
        says(page, "as edited")
        assert figure.bounding_box() == before
        touch(page, x + 90, y, down=-120)
        page.wait_for_function(
            "([figure, top]) => figure.getBoundingClientRect().top < top - 40",
            arg=[figure.element_handle(), before["y"]],
        )
        says(page, "y of F is 3", ".udea-change")
