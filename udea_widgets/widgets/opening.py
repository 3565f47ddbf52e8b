"""`explore`: from whatever the user has to an explorer."""

import os
from collections.abc import Hashable
from dataclasses import replace
from pathlib import PurePath
from typing import Any

import pandas as pd

from ..data.bundled import catalogue, load
from ..data.checks import as_list, check_roles
from ..data.dataset import Dataset, measurements_of
from ..data.widths import Widths, own_copy
from ..errors import DataError, amount, unknown
from ..model import Model
from ..reading.draft import Draft
from ..reading.roles import column_named, marked
from ..reading.source import Source, is_source
from .explorer import Explorer
from .state import State

DATA_OPTIONS = ("inputs", "outputs", "fixed", "widths", "cap")
MODEL_OPTIONS = ("rts", "orientation", "floor")
READ_OPTIONS = (
    "names",
    "sheet",
    "decimal",
    "delimiter",
    "encoding",
    "drop_incomplete",
    "keep_totals",
)


def explore(
    data: Any = "paper",
    inputs: Any = None,
    outputs: Any = None,
    fixed: Any = None,
    widths: Widths | None = None,
    cap: float | None = None,
    *,
    sigma: float = 0,
    focus: Hashable | None = None,
    **options: Any,
) -> Explorer:
    """Return the explorer, a widget whose ``state`` holds what is on screen.

    Parameters
    ----------
    data
        The name of a bundled dataset, a path, a DataFrame, a `Dataset` or a `Model`.
    inputs, outputs, fixed, widths, cap
        As for `Dataset`, but a file or a DataFrame opens at ``widths="percent"``. With no inputs
        and outputs, it opens on the Data tab, where they are chosen.
    sigma, focus
        Where the slider starts, and the name of the unit to look at.
    **options
        Those of `Model`, and for a file those of `read`.

    Examples
    --------
    >>> app = explore("paper", rts="crs")
    >>> app.state.sigma = 0.5
    >>> int((app.state.scores == 1).sum())
    3
    """
    state = _state_of(
        data, inputs=inputs, outputs=outputs, fixed=fixed, widths=widths, cap=cap, **options
    )
    state.sigma = sigma
    if focus is not None:
        state.focus = focus
    return Explorer(state)


def _state_of(data: Any, **options: Any) -> State:
    given = {name: options.pop(name) for name in DATA_OPTIONS}
    given = {name: value for name, value in given.items() if value is not None}
    modelling = {name: options.pop(name) for name in MODEL_OPTIONS if name in options}
    ready = data if isinstance(data, Model) and not given and not modelling else None
    if isinstance(data, Model):
        modelling = {name: getattr(data, name) for name in MODEL_OPTIONS} | modelling
        data = data.data
    elif isinstance(data, str) and (data in catalogue() or _is_bare_word(data)):
        data = load(data)
    is_file = not isinstance(data, Dataset | pd.DataFrame)
    if is_file and not is_source(data):
        raise DataError(
            "explore needs a bundled dataset's name, a file, a DataFrame, a Dataset or a Model, "
            f"and not a {type(data).__name__}."
        )
    valid = MODEL_OPTIONS + READ_OPTIONS * is_file
    for name in options.keys() - set(valid):
        raise unknown("option", name, valid + DATA_OPTIONS)

    if isinstance(data, Dataset):
        state = State(ready or Model(data.replace(**given) if given else data, **modelling))
    elif not is_file and "inputs" in given and "outputs" in given:
        given.setdefault("widths", "percent")
        state = State(Model(Dataset(data, **given), **modelling))
    else:
        state = _from_draft(data, given, options, modelling)
    return state


def _is_bare_word(text: str) -> bool:
    return PurePath(text).stem == text and not os.path.exists(text)


def _from_draft(
    data: Any, given: dict[str, Any], reading: dict[str, Any], modelling: dict[str, Any]
) -> State:
    inputs, outputs = as_list(given.get("inputs")), as_list(given.get("outputs"))
    if isinstance(data, pd.DataFrame):
        draft = Draft.of_frame(data)
    else:
        draft = Draft.of_file(Source(data), inputs + outputs, **reading)
    table = draft.table
    fixed = as_list(given["fixed"]) if "fixed" in given else None
    if inputs and outputs:
        roles = ([column_named(table, n) for n in role] for role in (inputs, outputs, fixed or []))
        check_roles(list(table.columns), *roles)  # type: ignore[arg-type]
    draft = draft.with_roles(inputs, outputs, fixed)
    widths = own_copy(given.get("widths", "percent"))
    if isinstance(widths, dict):
        widths = {draft.labels[column_named(table, name)]: w for name, w in widths.items()}
    draft = replace(
        draft, widths=widths, cap=amount("The cap", given["cap"]) if "cap" in given else None
    )

    settled = bool((inputs or marked(table, "I", "IN")) and (outputs or marked(table, "O", "ON")))
    try:
        state = State(Model(draft.build(), **modelling))
    except DataError as error:
        if inputs and outputs:
            raise
        state = State(Model(load("paper"), **modelling))
        state._draft_error = error
    state._draft = draft
    state._setting_up = bool(
        state._draft_error or not settled or measurements_of(state.model.data).origin.notes
    )
    return state
