"""Running the floating-point simplex on a batch, in chunks and on several threads."""

import os
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from math import ceil

import numpy as np

from ...progress import track
from ...threads import Workers
from ..arrays import Flags, Ints
from .blas import one_blas_thread
from .pricing import Columns
from .program import Batch, Solution
from .simplex import simplex

Check = Callable[[Columns, Batch, Solution], Flags]
"""Says which answers are proved to be good enough for their purpose."""

tally: Counter[str] = Counter()
"""How many programs were "solved" in floating point, how many in "exact" fractions, and how many
thresholds were "bracketed" in fractions."""

INVERSE_CELLS = 100_000
"""Cells of basis inverses in one chunk: they should stay in the cache from pivot to pivot."""

PRICED_CELLS = 10_000_000
"""Programs times columns in one chunk: this keeps progress and interrupts prompt."""

MOST_THREADS = 4


def solve_unchecked(columns: Columns, batch: Batch, label: str) -> Solution:
    """Return the simplex's answers unchecked, for a search whose result is proved afterwards."""
    return solve(columns, batch, lambda _, __, answer: answer.found, label)[0]


def solve_tightened(
    columns: Columns, batch: Batch, check: Check, margin: float
) -> tuple[Solution, Flags]:
    """Tighten each row with g = 0 by a relative `margin`, and `check` on the true programs.

    A mix that meets a constraint exactly may be impossible to prove in floats.
    """
    tighter = replace(batch, b=batch.b - margin * np.abs(batch.b) * (batch.g == 0))
    answer = solve_unchecked(columns, tighter, "Scoring")
    return answer, check(columns, batch, answer)


def solve(columns: Columns, batch: Batch, check: Check, label: str) -> tuple[Solution, Flags]:
    """Return the simplex's answers, and which passed the `check`. The rest need exact solving."""
    count, d = batch.b.shape
    answer = Solution.blank(count, d, len(columns.reference.technology.trade_offs))
    passed = np.zeros(count, bool)
    size = max(16, min(INVERSE_CELLS // (d + 1) ** 2, PRICED_CELLS // max(columns.count, 1)))
    by_sigma = np.argsort(batch.sigma, kind="stable")
    chunks = np.array_split(by_sigma, ceil(count / size)) if count else []

    def work(rows: Ints) -> None:
        programs = batch[rows]
        theirs = columns.narrowed(programs.sigma) if len(chunks) > 1 else columns
        answer[rows] = found = simplex(theirs, programs)
        passed[rows] = check(theirs, programs, found)

    with _workers(len(chunks)) as run:
        for _ in track(run(work, chunks), len(chunks), label):
            pass
    tally.update(solved=count)
    return answer, passed


@contextmanager
def _workers(chunks: int) -> Iterator[Callable[..., Iterator[None]]]:
    """Give a `map` that uses all cores for several chunks. NumPy's loops release the GIL."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    threads = min(chunks, cores or 1, MOST_THREADS)
    if threads <= 1:
        yield map
        return
    pool = Workers(threads)
    try:
        with one_blas_thread():
            yield pool.map
    finally:
        pool.shutdown(cancel_futures=True)
