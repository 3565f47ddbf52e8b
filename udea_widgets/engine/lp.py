"""`solve`: the one function through which every linear program goes."""

import os
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
from threadpoolctl import ThreadpoolController

from ..progress import track
from .arrays import Flags
from .certificate import certified
from .highs import highs
from .pricing import Columns
from .program import Batch, Reference, Solution
from .simplex import simplex

tally: Counter[str] = Counter()
"""How many programs were "solved" in all, and how many of those by "highs"."""

INVERSE_CELLS = 100_000
"""Cells of basis inverses in one chunk: they should stay in the cache from pivot to pivot."""

PRICED_CELLS = 10_000_000
"""Programs times columns in one chunk: this keeps progress and interrupts prompt."""

MOST_THREADS = 4


def solve(reference: Reference, batch: Batch, label: str = "Solving") -> Solution:
    """Return a certified answer to each program, or HiGHS's where there is no certificate."""
    count, d = batch.b.shape
    answer = Solution.blank(count, d)
    if not count:
        return answer
    columns = Columns(reference, batch.sigma)
    size = max(16, min(INVERSE_CELLS // (d + 1) ** 2, PRICED_CELLS // columns.count))
    edges = np.linspace(0, count, -(-count // size) + 1).astype(int)
    chunks = [slice(first, last) for first, last in pairwise(edges)]

    def attempt(rows: slice) -> Flags:
        answer[rows] = simplex(columns, batch[rows])
        return certified(columns, batch[rows], answer[rows])

    with _workers(len(chunks)) as run:
        proven = np.concatenate(list(track(run(attempt, chunks), len(chunks), label)))
    doubtful = np.flatnonzero(~proven)
    for row in track(doubtful, len(doubtful), label):
        answer[row : row + 1] = highs(reference, batch[row : row + 1])
    tally.update(solved=count, highs=len(doubtful))
    return answer


@cache
def _blas() -> Any:
    return ThreadpoolController()


@contextmanager
def _workers(chunks: int) -> Iterator[Callable[..., Iterator[Flags]]]:
    """Give a `map` that uses all cores for several chunks. NumPy's loops release the GIL."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    threads = min(chunks, cores or 1, MOST_THREADS)
    if threads == 1:
        yield map
        return
    pool = ThreadPoolExecutor(threads)
    try:
        with _blas().limit(limits=1, user_api="blas"):
            yield pool.map
    finally:
        pool.shutdown(cancel_futures=True)
