"""The time that the HTML report takes, against that of the summary."""

import tempfile
from pathlib import Path

import udea_widgets as udea
from udea_widgets.progress import silently

from .cases import dataset, standard
from .report import Rows, duration, table, timed, times


def reports() -> None:
    def rows() -> Rows:
        for units in (10_000, 100_000):
            data = dataset(standard(units))
            summary, _ = timed(udea.Model(data).summary)
            with tempfile.TemporaryDirectory() as folder:
                model, path = udea.Model(data), Path(folder) / "report.html"
                report, _ = timed(lambda model=model, path=path: udea.save(model, path, sigma=2))
            yield f"{units:,}", duration(report), duration(summary), times(report / summary)

    head = ["units", "the report", "`summary`", "report over summary"]
    with silently():
        table("The HTML report at σ = 2%, from cold", head, rows())
