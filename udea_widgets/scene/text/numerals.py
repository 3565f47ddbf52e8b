"""Numbers as text. A threshold is rounded to the side on which it still holds."""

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


def _rounded(value: float, places: int, up: bool, trusted: int = 14) -> float:
    """Round up or down. Anything after the `trusted` digits is the noise of arithmetic."""
    way, step = ROUND_CEILING if up else ROUND_FLOOR, Decimal(1).scaleb(-places)
    return float(Decimal(f"{value:.{trusted}g}").quantize(step, way, Context(400))) + 0.0


def _places(value: float, digits: int) -> int:
    """Return the number of decimal places at which a value has so many significant digits."""
    return digits - 1 - Decimal(f"{value or 1:.14g}").adjusted()


def needed_text(old: float, new: float) -> str:
    """Write a new value, rounded away from the old, so that it still does its job."""
    for digits in range(4, 18):
        rounded = _rounded(new, max(0, _places(new, digits)), new > old)
        if abs(rounded - new) <= 0.05 * abs(new - old):
            break
    return f"{rounded:,.15g}"


def move_text(old: float, new: float) -> str:
    return f"{old:,.10g} → {needed_text(old, new)}"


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


def range_text(low: float, high: float) -> str:
    return " to ".join(dict.fromkeys(map(score_text, (low, high))))


def is_short(sigma: float, digits: int = 6) -> bool:
    """Say whether so many digits write a number exactly, as they do one that was typed."""
    return float(f"{sigma:.{digits}g}") == sigma


def sigma_text(sigma: float, unit: str) -> str:
    """Write a σ that was chosen. For one that was found, there is `threshold_text`."""
    if not np.isfinite(sigma):
        return number(sigma)
    text = f"{sigma + 0.0:,.12g}" if is_short(sigma) else number(sigma)
    return f"{text}%" if unit == "percent" else text


def rounded_threshold(sigma: float, up: bool) -> float:
    return _rounded(sigma, _places(sigma, 3), up) if np.isfinite(sigma) else sigma


def threshold_text(sigma: float, unit: str, up: bool) -> str:
    """Write three digits, in a form that can be typed in: σ* goes `up`, and a stability down."""
    if not (sigma and np.isfinite(sigma)):
        return sigma_text(sigma, unit)
    sigma = rounded_threshold(sigma, up)
    text = f"{sigma:.0f}" if 100 <= sigma < 1e12 else f"{sigma:#.3g}"
    return f"{text}%" if unit == "percent" else text


def min_sigma_text(sigma: float, attained: bool, unit: str) -> str:
    if np.isinf(sigma):
        return "never"
    return ("" if attained else "> ") + threshold_text(sigma, unit, up=True)


def stability_text(sigma: float, attained: bool, unit: str) -> str:
    return ("" if attained or np.isinf(sigma) else "below ") + threshold_text(sigma, unit, up=False)


def draws_text(count: int, draws: int) -> str:
    """Write "none of 1,000". A percentage would claim more than the draws have shown."""
    if count == draws:
        return f"all {draws:,}"
    return f"{count:,} of {draws:,}" if count else f"none of {draws:,}"
