"""Synthetic data to measure on. Each generator is seeded, and returns inputs and outputs."""

import numpy as np
import pandas as pd

import udea_widgets as udea

Case = tuple[np.ndarray, np.ndarray]


def standard(units: int, inputs: int = 3, outputs: int = 2, noise: float = 0.3) -> Case:
    """Cobb-Douglas production with falling returns, a random output mix, and some waste."""
    rng = np.random.default_rng(0)
    x = rng.uniform(10, 100, (units, inputs))
    directions = np.abs(rng.normal(size=(units, outputs)))
    directions /= np.linalg.norm(directions, axis=1)[:, None]
    potential = (x ** (0.75 / inputs)).prod(axis=1)
    kept = np.exp(-np.abs(rng.normal(0, noise, units)))
    return x, directions * (potential * kept)[:, None]


def small_integers(units: int) -> Case:
    cells = np.random.default_rng(0).integers(1, 6, (units, 5)).astype(float)
    return cells[:, :3], cells[:, 3:]


def of_all_sizes(units: int) -> Case:
    x, y = standard(units)
    size = 10 ** np.random.default_rng(1).uniform(0, 6, (units, 1))
    return x * size, y * size


def dataset(case: Case, widths: object = "percent") -> udea.Dataset:
    """Return a case as a Dataset. `widths` may also be "cells": a random 0.5% to 1.5% each."""
    x, y = case
    inputs, outputs = ([f"{s}{i + 1}" for i in range(a.shape[1])] for s, a in (("x", x), ("y", y)))
    frame = pd.DataFrame(np.hstack([x, y]), columns=inputs + outputs)
    if widths == "cells":
        widths = frame * np.random.default_rng(2).uniform(0.005, 0.015, frame.shape)
    return udea.Dataset(frame, inputs, outputs, widths=widths)
