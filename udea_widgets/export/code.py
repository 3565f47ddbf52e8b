"""The few lines of Python that reproduce what is on screen."""

import datetime
import math
import re

import numpy as np
import pandas as pd

from ..data.bundled import load
from ..data.dataset import measurements_of
from ..data.measurements import Measurements
from ..document.document import Document
from ..document.loader import VIEW_ARGUMENTS
from ..document.view import opening_view

MOST_WRITTEN_OUT = 600
"""A table with more cells than this is referred to, and not written into the code."""


def _literal(value: object) -> str:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_literal(k)}: {_literal(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, tuple):
        return f"({', '.join(map(_literal, value))}{',' * (len(value) == 1)})"
    if isinstance(value, pd.DataFrame):
        return "widths"
    if isinstance(value, pd.Timestamp | pd.Period):
        return f"pd.{value!r}"
    if isinstance(value, float) and not math.isfinite(value):
        return f"float('{value}')"
    return repr(
        value if isinstance(value, str | int | float | datetime.date | None) else str(value)
    )


def _call(function: str, *first: str, **options: object) -> str:
    arguments = [*first, *(f"{name}={_literal(value)}" for name, value in options.items())]
    if len(", ".join(arguments)) < 70:
        return f"{function}({', '.join(arguments)})"
    return f"{function}(\n" + "".join(f"    {argument},\n" for argument in arguments) + ")"


def _table(name: str, table: pd.DataFrame) -> str:
    if table.size > MOST_WRITTEN_OUT:
        return f"# `{name}` is the DataFrame that you gave: it is too large to write out here."
    cells = {column: table[column].tolist() for column in table}
    return f"{name} = " + _call("pd.DataFrame", _literal(cells), index=table.index.tolist())


def _data(data: Measurements, cap: float | None) -> list[str]:
    """Return the lines that make the measured data: a first call, and what `replace` must add."""
    origin, everything = data.origin, data.as_dict() | {"cap": cap}
    named = [name for name in data.arguments() if name != "cap"]
    options, later = {name: everything[name] for name in named}, ["cap"] * (cap is not None)
    is_stated = origin.file and origin.stated_errors
    is_table = isinstance(data.widths, pd.DataFrame)
    lines = [_table("widths", data.widths)] if is_table and not is_stated else []
    if origin.bundled:
        plain = measurements_of(load(origin.bundled)).as_dict()
        later = [
            name for name, value in everything.items() if _literal(value) != _literal(plain[name])
        ]
        lines.append(f"data = udea.load({origin.bundled!r})")
    elif origin.file:
        later += [name for name in origin.implied if name in everything.keys() - {*named, *later}]
        if "widths" in origin.read_options:  # The error bars are read, and they imply a cap.
            later = [*{*later, "cap"}] + ["widths"] * (not is_stated)
        options |= origin.read_options | ({"widths": "file"} if is_stated else {})
        lines.append(_call("data = udea.read", repr(origin.file), **options))
    else:
        columns = [*data.columns, *data.attribute_columns.values()]
        lines += [
            _table("frame", data.whole[columns]),
            _call("data = udea.Dataset", "frame", **options),
        ]
    changes = {name: value for name, value in everything.items() if name in later}
    return [*lines, _call("data = data.replace", **changes)] if changes else lines


def code(document: Document) -> str:
    data, view = document.data, document.view.as_dict()
    lines = _data(data.unedited, view.pop("cap"))
    left_out = (each for each in data.suspended if each.unit in data.exclude)
    edits = {(e.unit, e.column): e.value for e in left_out if e.column in data.columns} | data.edits
    if edits or "edits" in data.origin.implied:
        lines.append(_call("data = data.replace", edits=edits))
    lines += [
        _call("model = udea.Model", "data", **document.spec.arguments()),
        "summary = model.summary()",
        _call("app = udea.explore", "model", **{name: view.pop(name) for name in VIEW_ARGUMENTS}),
    ]
    opening = opening_view(data).as_dict()
    lines += [
        f"app.state.{name} = {each!r}" for name, each in view.items() if each != opening[name]
    ]
    needs = {r"datetime\.date": "import datetime", r"pd\.\w+\(": "import pandas as pd"}
    imports = [line for use, line in needs.items() if re.search(use, "\n".join(lines))]
    imports.append("import udea_widgets as udea")
    return "\n".join([*imports, "", *lines, "app"]) + "\n"
