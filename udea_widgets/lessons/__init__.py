"""The data and the pictures that only the tutorials need. Each picture takes a `State`."""

from .data import clinics, two_input_clinics
from .diagrams import Boxes, Gap
from .draws import DrawOnce
from .league import League
from .planner import Planner
from .share import ShareSlider

__all__ = [
    "Boxes",
    "DrawOnce",
    "Gap",
    "League",
    "Planner",
    "ShareSlider",
    "clinics",
    "two_input_clinics",
]
