"""The one way in: from a name, a file, a table or a model, and some options, to a `Document`."""

import os
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Any

import pandas as pd

from ..data.bundled import catalogue, load
from ..data.checks import as_list
from ..data.dataset import Dataset, measurements_of
from ..data.measurements import Measurements
from ..data.options import DATA_OPTIONS, ROLES, DataOptions
from ..data.widths import DEFAULT_WIDTH, SIGMA_MEANINGS, Widths, is_from_file, only_for
from ..errors import DataError, Message, SuggestedFix, joined, unknown
from ..model.model import Model, analysis_of
from ..model.spec import OPTIONS, Spec
from ..options import Given
from ..reading.assignment import (
    about_unused_bars,
    roles_are_needed,
    with_guessed_roles,
    with_stated_roles,
)
from ..reading.columns.error_bars import find_error_bars
from ..reading.columns.header_text import folded
from ..reading.draft import Draft
from ..reading.options import READ_OPTIONS, ReadOptions
from ..reading.positions import numbered, with_names
from ..reading.source import Source, is_source, opened
from ..reading.table.table_bounds import about_units_apart
from .changes import from_draft
from .document import Document, Unanswered
from .stored import restored

VIEW_ARGUMENTS = ("sigma", "focus")
FOR_FRAMES = ("names", "where", "transpose", "errors", "drop_incomplete")
"""The options of reading that apply to a DataFrame too."""


@dataclass(frozen=True)
class Route:
    """What differs between the callers. Each of these defaults is released, and must stay."""

    widths: Widths | None  # None stands for the file's error bars if it has any, or else percent
    guesses: bool  # whether roles that are neither given nor stated by the headers are guessed
    has_model: bool = True  # if not, the data need not suit any model
    is_command: bool = False  # whether `exclude` adds to a workbook's, and a doubt is an error


READ = Route(DEFAULT_WIDTH, guesses=False, has_model=False)
PAGE = Route(None, guesses=True)
SAVE = Route("percent", guesses=False, is_command=True)


def load_document(source: Any, given: Given, route: Route = PAGE) -> Document | Unanswered:
    """Return the document or, if the roles were left to a guess, a draft that needs answers."""
    # Several groups of options read the same names, and an iterator can be read only once.
    given = {name: list(v) if isinstance(v, Iterator) else v for name, v in given.items()}
    if isinstance(source, str) and (source in catalogue() or _is_bare_word(source)):
        source = load(source)
    found: Document | Unanswered
    if isinstance(source, Model):
        _check_names(given, ())
        known = analysis_of(source)
        found = _with_options(Document.of(known.data, known.spec, known=known), given)
    elif isinstance(source, Dataset):
        _check_names(given, ())
        found = _with_options(Document.of(measurements_of(source), Spec()), given)
    elif isinstance(source, pd.DataFrame):
        _check_names(given, FOR_FRAMES)
        found = _from_frame(source, given, route)
    elif is_source(source) or (isinstance(source, list | tuple) and all(map(is_source, source))):
        _check_names(given, tuple(READ_OPTIONS))
        found = _from_file(opened(source), given, route)
    else:
        raise DataError(
            "explore needs a bundled dataset's name, a file, a DataFrame, a Dataset or a Model, "
            f"and not a {type(source).__name__}."
        )
    if isinstance(found, Unanswered):
        if given.keys() >= {"inputs", "outputs"} or "focus" in given:
            raise found.error
        return found
    if route.has_model:
        _ = found.analysis
    view = {name: given[name] for name in VIEW_ARGUMENTS if name in given}
    if "focus" in view:
        name = _label(view["focus"], found.data.units)
        if found.draft and isinstance(name, str):
            name = found.draft.outcome.unit_called(name)
        view["focus"] = found.data.unit_at(found.data.position(name))
    return found.with_view(**view)


def load_finished(source: Any, given: Given, route: Route) -> Document:
    found = load_document(source, given, route)
    if isinstance(found, Unanswered):
        raise found.error
    return found


def _is_bare_word(text: str) -> bool:
    return PurePath(text).stem == text and not os.path.exists(text)


def _check_names(given: Given, reading: tuple[str, ...]) -> None:
    valid = [*OPTIONS, *reading, *DATA_OPTIONS, *VIEW_ARGUMENTS]
    for name in given.keys() - set(valid):
        raise unknown("option", name, dict.fromkeys(valid))


def _label(typed: Any, labels: pd.Index) -> Any:
    """Return the label that is meant, which may be a number or differ in case, or else `typed`."""
    if not isinstance(typed, str) or typed in labels:
        return typed
    names: list[Hashable] = labels.tolist()
    found = [name for name in names if str(name) == typed]
    found = found or [name for name in names if folded(name) == folded(typed)]
    return found[0] if len(found) == 1 else typed


def _with_options(document: Document, given: Given) -> Document:
    """Return a document that is made already, with the options that are given besides."""
    changes, model = DataOptions.among(given), Spec.among(given)
    if not (changes or model):
        return document
    data = document.data.changed(**changes) if changes else document.data
    after = document.changed(
        data=data, spec=document.spec.changed(**model), notices=document.notices
    )
    return after.with_view(facet=None, cap=data.cap)


