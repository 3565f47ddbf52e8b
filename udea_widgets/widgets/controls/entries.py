"""Numbers that a user types: σ and the cap."""

import ipywidgets as w
import numpy as np

from ...errors import DataError, quoted
from ...reading.columns.numbers import readings
from ..runtime.layout import control


def typed_number(what: str, entry: str) -> float:
    point, comma, _ = readings(entry.strip().removesuffix("%"))
    value = comma if "," in entry else point
    if np.isnan(value):
        raise DataError(f"{what} must be a number, and {quoted(entry)} is not.")
    return value


def cap_box() -> w.Text:
    hint = "The largest σ that you find plausible"
    return control(w.Text, "Cap", 110, placeholder="none", continuous_update=False, tooltip=hint)


def typed_cap(entry: str) -> float | None:
    return None if entry.strip() in ("", "none") else typed_number("The cap", entry)


def cap_text(cap: float | None) -> str:
    return "" if cap is None else f"{cap:g}"
