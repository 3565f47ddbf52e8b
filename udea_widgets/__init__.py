"""Data Envelopment Analysis under uncertainty: exact, instant, and it shows you why."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .classroom.kinds import exercises
from .classroom.marks import mark
from .classroom.sheets import worksheets
from .data.bundled import datasets, load
from .data.dataset import Dataset
from .document.reader import read
from .errors import DataError, DataWarning
from .export.files import save
from .model import Model
from .model.change import malmquist

if TYPE_CHECKING:
    from .widgets.exercise import exercise, show_total
    from .widgets.opening import explore
    from .widgets.prediction import predict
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
    "Chance": "views.chance",
    "DataPanel": "views.data_panel",
    "FacetsTable": "views.facets",
    "FiguresThatMatter": "views.sensitivity",
    "FocusPanel": "views.focus",
    "FrontierPlot": "views.frontier",
    "IntervalPlot": "views.intervals",
    "LeagueTable": "views.league",
    "RankingPlot": "views.ranking",
    "ScoreCurve": "views.curve",
    "Sentence": "views.sentence",
    "SigmaSlider": "views.slider",
    "Standings": "views.standings",
    "State": "state",
    "Status": "views.status",
    "UnitsTable": "views.units",
    "exercise": "exercise",
    "explore": "opening",
    "predict": "prediction",
    "show_total": "exercise",
}


def __getattr__(name: str) -> Any:
    if name in _LAZY:
        return getattr(import_module(f".widgets.{_LAZY[name]}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
