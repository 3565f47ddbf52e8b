"""`ModelBuilder`: from uploads, drafts and what-if edits to the state's next model."""

from collections.abc import Callable, Hashable
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Any, Protocol, TypeVar

from ..data.dataset import measurements_of
from ..data.measurements import Measurements
from ..errors import DataError
from ..model.analysis import Analysis
from ..model.model import analysis_of, as_model
from ..model.spec import Spec, orientations_for_negatives
from ..reading.draft import Draft, first_draft
from ..reading.options import ReadOptions
from ..reading.saved import Saved, saved_analysis
from ..reading.source import Source
from ..scene import words
from ..scene.snapshot import opens_with_log_axes
from .jobs import Jobs
from .state import State

T = TypeVar("T")


class Pending(DataError):
    """A draft's analysis is under way, or was stopped."""


class Host(Protocol):
    """The parts of `Session` that a `ModelBuilder` uses."""

    jobs: Jobs
    notice: Any

    def batch(self) -> AbstractContextManager[None]: ...

    def work(self, work: Callable[[], T], use: Callable[[T], None]) -> None: ...

    def publish(self) -> None: ...


class ModelBuilder:
    def __init__(self, state: State, host: Host) -> None:
        self._state, self._host = state, host
        self._data = measurements_of(state.model.data)
        self.draft: Draft | None = None  # on the Data tab; None stands for the model's own data
        self._analysed_draft: Draft | None = None  # the last that gave the state its model
        self.draft_error: DataError | None = None
        self.is_setting_up = False
        self._draft_spec = self._spec  # the model under which the draft is analysed
        self._confirmed_columns: list[str] = []  # of the table whose roles the user has confirmed
        self._is_draft_new = False  # whether no form of the draft's table has been analysed yet

    @property
    def awaits_roles(self) -> bool:
        """Whether the table being set up has no results, or only those of suggested roles."""
        return self.is_setting_up and bool(self.draft_error or self._is_unconfirmed(self.draft))

    @property
    def unedited(self) -> Measurements:
        return self._data.unedited

    def follow(self, data: Measurements) -> None:
        """Start afresh if the state was given other data from outside."""
        if data is not self._data:
            self._data, self.draft, self.draft_error = data, None, None
            self._analysed_draft, self.is_setting_up, self._is_draft_new = None, False, False

    def begin_with(self, draft: Draft, error: DataError | None) -> None:
        """Take the draft that the state's first model came from, or failed to come from."""
        self.draft, self.draft_error, self._is_draft_new = draft, error, bool(error)
        self._analysed_draft = None if error else draft
        self.is_setting_up = bool(error or draft.is_guess or self.unedited.origin.notes)

    def set_options(self, **options: Any) -> None:
        """Change the model of the results or, while it has none yet, of the table being set up."""
        if self.draft and self.draft_error:
            self._draft_spec = self._draft_spec.changed(**options)
            self._analyse(self.draft)
            return
        data = self._data
        self._revise(lambda: data, self._valid_draft, self._spec.changed(**options))

    def set_widths(self, widths: Any, stated: bool = False) -> None:
        data, draft = self._data, self._valid_draft

        def changed() -> Measurements:
            other = data.changed(widths=widths)
            return other.with_origin(replace(other.origin, stated_errors=stated))

        if draft and (stated or data.origin.stated_errors) and draft.offered_bars:
            self.propose(lambda: replace(draft, widths="file" if stated else widths))
        else:
            self._revise(changed, draft and replace(draft, widths=widths))

    def edit(self, unit: Hashable, values: dict[Hashable, float]) -> None:
        data, changes = self._data, {(unit, column): value for column, value in values.items()}
        self._revise(lambda: data.edited(data.edits | changes), self._valid_draft)

    def reset(self) -> None:
        data = self.unedited
        self._revise(lambda: data, self._valid_draft)

    def exclude(self, units: list[Hashable]) -> None:
        """Leave out these units, in place of any that were left out before."""
        data, draft = self._data, self.draft
        if draft:
            self.propose(lambda: draft.with_options(exclude=units or None))
        else:
            self._revise(lambda: data.changed(exclude=units), None)

    def switch_to(
        self,
        data: Measurements,
        spec: Spec,
        draft: Draft | None = None,
        view: dict[str, Any] | None = None,
    ) -> None:
        """Show other data under their own model. Nothing carries over from the present ones."""
        self.is_setting_up = self._is_unconfirmed(draft)
        self._start(Analysis(data, spec), draft, view or {})

    def open(self, content: bytes, name: str) -> None:
        def read() -> Saved | Draft:
            source = Source(content, name)
            return saved_analysis(source) or first_draft(source, ReadOptions()).settled([], [])

        def use(found: Saved | Draft) -> None:
            if isinstance(found, Draft):
                self.is_setting_up = self._is_draft_new = True
                self._draft_spec, self._confirmed_columns = Spec.of(), []
                self._analyse(found)
            else:
                self.switch_to(found.data, Spec.of(**found.model), view=found.view)
                self._host.notice = found.warning

        self._host.work(read, use)

    def propose(self, make: Callable[[], Draft]) -> None:
        """Put a draft on the Data tab, and analyse it if it is valid."""
        self._host.work(make, self._analyse)

    def finish_setting_up(self) -> None:
        if self.draft_error:
            self._host.jobs.stop()
            self.draft, self.draft_error = self._analysed_draft, None
        elif self.draft:
            self._confirmed_columns = list(self.draft.table.columns)
        self.is_setting_up, self._is_draft_new = self._is_unconfirmed(self.draft), False
        self._host.publish()

    def _is_unconfirmed(self, draft: Draft | None) -> bool:
        return bool(draft and draft.is_guess and [*draft.table.columns] != self._confirmed_columns)

    @property
    def _spec(self) -> Spec:
        return analysis_of(self._state.model).spec

    @property
    def _valid_draft(self) -> Draft | None:
        return None if self.draft_error else self.draft

    def _show(self, analysis: Analysis, draft: Draft | None, view: dict[str, Any]) -> None:
        self._data, self.draft, self.draft_error = analysis.data, draft, None
        self._analysed_draft, self._is_draft_new = draft, False
        with self._host.batch():
            self._state.model = as_model(analysis)
            for name, value in view.items():
                setattr(self._state, name, value)

    def _start(self, analysis: Analysis, draft: Draft | None, view: dict[str, Any]) -> None:
        opening = {"sigma": 0.0, "cap": analysis.data.cap}
        self._host.work(analysis.prepared, lambda found: self._show(found, draft, opening | view))

    def _revise(
        self, data: Callable[[], Measurements], draft: Draft | None, spec: Spec | None = None
    ) -> None:
        """Show the same table with other roles, widths, edits or options, and keep the view."""

        def use(analysis: Analysis) -> None:
            state, old, new = self._state, self._data, analysis.data
            view = {"focus": state.focus} if state.focus in new.units else {}
            if state.log != opens_with_log_axes(old):
                view["log"] = state.log
            if new.sigma_unit == old.sigma_unit:
                view |= {"sigma": state.sigma, "cap": state.cap}
            elif state.sigma or state.cap is not None:
                self._host.notice = words.new_sigma_unit(old.sigma_unit, new.sigma_unit, new.cap)
            self._show(analysis, draft, view)

        chosen = spec or self._spec
        self._host.work(lambda: Analysis(data(), chosen).prepared(), use)

    def _analyse(self, draft: Draft) -> None:
        def show_error(reason: DataError) -> None:
            self.draft, self.draft_error = draft, reason
            self._host.publish()

        def use(found: Analysis | DataError) -> None:
            if isinstance(found, DataError):
                show_error(found)
            elif self._is_draft_new:
                self._start(found, draft, {})
            else:
                edits = found.data.applicable(self._data.edits)
                self._revise(lambda: found.data.edited(edits), draft, found.spec)

        self.is_setting_up |= self._is_unconfirmed(draft)
        if not (self._is_draft_new or self.draft_error):
            self._draft_spec = self._spec
        spec = self._draft_spec
        self._host.work(lambda: analysis_or_error(draft, spec), use)
        if self._host.jobs.busy:  # The roles of a large table can be set without waiting for it.
            show_error(
                Pending("This table is not analysed yet. Each change below starts on it afresh.")
            )


def _changes_for_negatives(data: Measurements, spec: Spec) -> dict[str, str]:
    """Return the changes of options, if any, that give negative values a meaning."""
    sides = orientations_for_negatives(data)
    if not (sides and (data.values < 0).any()):
        return {}
    side = spec.orientation if spec.orientation in sides else sides[0]
    return {"rts": "vrs", "orientation": side}


def analysis_or_error(draft: Draft, spec: Spec, adapts: bool = True) -> Analysis | DataError:
    """Return a draft's analysis. If it `adapts`, `spec` is changed to suit negative values."""
    data = draft.outcome.data
    if data is None:
        return draft.outcome.error or DataError("The table cannot be analysed.")
    if adapts and (changes := _changes_for_negatives(data, spec)):
        spec = spec.changed(**changes)
        note = (
            "Because of the negative values, the model has variable returns to scale, and its "
            f"score scales the {spec.orientation}s."
        )
        data = data.with_origin(replace(data.origin, notes=(*data.origin.notes, note)))
    try:
        return Analysis(data, spec)
    except DataError as error:
        return error
