"""`ViewSettings`: what is being looked at, apart from the data and the model."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..data.measurements import Measurements
from ..data.options import DATA_OPTIONS
from ..errors import check_nonnegative, whole_number
from ..model.analysis import Analysis
from ..options import Options, on_or_off, option, shared

SKEWED = 200
"""The axes are logarithmic where the largest unit is this many times the small ones."""


@dataclass(frozen=True, kw_only=True)
class ViewSettings(Options):
    """Each is a trait of `State`, which describes them."""

    noun = "setting"
    always_named = ("sigma", "cap", "look", "zoom", "log", "sections")

    sigma: float = option(
        0.0,
        "σ",
        "Each value may be off by this many widths: 5 is 5% by default.",
        check=partial(check_nonnegative, "σ"),
        flag="NUMBER",
        cell=float,
    )
    cap: float | None = shared(DATA_OPTIONS["cap"])
    focus: Hashable | None = option(
        None,  # This stands for the unit of `opening_row`.
        "Focus",
        "The unit that the plot and the report are about.",
        check=lambda unit: unit,
        flag="UNIT",
    )
    look: str = option(
        "focus", "Picture", choices={"focus": "This unit", "all": "All units"}, cell=str
    )
    zoom: str = option(
        "auto",
        "Zoom",
        choices={"auto": "Automatic", "focus": "On the unit", "whole": "Whole plot"},
        cell=str,
    )
    log: bool = option(False, "Log axes", cell=on_or_off)
    sections: bool = option(False, "Sections", "Which facet each unit will meet", cell=on_or_off)
    facet: int | None = option(None, "Facet", check=partial(whole_number, "facet", least=0))


VIEW_SETTINGS = ViewSettings.declared()


def opening_view(data: Measurements) -> ViewSettings:
    return ViewSettings(cap=data.cap, log=opens_with_log_axes(data))


def opening_row(analysis: Analysis) -> int:
    """Return a unit with something to show: one that is inefficient, and need not stay so."""
    sigma = analysis.min_sigma.sigma
    moving = np.isfinite(sigma) & (sigma > 0)
    if not moving.any():
        return int(analysis.measured_scores.argmin())
    return int(moving.argmax() if len(sigma) <= 12 else np.where(moving, sigma, 0).argmax())


def opens_with_log_axes(data: Measurements) -> bool:
    if len(data.columns) != 2 or (data.values <= 0).any():
        return False
    small, middle, largest = np.quantile(data.values, [0.02, 0.5, 1], axis=0)
    return bool(((largest > SKEWED * small) | (largest > 20 * middle)).any())
