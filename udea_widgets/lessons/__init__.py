"""The data and the pictures that only the tutorials need. Each picture takes a `State`."""

from .data import clinics, two_input_clinics
from .diagrams import Boxes, Gap
from .draws import DrawOnce
from .plain import Columns, League, Roles
from .planner import Planner
from .weights import FigureSlider, Isoquant, ShareSlider

__all__ = [
    "Boxes",
    "Columns",
    "DrawOnce",
    "FigureSlider",
    "Gap",
    "Isoquant",
    "League",
    "Planner",
    "Roles",
    "ShareSlider",
    "clinics",
    "two_input_clinics",
]
