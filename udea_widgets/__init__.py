"""Data Envelopment Analysis under uncertainty: exact, instant, and it shows you why."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .data.bundled import datasets, load
from .data.dataset import Dataset
from .errors import DataError, DataWarning
from .export.files import save
from .model import Model
from .reading.reader import read

if TYPE_CHECKING:
    from .widgets.focus import FocusPanel
    from .widgets.messages import Sentence
    from .widgets.opening import explore
    from .widgets.plots import FrontierPlot, IntervalPlot, RankingPlot, ScoreCurve
    from .widgets.slider import SigmaSlider
    from .widgets.state import State
    from .widgets.tables import FacetsTable, UnitsTable

__all__ = [
    "DataError",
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
    "UnitsTable",
    "datasets",
    "explore",
    "load",
    "read",
    "save",
]

# These load on first use, so that the mathematics needs no widget library.
_LAZY = {
    "widgets.focus": ["FocusPanel"],
    "widgets.messages": ["Sentence"],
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
