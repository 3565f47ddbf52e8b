"""`save`: one file for each format, chosen by its extension."""

import os
from collections.abc import Callable, Hashable
from pathlib import Path

from ..data.dataset import measurements_of
from ..errors import DataError, amount, one_of, quoted
from ..model import Model
from ..scene.frontier import frontier_chart
from ..scene.moment import Moment, opening_row
from ..scene.words import sigma_text
from .drawing import image
from .report import report
from .sheets import summary_csv, workbook


def _plot(moment: Moment, kind: str) -> bytes:
    title = f"{measurements_of(moment.model.data).origin.title}, σ = {sigma_text(moment.sigma, moment.unit)}"
    return image(frontier_chart(moment), kind, title=title)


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
    source = measurements_of(moment.model.data).origin.file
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
    model._mind_widths()
    row = opening_row(model) if focus is None else measurements_of(model.data).position(focus)
    return write(Moment(model, row, amount("σ", sigma), model.data.cap), path)
