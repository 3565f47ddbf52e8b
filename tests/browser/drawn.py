"""Reads the explorer's main plot off the screen."""

from tests.browser.actions import PLOT
from tests.export.plots import Plot
from udea_widgets.scene.chart.marks import STYLES

# The ticks of both axes, and the places that each of the figure's marks shows, in screen pixels.
# D3 shifts each tick by half a pixel, to draw it sharply.
ON_SCREEN = """plot => {
  const pixel = (element, x = 0, y = 0) => {
    const place = new DOMPoint(x, y).matrixTransform(element.getScreenCTM());
    return [place.x, place.y];
  };
  const ticks = (anchor, side) => Object.fromEntries(
    [...plot.querySelectorAll(".tick")]
      .filter((tick) => getComputedStyle(tick.querySelector("text")).textAnchor === anchor)
      .map((tick) => [tick.textContent, pixel(tick)[side] - 0.5]));
  const corners = (path) => [...(path.getAttribute("d") ?? "").matchAll(/[ML]([^,]+),([^MLZ]+)/g)]
    .map(([, x, y]) => pixel(path, +x, +y));
  const isShown = (point) => getComputedStyle(point.firstChild).opacity !== "0";
  const marks = plot.querySelector(".svg-figure .object_grp").parentNode.parentNode.children;
  const layers = [...marks].filter((mark) => !mark.matches(".g_legend")).map((mark) => [
    ...[...mark.querySelectorAll("path.line")].flatMap(corners),
    ...[...mark.querySelectorAll(".object_grp")].filter(isShown).map((point) => pixel(point)),
  ]);
  return [ticks("middle", 0), ticks("end", 1), layers];
}"""


def widget_plot(page):
    across, up, layers = page.locator(PLOT).evaluate(ON_SCREEN)
    return Plot.from_layers(across, up, dict(zip(STYLES, layers, strict=True)))
