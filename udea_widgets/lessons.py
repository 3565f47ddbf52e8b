"""The data and the pictures that only the tutorials need. Each picture takes a `State`."""

from .course.lessons.data import clinics, two_input_clinics
from .course.lessons.diagrams import Boxes, Gap
from .course.lessons.draws import DrawOnce
from .course.lessons.plain import Columns, League, Roles
from .course.lessons.planner import Planner
from .course.lessons.weights import FigureSlider, Isoquant, ShareSlider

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
