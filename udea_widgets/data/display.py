"""The short summary that a notebook shows for a bare `Dataset` or `Model`."""

from html import escape

from ..errors import counted, joined
from .measurements import Measurements
from .origin import Origin
from .widths import SIGMA_MEANINGS

MOST_ROWS, MOST_COLUMNS, LONGEST_NAME = 5, 12, 60


def _name(label: object) -> str:
    text = str(label)
    return escape(text if len(text) <= LONGEST_NAME else f"{text[: LONGEST_NAME - 1]}…")


def _table(data: Measurements) -> str:
    def cells(tag: str, first: str, texts: list[str]) -> str:
        texts = texts[:MOST_COLUMNS] + ["…"] * (len(texts) > MOST_COLUMNS)
        return f"<tr><th>{first}</th>{''.join(f'<{tag}>{text}</{tag}>' for text in texts)}</tr>"

    values = data.values[:MOST_ROWS].tolist()
    head = [
        f"{_name(name)}<br><small>{data.role(at)}</small>" for at, name in enumerate(data.columns)
    ]
    body = "".join(
        cells("td", _name(name), [f"{value:,.10g}" for value in row])
        for name, row in zip(data.names(list(range(len(values)))), values, strict=True)
    )
    return f"<table><thead>{cells('th', '', head)}</thead><tbody>{body}</tbody></table>"


def summary_html(data: Measurements, kind: str, *lines: str) -> str:
    """Return a heading, some `lines`, the first rows, and what differs from the measured data."""
    title = "" if data.origin.title == Origin.title else f" of {_name(data.origin.title)}"
    notes = {
        f"These are the first {MOST_ROWS} units.": len(data) > MOST_ROWS,
        f"The error σ is {SIGMA_MEANINGS[data.sigma_unit]}.": True,
        f"Its cap is {data.cap or 0:g}.": data.cap is not None,
        "Some values are edited.": data.is_edited,
        f"Left out: {joined([*data.exclude, *data.origin.incomplete], 5)}.": (
            data.exclude or data.origin.incomplete
        ),
    }
    above = "".join(f"<p>{escape(line)}</p>" for line in lines)
    below = escape(" ".join(text for text, applies in notes.items() if applies))
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'  # Dollar signs in names are not mathematics.
        f"<p><b>{kind}</b>{title}: {counted(len(data), 'unit')}</p>"
        f"{above}{_table(data)}<p>{below}</p></div>"
    )
