"""Ordinary data that are full of zeros or ties, against smooth data of the same shape."""

import time
from collections.abc import Callable

import numpy as np

import udea_widgets as udea
from udea_widgets.engine.lp.batches import tally
from udea_widgets.progress import silently

from .cases import Case, dataset, standard
from .report import Rows, duration, table

Shape = tuple[int, int]

KINDS: dict[str, Callable[[np.random.Generator, Shape], np.ndarray]] = {
    "counts": lambda rng, s: rng.poisson(rng.gamma(2, 1, (s[0], 1)) * rng.uniform(0.3, 6, s[1])),
    "1 ± 0.001": lambda rng, s: rng.normal(1, 1e-3, s).round(4),
    "100 ± 0.1": lambda rng, s: rng.normal(100, 0.1, s).round(1),
    "0s and 1s": lambda rng, s: rng.integers(0, 2, s),
    "Likert scales": lambda rng, s: rng.integers(1, 6, s),
    "rounded percentages": lambda rng, s: (100 * rng.beta(8, 1.5, s)).round(),
    "index numbers": lambda rng, s: rng.normal(100, 5, s).round(1),
    "many duplicates": lambda rng, s: rng.uniform(10, 100, s)[rng.integers(0, s[0] // 5, s[0])],
    "50% zeros": lambda rng, s: rng.uniform(10, 100, s).round(1) * rng.integers(0, 2, s),
}

SHAPES = ((200, 16), (500, 10), (1000, 24))
RETURNS = ("vrs", "crs", "nirs", "ndrs")


def awkward(kind: str, shape: Shape) -> Case:
    """Return synthetic data in which half of the columns are inputs, and each unit uses some."""
    cells = KINDS[kind](np.random.default_rng([5, 90210]), shape).astype(float)
    x, y = np.hsplit(cells, 2)
    x[~x.any(axis=1), 0] = 1.0
    return x, y


def cpu_seconds(case: Case, rts: str) -> float:
    """Return the processor time for `summary` and `peers`, from cold."""
    model, start = udea.Model(dataset(case), rts), time.process_time()
    with silently():
        model.summary()
        model.peers()
    return time.process_time() - start


def ratios(shapes: tuple[Shape, ...] = SHAPES) -> None:
    def rows(shape: Shape) -> Rows:
        case = standard(shape[0], shape[1] // 2, shape[1] // 2)
        smooth = [cpu_seconds(case, rts) for rts in RETURNS]
        yield "smooth", *map(duration, smooth), ""
        for kind in KINDS:
            tally.clear()
            seconds = np.array([cpu_seconds(awkward(kind, shape), rts) for rts in RETURNS])
            yield kind, *(f"{ratio:.1f} ×" for ratio in seconds / smooth), f"{tally['exact']:,}"

    for shape in shapes:
        title = f"Summary and peers, {shape[0]:,} units by {shape[1]} columns"
        table(title, ["data", *RETURNS, "exact LPs"], rows(shape))
