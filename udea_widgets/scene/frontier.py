"""The main picture: whichever of the three is true for these data."""

from .lanes import Lanes
from .moment import Moment
from .picture import Picture
from .plane import Plane
from .slice import Slice
from .window import Window


def is_plane(moment: Moment) -> bool:
    return len(moment.data.columns) == 2


def frontier_picture(
    moment: Moment, with_path: bool = True, window: Window | None = None
) -> Picture:
    """A `window` keeps the axes still while a unit is dragged."""
    if is_plane(moment):
        return Plane(moment, with_path, window).picture()
    return Lanes(moment).picture() if moment.look == "all" else Slice(moment, with_path).picture()
