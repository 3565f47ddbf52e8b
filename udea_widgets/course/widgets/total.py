"""A worksheet's total, which follows the answers."""

from collections.abc import Hashable
from dataclasses import dataclass

from IPython.display import DisplayHandle, display

_is_right: dict[Hashable, bool] = {}  # by problem, as a cell that is run again makes a new widget
_displays: dict[tuple[Hashable, ...], DisplayHandle] = {}


@dataclass(frozen=True)
class _Total:
    problems: tuple[Hashable, ...]

    def __repr__(self) -> str:
        right = sum(_is_right.get(problem, False) for problem in self.problems)
        return f"{right} of {len(self.problems)} right"


def record(problem: Hashable, is_right: bool) -> None:
    """Take a problem's latest mark into every total that counts it."""
    if _is_right.get(problem, False) != is_right:
        _is_right[problem] = is_right
        for problems, shown in _displays.items():
            if problem in problems:
                shown.update(_Total(problems))


def display_total(problems: tuple[Hashable, ...]) -> None:
    if shown := display(_Total(problems), display_id=True):  # There is none outside IPython.
        _displays[problems] = shown
