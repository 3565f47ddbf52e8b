"""The tutorials' made-up clinics."""

from __future__ import annotations

import pandas as pd

from ...data.bundled import load
from ...data.dataset import Dataset


def clinics() -> Dataset:
    """Return the paper's six made-up units, as clinics that turn Staff into Patients.

    Returns
    -------
    Dataset
        At σ, each value may be off by σ.

    Examples
    --------
    >>> clinics().frame.loc["E"].to_dict()
    {'Staff': 8.0, 'Patients': 5.0}
    """
    frame = load("paper").frame.set_axis(["Staff", "Patients"], axis=1)
    return Dataset(frame, "Staff", "Patients", widths=1.0)


def two_input_clinics() -> Dataset:
    """Return six made-up clinics, by the Doctors and Nurses that each needs for 1,000 patients.

    Returns
    -------
    Dataset
        At σ, each input may be off by σ percent. The output is certain.

    Examples
    --------
    >>> two_input_clinics().inputs
    ['Doctors', 'Nurses']
    """
    inputs = {"Doctors": [2, 3, 6, 12, 5, 9], "Nurses": [14, 6, 3, 2, 5, 11]}
    frame = pd.DataFrame(inputs | {"1,000 patients": 1}, list("ABCDEF"))
    return Dataset(frame, list(inputs), "1,000 patients", widths=dict.fromkeys(inputs, "1%"))
