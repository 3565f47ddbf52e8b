"""The σ slider: its range, its marks, and a track that shows the standings at every σ."""

import numpy as np

from ..snapshot import Snapshot
from ..text import words
from ..text.numerals import SIGMA_UNITS
from .keyframes import Packed, as_bytes
from .labels import short_name
from .layers import Axis

MOST_STEPS = 400
"""The track shows each change of standing at its own σ, if there are no more than this."""


def slider(
    snapshot: Snapshot, marks_threshold: bool = True, with_standings: bool = False
) -> Packed:
    """Return what `buildSlider` needs: the range, the track, and where the buttons lead."""
    has_threshold = marks_threshold and bool(np.isfinite(snapshot.threshold))
    name, end = "stability" if snapshot.efficient else "σ*", snapshot.span[0]
    if with_standings:
        event = "could fall behind" if snapshot.efficient else "could be efficient"
        name = f"{short_name(snapshot.name)} {event} from here"
    suffix = "%" if snapshot.sigma_unit == "percent" else ""
    ticks = {value: text + suffix for value, text in Axis("", 0, end).ticks(6).items()}
    if snapshot.cap is not None:
        ticks = {at: text for at, text in ticks.items() if abs(at - snapshot.cap) > end / 14}
        ticks[snapshot.cap] = "cap"
    return {
        "end": end,
        "steps": as_bytes(snapshot.steps),
        "stops": as_bytes(snapshot.stops),
        "goal": snapshot.play_end,
        "meeting": snapshot.past_threshold if has_threshold else None,
        "go": "Go to its limit" if snapshot.efficient else "Go to σ*",
        "marks": [[snapshot.threshold, name]] if has_threshold else [],
        "ticks": list(ticks.items()),
        "standings": standings_svg(snapshot) if with_standings else "",
        "prompt": f"Each {words.uncertain_value(snapshot)} may be off by",
        "unit": SIGMA_UNITS[snapshot.sigma_unit],
    }


def standings_svg(snapshot: Snapshot) -> str:
    """Return the shares of the three standings, stacked, from σ = 0 to the slider's end."""
    end, efficient = snapshot.span[0], snapshot.analysis.efficient
    changes = np.nan_to_num(snapshot.undecided_from, nan=np.inf, posinf=np.inf)

    def band(kind: str, of: np.ndarray, edge: int) -> str:
        """Return the units that are still sure, as steps that start from the top or the bottom."""
        sigmas = np.sort(changes[of])
        starts = np.union1d(sigmas[sigmas < end], [0.0])
        if len(starts) > MOST_STEPS:
            starts = np.linspace(0, end, MOST_STEPS, endpoint=False)
        shares = 100 * (len(sigmas) - sigmas.searchsorted(starts, "right")) / len(changes)
        steps = zip(100 * starts / end, abs(edge - shares), strict=True)
        path = "".join(f"H{across:.2f}V{up:.1f}" for across, up in steps)
        return f'<path class="{kind}" d="M0 {edge}{path}H100V{edge}z"/>'

    top = band("efficient" if snapshot.knows_stability else "unknown", efficient, 0)
    bands = top + band("inefficient", ~efficient, 100)
    return f'<svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">{bands}</svg>'
