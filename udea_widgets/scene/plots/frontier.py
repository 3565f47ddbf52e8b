"""The main picture: whichever is true for these data and this model."""

from ..chart.picture import Picture
from ..chart.viewport import Window
from ..snapshot import Snapshot
from .isoquant import Isoquant, could_have_isoquant
from .league import League
from .plane import PlanePlot
from .slice import Slice


def kind_of(snapshot: Snapshot) -> str:
    """Return "plane", "league", "isoquant" or "slice"."""
    if len(snapshot.data.columns) == 2:
        return "plane"
    if snapshot.look == "all":
        return "league"
    is_constant = snapshot.analysis.spec.rts == "crs"
    return "isoquant" if is_constant and could_have_isoquant(snapshot.data) else "slice"


def frontier_picture(
    snapshot: Snapshot, with_path: bool = True, window: Window | None = None
) -> Picture:
    """A `window` keeps the axes still while a unit is dragged."""
    kind = kind_of(snapshot)
    if kind == "league":
        return League(snapshot).picture(snapshot.sigma)
    if kind == "slice":
        return Slice(snapshot, with_path).picture()
    return (PlanePlot if kind == "plane" else Isoquant)(snapshot, with_path, window).picture()
