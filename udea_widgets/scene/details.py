"""The focus unit column by column: its values, its target, its weights and its peers."""

import numpy as np

from ..engine.arrays import Floats, ratio
from ..engine.tolerances import NEARLY
from ..errors import joined
from . import markup, words
from .chart import GREEN, GREY
from .moment import Moment, mix_of
from .numerals import number, sigma_text


def weight_shares(moment: Moment) -> Floats:
    """Return each column's share in the worth of the unit's inputs, or outputs, as measured."""
    analysis, is_input = moment.analysis, moment.data.is_input
    duals = analysis.problem.nominal.answer.duals[moment.row]
    worth = np.abs(duals * moment.data.values[moment.row])
    worth[worth < NEARLY * worth.sum()] = 0.0
    return ratio(worth, np.where(is_input, worth[is_input].sum(), worth[~is_input].sum()), 0.0)


def about_weights(moment: Moment, shares: Floats) -> str:
    data = moment.data
    ignored = data.columns[(shares == 0) & (data.values[moment.row] != 0)]
    if moment.efficient:
        return "An efficient unit has many sets of weights under which it is best. This is one."
    if ignored.empty:
        return ""
    return (
        f"{moment.name} gives no weight to {joined(ignored, 8, 'or')}: its score rests on "
        f"{int((shares > 0).sum())} of its {len(shares)} columns."
    )


def focus_details(moment: Moment) -> str:
    found, data, shares = moment.target, moment.data, weight_shares(moment)
    rows = []
    for place, column in enumerate(data.columns):
        values = data.values[moment.row, place], found.moved[0, place], found.targets[0, place]
        largest = max(map(abs, values)) or 1
        bars = [
            markup.bar(abs(value) / largest, colour, number(value))
            for value, colour in zip(values, (GREY, "currentColor", GREEN), strict=True)
        ]
        weight = markup.bar(
            shares[place], GREY, f"{shares[place]:.0%}" if shares[place] else "none"
        )
        rows.append(
            [f"{column} ({data.role(place)})", *bars, number(found.slacks[0, place]), weight]
        )
    at = sigma_text(moment.sigma, moment.sigma_unit)
    case = f"{'Worst' if moment.efficient else 'Best'} at σ = {at}"
    basis = words.basis(data)
    columns = markup.table(["Column", basis.capitalize(), case, "Target", "Slack", "Weight"], rows)

    mix = mix_of(found.peers[0], found.shares[0])
    total = max(sum(mix.values()), 1)
    bars = [markup.bar(share / total, GREEN, f"{share:.1%}") for share in mix.values()]
    peers = markup.table(["Peer", "Share"], zip(data.names(list(mix)), bars, strict=True))
    legend = (
        f"The target is the mix of peers that {moment.name} is compared with. Slack is what it "
        "would still have to gain in a column once its score is applied. The weights are those "
        f"under which it looks its best as {basis}, as shares of its inputs and of its outputs."
    )
    tables = f'<div class="udea-pair">{columns}{peers}</div>'
    return markup.paragraphs([about_weights(moment, shares)]) + tables + markup.note(legend)
