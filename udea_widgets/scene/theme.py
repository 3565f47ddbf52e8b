"""The style sheets of a page, with the colours that its plots have."""

from ..assets import asset
from .chart.layers import BLUE, GREEN, GREY, ORANGE, PURPLE

COLOURS = {
    "efficient": BLUE,
    "undecided": PURPLE,
    "inefficient": ORANGE,
    "frontier": GREEN,
    "unknown": GREY,
}


def style_sheet(*names: str) -> str:
    """Return the theme and what all pages share, and then the named files of `frontend/`."""
    colours = "".join(f"--udea-{name}:{colour};" for name, colour in COLOURS.items())
    return f"body{{{colours}}}" + "".join(map(asset, ["theme.css", "shared.css", *names]))
