"""`save`: one file for each format, chosen by its extension."""

import os
from collections.abc import Callable, Hashable
from dataclasses import replace
from pathlib import Path

from ..errors import DataError, amount, one_of, quoted, warn
from ..model import Model, advice
from ..model.model import analysis_of
from ..scene import words
from ..scene.frontier import frontier_picture
from ..scene.moment import Moment, opening_row, opens_with_log_axes
from ..scene.numerals import sigma_text
from ..scene.window import ASPECT
from .drawing import image
from .report import report
from .sheets import summary_csv, workbook


def _plot(moment: Moment, kind: str) -> bytes:
    title = f"{words.title(moment.data)}, σ = {sigma_text(moment.sigma, moment.sigma_unit)}"
    chart = frontier_picture(moment).chart(moment.sigma)
    notes = [
        chart.caption,
        f"Model: {words.model(moment.analysis.options)}.",
        words.edits(moment.data),
    ]
    drawing = image(replace(chart, caption="\n".join(notes)), kind, ASPECT, title)
    if drawing.warning:
        warn(drawing.warning)
    return drawing.content


FORMATS: dict[str, Callable[[Moment], bytes]] = {
    "csv": summary_csv,
    "xlsx": workbook,
    "png": lambda moment: _plot(moment, "png"),
    "svg": lambda moment: _plot(moment, "svg"),
    "html": report,
}


def write(moment: Moment, path: str | os.PathLike[str]) -> Path:
    target = Path(path).expanduser()
    kind = one_of("file format", target.suffix.lstrip("."), list(FORMATS))
    source = moment.data.origin.file
    if source and target.exists() and Path(source).exists() and target.samefile(source):
        raise DataError(f"{quoted(target)} is the file that the data came from. Use another name.")
    content = FORMATS[kind](moment)
    try:
        target.write_bytes(content)
    except OSError as error:
        raise DataError(f"{quoted(target)} cannot be written: {error.strerror}.") from None
    return target


def save(
    model: Model, path: str | os.PathLike[str], sigma: float = 0, focus: Hashable | None = None
) -> Path:
    """Write a model's results at `sigma` to `path`, with no browser needed.

    The extension chooses: ``.csv`` for the summary, ``.xlsx`` for the workbook, ``.png`` or
    ``.svg`` for the plot, and ``.html`` for the report. The last three are about the `focus` unit.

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
    if doubt := advice.on_widths(data):
        warn(doubt)
    row = opening_row(analysis) if focus is None else data.position(focus)
    return write(
        Moment(analysis, row, amount("σ", sigma), data.cap, log=opens_with_log_axes(data)), path
    )
