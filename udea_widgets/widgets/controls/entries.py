"""Boxes in which a number is typed. What was typed stays in the box, even if it is refused."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import ipywidgets as w
import numpy as np
import traitlets as tl

from ...errors import DataError, quoted
from ...reading.columns.numbers import readings
from ..runtime.layout import control
from ..session import Refusal
from .refusal import ErrorLine


def typed_number(what: str, entry: str) -> float:
    """Read a number that may have a decimal comma. A percent sign is taken for its unit."""
    point, comma, _ = readings(entry.strip().removesuffix("%"))
    value = comma if "," in entry and not np.isnan(comma) else point
    if np.isnan(value):
        fault = f"{quoted(entry)} is not" if entry.strip() else "the box is empty"
        raise DataError(f"{what} must be a number, and {fault}.")
    return value


def typed_amount(what: str, entry: str) -> float:
    """Read a number in a column's own units, where a comma may also mark the thousands."""
    value, point = typed_number(what, entry), readings(entry)[0]
    if value != point and not np.isnan(point) and "%" not in entry:
        raise DataError(
            f"{what} is unclear: {quoted(entry)} may be {number_text(value)} or "
            f"{number_text(point)}. Type one of those."
        )
    return value


def number_text(number: float | None) -> str:
    return "" if number is None else f"{number:.12g}"


class NumberBox(w.Text):
    """Its `value` is the text, and its `number` is what that says. `number_box` makes one."""

    value = tl.CUnicode().tag(sync=True)
    read: Callable[[str], float | None]
    refusal: Refusal

    @property
    def number(self) -> Any:
        return self.read(self.value)

    def draw(self, number: float | None, *subject: object) -> None:
        """Show the `number` in force for a `subject`, unless the box has it or a refused entry."""
        if not self.refusal.stands(number, *subject):
            self.spell(number)

    def spell(self, number: float | None) -> None:
        """Show a number, in the user's own spelling if she has typed it."""
        with suppress(DataError):
            if self.number == number:
                return
        self.value = number_text(number)


def number_box(
    label: str, width: int, read: Callable[[str], float | None], errors: ErrorLine, **traits: Any
) -> NumberBox:
    """Make a box whose text is `read` as a number, and whose `errors` show on that line."""
    box: NumberBox = control(NumberBox, label, width, continuous_update=False, **traits)

    def tell(error: str) -> None:
        errors.draw(box, error)
        (box.add_class if error else box.remove_class)("udea-refused")

    box.read, box.refusal = read, Refusal(tell, lasts=True)
    return box


def amount_box(label: str, width: int, what: str, errors: ErrorLine, **traits: Any) -> NumberBox:
    return number_box(label, width, partial(typed_amount, what), errors, **traits)


def cap_box(errors: ErrorLine) -> NumberBox:
    def read(entry: str) -> float | None:
        return None if entry.strip() in ("", "none") else typed_number("The cap", entry)

    hint = "The largest σ that you find plausible"
    return number_box("Cap", 110, read, errors, placeholder="none", tooltip=hint)
