"""`simulate` against drawing the data and scoring each draw with a loop of linprog."""

import numpy as np

import udea_widgets as udea
from udea_widgets.progress import silently

from .cases import dataset, standard
from .loops import baseline
from .report import Rows, agreement, duration, table, timed, times

SIGMA, TIMED_DRAWS = 2.0, 3


def _seconds_a_draw(data: udea.Dataset) -> float:
    rng, seconds = np.random.default_rng(0), []
    for _ in range(TIMED_DRAWS):
        drawn = data.frame * (1 + SIGMA / 100 * rng.uniform(-1, 1, data.frame.shape))
        took, _, scores = baseline((drawn[data.inputs].to_numpy(), drawn[data.outputs].to_numpy()))
        agreement("linprog", scores, udea.Model(data.replace(frame=drawn)).scores().to_numpy())
        seconds.append(took)
    return float(np.median(seconds))


def speed() -> None:
    def rows() -> Rows:
        for name, data, draws in (
            ("`schools`", udea.load("schools"), 1000),
            ("1,000 units", dataset(standard(1000)), 100),
        ):
            slow = draws * _seconds_a_draw(data)
            with silently():
                seconds, _ = timed(lambda d=data, n=draws: udea.Model(d).simulate(SIGMA, n), 3)
            yield name, f"{draws:,}", duration(seconds), duration(slow), times(slow / seconds)

    head = ["data", "draws", "our time", "baseline", "faster by"]
    table(f"Simulation at σ = {SIGMA:g}%, from cold", head, rows())
