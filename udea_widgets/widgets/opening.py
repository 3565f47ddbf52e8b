"""`explore`: open the explorer on a name, a file, a DataFrame, a `Dataset` or a `Model`."""

from __future__ import annotations

import os
from collections.abc import Hashable
from dataclasses import replace
from pathlib import PurePath
from typing import Any

import pandas as pd

from ..data.bundled import catalogue, load
from ..data.checks import as_list
from ..data.dataset import Dataset, as_dataset
from ..data.widths import Widths, is_from_file, own_copy
from ..errors import DataError, amount, unknown
from ..model import Model
from ..model.model import analysis_of, as_model
from ..model.spec import OPTIONS, Spec
from ..reading.draft import Draft, first_draft
from ..reading.options import READ_OPTIONS, ReadOptions
from ..reading.saved import saved_analysis
from ..reading.source import Source, is_source
from .builder import analysis_or_error
from .explorer import Explorer
from .session import session_of
from .state import State

DATA_OPTIONS = ("inputs", "outputs", "fixed", "widths", "cap")
MODEL_OPTIONS = tuple(OPTIONS)
FRAME_OPTIONS = (
    "names",
    "where",
    "transpose",
    "errors",
    "allow_negative",
    "drop_incomplete",
    "exclude",
)

Given = dict[str, Any]


def explore(
    data: Any = "paper",
    inputs: Any = None,
    outputs: Any = None,
    fixed: Any = None,
    widths: Widths | None = None,
    cap: float | None = None,
    *,
    sigma: float | None = None,
    focus: Hashable | None = None,
    **options: Any,
) -> Explorer:
    """Return the explorer, a widget whose ``state`` holds what is on screen.

    Parameters
    ----------
    data : str, Path, DataFrame, Dataset or Model, default "paper"
        The name of a bundled dataset, a path, a DataFrame, a `Dataset` or a `Model`. A workbook
        that was exported opens as the analysis that it came from.
    inputs, outputs, fixed, widths, cap : optional
        As for `Dataset`, but a file or a DataFrame opens at ``widths="percent"``, or at its own
        error bars. With no inputs and outputs, it opens on the Data tab, where they are chosen.
    sigma : float, optional
        Where the slider starts. The default is 0, or the σ that a workbook was saved at.
    focus : label, optional
        The name of the unit to look at.
    **options
        Those of `Model`, such as ``rts="crs"``, and for a file those of `read`.

    Returns
    -------
    Explorer
        A widget, which shows when it ends a cell. Its ``save`` and ``code`` export what is on
        screen.

    Raises
    ------
    DataError
        If the data cannot be read, an option is unknown, or the inputs and outputs that are named
        cannot be rated.

    Examples
    --------
    >>> import udea_widgets as udea
    >>> app = udea.explore("paper", rts="crs")
    >>> app.state.sigma = 0.5
    >>> int((app.state.scores == 1).sum())
    3
    """
    arguments = zip(DATA_OPTIONS, (inputs, outputs, fixed, widths, cap), strict=True)
    given = {name: value for name, value in arguments if value is not None}
    model_options = {name: options.pop(name) for name in MODEL_OPTIONS if name in options}
    if isinstance(data, str) and (data in catalogue() or _is_bare_word(data)):
        data = load(data)

    if isinstance(data, Dataset | Model):
        _check_names(options, ("exclude",))
        state = _from_dataset(data, given | options, model_options)
    elif isinstance(data, pd.DataFrame):
        _check_names(options, FRAME_OPTIONS)
        state = _from_frame(data, given, options, model_options)
    elif is_source(data):
        _check_names(options, READ_OPTIONS)
        state = _from_file(Source(data), given, ReadOptions(**options), model_options)
    else:
        raise DataError(
            "explore needs a bundled dataset's name, a file, a DataFrame, a Dataset or a Model, "
            f"and not a {type(data).__name__}."
        )
    if sigma is not None:
        state.sigma = sigma
    if focus is not None:
        state.focus = focus
    return Explorer(state)


def _is_bare_word(text: str) -> bool:
    return PurePath(text).stem == text and not os.path.exists(text)


def _check_names(options: Given, valid: tuple[str, ...]) -> None:
    for name in options.keys() - set(valid):
        raise unknown("option", name, MODEL_OPTIONS + valid + DATA_OPTIONS)


def _from_dataset(data: Dataset | Model, given: Given, model_options: Given) -> State:
    if isinstance(data, Model):
        if not given and not model_options:
            return State(data)
        model_options = analysis_of(data).spec.arguments() | model_options
        data = data.data
    return State(Model(data.replace(**given) if given else data, **model_options))


def _from_frame(frame: pd.DataFrame, given: Given, reading: Given, model_options: Given) -> State:
    needs_reading = reading.keys() - {"allow_negative", "exclude"} or is_from_file(
        given.get("widths", 1.0)
    )
    if "inputs" in given and "outputs" in given and not needs_reading:
        arguments: Given = {"widths": "percent"} | given | reading
        data = Dataset(frame, **arguments)
        return State(Model(data, **model_options))
    return _from_draft(Draft.of_frame(frame, ReadOptions(**reading)), given, model_options)


def _from_file(source: Source, given: Given, reading: ReadOptions, model_options: Given) -> State:
    if saved := None if reading.given().keys() - {"exclude"} else saved_analysis(source):
        given = given | reading.given()
        data = as_dataset(saved.with_changes(given))
        options: Given = saved.model | model_options
        view = saved.view | (
            {"facet": None} if given or model_options else {}
        )  # Facets may differ.
        if view.get("focus") not in data.frame.index:
            view.pop("focus", None)
        return State(Model(data, **options), **view)
    wanted = as_list(given.get("inputs")) + as_list(given.get("outputs"))
    draft = Draft.of_file(source, reading, wanted) if wanted else first_draft(source, reading)
    return _from_draft(draft, given, model_options)


def _from_draft(draft: Draft, given: Given, model_options: Given) -> State:
    inputs, outputs = as_list(given.get("inputs")), as_list(given.get("outputs"))
    fixed = as_list(given["fixed"]) if "fixed" in given else None
    widths = given.get("widths")
    if widths is not None and not is_from_file(widths):
        widths = own_copy(widths)
    draft = draft.settled(inputs, outputs, fixed, widths)
    if "cap" in given:
        draft = replace(draft, cap=amount("The cap", given["cap"]))

    found = analysis_or_error(draft, Spec.of(**model_options), adapts=not model_options)
    if not isinstance(found, DataError):
        state, error = State(as_model(found)), None
    elif inputs and outputs:
        raise found
    else:  # The Data tab shows why, and hides these placeholder results.
        state, error = State(Model(load("paper"), **model_options)), found
    session_of(state).builder.begin_with(draft, error)
    return state
