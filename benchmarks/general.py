"""The ellipsoid's σ*, the figures of "Which figures matter", and the least 2-norm."""

import numpy as np

import udea_widgets as udea
from tests.robust import Robust
from udea_widgets.model.model import analysis_of
from udea_widgets.progress import silently
from udea_widgets.scene.text.sensitivity import Sensitivity

from .awkward import awkward
from .cases import Case, dataset, standard
from .loops import baseline
from .report import Rows, agreement, duration, table, timed

UNITS, SAMPLE = 1000, 3


def _ellipsoids(case: Case) -> tuple[str, ...]:
    loop, model = baseline(case)[0], udea.Model(dataset(case))
    seconds, found = timed(lambda: model.min_sigma("ellipsoid").to_numpy())
    moving = np.flatnonzero((found > 0) & np.isfinite(found))
    sample = moving[np.linspace(0, len(moving) - 1, SAMPLE).astype(int)]
    slow, theirs = timed(lambda: [Robust(model, k).min_sigma(1.7 * found[k]) for k in sample])
    gap = agreement("CVXPY", theirs / found[sample], np.ones(SAMPLE), 1e-3)
    times = duration(seconds), duration(loop), f"{seconds / loop:.2f} ×"
    return *times, duration(slow / SAMPLE * len(moving)), gap, str(np.isnan(found).sum())


def _one_school() -> Rows:
    data = udea.load("schools")
    loop = baseline((data.frame[data.inputs].to_numpy(), data.frame[data.outputs].to_numpy()))[0]
    analysis = analysis_of(udea.Model(data)).prepared()
    rows = np.flatnonzero(~analysis.efficient)[::6]
    means = data.frame[data.inputs + data.outputs].mean()
    even = udea.Model(data.replace(widths=dict(means / 100)), floor=False)
    for work, find, units in (
        ("the view, inefficient", lambda row: Sensitivity.of(analysis, row), rows),
        (
            "the view, efficient",
            lambda row: Sensitivity.of(analysis, row),
            np.flatnonzero(analysis.efficient)[::4],
        ),
        (
            "the least 2-norm, box",
            lambda k: even.least_uncertainty(data.frame.index[k], "box", 2),
            rows,
        ),
        (
            "the least 2-norm, ellipsoid",
            lambda k: even.least_uncertainty(data.frame.index[k], "ellipsoid", 2),
            rows,
        ),
    ):
        seconds = [timed(lambda find=find, row=row: find(row))[0] for row in units]
        yield (
            work,
            duration(np.median(seconds)),
            duration(max(seconds)),
            f"{max(seconds) / loop:.1f} ×",
        )


def speed() -> None:
    cases = {"smooth": standard(UNITS)} | {
        kind: awkward(kind, (UNITS, 6)) for kind in ("counts", "index numbers")
    }
    with silently():
        udea.Model(udea.load("paper")).min_sigma("ellipsoid")  # This imports the solver.
        head = [
            "data",
            "our time",
            "baseline",
            "over it",
            "CVXPY",
            "largest difference",
            "unproved",
        ]
        rows = ((name, *_ellipsoids(case)) for name, case in cases.items())
        table(f"The ellipsoid's σ* for {UNITS:,} units, from cold", head, rows)
        head = ["work", "median time", "longest", "longest over the baseline"]
        table("One of the 70 schools", head, _one_school())
