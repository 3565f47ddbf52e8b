"""The options of a model, and whether they suit the data."""

from dataclasses import dataclass

from ..data.measurements import Measurements
from ..engine.arrays import Flags
from ..engine.program import SUM_BOUNDS
from ..errors import DataError, listed, one_of, quoted, switch

OTHER_NAMES = {"drs": "nirs", "irs": "ndrs", "ccr": "crs", "bcc": "vrs"}
"""What other packages call the returns to scale."""


@dataclass(frozen=True)
class Spec:
    rts: str
    orientation: str
    floor: bool

    @classmethod
    def of(cls, rts: object = "vrs", orientation: object = "input", floor: object = True) -> "Spec":
        side = one_of("orientation", orientation, ["input", "output"])
        return cls(_returns_to_scale(rts), side, switch("floor", floor))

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
            raise DataError(
                f"Every input that is not fixed ({listed(data.columns[scaled])}) is 0 for "
                f"{listed(stuck)}, so there is nothing to shrink. Leave such units out, or use "
                'orientation="output".'
            )
        return scaled


def _returns_to_scale(name: object) -> str:
    """Return our name for it. There is no hint: one letter can turn a model into its opposite."""
    word = name.strip().lower() if isinstance(name, str) else ""
    if word in SUM_BOUNDS or word in OTHER_NAMES:
        return OTHER_NAMES.get(word, word)
    raise DataError(
        f'There is no returns to scale (rts) {quoted(name)}. Choose from "vrs" (variable, or '
        '"bcc"), "crs" (constant, or "ccr"), "nirs" (non-increasing, or "drs") and "ndrs" '
        '(non-decreasing, or "irs").'
    )


def orientations_for_negatives(data: Measurements) -> list[str]:
    """Return the orientations that scale no column with a negative value."""
    negative = data.values.min(axis=0) < 0
    sides = {"input": data.is_input & ~data.is_fixed, "output": ~data.is_input & ~data.is_fixed}
    return [name for name, scaled in sides.items() if scaled.any() and not negative[scaled].any()]


def _about_negatives(data: Measurements, negative: Flags) -> str:
    cause = (
        f"There are negative values in {listed(data.columns[negative])}. They have a meaning only "
        "under variable returns to scale, in a column that the score does not scale."
    )
    if sides := orientations_for_negatives(data):
        return f'{cause} Use rts="vrs" with orientation="{sides[0]}".'
    return f'{cause} Use rts="vrs", and make those inputs or those outputs fixed.'
