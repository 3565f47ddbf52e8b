"""Data Envelopment Analysis under uncertainty: exact, instant, and it shows you why."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .classroom.kinds import exercises
from .classroom.sheets import worksheets
from .data.bundled import datasets, load
from .data.dataset import Dataset
from .errors import DataError, DataWarning
from .export.files import save
from .model import Model
from .reading.reader import read

if TYPE_CHECKING:
    from .widgets.data_panel import DataPanel
    from .widgets.focus import FocusPanel
    from .widgets.lesson import exercise
    from .widgets.messages import Sentence, Status
    from .widgets.opening import explore
    from .widgets.plots import FrontierPlot, IntervalPlot, RankingPlot, ScoreCurve
    from .widgets.slider import SigmaSlider
    from .widgets.state import State
    from .widgets.tables import FacetsTable, UnitsTable

__all__ = [
    "DataError",
    "DataPanel",
    "DataWarning",
    "Dataset",
    "FacetsTable",
    "FocusPanel",
    "FrontierPlot",
    "IntervalPlot",
    "Model",
    "RankingPlot",
    "ScoreCurve",
    "Sentence",
    "SigmaSlider",
    "State",
    "Status",
    "UnitsTable",
    "datasets",
    "exercise",
    "exercises",
    "explore",
    "load",
    "read",
    "save",
    "worksheets",
]

# These load on first use, so that the mathematics needs no widget library.
_LAZY = {
    "widgets.data_panel": ["DataPanel"],
    "widgets.focus": ["FocusPanel"],
    "widgets.lesson": ["exercise"],
    "widgets.messages": ["Sentence", "Status"],
    "widgets.opening": ["explore"],
    "widgets.plots": ["FrontierPlot", "IntervalPlot", "RankingPlot", "ScoreCurve"],
    "widgets.slider": ["SigmaSlider"],
    "widgets.state": ["State"],
    "widgets.tables": ["FacetsTable", "UnitsTable"],
}


def __getattr__(name: str) -> Any:
    for module, names in _LAZY.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
