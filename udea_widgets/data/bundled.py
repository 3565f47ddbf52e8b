"""The datasets that come with the package."""

from __future__ import annotations

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

import pandas as pd

from ..errors import one_of
from .dataset import Dataset, as_dataset
from .measurements import Measurements
from .origin import Origin

SETS = files(__package__) / "sets"


@cache
def catalogue() -> dict[str, dict[str, Any]]:
    return tomllib.loads((SETS / "catalogue.toml").read_text(encoding="utf-8"))


def load(name: str) -> Dataset:
    """Return a bundled dataset. `datasets` lists them.

    Parameters
    ----------
    name : str
        A name from the index of `datasets`, such as ``"paper"`` or ``"schools"``.

    Returns
    -------
    Dataset
        The table, with its inputs, outputs and widths already set.

    Raises
    ------
    DataError
        If there is no such dataset. The message lists the names.

    Examples
    --------
    >>> import udea_widgets as udea
    >>> udea.load("paper")
    <Dataset 'Paper example': 6 units, x → y, widths=1.0>
    """
    name = one_of("bundled dataset", name, list(catalogue()))
    entry = dict(catalogue()[name])
    origin = Origin(entry.pop("title"), entry.pop("about"), entry.pop("source"), bundled=name)
    with (SETS / f"{name}.csv").open(encoding="utf-8") as file:
        frame = pd.read_csv(file, index_col=0)
    return as_dataset(Measurements.of(frame, **entry).with_origin(origin))


def datasets() -> pd.DataFrame:
    """Return a table of the bundled datasets: what each holds, and who made it.

    Returns
    -------
    DataFrame
        A row for each name that `load` takes, with ``title``, ``units``, ``inputs``, ``outputs``,
        ``about`` and ``source``.

    Examples
    --------
    >>> import udea_widgets as udea
    >>> int(udea.datasets().loc["schools", "units"])
    70
    """
    rows = {
        name: {
            "title": entry["title"],
            "units": len(load(name)),
            "inputs": ", ".join(entry["inputs"]),
            "outputs": ", ".join(entry["outputs"]),
            "about": entry["about"],
            "source": entry["source"],
        }
        for name, entry in catalogue().items()
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("name")
