"""The slider's track shows the shares of the three standings that the model gives."""

import re

import numpy as np
import pytest

import udea_widgets as udea
from udea_widgets.scene.chart import track
from udea_widgets.widgets.session import session_of


def share_drawn(svg, kind, across):
    """Return the height of a band, in percent, at a place along the track."""
    edge, path = re.search(rf'class="{kind}" d="M0 (\d+)(.*?)H100V\d+z"', svg).groups()
    steps = [(float(x), float(y)) for x, y in re.findall(r"H([\d.]+)V([\d.]+)", path)]
    return abs(float(edge) - [y for x, y in steps if x <= across][-1])


@pytest.mark.parametrize("most_steps", [track.MOST_STEPS, 10])
@pytest.mark.parametrize("data", ["paper", "metals", "schools"])
def test_the_bands_are_the_shares_of_the_standings(monkeypatch, data, most_steps):
    monkeypatch.setattr(track, "MOST_STEPS", most_steps)
    state = udea.State(data)
    snapshot = session_of(state).snapshot
    svg = track.standings_svg(snapshot)
    for across in np.arange(0, 100, 10):  # Where the steps are limited, these are their starts.
        shares = state.model.standing(snapshot.span[0] * across / 100).value_counts(normalize=True)
        for kind in ("efficient", "inefficient"):
            expected = 100 * shares.get(f"surely {kind}", 0)
            assert share_drawn(svg, kind, across) == pytest.approx(expected, abs=0.051)
