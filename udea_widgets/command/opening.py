"""From a file and the flags to an analysis, or to the arguments that open it in the explorer."""

import io
from collections.abc import Hashable
from dataclasses import fields, replace

import pandas as pd

from ..data.dataset import measurements_of
from ..data.measurements import Measurements
from ..errors import Cure, DataError, Message, listed
from ..model.analysis import Analysis
from ..model.spec import OPTIONS, Spec
from ..reading.draft import Draft, first_draft
from ..reading.headers import folded
from ..reading.options import READ_OPTIONS, ReadOptions
from ..reading.reader import read
from ..reading.saved import saved_analysis
from ..reading.source import Source
from ..reading.stored import Saved
from ..scene.snapshot import Snapshot, opening_row, opens_with_log_axes
from ..scene.words import SIGMA_MEANINGS
from .flags import Given, among, flag

ROLES = ("inputs", "outputs", "fixed")
DATA_OPTIONS = (*ROLES, "widths", "cap")


def snapshot_of(source: Source, given: Given) -> Snapshot:
    """Return the analysis to save. Nothing is taken from a guess at the roles."""
    if saved := _saved(source, given):
        given = _for_saved(saved, given)
        data = saved.with_changes(among(given, (*DATA_OPTIONS, "exclude")))
        model, view = saved.model, dict[str, object](saved.view)
        if given.keys() - {"sigma", "focus"}:
            view["facet"] = None  # Other data, or another model, have other facets.
    else:
        data = _read(source, given)
        model, view = {}, {"log": opens_with_log_axes(data)}
    analysis = Analysis(data, Spec.of(**model | among(given, OPTIONS)))
    if "focus" in given:
        row = data.position(_label(given["focus"], data.units))
    elif "focus" in view and view["focus"] in data.units:
        row = data.position(view["focus"])
    else:
        row = opening_row(analysis)
    shown = among(view | among(given, ["sigma"]), [each.name for each in fields(Snapshot)])
    return replace(Snapshot(analysis, row, cap=data.cap), **shown)


def for_explorer(source: Source, given: Given) -> Given:
    """Return the arguments of `explore`. What it would refuse is raised now, in the terminal."""
    if saved := _saved(source, given):
        given = _for_saved(saved, given)
        data = saved.with_changes(among(given, (*DATA_OPTIONS, "exclude")))
        Analysis(data, Spec.of(**saved.model | among(given, OPTIONS)))
    else:
        has_roles = "inputs" in given and "outputs" in given
        given = _with_widths(given) if has_roles else given
        draft = _draft(source, given)
        if not (has_roles or "focus" in given):
            return given  # Other faults are shown, and mended, on the Data tab.
        outcome = draft.outcome
        if outcome.data is None:
            raise outcome.error or DataError("The table cannot be analysed.")
        data = outcome.data
        if model := among(given, OPTIONS):
            Analysis(data, Spec.of(**model))
    if "focus" in given:
        given = given | {"focus": data.unit_at(data.position(_label(given["focus"], data.units)))}
    return given


def _label(text: str, labels: pd.Index) -> Hashable:
    """Return the label that was typed, which may be a number or differ in case, or else `text`."""
    names: list[Hashable] = labels.tolist()
    exact = [name for name in names if str(name) == text]
    found = exact or [name for name in names if folded(name) == folded(text)]
    return found[0] if len(found) == 1 else text


def _saved(source: Source, given: Given) -> Saved | None:
    """Return an exported workbook's analysis, unless --sheet asks for a plain table."""
    saved = None if "sheet" in given else saved_analysis(source)
    reading = sorted(among(given, READ_OPTIONS).keys() - {"exclude", "allow_negative"})
    if saved and reading:  # The reader would take the first sheet with the columns: Targets.
        cause = f"This workbook holds a saved analysis, to which {flag(reading[0])} does not apply."
        cure = " To read its data as a plain table, ", Cure(sheet="Data"), " too."
        raise DataError(Message(cause, *cure))
    return saved


def _for_saved(saved: Saved, given: Given) -> Given:
    """Return the flags with the workbook's own labels, and without those that it has settled."""
    data, given = saved.data, dict(given)
    given.pop("allow_negative", None)
    for role in given.keys() & ROLES:
        given[role] = [_label(text, data.columns) for text in given[role]]
    if "exclude" in given:
        more = [_label(text, data.whole.index) for text in given["exclude"]]
        given["exclude"] = [*data.exclude, *more]
    if given.get("widths") == "file":
        if not data.origin.stated_errors:
            raise DataError(Message("This workbook has no error bars. ", Cure(widths=None), "."))
        del given["widths"]
    if isinstance(widths := given.get("widths"), dict):
        given["widths"] = {_label(text, data.columns): width for text, width in widths.items()}
    if "widths" in given:
        unit = data.changed(widths=given["widths"]).sigma_unit
        kept = {"sigma": saved.view.get("sigma"), "cap": data.cap}
        stale = {name: ... for name, value in kept.items() if value and name not in given}
        if stale and unit != data.sigma_unit:
            before, now = SIGMA_MEANINGS[data.sigma_unit], SIGMA_MEANINGS[unit]
            cause = f"In the workbook σ is {before}, and with these widths it is {now}. "
            raise DataError(Message(cause, Cure(**stale), " too."))
    return given


def _with_widths(given: Given) -> Given:
    return {"widths": "file" if "errors" in given else "percent"} | given


def _draft(source: Source, given: Given) -> Draft:
    options = ReadOptions(**among(given, READ_OPTIONS))
    inputs, outputs = given.get("inputs", []), given.get("outputs", [])
    wanted = inputs + outputs
    draft = Draft.of_file(source, options, wanted) if wanted else first_draft(source, options)
    return draft.settled(inputs, outputs, given.get("fixed"), given.get("widths"))


def _read(source: Source, given: Given) -> Measurements:
    given = _with_widths(given)
    if not ("inputs" in given and "outputs" in given):
        draft = _draft(source, given)
        if draft.is_guess:
            raise _roles_are_needed(draft)
    file = io.BytesIO(source.content)  # A pipe cannot be read twice.
    file.name = source.path
    return measurements_of(read(file, **among(given, (*DATA_OPTIONS, *READ_OPTIONS))))


def _roles_are_needed(draft: Draft) -> DataError:
    def having(word: str) -> list[str]:
        return [name for name, role in draft.roles.items() if word in role]

    inputs = having("input")
    outputs = [name for name in having("output") if name not in inputs]
    cause = (
        "The file does not say which columns are inputs and which are outputs. Its columns are "
        f"{listed(draft.table.columns)}. "
    )
    if not (inputs and outputs):
        return DataError(Message(cause, Cure(inputs=..., outputs=...), "."))
    fixed = {"fixed": having("fixed")} if having("fixed") else {}
    guess = Cure(inputs=inputs, outputs=outputs, **fixed)
    return DataError(Message(cause, "If this guess is right, ", guess))