def _from_frame(frame: pd.DataFrame, given: Given, route: Route) -> Document | Unanswered:
    warning = ""
    if all(isinstance(label, str) for label in frame.columns):  # Numbers as labels count from 0.
        given, warning = with_names(given, dict(enumerate(frame.columns, 1)))
    needs_reading = given.keys() & set(FOR_FRAMES) or is_from_file(given.get("widths"))
    if given.keys() >= {"inputs", "outputs"} and not needs_reading:
        data = Measurements.of(frame, **{"widths": "percent"} | DataOptions.among(given))
        return _with_notices(Document.of(data, Spec(**Spec.among(given))), warning)
    draft = Draft.of_frame(frame, ReadOptions(**ReadOptions.among(given)))
    return _with_notices(_from_draft(draft, given, route), warning)


def _with_notices(found: Document | Unanswered, *notices: str) -> Document | Unanswered:
    if isinstance(found, Unanswered):
        return found
    return found.changed(notices=(*filter(None, notices), *found.notices))


def _from_file(source: Source, given: Given, route: Route) -> Document | Unanswered:
    options = ReadOptions(**ReadOptions.among(given))
    reading = sorted(options.arguments().keys() - DATA_OPTIONS.keys())
    saved = None if "sheet" in reading else restored(source)
    if saved and not reading:
        data = saved.data  # These are the columns of its Data sheet.
        columns = [data.units.name or "Unit", *data.columns, *data.attribute_columns.values()]
        given, warning = with_names(given, dict(enumerate(columns, 1)))
        return _with_notices(_from_saved(saved, given, route), warning)
    notices: tuple[str, ...] = ()
    if saved:
        cause = f"This workbook holds a saved analysis, to which {joined(reading)} does not apply. "
        if route.is_command:
            raise DataError(
                Message(cause, "To read its data alone, ", SuggestedFix(sheet="Data"), " too.")
            )
        notices = (f"{cause}Its data were read alone, without its model, widths, edits and σ.",)
    wanted = [name for role in ROLES if role != "fixed" for name in as_list(given.get(role))]
    draft = Draft.of_file(source, options, wanted, is_lenient=route.guesses and not wanted)
    given, warning = with_names(given, numbered(draft.table), find_error_bars(draft.table))
    if warning:
        draft = draft.with_options(**{n: given.get(n) for n in ("names", "where", "errors")})
        draft.table.record.warn(warning)
    return _with_notices(_from_draft(draft, given, route), *notices)


def _from_draft(draft: Draft, given: Given, route: Route) -> Document | Unanswered:
    chosen, model = DataOptions.among(given), Spec.among(given)
    if route.guesses:
        widths = None if draft.options.errors else route.widths
        draft = with_guessed_roles(draft, {"widths": widths} | chosen)
        return from_draft(draft, Spec(**model), adapts=not model)
    is_open = not chosen.keys() >= {"inputs", "outputs"}
    if route.is_command and is_open and (guess := with_guessed_roles(draft, chosen)).is_guess:
        raise roles_are_needed(guess)
    draft, warnings = with_stated_roles(draft, chosen, route.widths)
    warnings += about_unused_bars(draft) if route.is_command and "widths" not in given else []
    data = draft.measurements()
    notices = (*warnings, *draft.outcome.record.warnings)
    return Document.of(data, Spec(**model), notices=notices)


def _from_saved(saved: Document, given: Given, route: Route) -> Document:
    data, given = saved.data, dict(given)
    for role in given.keys() & set(ROLES):
        given[role] = [_label(name, data.columns) for name in as_list(given[role])]
    if (exclude := given.pop("exclude", None)) is not None:
        named = [_label(name, data.whole.index) for name in as_list(exclude)]
        given["exclude"] = [*data.exclude, *named] if route.is_command else named
    if "verified" in given:
        given["verified"] = [_label(name, data.whole.index) for name in as_list(given["verified"])]
    if is_from_file(widths := given.get("widths")):
        if route.is_command and not data.origin.stated_errors:
            raise DataError(
                Message("This workbook has no error bars. ", SuggestedFix(widths=None), ".")
            )
        del given["widths"]
    elif isinstance(widths, Mapping):
        given["widths"] = {_label(name, data.columns): width for name, width in widths.items()}
    used = [*given.get("inputs", data.inputs), *given.get("outputs", data.outputs)]
    has_own_widths = "widths" in given
    if set(used) != set(data.columns):
        given = {"fixed": [name for name in data.fixed if name in used]} | given
        given.setdefault("widths", only_for(data.widths, used))
    document = _with_options(saved, given)
    if data.origin.stated_errors and not has_own_widths:
        origin = replace(document.data.origin, stated_errors=True)
        document = document.changed(data=document.data.with_origin(origin))
    doubt = _about_stale_sigma(saved, document.data, given) if route.has_model else ""
    if doubt and route.is_command:
        raise DataError(doubt)
    notices = *saved.notices, doubt, about_units_apart(document.data)
    return document.changed(notices=tuple(filter(None, notices)))


def _about_stale_sigma(saved: Document, data: Measurements, given: Given) -> str:
    """Return a warning if other widths give the saved σ or cap another meaning."""
    kept = {"sigma": saved.view.sigma, "cap": saved.view.cap}
    stale = {name: ... for name, value in kept.items() if value and name not in given}
    if not stale or data.sigma_unit == saved.data.sigma_unit:
        return ""
    before, now = SIGMA_MEANINGS[saved.data.sigma_unit], SIGMA_MEANINGS[data.sigma_unit]
    cause = f"In the workbook σ is {before}, and with these widths it is {now}. "
    return Message(cause, SuggestedFix(**stale), " too.")
