"""100,000 units, in a process of their own so that its peak memory is theirs."""

import multiprocessing
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import udea_widgets as udea
from udea_widgets.engine.lp.batches import tally
from udea_widgets.progress import silently

from .cases import dataset, standard
from .loops import linprog_loop
from .report import agreement, duration, peak_megabytes, table

UNITS = 100_000


def apart(work: Callable[..., Any], *arguments: Any) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def _measure(widths: object) -> list[str]:
    case = standard(UNITS)
    model = udea.Model(dataset(case, widths))
    with silently():
        start = time.process_time()
        scores = model.scores()
        first = time.process_time() - start
        model.min_sigma()
        second = time.process_time() - start - first
    peak = peak_megabytes()
    sample = list(range(0, UNITS, UNITS // 5))
    agreement("linprog", linprog_loop(*case, sample), scores[sample])
    exact = f"{tally['exact']} of {tally['solved']:,}"
    took = duration(first), duration(second)
    return [str(widths), *took, exact, f"{peak:.0f} MB"]


def large() -> None:
    head = ["widths", "processor time for scores", "then for σ*", "exact LPs", "peak memory"]
    table(f"{UNITS:,} units", head, (apart(_measure, widths) for widths in ("percent", 1.0)))
