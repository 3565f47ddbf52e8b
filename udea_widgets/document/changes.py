"""What a user can do to a document. Each function returns the next one, or raises a `DataError`."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any

from ..data.measurements import Measurements
from ..data.widths import SIGMA_MEANINGS, Widths
from ..errors import DataError
from ..model.analysis import Analysis
from ..model.spec import Spec, orientations_for_negatives
from ..reading.draft import Draft
from .document import Document, Unanswered
from .view import opens_with_log_axes


def set_model(document: Document, **options: Any) -> Document:
    """Change the model of the results and of any draft that is unanswered, which it may mend."""
    if waiting := document.unanswered:
        spec = waiting.spec.changed(**options)
        document = _with_draft(document, waiting.draft, spec, waiting.is_new)
        if waiting.is_new or not document.unanswered:
            return document
    return _revised(document, Analysis(document.data, document.spec.changed(**options)))


def set_widths(document: Document, widths: Widths, is_stated: bool = False) -> Document:
    """Change the widths. `is_stated` says that they are the file's own error bars."""
    data = document.data.changed(widths=widths)
    data = data.with_origin(replace(data.origin, stated_errors=is_stated))

    def change(draft: Draft) -> Draft:
        return replace(draft, widths="file" if is_stated and draft.offered_bars else widths)

    return _in_data_and_drafts(document, lambda: data, change)


def exclude(document: Document, units: list[Hashable]) -> Document:
    """Leave out these units, in place of any that were left out before."""
    return _in_data_and_drafts(
        document,
        lambda: document.data.changed(exclude=units),
        lambda draft: draft.with_options(exclude=units),
    )


def leave_out(document: Document, unit: Hashable) -> Document:
    if unit in document.data.exclude:
        return document
    name = document.data.names([document.data.position(unit)])[0]
    after = exclude(document, [*document.data.exclude, unit])
    return after.changed(notices=(f"{name} is left out. Undo or “Put back” brings it back.",))


def verify(document: Document, unit: Hashable) -> Document:
    """Say that a unit's odd figures are right."""
    units = [*document.data.verified, unit]
    return _in_data_and_drafts(
        document,
        lambda: document.data.changed(verified=units),
        lambda draft: replace(draft, verified=tuple(units)),
    )


def edit(document: Document, unit: Hashable, values: dict[Hashable, float]) -> Document:
    data, cells = document.data, {(unit, column): value for column, value in values.items()}
    return _revised(
        document, Analysis(data.edited(data.edits | cells, data.suspended), document.spec)
    )


def reset(document: Document) -> Document:
    return _revised(document, Analysis(document.data.edited({}), document.spec))


def change_draft(document: Document, change: Callable[[Draft], Draft]) -> Document:
    """Read the table in another way. If that gives no results, the draft is kept as unanswered."""
    waiting = document.unanswered
    draft = change(document.latest_draft or Draft.of_measurements(document.data.unedited))
    if waiting and waiting.is_new:
        return _with_draft(document, draft, waiting.spec, is_new=True)
    return _with_draft(document, draft, document.spec, is_new=False)


def confirm_roles(document: Document) -> Document:
    draft = document.draft
    if draft and draft.is_guess:
        draft = replace(draft, is_guess=False)
    return document.changed(draft=draft, is_setting_up=False)


def discard_draft(document: Document) -> Document:
    is_guess = bool(document.draft and document.draft.is_guess)
    return document.changed(unanswered=None, is_setting_up=is_guess)


def switch_to(document: Document, found: Document | Unanswered) -> Document:
    """Open what the loader found. Until a draft gives results, the present ones are kept."""
    if isinstance(found, Document):
        return found
    return document.changed(unanswered=found, is_setting_up=True)


def from_draft(draft: Draft, spec: Spec, adapts: bool = True) -> Document | Unanswered:
    """Return a new table's document. If it `adapts`, `spec` is changed to suit negative values."""
    try:
        data = draft.measurements()
        found = _suited_to_negatives(data, spec) if adapts else Analysis(data, spec)
    except DataError as error:
        return Unanswered(draft, error, spec, is_new=True)
    is_unchecked = draft.is_guess or bool(found.data.origin.notes)
    return Document.of(found.data, found.spec, draft=draft, is_setting_up=is_unchecked, known=found)


def _suited_to_negatives(data: Measurements, spec: Spec) -> Analysis:
    sides = orientations_for_negatives(data)
    if not (sides and (data.values < 0).any()):
        return Analysis(data, spec)
    side = spec.orientation if spec.orientation in sides else sides[0]
    note = (
        "Because of the negative values, the model has variable returns to scale, and its score "
        f"scales the {side}s."
    )
    data = data.with_origin(replace(data.origin, notes=(*data.origin.notes, note)))
    return Analysis(data, spec.changed(rts="vrs", orientation=side))


def _with_draft(document: Document, draft: Draft, spec: Spec, is_new: bool) -> Document:
    found = from_draft(draft, spec)
    is_setting_up = document.is_setting_up or draft.is_guess
    if isinstance(found, Unanswered):
        return document.changed(
            unanswered=replace(found, is_new=is_new), is_setting_up=is_setting_up
        )
    if is_new:
        return found.changed(is_setting_up=True)
    analysis = Analysis(found.data.with_edits(document.data.all_edits), found.spec)
    return _revised(document, analysis, draft=draft, unanswered=None, is_setting_up=is_setting_up)


def _in_data_and_drafts(
    document: Document, changed_data: Callable[[], Measurements], change: Callable[[Draft], Draft]
) -> Document:
    """Make a change that the drafts hold too, so that reading the table again keeps it."""
    draft, waiting = document.draft and change(document.draft), document.unanswered
    data = draft.measurements().with_edits(document.data.all_edits) if draft else changed_data()
    after = _revised(document, Analysis(data, document.spec), draft=draft)
    if waiting and not waiting.is_new:
        return change_draft(after, change).changed(notices=after.notices)
    return after


def _revised(document: Document, analysis: Analysis, **changes: Any) -> Document:
    """Return the same table with other roles, widths, edits or options, and keep the view."""
    old, new, notices = document.data, analysis.data, []
    view: dict[str, Any] = {"facet": None}
    if document.view.log == opens_with_log_axes(old) and not new.columns.equals(old.columns):
        view["log"] = opens_with_log_axes(new)
    if new.sigma_unit != old.sigma_unit:
        view |= {"sigma": 0.0, "cap": new.cap}
        if document.view.sigma or document.view.cap is not None:
            capped = "there is no cap" if new.cap is None else f"the cap is {new.cap:g}"
            notices.append(
                f"σ was {SIGMA_MEANINGS[old.sigma_unit]}, and is now "
                f"{SIGMA_MEANINGS[new.sigma_unit]}. So it starts again from 0, and {capped}."
            )
    changes |= {"data": new, "spec": analysis.spec, "known": analysis, "notices": tuple(notices)}
    return document.changed(**changes).with_view(**view)
