"""The engine against a loop of solver calls."""

import statistics
import time
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

import udea_widgets as udea
from udea_widgets.engine.lp.batches import tally

from .cases import Case, dataset, of_all_sizes, small_integers, standard
from .loops import baseline, highspy_loop, linprog_loop, rescaled_linprog, standard_baseline
from .report import Rows, agreement, duration, table, timed, times


def cold_scores(case: Case, repeats: int = 15) -> tuple[float, np.ndarray]:
    """Time it all, from the arrays: the checks of the data, the frame and the scores."""
    return timed(lambda: udea.Model(dataset(case)).scores().to_numpy(), repeats)


def _with_min_sigma(case: Case, widths: object = "percent") -> udea.Model:
    model = udea.Model(dataset(case, widths))
    model.min_sigma()
    return model


def _next_sigma(case: Case) -> float:
    """Time steps of 0.2%, where few units are past their σ*, and check the last literally."""
    model, (x, y) = _with_min_sigma(case), case
    steps = [timed(lambda s=sigma: model.scores(s)) for sigma in np.linspace(0.2, 5, 25)]
    for unit in range(0, len(x), len(x) // 20):
        moved = x * 1.05, y * 0.95
        moved[0][unit], moved[1][unit] = x[unit] * 0.95, y[unit] * 1.05
        agreement("linprog at σ = 5%", linprog_loop(*moved, [unit]), steps[-1][1][unit])
    return statistics.median(seconds for seconds, _ in steps)


def speed() -> None:
    def row(work: str, units: int, seconds: float) -> Sequence[object]:
        slow = standard_baseline(units)[0]
        return work, f"{units:,}", duration(seconds), duration(slow), times(slow / seconds)

    def rows() -> Rows:
        for units in (1000, 10_000):
            _, sample, theirs = standard_baseline(units)
            seconds, ours = cold_scores(standard(units))
            agreement("linprog", theirs, ours[sample])
            yield row("scores, from cold", units, seconds)
        case = standard(1000)
        for name, widths in (("percent", "percent"), ("per-cell", "cells")):
            seconds, _ = timed(lambda w=widths: _with_min_sigma(case, w), 5)
            yield row(f"scores and σ*, {name} widths, from cold", 1000, seconds)
        yield row("all best scores at the next σ", 1000, _next_sigma(case))
        seconds, _ = timed(lambda: udea.Model(dataset(case)).summary(cap=5), 5)
        yield row("the whole summary, from cold", 1000, seconds)

    def against_highspy() -> Rows:
        for units in (1000, 10_000):
            case = standard(units)
            seconds, ours = cold_scores(case)
            frame = np.flatnonzero(ours == 1)
            slow, theirs = timed(lambda c=case, f=frame: highspy_loop(*c, f))
            gap = agreement("highspy", theirs, ours)
            yield f"{units:,}", duration(seconds), duration(slow), times(slow / seconds), gap

    table("The engine", ["work", "units", "our time", "baseline", "faster by"], rows())
    head = ["units", "our time", "highspy", "faster by", "largest difference"]
    table("A warm-started highspy loop, given the efficient units", head, against_highspy())


def hard_cases() -> None:
    cases = {
        "20 columns": standard(1000, 12, 8),
        "every unit on the frontier": standard(1000, noise=0),
        "small integers, full of ties": small_integers(1000),
        "sizes that differ by 10⁶": of_all_sizes(1000),
    }

    redone: list[str] = []

    def rows() -> Rows:
        for name, case in cases.items():
            slow, _, theirs = baseline(case)
            tally.clear()
            seconds, ours = cold_scores(case, 3)
            both, _ = timed(lambda c=case: _with_min_sigma(c))
            for unit in np.flatnonzero(np.abs(theirs - ours) > 1e-6):
                theirs[unit] = rescaled_linprog(*case, unit)
                redone.append(name)
            gap = agreement(f"linprog ({name})", theirs, ours)
            took = duration(seconds), times(slow / seconds), times(slow / both)
            yield name, (ours == 1).sum(), *took, tally["exact"], gap

    head = ["case", "efficient units", "time for scores", "faster by", "faster by, with σ*"]
    head += ["exact LPs", "largest difference"]
    table("Hard cases, 1,000 units", head, rows())
    for name, count in Counter(redone).items():
        print(f"\nWith {name}, linprog agreed on {count} scores only once its LP was rescaled.")


def restrictions() -> None:
    """Time the models in turn, so that a busy machine slows them all alike."""
    ratios = {("x1", "x2"): (0.5, 2), ("x2", "x3"): (0.5, 2), ("y1", "y2"): (0.5, None)}
    models: dict[str, dict[str, Any]] = {
        "none": {},
        "five bounds on ratios": {"weight_ratios": ratios},
        "a share of 10% for each of five columns": {"min_share": 0.1},
        "a share of exactly a third for each input": {"min_share": 1 / 3},
    }
    case, seconds, exact = standard(1000), {name: list[float]() for name in models}, {}
    for _ in range(9):
        for name, options in models.items():
            tally.clear()
            start = time.process_time()
            udea.Model(dataset(case), **options).min_sigma()
            seconds[name].append(time.process_time() - start)
            exact[name] = tally["exact"]
    took = {name: statistics.median(each) for name, each in seconds.items()}
    rows = (
        (name, duration(t), f"{t / took['none']:.2f} ×", exact[name]) for name, t in took.items()
    )
    head = ["restrictions", "processor time", "over that with none", "exact LPs"]
    table("Scores and σ* for 1,000 units under weight restrictions", head, rows)


def exact_share() -> None:
    groups = {
        "the bundled data": [udea.load(name) for name in udea.datasets().index],
        "1,000 units, three kinds of width": [
            dataset(standard(1000), widths) for widths in ("percent", {"x1": 1, "y1": 0.2}, "cells")
        ],
    }

    def rows() -> Rows:
        for name, group in groups.items():
            tally.clear()
            for data in group:
                for rts in ("vrs", "crs", "nirs", "ndrs"):
                    for orientation in ("input", "output"):
                        model = udea.Model(data, rts, orientation)
                        model.summary(cap=1)
                        model.peers(0.5)
            yield name, f"{tally['solved']:,}", f"{tally['exact']:,}"

    head = ["data", "LPs in floating point", "exact LPs"]
    table("Summary and peers under all eight models", head, rows())
