"""`save`: one file for each format, chosen by its extension."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from pathlib import Path

from ..document.loader import PAGE, load_finished
from ..errors import DataError, one_of, quoted, warn
from ..model import Model, advice
from ..paths import expanded, is_same_file
from ..scene.chart.picture import Picture
from ..scene.chart.viewport import ASPECT
from ..scene.plots import scores
from ..scene.plots.frontier import frontier_picture
from ..scene.plots.league import LONGEST_ON_PAPER, League
from ..scene.snapshot import Snapshot
from ..scene.text import likely, words
from ..writing import write_files
from .drawing import image
from .report import report
from .sheets import summary_csv, workbook

VIEWS: dict[str, Callable[[Snapshot], Picture]] = {
    "frontier": frontier_picture,
    "league": lambda shown: League(shown, longest=LONGEST_ON_PAPER).picture(shown.sigma),
    "curve": lambda snapshot: scores.curve_picture(snapshot, likely.band(snapshot)),
    "ranking": scores.ranking_picture,
}

PLOT_DPI = 300


def _plot(snapshot: Snapshot, kind: str, view: str = "frontier") -> bytes:
    data, chart = snapshot.data, VIEWS[view](snapshot).chart(snapshot.sigma)
    subject = f", {snapshot.name}" if view == "curve" else ""
    title = f"{words.title(data)}{subject}, {words.sigma_in_full(snapshot, snapshot.sigma)}"
    model = f"Model: {snapshot.analysis.spec.in_words()}."
    notes = [chart.caption, model, words.edits(data), words.exclusions(data)]
    drawing = image(replace(chart, caption="\n".join(notes)), kind, ASPECT, title, PLOT_DPI)
    if drawing.warning:
        warn(drawing.warning)
    return drawing.content


PLOT_FORMATS = ("png", "svg", "pdf")
FORMATS: dict[str, Callable[[Snapshot], bytes]] = {
    "csv": summary_csv,
    "xlsx": workbook,
    **{kind: partial(_plot, kind=kind) for kind in PLOT_FORMATS},
    "html": report,
}


def content_of(snapshot: Snapshot, kind: str, view: str | None = None) -> bytes:
    """Return a file of one of the FORMATS. Unlike the screen, it waits for every result."""
    snapshot = replace(snapshot, knows_stability=True)
    if view is None:
        return FORMATS[kind](snapshot)
    if kind not in PLOT_FORMATS:
        raise DataError(f"A view is saved as png, svg or pdf, and not as {kind}.")
    return _plot(snapshot, kind, one_of("view", view, list(VIEWS)))


def write(snapshot: Snapshot, path: str | os.PathLike[str], view: str | None = None) -> Path:
    target = expanded(path)
    kind = one_of("file format", target.suffix.lstrip("."), list(FORMATS))
    if any(is_same_file(target, Path(source)) for source in snapshot.data.origin.paths):
        raise DataError(f"{quoted(target)} is the file that the data came from. Use another name.")
    write_files({target: content_of(snapshot, kind, view)})
    return target


def save(
    model: Model,
    path: str | os.PathLike[str],
    sigma: float = 0,
    focus: Hashable | None = None,
    *,
    view: str | None = None,
) -> Path:
    """Write a model's results at `sigma` to `path`, with no browser needed.

    Parameters
    ----------
    model : Model
        The model whose results are written.
    path : str or Path
        The file to write, or to overwrite. Its extension chooses the format: ``.csv`` for the
        summary, ``.xlsx`` for a workbook that `explore` reopens, ``.png``, ``.svg`` or ``.pdf`` for
        a plot, and ``.html`` for the report.
    sigma : float, default 0
        The uncertainty σ: each value may be off by σ × its width. At 0, the data are exact.
    focus : label, optional
        The unit that the plot and the report are about. The default is the one that the explorer
        opens on.
    view : str, optional
        Which plot to write: ``"frontier"`` (the default), ``"league"``, ``"curve"`` for the focus
        unit's scores against σ, or ``"ranking"`` for all scores against σ*.

    Returns
    -------
    Path
        The file that was written.

    Raises
    ------
    DataError
        If the extension is unknown, the file cannot be written, or the data were read from it.

    Examples
    --------
    >>> import tempfile, udea_widgets as udea
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     udea.save(udea.Model(udea.load("paper")), f"{folder}/paper.xlsx", sigma=0.5).name
    'paper.xlsx'
    """
    if not isinstance(model, Model):
        raise DataError(f"save needs a Model, not a {type(model).__name__}.")
    given = {"sigma": sigma} | ({} if focus is None else {"focus": focus})
    document = load_finished(model, given, PAGE)
    advice.warn_once_about_widths(document.analysis)
    return write(Snapshot.of(document), path, view)
