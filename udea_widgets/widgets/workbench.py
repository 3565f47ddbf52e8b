"""`Workbench`: from uploads, drafts and what-if edits to the state's next model."""

from collections.abc import Callable, Hashable
from dataclasses import asdict, replace
from typing import Any, Protocol, TypeVar

from ..data.dataset import measurements_of
from ..data.measurements import Edits, Measurements
from ..errors import DataError
from ..model.analysis import Analysis
from ..model.model import analysis_of, as_model
from ..model.options import Options, orientations_for_negatives
from ..reading.draft import Draft, first_draft
from ..reading.options import ReadOptions
from ..reading.saved import Saved, saved_analysis
from ..reading.source import Source
from .jobs import Jobs
from .state import State

T = TypeVar("T")


class Pending(DataError):
    """A draft's analysis is under way, or was stopped."""


class Host(Protocol):
    """What a workbench needs of its session."""

    jobs: Jobs

    def work(self, work: Callable[[], T], use: Callable[[T], None]) -> None: ...

    def publish(self) -> None: ...


class Workbench:
    def __init__(self, state: State, host: Host) -> None:
        self._state, self._host = state, host
        self.unedited = self._analysed = measurements_of(state.model.data)
        self.edits: Edits = {}
        self.draft: Draft | None = None  # on the Data tab; None stands for the model's own data
        self.draft_error: DataError | None = None
        self.is_setting_up = False

    def notice(self, data: Measurements) -> None:
        """Start afresh if the state was given other data from outside."""
        if data is not self._analysed:
            self._take(data, data, {}, None)
            self.is_setting_up = False

    def set_options(self, **options: Any) -> None:
        self._rebuild(lambda: self.unedited, self.edits, self._valid_draft, **options)

    def set_widths(self, widths: Any, stated: bool = False) -> None:
        data, draft = self.unedited, self._valid_draft

        def changed() -> Measurements:
            other = data.changed(widths=widths)
            return other.with_origin(replace(other.origin, stated_errors=stated))

        if draft and (stated or data.origin.stated_errors) and draft.offered_bars:
            self.propose(lambda: replace(draft, widths="file" if stated else widths))
        else:
            self._rebuild(changed, self.edits, draft and replace(draft, widths=widths))

    def edit(self, unit: Hashable, values: dict[Hashable, float]) -> None:
        changes = {(unit, column): float(value) for column, value in values.items()}
        self._rebuild(lambda: self.unedited, self.edits | changes, self._valid_draft)

    def reset(self) -> None:
        self._rebuild(lambda: self.unedited, {}, self._valid_draft)

    def switch_to(self, data: Measurements, draft: Draft | None = None) -> None:
        self.is_setting_up = False
        self._rebuild(lambda: data, {}, draft, None, **_options_for(data, self._options))

    def open(self, content: bytes, name: str) -> None:
        def read() -> Saved | Draft:
            source = Source(content, name)
            return saved_analysis(source) or first_draft(source, ReadOptions()).settled([], [])

        def use(found: Saved | Draft) -> None:
            if isinstance(found, Draft):
                self._analyse(found, is_new=True)
            else:
                self.is_setting_up = False
                self._rebuild(lambda: found.data, {}, None, found.view, **found.model)

        self._host.work(read, use)

    def propose(self, make: Callable[[], Draft]) -> None:
        """Put a draft on the Data tab, and analyse it if it is valid."""
        self._host.work(make, lambda draft: self._analyse(draft, is_new=False))

    def finish_setting_up(self) -> None:
        if self.draft_error:
            self._host.jobs.stop()
            self.draft = self.draft_error = None
        self.is_setting_up = False
        self._host.publish()

    @property
    def _options(self) -> Options:
        return analysis_of(self._state.model).options

    @property
    def _valid_draft(self) -> Draft | None:
        return None if self.draft_error else self.draft

    def _take(
        self, analysed: Measurements, unedited: Measurements, edits: Edits, draft: Draft | None
    ) -> None:
        self._analysed, self.unedited, self.edits = analysed, unedited, edits
        self.draft, self.draft_error = draft, None

    def _rebuild(
        self,
        data: Callable[[], Measurements],
        edits: Edits,
        draft: Draft | None,
        view: dict[str, Any] | None = None,
        **options: Any,
    ) -> None:
        """Switch to other data, other what-if edits or other model options, if they are valid."""

        def work() -> tuple[Analysis, Measurements, Edits]:
            unedited = data()
            kept = {
                (unit, column): value
                for (unit, column), value in edits.items()
                if unit in unedited.units and column in unedited.columns
            }
            before = analysis_of(self._state.model)
            return before.changed(unedited.edited(kept), **options).prepared(), unedited, kept

        def use(result: tuple[Analysis, Measurements, Edits]) -> None:
            analysis, unedited, kept = result
            self._take(analysis.data, unedited, kept, draft)
            self._state.model = as_model(analysis)
            for name, value in (view or {}).items():
                setattr(self._state, name, value)

        self._host.work(work, use)

    def _analyse(self, draft: Draft, is_new: bool) -> None:
        def hold(reason: DataError) -> None:
            self.draft, self.draft_error = draft, reason
            self._host.publish()

        def use(found: Analysis | DataError) -> None:
            if isinstance(found, DataError):
                hold(found)
            else:
                edits = {} if is_new else self.edits
                self._rebuild(lambda: found.data, edits, draft, **asdict(found.options))

        self.is_setting_up |= is_new
        options = self._options
        self._host.work(lambda: analysis_or_error(draft, options), use)
        if self._host.jobs.busy:  # The roles of a large table can be set without waiting for it.
            hold(Pending("This table is not analysed yet. Each change below starts on it afresh."))


def _options_for(data: Measurements, options: Options) -> dict[str, str]:
    """Return the changes of options, if any, that give negative values a meaning."""
    sides = orientations_for_negatives(data)
    if not (sides and (data.values < 0).any()):
        return {}
    side = options.orientation if options.orientation in sides else sides[0]
    return {"rts": "vrs", "orientation": side}


def analysis_or_error(draft: Draft, options: Options, adapts: bool = True) -> Analysis | DataError:
    """Return a draft's analysis. If it `adapts`, the options give way to negative values."""
    data = draft.outcome.data
    if data is None:
        return draft.outcome.error or DataError("The table cannot be analysed.")
    if adapts and (changes := _options_for(data, options)):
        options = Options.of(**asdict(options) | changes)
        note = (
            "Because of the negative values, the model has variable returns to scale, and its "
            f"score scales the {options.orientation}s."
        )
        data = data.with_origin(replace(data.origin, notes=(*data.origin.notes, note)))
    try:
        return Analysis(data, options)
    except DataError as error:
        return error
