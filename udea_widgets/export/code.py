"""The few lines of Python that reproduce what is on screen."""

import datetime
import math
import re

import numpy as np
import pandas as pd

from ..data.bundled import load
from ..data.measurements import Measurements
from ..scene.snapshot import Snapshot, opens_with_log_axes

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
    origin = data.origin
    options: dict[str, object] = {
        name: getattr(data, name) for name in ("inputs", "outputs", "fixed", "widths")
    }
    if data.allow_negative:
        options["allow_negative"] = True
    lines, later = [], dict[str, object]()
    if isinstance(data.widths, pd.DataFrame) and not (origin.file and origin.stated_errors):
        lines.append(_table("widths", data.widths))

    own_cap, exclusion = data.cap, {"exclude": data.exclude} if data.exclude else {}
    if origin.bundled:
        plain = load(origin.bundled)
        lines.append(f"data = udea.load({origin.bundled!r})")
        own_cap = plain.cap
        for name, value in options.items():
            if isinstance(value, pd.DataFrame) or value != getattr(plain, name):
                later[name] = value
        later |= exclusion
    elif origin.file:
        if origin.stated_errors:
            options["widths"] = "file"
        elif "widths" in origin.read_options:  # The file's error bars are read, and not used.
            later["widths"] = data.widths
        options |= origin.read_options | exclusion
        lines.append(_call("data = udea.read", repr(origin.file), **options))
    else:
        lines += [
            _table("frame", data.whole[data.columns]),
            _call("data = udea.Dataset", "frame", **options | exclusion),
        ]
    if (
        cap != own_cap
        or (cap is not None and not origin.bundled)
        or "widths" in origin.read_options
    ):
        later["cap"] = cap
    return [*lines, _call("data = data.replace", **later)] if later else lines


def code(snapshot: Snapshot) -> str:
    lines = _data(snapshot.data.unedited, snapshot.cap)
    if snapshot.data.edits:
        lines.append(_call("data = data.replace", edits=snapshot.data.edits))
    lines += [
        _call("model = udea.Model", "data", **snapshot.analysis.spec.arguments()),
        "summary = model.summary()",
        _call(
            "app = udea.explore",
            "model",
            sigma=snapshot.sigma,
            focus=snapshot.data.unit_at(snapshot.row),
        ),
    ]
    opening = {
        "look": "focus",
        "zoom": "auto",
        "log": opens_with_log_axes(snapshot.data),
        "sections": False,
        "facet": None,
    }
    for name, default in opening.items():
        if getattr(snapshot, name) != default:
            lines.append(f"app.state.{name} = {getattr(snapshot, name)!r}")
    needs = {r"datetime\.date": "import datetime", r"pd\.\w+\(": "import pandas as pd"}
    imports = [line for use, line in needs.items() if re.search(use, "\n".join(lines))]
    imports.append("import udea_widgets as udea")
    return "\n".join([*imports, "", *lines, "app"]) + "\n"
