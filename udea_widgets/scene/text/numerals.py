"""Numbers as text."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

import numpy as np

THOUSANDS = ((1e9, "bn"), (1e6, "M"), (1e3, "k"))

SIGMA_UNITS = {
    "percent": "%",
    "data": "data units",
    "widths": "× the widths",
    "errors": "× the stated error",
}


def number(value: float) -> str:
    """Write four digits, or three of a number below 1, or all of a large whole one."""
    if not np.isfinite(value):
        return "–" if np.isnan(value) else "∞"
    if 1000 <= abs(value) < 1e12:
        return f"{value:,.0f}"
    digits = 3 if abs(value) < 1 else 4
    return f"{value + 0.0:.{digits}g}"


def move_text(old: float, new: float) -> str:
    """Write "old → new". The new value is rounded away from the old, so it still does its job."""
    for digits in range(4, 18):
        places = max(0, digits - 1 - Decimal(new or 1).adjusted())
        way = ROUND_CEILING if new > old else ROUND_FLOOR
        rounded = float(Decimal(f"{new:.14g}").quantize(Decimal(10) ** -places, way, Context(400)))
        if abs(rounded - new) <= 0.05 * abs(new - old):
            break
    return f"{old:,.10g} → {rounded + 0.0:,.15g}"


def tick_text(value: float) -> str:
    """Write a round number short enough to leave the axis's title room: 2500, and then 25k."""
    for size, letter in THOUSANDS:
        if max(size, 10_000) <= abs(value) < 1e13:
            return f"{value / size:.7g}{letter}"
    return f"{value + 0.0:.7g}"


def score_text(score: float, digits: int = 2) -> str:
    """Write a score so that only an efficient unit's reads as 1, and only 0 as 0."""
    while score < 1 and round(score, digits) == 1:
        digits += 1
    return f"{score:.1g}" if score and not round(score, digits) else f"{score:.{digits}f}"


def sigma_text(sigma: float, unit: str) -> str:
    return f"{number(sigma)}%" if unit == "percent" and np.isfinite(sigma) else number(sigma)


def min_sigma_text(sigma: float, attained: bool, unit: str) -> str:
    if np.isinf(sigma):
        return "never"
    return sigma_text(sigma, unit) if attained else f"> {sigma_text(sigma, unit)}"


def draws_text(count: int, draws: int) -> str:
    """Write "none of 1,000". A percentage would claim more than the draws have shown."""
    if count == draws:
        return f"all {draws:,}"
    return f"{count:,} of {draws:,}" if count else f"none of {draws:,}"
