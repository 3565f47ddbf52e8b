"""The time that screening takes, against that of the summary."""

import numpy as np

import udea_widgets as udea
from udea_widgets.progress import silently

from .cases import dataset, standard
from .report import Rows, duration, table, timed, times


def with_slips(data: udea.Dataset, count: int) -> udea.Dataset:
    """Return the data with some inputs divided by 100, so that each such unit is a peer."""
    frame, rng = data.frame, np.random.default_rng(0)
    for unit in rng.choice(frame.index, count, replace=False):
        frame.loc[unit, data.inputs[rng.integers(len(data.inputs))]] /= 100
    return data.replace(frame=frame)


def speed() -> None:
    def rows() -> Rows:
        cases = {"`rice`": udea.load("rice")}
        for units in (10_000, 100_000):
            cases[f"{units:,} units, 20 slips"] = with_slips(dataset(standard(units)), 20)
        for name, data in cases.items():
            model = udea.Model(data)
            summary, _ = timed(model.summary)
            screen, found = timed(model.screen)
            yield name, len(found), duration(screen), duration(summary), times(screen / summary)

    with silently():
        table(
            "Screening, after the summary",
            ["data", "suspects", "`screen`", "`summary`", "ratio"],
            rows(),
        )
