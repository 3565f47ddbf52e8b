"""Models for the tests: the paper's, and seeded ones full of ties and zeros."""

from contextlib import suppress
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd

import udea_widgets as udea

SAMPLES = Path(__file__).parent / "samples"
RTS = ["vrs", "crs", "nirs", "ndrs"]
WIDTHS = ["number", "mapping", "percent", "cells", "mixed"]


def paper(extra=None, widths=1.0, **options):
    """The paper's six units, and perhaps one more called G."""
    frame = udea.load("paper").frame
    if extra:
        frame.loc["G"] = extra
    return udea.Model(udea.Dataset(frame, "x", "y", widths=widths), **options)


def dataset(values, input_count, **options):
    options = {"widths": 1.0} | options
    frame = pd.DataFrame(values).add_prefix("c").rename(index="u{}".format)
    return udea.Dataset(frame, frame.columns[:input_count], frame.columns[input_count:], **options)


def random_model(seed, units=None, kind=None, top=6, **options):
    rng = np.random.default_rng(seed)
    inputs, outputs = rng.integers(1, 4), rng.integers(1, 3)
    values = rng.integers(0, top, (units or rng.integers(1, 9), inputs + outputs)).astype(float)
    fixed = [last for last, count in ((inputs - 1, inputs), (-1, outputs)) if count > 1]
    fixed = [place for place in fixed if rng.random() < 0.3]
    values[~values[:, : inputs - (inputs - 1 in fixed)].any(axis=1), 0] = 1
    data = dataset(values, inputs)
    frame = data.frame
    widths = {
        "number": float(rng.choice([0.5, 1, 2])),
        "mapping": {column: int(rng.integers(0, 3)) for column in frame},
        "percent": "percent",
        "cells": pd.DataFrame(rng.integers(0, 3, frame.shape), frame.index, frame.columns),
        "mixed": {column: [0, 1, "20%"][rng.integers(3)] for column in frame},
    }[kind or WIDTHS[seed % len(WIDTHS)]]
    drawn = {
        "rts": RTS[rng.integers(4)],
        "orientation": ["input", "output"][rng.integers(2)],
        "floor": bool(rng.random() < 0.7),
    }
    return udea.Model(data.replace(widths=widths, fixed=frame.columns[fixed]), **drawn | options)


def hard_model(seed):
    """A small model with a quarter of its cells 0, and perhaps near-twins or spans of 10¹²."""
    rng = np.random.default_rng([seed, 1])
    inputs, outputs = rng.integers(1, 4), rng.integers(1, 3)
    shape = (rng.integers(2, 8), inputs + outputs)
    values = rng.integers(1, 10, shape).astype(float)
    family = ["small", "hundreds", "near-twins", "spans"][seed % 4]
    if family == "hundreds":
        values *= 10.0 ** rng.integers(0, 3, shape)
    elif family == "spans":
        values *= 10.0 ** rng.integers(0, rng.choice([7, 10, 13]), shape)
    values[rng.random(shape) < 0.25] = 0
    fixed = [last for last, count in ((inputs - 1, inputs), (-1, outputs)) if count > 1]
    fixed = [place for place in fixed if rng.random() < 0.2]
    values[~values[:, : inputs - (inputs - 1 in fixed)].any(axis=1), 0] = 1
    if family == "near-twins":
        twins = values[rng.integers(0, len(values), 2)]
        nudged = twins * (1 + 1e-7 * rng.integers(-1, 2, twins.shape))
        values = np.vstack([values, nudged.round(7)])
    data = dataset(values, inputs)
    frame = data.frame
    widths = [
        1.0,
        "percent",
        {column: int(rng.integers(0, 3)) for column in frame},
        {column: [0, "1%", "5%", "20%"][rng.integers(4)] for column in frame},
        {column: [0, 1, "5%"][rng.integers(3)] for column in frame},
        pd.DataFrame(rng.integers(0, 3, frame.shape), frame.index, frame.columns),
    ][rng.integers(6)]
    data = data.replace(widths=widths, fixed=frame.columns[fixed])
    orientation = ["input", "output"][rng.integers(2)]
    return udea.Model(data, RTS[rng.integers(4)], orientation, floor=bool(rng.random() < 0.8))


def empty_model(seed):
    """A small model with a unit that has no output, and inputs that σ soon takes to 0."""
    rng = np.random.default_rng([seed, 2])
    model = random_model(int(rng.integers(10**9)), units=int(rng.integers(2, 6)), top=3)
    data, frame = model.data, model.data.frame
    free = [column for column in data.outputs if column not in data.fixed]
    frame.loc["u0", free if seed % 2 else data.outputs] = 0.0
    orientation = "output" if seed % 3 else "input"
    return udea.Model(data.replace(frame=frame), model.rts, orientation, model.floor)


def restricted(model, seed):
    """The model with ratios, a share or both, a third of them tight, if its columns allow any."""
    rng, data = np.random.default_rng([seed, 3]), model.data
    sides = [[c for c in side if c not in data.fixed] for side in (data.inputs, data.outputs)]
    pairs = [pair for side in sides for pair in pairwise(side)]
    bounds = [(0.5, 2), (3, None), (None, 0.7), (0.1, 10), (0.3, 0.3), (1, 1)]
    for _ in range(20):
        ratios = {pair: bounds[rng.integers(6)] for pair in pairs if rng.random() < 0.6}
        share = [0, 0, 0, 0.05, 0.2, 1 / max(map(len, sides))][rng.integers(6)]
        with suppress(udea.DataError):  # They conflict, so others are drawn.
            if ratios or share:
                return udea.Model(data, model.rts, model.orientation, model.floor, ratios, share)
    return model
