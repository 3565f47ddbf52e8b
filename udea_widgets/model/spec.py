"""`Spec`: the options of a model, the words for them, and whether they suit the data.

A new option is a field of `Spec`, and an argument and a property of `Model`.
"""

from dataclasses import dataclass
from functools import partial

from ..data.measurements import Measurements
from ..engine.arrays import Flags
from ..errors import DataError, Message, SuggestedFix, check_bool, listed, quoted
from ..options import Options, on_or_off, option
from . import restrictions
from .restrictions import Ratios, TradeOffs

RETURNS = {"vrs": "variable", "crs": "constant", "nirs": "non-increasing", "ndrs": "non-decreasing"}
OTHER_NAMES = {"drs": "nirs", "irs": "ndrs", "ccr": "crs", "bcc": "vrs"}
"""What other packages call the returns to scale."""

SIDES = {"input": "Shrink inputs", "output": "Grow outputs"}


def _returns_to_scale(name: object) -> str:
    """Return our name for it. There is no hint: one letter can turn a model into its opposite."""
    word = name.strip().lower() if isinstance(name, str) else ""
    if word in RETURNS or word in OTHER_NAMES:
        return OTHER_NAMES.get(word, word)
    raise DataError(
        f'There is no returns to scale (rts) {quoted(name)}. Choose from "vrs" (variable, or '
        '"bcc"), "crs" (constant, or "ccr"), "nirs" (non-increasing, or "drs") and "ndrs" '
        '(non-decreasing, or "irs").'
    )


@dataclass(frozen=True)
class Spec(Options):
    """All that, with the data, defines a model."""

    noun = "model option"
    always_named = ("rts", "orientation", "floor")

    rts: str = option(
        "vrs",
        "Returns to scale",
        "Variable compares a unit with units of its own size. Constant compares it with any "
        "unit scaled up or down. Non-increasing only scales down, and non-decreasing only up.",
        check=_returns_to_scale,
        flag="|".join(RETURNS),
        phrase=lambda rts: f"{RETURNS[rts]} returns to scale",
        cell=lambda rts: f"{RETURNS[rts]} ({rts})",
        choices={rts: f"{word.capitalize()} ({rts})" for rts, word in RETURNS.items()},
    )
    orientation: str = option(
        "input",
        "Orientation",
        "Whether the score asks how far inputs could shrink, or outputs could grow.",
        flag="|".join(SIDES),
        cell=str,
        phrase=lambda side: SIDES[side].lower(),
        choices=SIDES,
    )
    floor: bool = option(
        True,
        "Floor at 0",
        "However large σ is, no value goes below 0.",
        check=partial(check_bool, "floor"),
        phrase=lambda floor: "" if floor else "no floor at 0",
        cell=on_or_off,
        flag="",
    )
    weight_ratios: Ratios | None = option(
        None,
        "Weight ratios",
        "Bounds on how much one input counts against another, or one output against another, "
        "in the columns' own units.",
        check=restrictions.checked_ratios,
        flag="A B LOW HIGH",
        phrase=lambda ratios: " · ".join(restrictions.ratios_in_words(ratios)),
        cell=lambda ratios: "; ".join(restrictions.ratios_in_words(ratios)),
    )
    min_share: float = option(
        0.0,
        "Minimum share",
        "Each input counts for at least this share of the average unit's inputs, and each "
        "output of its outputs. Fixed columns are left out.",
        check=restrictions.checked_share,
        flag="NUMBER",
        phrase=restrictions.share_in_words,
        cell=restrictions.share_in_words,
    )

    def in_words(self) -> str:
        """Name the model in a line."""
        phrases = (OPTIONS[name].phrase(value) for name, value in self.arguments().items())
        return " · ".join(filter(None, phrases))

    def restrictions_on(self, data: Measurements) -> TradeOffs:
        """Return the rays of the weight restrictions and their names, if they suit these data."""
        return restrictions.trade_offs(data, self.weight_ratios, self.min_share)

    def scaled_columns(self, data: Measurements) -> Flags:
        """Return the columns that the score scales, if it has a meaning on these data."""
        scaled = (data.is_input == (self.orientation == "input")) & ~data.is_fixed
        if not scaled.any():
            raise DataError(
                f"Every {self.orientation} is fixed ({listed(data.fixed)}), so the score has "
                "nothing to scale. Free one of them, or use the other orientation."
            )
        negative = data.values.min(axis=0) < 0
        if negative.any() and (self.rts != "vrs" or (negative & scaled).any()):
            raise DataError(_about_negatives(data, negative))
        stuck = data.units[~data.values[:, scaled].any(axis=1)]
        if self.orientation == "input" and len(stuck):
            cause = (
                f"Every input that is not fixed ({listed(data.columns[scaled])}) is 0 for "
                f"{listed(stuck)}, so there is nothing to shrink. Leave such units out, or "
            )
            raise DataError(Message(cause, SuggestedFix(orientation="output"), "."))
        return scaled


OPTIONS = Spec.declared()


def orientations_for_negatives(data: Measurements) -> list[str]:
    """Return the orientations that scale no column with a negative value."""
    negative = data.values.min(axis=0) < 0
    sides = {"input": data.is_input & ~data.is_fixed, "output": ~data.is_input & ~data.is_fixed}
    return [name for name, scaled in sides.items() if scaled.any() and not negative[scaled].any()]


def _about_negatives(data: Measurements, negative: Flags) -> Message:
    cause = (
        f"There are negative values in {listed(data.columns[negative])}. They have a meaning only "
        "under variable returns to scale, in a column that the score does not scale. "
    )
    if sides := orientations_for_negatives(data):
        return Message(cause, SuggestedFix(rts="vrs", orientation=sides[0]), ".")
    return Message(
        cause, SuggestedFix(rts="vrs"), ", and make those inputs or those outputs fixed."
    )
