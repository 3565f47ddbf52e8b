"""Reads a drawn plot as a person would: each mark's place is taken from the ticks of its axes."""

import re
from dataclasses import dataclass
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
from numpy.testing import assert_allclose

from udea_widgets.scene.chart.marks import COLOURS, STYLES
from udea_widgets.scene.text.markup import colour_of

NEAR = 0.04
"""About two pixels, in the units of the paper's example. bqplot shifts ticks by half a pixel."""

NUMBER = r"-?[\d.]+(?:e[-+]?\d+)?"
STANDINGS = {
    "surely efficient": ["surely efficient"],
    "undecided": ["could rise", "could fall"],
    "surely inefficient": ["surely inefficient"],
}
"""The layers in which the units of each standing are drawn."""


@dataclass
class Plot:
    """The units of each standing, and the corners of the frontier, in the units of the data."""

    units: dict[str, np.ndarray]
    frontier: np.ndarray

    @classmethod
    def from_pixels(cls, across, up, units, frontier):
        """`across` and `up` give each tick's pixel by its text. Pixels count from the top left."""
        x, y = (
            np.polyfit(list(ticks.values()), [_value(text) for text in ticks], 1)
            for ticks in (across, up)
        )
        assert x[0] > 0 > y[0], "The axes must grow to the right and upwards."

        def values(pixels):
            return np.reshape(pixels, (-1, 2)) * [x[0], y[0]] + [x[1], y[1]]

        return cls({name: values(pixels) for name, pixels in units.items()}, values(frontier))

    @classmethod
    def from_layers(cls, across, up, layers):
        units = {
            standing: [pixel for name in names for pixel in layers[name]]
            for standing, names in STANDINGS.items()
        }
        return cls.from_pixels(across, up, units, layers["frontier"])

    def frontier_at(self, output):
        """The input at which the frontier reaches an output."""
        return np.interp(output, self.frontier[:, 1], self.frontier[:, 0])

    def assert_units(self, wanted, within=NEAR):
        for standing, drawn in self.units.items():
            places = np.reshape(wanted.get(standing, []), (-1, 2))
            assert_allclose(_in_order(drawn), _in_order(places), atol=within, err_msg=standing)


def _in_order(places):
    return places[np.argsort(places @ [1, np.pi])]


def _value(text):
    return float(text.replace("−", "-").replace(",", ""))


def _corners(path):
    """The ends of a path's absolute steps. A marker's own outline is in relative ones."""
    return [tuple(map(float, xy)) for xy in re.findall(rf"[ML] ?({NUMBER})[ ,]({NUMBER})", path)]


def report_plot(html):
    """The main plot of a report: of the file, or of the page as its script has left it."""
    svg = re.search('(?s)<svg id="frontier".*?</svg></svg>', html)[0]
    root = ElementTree.fromstring(re.sub(' data-shape="[^"]*"', "", svg))
    across, up = {}, {}
    for tick, label in pairwise(root):
        if tick.get("d", "").endswith("v5"):
            across[label.text] = _corners(tick.get("d"))[0][0]
        if tick.get("d", "").endswith("h-5"):
            up[label.text] = _corners(tick.get("d"))[0][1]
    layers = {
        layer.get("data-layer"): [
            place
            for each in layer
            if not any("opacity: 0" in child.get("style", "") for child in each)
            for place in _corners(
                each.get("d", each.get("transform", "").replace("translate(", "M"))
            )
        ]
        for layer in root.find("svg")
    }
    return Plot.from_layers(across, up, layers)


def saved_plot(path):
    """A plot that was saved as SVG. Its marks are known by their colours."""
    axes = ElementTree.parse(path).find(".//*[@id='axes_1']")

    def ticks(side):
        return {
            group.find(".//{*}text").text: float(group.find(".//{*}use").get(side))
            for group in axes.findall(".//{*}g")
            if group.get("id", "").startswith(f"{side}tick")
        }

    units = {
        standing: [
            (float(mark.get("x")), float(mark.get("y")))
            for mark in axes.findall(".//{*}use")
            if f"fill: {colour}" in mark.get("style")
        ]
        for standing, colour in COLOURS.items()
    }
    green = f"stroke: {colour_of(STYLES['frontier'])}"
    (frontier,) = (
        line
        for line in axes.findall("{*}g/{*}path")
        if green in (style := line.get("style", "")) and "opacity" not in style and line.get("d")
    )
    return Plot.from_pixels(ticks("x"), ticks("y"), units, _corners(frontier.get("d")))


def assert_shows_the_paper(plot, sigma):
    """Check the paper's example with E in focus, up to E's σ* of 11/14, against sums by hand."""
    a, b, c, d, f = np.array([(1, 1), (3, 4), (7, 7), (10, 8), (6, 2)]) + np.array([sigma, -sigma])
    e = np.array([8 - sigma, 5 + sigma])
    drawn = np.vstack(list(plot.units.values()))
    assert_allclose(_in_order(drawn), _in_order(np.array([a, b, c, d, e, f])), atol=NEAR)
    assert_allclose(plot.units["surely inefficient"][-1], f, atol=NEAR)
    assert_allclose(plot.frontier_at([b[1], c[1]]), [b[0], c[0]], atol=NEAR)
    # E is to the right of the facet from B to C, and reaches it at σ*.
    assert_allclose(e[0] - plot.frontier_at(e[1]), 14 / 3 * (11 / 14 - sigma), atol=NEAR)
