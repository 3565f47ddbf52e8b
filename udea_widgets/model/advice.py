"""Settings that are allowed, but likely to mislead."""

from weakref import WeakSet

from ..data.measurements import Measurements
from ..data.widths import is_default
from ..errors import Message, PythonOnly, SuggestedFix, counted, quoted, warn
from .analysis import Analysis

SIZE_RATIO = 100
"""Columns whose means differ by this factor do not share a unit of measure."""

_warned: WeakSet[Analysis] = WeakSet()


def on_widths(data: Measurements) -> str:
    """Return a warning if nobody chose the widths."""
    if not is_default(data.widths):
        return ""
    cause = (
        "No widths were chosen, so σ is an amount in each column's own units, not a percentage. "
    )
    means = data.frame[data.columns].drop(columns=data.fixed).abs().mean()
    means = means[means > 0]
    if not means.empty and means.max() >= SIZE_RATIO * means.min():
        cause += (
            f"{quoted(means.idxmax())} is about {means.max():.3g} and {quoted(means.idxmin())} "
            f"about {means.min():.3g}, but the default width of 1 lets both be off by the same "
            "amount. "
        )
    meant = PythonOnly(", or pass widths=1.0 if that is meant")
    return Message(cause, SuggestedFix(widths="percent"), meant, ".")


def warn_once_about_widths(analysis: Analysis) -> None:
    """Call this whenever a σ or a threshold is about to depend on the widths."""
    if analysis not in _warned and (warning := on_widths(analysis.data)):
        warn(warning)
        _warned.add(analysis)


def on_size(data: Measurements) -> str:
    """Return a warning if there are too few units, by the field's rule of thumb."""
    inputs, outputs = len(data.inputs), len(data.outputs)
    wanted = max(inputs * outputs, 3 * (inputs + outputs))
    if len(data) >= wanted:
        return ""
    return (
        f"With {counted(inputs, 'input')}, {counted(outputs, 'output')} and so few units "
        f"({len(data)}), nearly all may come out efficient, since each can be best at something. "
        f"Aim for {wanted} units, or use fewer columns."
    )
