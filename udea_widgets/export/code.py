"""The few lines of Python that reproduce what is on screen."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from ..data.bundled import load
from ..data.dataset import Dataset, measurements_of
from ..scene.moment import Moment

MOST_WRITTEN_OUT = 600
"""A table with more cells than this is referred to, and not written into the code."""

Edits = dict[tuple[Hashable, Hashable], float]


def _literal(value: Any) -> str:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_literal(k)}: {_literal(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, pd.DataFrame):
        return "widths"
    return repr(value if isinstance(value, str | int | float | tuple | None) else str(value))


def _call(function: str, *first: str, **options: Any) -> str:
    arguments = [*first, *(f"{name}={_literal(value)}" for name, value in options.items())]
    if len(", ".join(arguments)) < 70:
        return f"{function}({', '.join(arguments)})"
    return f"{function}(\n" + "".join(f"    {argument},\n" for argument in arguments) + ")"


def _table(name: str, table: pd.DataFrame) -> str:
    if table.size > MOST_WRITTEN_OUT:
        return f"# `{name}` is the DataFrame that you gave: it is too large to write out here."
    cells = {column: table[column].tolist() for column in table}
    return f"{name} = " + _call("pd.DataFrame", _literal(cells), index=table.index.tolist())


def _data(data: Dataset) -> list[str]:
    origin, per_cell = (
        measurements_of(data).origin,
        isinstance(measurements_of(data).widths, pd.DataFrame),
    )
    lines = [_table("widths", measurements_of(data).widths)] if per_cell else []
    options = {name: getattr(data, name) for name in ("inputs", "outputs", "fixed", "widths")}
    if origin.bundled:
        plain = load(origin.bundled)
        changed = {
            name: value
            for name, value in options.items()
            if isinstance(value, pd.DataFrame) or value != getattr(plain, name)
        }
        change = _call(".replace", **changed) if changed else ""
        return [*lines, f"data = udea.load({origin.bundled!r}){change}"]
    if origin.file:
        return [
            *lines,
            _call("data = udea.read", repr(origin.file), **options, **origin.read_options),
        ]
    frame = _table("frame", measurements_of(data).frame[measurements_of(data).columns])
    return [frame, *lines, _call("data = udea.Dataset", "frame", **options)]


def code(moment: Moment, unedited: Dataset, edits: Edits) -> str:
    model = moment.model
    lines = _data(unedited)
    if edits:
        lines.append("edited = data.frame")
        lines += [
            f"edited.at[{_literal(unit)}, {_literal(column)}] = {value!r}"
            for (unit, column), value in edits.items()
        ]
        lines.append("data = data.replace(frame=edited)")
    if moment.cap != unedited.cap:
        lines.append(f"data = data.replace(cap={moment.cap!r})")
    options = {"rts": model.rts, "orientation": model.orientation, "floor": model.floor}
    view = {"sigma": moment.sigma, "focus": measurements_of(model.data).units[moment.row]}
    defaults = {"look": "focus", "zoom": "auto", "log": False, "sections": False}
    lines += [
        _call("model = udea.Model", "data", **options),
        "summary = model.summary()",
        _call("app = udea.explore", "model", **view),
        *(
            f"app.state.{name} = {getattr(moment, name)!r}"
            for name, default in defaults.items()
            if getattr(moment, name) != default
        ),
        "app",
    ]
    imports = ["import pandas as pd"] * any("= pd.DataFrame(" in line for line in lines)
    return "\n".join([*imports, "import udea_widgets as udea", "", *lines]) + "\n"
