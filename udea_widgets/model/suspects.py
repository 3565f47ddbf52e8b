"""The units whose figures look wrong, and how much each moves the other units' scores."""

from collections.abc import Hashable
from dataclasses import dataclass

from ..data.measurements import Measurements
from ..data.screening import suspect_rows
from ..engine.measures.measure import Measure
from ..engine.tolerances import NEARLY
from ..errors import counted, joined
from ..progress import silently, track


@dataclass(frozen=True)
class Suspect:
    row: int
    name: str
    column: Hashable | None  # that of the suspect cell, if one stands out
    reason: str
    influence: float  # the mean rise in the other units' scores if it is left out
    moved: int  # how many of those would rise
    largest_rise: float

    @property
    def effect(self) -> str:
        if not self.moved:
            return "It moves no other score."
        rise = f"{self.largest_rise:.2g}"
        return f"Without it, {counted(self.moved, 'other score')} would rise, by up to {rise}."

    def __str__(self) -> str:
        return f"{self.name}: {self.reason} {self.effect}"


def about_suspects(suspects: list[Suspect], most: int) -> list[str]:
    """Return a sentence that counts the suspects, and then those on the first few."""
    if not suspects:
        return []
    count = (
        f"The figures of {counted(len(suspects), 'unit')} look wrong, and are rated as they are."
    )
    rest = [each.name for each in suspects[most:]]
    return [count, *map(str, suspects[:most]), *[f"Also: {joined(rest)}."] * bool(rest)]


def find_suspects(data: Measurements, measure: Measure) -> list[Suspect]:
    """Return the suspects that the user has not verified, the most influential first."""
    found = suspect_rows(data)
    rows = [row for row in sorted(found) if data.unit_at(row) not in data.verified]
    suspects = []
    for row, name in track(zip(rows, data.names(rows), strict=True), len(rows), "Screening"):
        with silently():
            rises = measure.rises_without(row)
        reason, place = found[row]
        column = None if place is None else data.columns.tolist()[place]
        effect = rises.sum() / max(len(data) - 1, 1), (rises > NEARLY).sum(), rises.max(initial=0)
        suspects.append(
            Suspect(row, name, column, reason, float(effect[0]), int(effect[1]), float(effect[2]))
        )
    return sorted(suspects, key=lambda suspect: -suspect.influence)
