"""`save`: one file for each format, chosen by its extension."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable
from dataclasses import replace
from pathlib import Path

from ..errors import DataError, amount, one_of, quoted, warn
from ..model import Model, advice
from ..model.model import analysis_of
from ..scene import words
from ..scene.frontier import frontier_picture
from ..scene.numerals import sigma_text
from ..scene.snapshot import Snapshot, opening_row, opens_with_log_axes
from ..scene.window import ASPECT
from .drawing import image
from .report import report
from .sheets import summary_csv, workbook


def _plot(snapshot: Snapshot, kind: str) -> bytes:
    title = f"{words.title(snapshot.data)}, σ = {sigma_text(snapshot.sigma, snapshot.sigma_unit)}"
    chart = frontier_picture(snapshot).chart(snapshot.sigma)
    notes = [
        chart.caption,
        f"Model: {snapshot.analysis.spec.in_words()}.",
        words.edits(snapshot.data),
        words.exclusions(snapshot.data),
    ]
    drawing = image(replace(chart, caption="\n".join(notes)), kind, ASPECT, title)
    if drawing.warning:
        warn(drawing.warning)
    return drawing.content


FORMATS: dict[str, Callable[[Snapshot], bytes]] = {
    "csv": summary_csv,
    "xlsx": workbook,
    "png": lambda snapshot: _plot(snapshot, "png"),
    "svg": lambda snapshot: _plot(snapshot, "svg"),
    "html": report,
}


def content_of(snapshot: Snapshot, kind: str) -> bytes:
    """Return a file of one of the FORMATS. Unlike the screen, it waits for every result."""
    return FORMATS[kind](replace(snapshot, knows_stability=True))


def write(snapshot: Snapshot, path: str | os.PathLike[str]) -> Path:
    target = Path(path).expanduser()
    kind = one_of("file format", target.suffix.lstrip("."), list(FORMATS))
    source = snapshot.data.origin.file
    if source and target.exists() and Path(source).exists() and target.samefile(source):
        raise DataError(f"{quoted(target)} is the file that the data came from. Use another name.")
    content = content_of(snapshot, kind)
    try:
        target.write_bytes(content)
    except OSError as error:
        raise DataError(f"{quoted(target)} cannot be written: {error.strerror}.") from None
    return target


def save(
    model: Model, path: str | os.PathLike[str], sigma: float = 0, focus: Hashable | None = None
) -> Path:
    """Write a model's results at `sigma` to `path`, with no browser needed.

    Parameters
    ----------
    model : Model
        The model whose results are written.
    path : str or Path
        The file to write, or to overwrite. Its extension chooses the format: ``.csv`` for the
        summary, ``.xlsx`` for a workbook that `explore` reopens, ``.png`` or ``.svg`` for the plot,
        and ``.html`` for the report.
    sigma : float, default 0
        The uncertainty σ: each value may be off by σ × its width. At 0, the data are exact.
    focus : label, optional
        The unit that the plot and the report are about. The default is the one that the explorer
        opens on.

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
    analysis = analysis_of(model)
    data = analysis.data
    if warning := advice.on_widths(data):
        warn(warning)
    row = opening_row(analysis) if focus is None else data.position(focus)
    return write(
        Snapshot(analysis, row, amount("σ", sigma), data.cap, log=opens_with_log_axes(data)), path
    )
