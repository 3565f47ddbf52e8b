"""Run in a peer's own environment: python peer.py NAME DATA.npz. It prints seconds and scores."""

import json
import os
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np


def dealib(x: np.ndarray, y: np.ndarray) -> Callable[[], Any]:
    from dealib import dea

    return lambda: dea(x, y, rts="vrs", orientation="input", two_phase=False).eff


def deapack(x: np.ndarray, y: np.ndarray) -> Callable[[], Any]:
    import pandas as pd
    from deapack import DEAData, RadialDEA

    frame = pd.DataFrame(np.hstack([x, y])).add_prefix("c")
    names = list(frame.columns)
    data = DEAData.from_frame(frame, inputs=names[: x.shape[1]], outputs=names[x.shape[1] :])
    model = RadialDEA(orientation="input", returns_to_scale="vrs", compute_slacks=False)
    return lambda: model.fit(data).summary()["efficiency"]


def pyfrontier(x: np.ndarray, y: np.ndarray) -> Callable[[], Any]:
    from Pyfrontier.frontier_model import MultipleDEA

    def scores() -> list[float]:
        # The multiplier form is its quicker one: the envelopment form always solves for slacks.
        model = MultipleDEA("VRS", "in", n_jobs=os.cpu_count())
        model.fit(x, y)
        return [result.score for result in model.results]

    return scores


if __name__ == "__main__":
    arrays = np.load(sys.argv[2])
    work = globals()[sys.argv[1].lower()](arrays["x"], arrays["y"])
    start = time.perf_counter()
    result = [float(score) for score in work()]
    print(json.dumps([time.perf_counter() - start, result]))
