"""Settings that are allowed, but likely to mislead."""

from ..data.measurements import Measurements
from ..data.widths import is_default
from ..errors import Message, PythonOnly, SuggestedFix, counted, quoted

SIZE_RATIO = 100
"""Columns whose means differ by this factor do not share a unit of measure."""


def on_widths(data: Measurements) -> str:
    """Return a warning if the default width was left on columns of very different size."""
    if not is_default(data.widths):
        return ""
    means = data.frame[data.columns].drop(columns=data.fixed).abs().mean()
    means = means[means > 0]
    if means.empty or means.max() < SIZE_RATIO * means.min():
        return ""
    return Message(
        f"{quoted(means.idxmax())} is about {means.max():.3g} and {quoted(means.idxmin())} about "
        f"{means.min():.3g}, but the default width of 1 lets both be off by the same amount. ",
        SuggestedFix(widths="percent"),
        PythonOnly(", or pass widths=1.0 if that is meant"),
        ".",
    )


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
