"""`explore`: open the explorer on a name, a file, a DataFrame, a `Dataset` or a `Model`."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from ..data.widths import Widths
from ..document.changes import switch_to
from ..document.document import Document, Unanswered
from ..document.loader import PAGE, load_document, load_finished
from ..errors import warn
from ..options import Given
from .explorer import Explorer
from .reloading import page_store, reloadable_explorer
from .session import state_for


def explore(
    data: Any = "paper",
    inputs: Any = None,
    outputs: Any = None,
    fixed: Any = None,
    widths: Widths | None = None,
    cap: float | None = None,
    *,
    sigma: float | None = None,
    focus: Hashable | None = None,
    **options: Any,
) -> Explorer:
    """Return the explorer, a widget whose ``state`` holds what is on screen.

    Parameters
    ----------
    data : str, Path, list, DataFrame, Dataset or Model, default "paper"
        The name of a bundled dataset, a path, a list of paths to join, a DataFrame, a `Dataset` or
        a `Model`. A workbook that was exported opens as the analysis that it came from.
    inputs, outputs, fixed, widths, cap : optional
        As for `Dataset`, but a file or a DataFrame opens at ``widths="percent"``, or at its own
        error bars. With no inputs and outputs, it opens on the Data tab, where they are chosen.
    sigma : float, optional
        Where the slider starts. The default is 0, or the σ that a workbook was saved at.
    focus : label, optional
        The name of the unit to look at.
    **options
        Those of `Model`, such as ``rts="crs"``, and for a file those of `read`.

    Returns
    -------
    Explorer
        A widget, which shows when it ends a cell. Its ``save`` and ``code`` export what is on
        screen.

    Raises
    ------
    DataError
        If the data cannot be read, an option is unknown, or the inputs and outputs that are named
        cannot be rated.

    Examples
    --------
    >>> import udea_widgets as udea
    >>> app = udea.explore("paper", rts="crs")
    >>> app.state.sigma = 0.5
    >>> int((app.state.scores == 1).sum())
    3
    """
    arguments = {"inputs": inputs, "outputs": outputs, "fixed": fixed, "widths": widths, "cap": cap}
    arguments |= {"sigma": sigma, "focus": focus}
    given = {name: value for name, value in arguments.items() if value is not None} | options
    if store := page_store():
        return reloadable_explorer(store, data, lambda: _opening_document(data, given))
    return Explorer(state_for(_opening_document(data, given)))


def _opening_document(data: Any, given: Given) -> Document:
    found = load_document(data, given)
    if isinstance(found, Unanswered):  # The Data tab shows why, and hides the example's results.
        found = switch_to(load_finished("paper", {}, PAGE), found)
    for notice in found.notices:
        warn(notice)
    return found
