"""Data Envelopment Analysis under uncertainty: exact, instant, and it shows you why."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .course.exercises import exercises
from .course.marking.marks import mark
from .course.marking.worksheets import worksheets
from .data.bundled import datasets, load
from .data.dataset import Dataset
from .document.reader import read
from .errors import DataError, DataWarning
from .export.files import save
from .model import Model
from .model.change import malmquist

if TYPE_CHECKING:
    from .course.widgets.exercise import exercise, show_total
    from .course.widgets.prediction import predict
    from .widgets.opening import explore
    from .widgets.state import State
    from .widgets.views.chance import Chance
    from .widgets.views.curve import ScoreCurve
    from .widgets.views.data_panel import DataPanel
    from .widgets.views.facets import FacetsTable
    from .widgets.views.focus import FocusPanel
    from .widgets.views.frontier import FrontierPlot
    from .widgets.views.intervals import IntervalPlot
    from .widgets.views.league import LeagueTable
    from .widgets.views.ranking import RankingPlot
    from .widgets.views.sensitivity import FiguresThatMatter
    from .widgets.views.sentence import Sentence
    from .widgets.views.slider import SigmaSlider
    from .widgets.views.standings import Standings
    from .widgets.views.status import Status
    from .widgets.views.units import UnitsTable

__version__ = "0.2.0"

__all__ = [
    "Chance",
    "DataError",
    "DataPanel",
    "DataWarning",
    "Dataset",
    "FacetsTable",
    "FiguresThatMatter",
    "FocusPanel",
    "FrontierPlot",
    "IntervalPlot",
    "LeagueTable",
    "Model",
    "RankingPlot",
    "ScoreCurve",
    "Sentence",
    "SigmaSlider",
    "Standings",
    "State",
    "Status",
    "UnitsTable",
    "__version__",
    "datasets",
    "exercise",
    "exercises",
    "explore",
    "load",
    "malmquist",
    "mark",
    "predict",
    "read",
    "save",
    "show_total",
    "worksheets",
]

# These load on first use, so that the mathematics needs no widget library.
_LAZY = {
    "Chance": "widgets.views.chance",
    "DataPanel": "widgets.views.data_panel",
    "FacetsTable": "widgets.views.facets",
    "FiguresThatMatter": "widgets.views.sensitivity",
    "FocusPanel": "widgets.views.focus",
    "FrontierPlot": "widgets.views.frontier",
    "IntervalPlot": "widgets.views.intervals",
    "LeagueTable": "widgets.views.league",
    "RankingPlot": "widgets.views.ranking",
    "ScoreCurve": "widgets.views.curve",
    "Sentence": "widgets.views.sentence",
    "SigmaSlider": "widgets.views.slider",
    "Standings": "widgets.views.standings",
    "State": "widgets.state",
    "Status": "widgets.views.status",
    "UnitsTable": "widgets.views.units",
    "exercise": "course.widgets.exercise",
    "explore": "widgets.opening",
    "predict": "course.widgets.prediction",
    "show_total": "course.widgets.exercise",
}


def __getattr__(name: str) -> Any:
    if name in _LAZY:
        return getattr(import_module(f".{_LAZY[name]}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
