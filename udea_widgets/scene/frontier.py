"""The main picture: whichever of the three is true for these data."""

from .lanes import Lanes
from .picture import Picture
from .plane import PlanePlot
from .slice import Slice
from .snapshot import Snapshot
from .window import Window


def is_plane(snapshot: Snapshot) -> bool:
    return len(snapshot.data.columns) == 2


def frontier_picture(
    snapshot: Snapshot, with_path: bool = True, window: Window | None = None
) -> Picture:
    """A `window` keeps the axes still while a unit is dragged."""
    if is_plane(snapshot):
        return PlanePlot(snapshot, with_path, window).picture()
    return (
        Lanes(snapshot).picture()
        if snapshot.look == "all"
        else Slice(snapshot, with_path).picture()
    )
