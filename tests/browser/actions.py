"""What a user does on the page."""

from contextlib import contextmanager

from playwright.sync_api import expect

from udea_widgets.widgets.runtime.canvas import MARGINS

expect.set_options(timeout=60_000)

PLOT = ".udea-frontier"


# The explorer keeps the full sentence a click away, in a fold that must itself be visible.
SENTENCE = ".udea-sentence, .udea-further > .udea-fold"


def says(page, words, place=SENTENCE):
    expect(page.locator(place).filter(has_text=words).locator("visible=true").first).to_be_visible()


def shows_numbers(page, *numbers):
    """Wait for the focus unit's score, its possible scores, and its σ*."""
    expect(page.locator(".udea-numbers b:visible")).to_have_text(list(numbers))


def centre(locator):
    locator.scroll_into_view_if_needed()
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def point(page, unit, plot=PLOT):
    """A unit's mark. Of those that it has, this is the one on top."""
    marks = f"{plot} .object_grp > path"
    place = page.wait_for_function(
        """([marks, unit]) => 1 + [...document.querySelectorAll(marks)]
               .findLastIndex(mark => mark.parentNode.__data__.name === unit)""",
        arg=[marks, unit],
    )
    return page.locator(marks).nth(place.json_value() - 1)


def drag(page, locator, right, down):
    x, y = centre(locator)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + right, y + down, steps=5)
    page.mouse.up()


def enter(page, place, text):
    page.locator(f"{place} input:visible:not([inert] *)").first.fill(text)
    page.keyboard.press("Enter")


def choose(page, label):
    """Choose an option of whichever dropdown has it."""
    option = page.locator(f'select:visible option[data-value="{_encoded(page, label)}"]').first
    option.locator("..").select_option(index=option.evaluate("option => option.index"))


def _encoded(page, label):
    return page.evaluate("encodeURIComponent", label)


def tab(page, name):
    page.locator(".udea-explorer .lm-TabBar-tabLabel", has_text=name).click()


@contextmanager
def on_tab(page, name):
    """Look at another tab, and come back to the first."""
    tab(page, name)
    yield
    tab(page, "Overview")
    expect(page.locator(".udea-overview")).to_be_visible()


@contextmanager
def in_panel(page, name):
    """Open the panel "Model" or "Facets", and close it afterwards."""
    if name == "Model":
        page.locator(".udea-model").click()
    else:
        press(page, "⚙ Options")
        press(page, name)
        press(page, "⚙ Options")
    heading = page.get_by_role("heading", name=name, exact=True)
    expect(heading).to_be_visible()
    yield page.locator(".udea-card", has=heading)
    press(page, "Close")
    expect(heading).to_have_count(0)


def upload(page, name, content):
    with page.expect_file_chooser() as chooser:
        page.locator(".udea-upload").click()
    chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": content})


def download(page, label):
    with page.expect_download() as started:
        press(page, "Export")
        page.get_by_role("menuitem", name=label).click()
    return started.value


def press(page, name):
    page.get_by_role("button", name=name, exact=True).locator("visible=true").last.click()


def slide(page, sigma):
    """Put the handle of the last slider on the page at σ, as a hand would leave it."""
    page.locator(".udea-slider input[type=range]:visible:not([inert] *)").last.evaluate(
        "(handle, sigma) => { handle.value = sigma; handle.dispatchEvent(new Event('input')) }",
        sigma,
    )


def shown_sigma(page):
    return page.locator(".udea-sigma input").first


def run_in_kernel(page, code):
    """Run code in the notebook's kernel, in JupyterLab, and return what it printed."""
    return page.evaluate(
        """async code => {
          const { kernel } = jupyterapp.shell.currentWidget.sessionContext.session;
          const request = kernel.requestExecute({ code });
          let printed = "";
          request.onIOPub = ({ content }) => (printed += content.text ?? content.evalue ?? "");
          await request.done;
          return printed.trim();
        }""",
        code,
    )


def run_cell(page, place, source=None):
    """Run a cell again in JupyterLab, with another `source` if one is given."""
    page.evaluate(
        """async ([place, source]) => {
          const notebook = jupyterapp.shell.currentWidget.content;
          notebook.activeCellIndex = place;
          if (source) notebook.activeCell.model.sharedModel.setSource(source);
          await jupyterapp.commands.execute("notebook:run-cell");
        }""",
        [place, source],
    )


def wait_until_ready(page):
    """Wait until the page holds every player's frames, so that it can move with no kernel."""
    expect(page.locator(".udea-player[data-ready]").first).to_be_attached()
    expect(page.locator(".udea-player:not([data-ready])")).to_have_count(0)


def wait_until_drawn(page):
    """Wait until each visible plot has its final size, and nothing in it is still on the move."""
    page.wait_for_function(
        """margins => {
          const isDrawn = (figure) => {
            const area = figure.querySelector(".plotarea_background")?.getBoundingClientRect();
            const whole = figure.querySelector(".bqplot")?.getBoundingClientRect();
            if (figure.closest(".udea-league")) {  // Its margins depend on the names.
              return area && figure.matches("[data-ready]") && whole.height - area.height < 4
                && Math.abs(whole.right - area.right - 28) < 2
                && ![...figure.querySelectorAll("*")].some((element) => element.__transition);
            }
            return area && figure.querySelector(".object_grp, path.line")
              && (figure.matches("[data-ready]") || !figure.closest(".udea-frontier"))
              && Math.abs(whole.width - margins.left - margins.right - area.width) < 2
              && Math.abs(whole.height - margins.top - margins.bottom - area.height) < 2
              && ![...figure.querySelectorAll("*")].some((element) => element.__transition);
          };
          const figures = [...document.querySelectorAll(".udea-figure")]
            .filter((figure) => figure.checkVisibility({ visibilityProperty: true }));
          return figures.length && figures.every(isDrawn);
        }""",
        arg=MARGINS,
    )


def click_unit(page, unit, plot=PLOT):
    """Click where a unit's mark is, whatever may lie over it."""
    point(page, unit, plot)
    wait_until_drawn(page)
    page.mouse.click(*centre(point(page, unit, plot)))
