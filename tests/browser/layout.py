"""Where the explorer's parts are on the screen."""

from playwright.sync_api import expect

from tests.browser.actions import PLOT, on_tab, says, tab, wait_until_drawn
from udea_widgets.widgets.explorer import TABS

BAR = ".udea-sigma-bar"

# The parts that reach beyond a side of the explorer, but for those in a box that scrolls or clips.
STICKING_OUT = """explorer => {
  const whole = explorer.getBoundingClientRect();
  const isClipped = ({ parentElement: box }) =>
    box !== explorer && (getComputedStyle(box).overflowX !== "visible" || isClipped(box));
  const sticksOut = (part) => {
    const { left, right, width } = part.getBoundingClientRect();
    return width > 1 && (left < whole.left - 1 || right > whole.right + 1) && !isClipped(part);
  };
  const found = [...explorer.querySelectorAll(":not(.bqplot *)")].filter(sticksOut);
  if (explorer.scrollWidth > explorer.clientWidth || whole.right > innerWidth) found.push(explorer);
  return found.map((part) => part.outerHTML.slice(0, 160));
}"""

IS_ON_TOP = """part => {
  const { x, y, width, height } = part.getBoundingClientRect();
  return part.contains(document.elementFromPoint(x + width / 2, y + height / 2));
}"""


def wait_for_tab(page, name):
    holder = page.locator(".udea-explorer .widget-tab-contents > *").nth(list(TABS).index(name))
    expect(holder.locator(":is(table, select):visible").first).to_be_visible()
    expect(holder.locator(".udea-figure:not(:has(.object_grp))")).to_have_count(0)


def each_tab(page):
    """Open each tab in turn, the first one last, and give its name."""
    for name in reversed(TABS):
        tab(page, name)
        wait_for_tab(page, name)
        yield name


def assert_first_screen_answers(page):
    """With no scrolling, the bar, all units, and the focus unit's answer are whole on screen."""
    wait_until_drawn(page)
    page.locator(".udea-toolbar").scroll_into_view_if_needed()
    league = [".udea-axis", ".udea-scroller", ".udea-bar-key"]
    for part in (BAR, *league, ".udea-numbers", f"{PLOT} .udea-figure", ".udea-meaning p"):
        expect(page.locator(f"{part}:visible")).to_be_in_viewport(ratio=0.999)
    for heading in ("Score (1 is efficient", "Error needed to be efficient, σ*"):
        says(page, heading, ".udea-axis")
    numbers = [each.bounding_box() for each in page.locator(".udea-numbers b:visible").all()]
    assert len(numbers) == 3 and len({round(box["y"]) for box in numbers}) == 1


def assert_bar_stays_in_view(page):
    page.set_viewport_size({"width": 1366, "height": 500})  # The tab must be the longer by far.
    with on_tab(page, "This unit"):
        says(page, "Target", ".udea-pair")
        wait_until_drawn(page)
        page.locator(".udea-explorer").evaluate("all => all.scrollIntoView(false)")
        expect(page.locator(".udea-toolbar")).not_to_be_in_viewport()
        expect(page.locator(BAR)).to_be_in_viewport(ratio=0.98)
        assert page.locator(f"{BAR} input[type=range]").evaluate(IS_ON_TOP)
        page.locator(".udea-toolbar").evaluate("top => top.scrollIntoView()")


def sticking_out(page):
    return page.locator(".udea-explorer").evaluate(STICKING_OUT)
