"""The focus unit column by column: its values, its target, its weights and its peers."""

import numpy as np

from ...engine.arrays import Floats
from ...errors import joined
from ...model.analysis import mix_of
from ..chart.layers import GREEN, GREY
from ..snapshot import Snapshot
from . import markup, words
from .numerals import number


def about_weights(snapshot: Snapshot, shares: Floats) -> str:
    data = snapshot.data
    ignored = data.columns[(shares == 0) & (data.values[snapshot.row] != 0)]
    if snapshot.efficient:
        return "An efficient unit has many sets of weights under which it is best. This is one."
    if ignored.empty:
        return ""
    return (
        f"{snapshot.name} gives no weight to {joined(ignored, 8, 'or')}: its score rests on "
        f"{int((shares > 0).sum())} of its {len(shares)} columns."
    )


def focus_details(snapshot: Snapshot) -> str:
    data, shares = snapshot.data, snapshot.analysis.weight_shares(snapshot.row)
    found = snapshot.analysis.targets(snapshot.sigma, np.array([snapshot.row]), snapshot.efficient)
    rows = []
    for place, column in enumerate(data.columns):
        values = data.values[snapshot.row, place], found.moved[0, place], found.targets[0, place]
        largest = max(map(abs, values)) or 1
        bars = [
            markup.bar(abs(value) / largest, colour, number(value))
            for value, colour in zip(values, (GREY, "currentColor", GREEN), strict=True)
        ]
        share, slack = shares[place], number(found.slacks[0, place])
        weight = markup.bar(share, GREY, f"{share:.0%}" if share else "none")
        rows.append([f"{column} ({data.role(place)})", *bars, slack, weight])
    case = f"{'Worst' if snapshot.efficient else 'Best'} at σ = {snapshot.sigma_text()}"
    basis = words.own_basis(data, snapshot.row)
    columns = markup.table(["Column", basis.capitalize(), case, "Target", "Slack", "Weight"], rows)

    mix = mix_of(found.peers[0], found.shares[0])
    total = max(sum(mix.values()), 1)
    bars = [markup.bar(share / total, GREEN, f"{share:.1%}") for share in mix.values()]
    title = "Share" if snapshot.analysis.spec.rts == "vrs" else "Scaled to"
    peers = markup.table(["Peer", title], zip(data.names(list(mix)), bars, strict=True))
    legend = (
        f"The target is the mix of peers that {snapshot.name} is compared with at this σ. Slack is "
        "how much more an input would have to fall, or an output to rise, once its score is "
        f"applied. The weights are those under which it looks its best at σ = 0, as shares of "
        "its inputs and of its outputs."
    )
    names = snapshot.analysis.trade_off_names
    traded = [name for name, amount in zip(names, found.trades[0], strict=True) if amount > 0]
    if traded:
        legend += (
            " Under the weight restrictions, the target is not the bare mix: some of one column "
            "is exchanged for another, at rates that the restrictions allow. The exchanges are: "
            f"{'; '.join(traded)}."
        )
    if snapshot.analysis.spec.min_share:
        legend += " The minimum share is of the average unit's values, so its own can be lower."
        legend += " It does not apply to a fixed column." * bool(data.fixed)
    tables = f'<div class="udea-pair">{columns}{peers}</div>'
    sentence = markup.paragraphs([about_weights(snapshot, shares)])
    return sentence + tables + markup.folded("How to read these tables", legend)
