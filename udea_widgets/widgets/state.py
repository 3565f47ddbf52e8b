"""`State`: the one thing that controls write and views read."""

import asyncio
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import pandas as pd
import traitlets as tl

from ..data.bundled import load
from ..data.dataset import Dataset, as_dataset, measurements_of
from ..errors import DataError, amount, one_of, quoted
from ..export.code import Edits
from ..model import Model, tables
from ..model.model import analysis_of
from ..reading.draft import Draft
from ..scene.moment import Moment, opening_row
from .jobs import Jobs, event_loop

LIVE = 2000
"""Up to this many units, everything follows the slider. Above, the crowd waits for it to stop."""

CALM_SECONDS = 0.3

SHOWN = ("sigma", "cap", "look", "zoom", "log", "sections", "facet")


class Pending(DataError):
    """A draft's analysis is under way, or was stopped."""


def as_model(data: Any) -> Model:
    data = load(data) if isinstance(data, str) else data
    return data if isinstance(data, Model) else Model(data)


class State(tl.HasTraits):
    """What is on screen. Each attribute but `scores` is a trait to set, link or observe.

    Parameters
    ----------
    data
        A `Model`, a `Dataset`, or the name of a bundled dataset.
    **traits
        First values of the attributes.

    Attributes
    ----------
    model, sigma, focus, cap
        The model, the uncertainty, the name of the unit in focus, and the cap or None.
    look
        ``"focus"`` moves one unit against the rest, and ``"all"`` moves each to its best.
    zoom
        ``"auto"``, ``"focus"`` or ``"whole"``.
    log, sections
        Whether the frontier plot has log axes, and whether it shades the sections.
    facet
        The row of ``model.facets()``, counted from 0, that is lit in the plot, or None.

    Examples
    --------
    >>> state = State("paper", sigma=0.5)
    >>> state.focus, round(float(state.scores["E"]), 3)
    ('E', 0.822)
    """

    model = tl.Any()
    sigma = tl.Any(0.0)
    focus = tl.Any()
    cap = tl.Any(None, allow_none=True)
    look = tl.Any("focus")
    zoom = tl.Any("auto")
    log = tl.CBool(False)
    sections = tl.CBool(False)
    facet = tl.Any(None, allow_none=True)

    # For the package's own views. They redraw when `_revision` grows, which it does once for
    # each change, however many traits that took.
    _revision = tl.Int(0)
    _error = tl.Unicode("")
    _progress = tl.Any(None, allow_none=True)

    def __init__(self, data: Model | Dataset | str = "paper", **traits: Any) -> None:
        super().__init__()
        self._depth = 1
        self._timer: asyncio.TimerHandle | None = None
        self._calm_sigma = 0.0
        self._edits: Edits = {}
        self._draft: Draft | None = None  # on the Data tab; None stands for the model's own data
        self._draft_error: DataError | None = None
        self._setting_up = False
        self._jobs = Jobs(lambda progress: setattr(self, "_progress", progress))
        self._scored: tuple[Any, Any] = (None, None)
        self.model = as_model(data)
        for name, value in traits.items():
            setattr(self, one_of("setting", name, ["focus", *SHOWN]), value)
        self._depth, self._calm_sigma = 0, self.sigma
        self._publish()

    @property
    def scores(self) -> pd.Series:
        """Each unit's best score at the present σ."""
        if self._scored[0] != (self.model, self.sigma):
            self._scored = (self.model, self.sigma), analysis_of(self.model).scores(self.sigma)
        return tables.series(analysis_of(self.model), self._scored[1], "score")

    def __repr__(self) -> str:
        return f"<State sigma={self.sigma:g}, focus={self.focus!r}, {self.model!r}>"

    @tl.validate("model", "focus", "sigma", "cap", "look", "zoom", "facet")
    def _check(self, proposal: Any) -> Any:
        name, value = proposal["trait"].name, proposal["value"]
        if name == "model":
            return _prepared(as_model(value))
        if name == "focus":
            return (
                measurements_of(self.model.data)
                .units[[measurements_of(self.model.data).position(value)]]
                .tolist()[0]
            )
        if name in ("look", "zoom"):
            return one_of(
                name, value, ["focus", "all"] if name == "look" else ["auto", "focus", "whole"]
            )
        if value is None and name != "sigma":
            return None
        if name == "facet":
            if value not in range(len(analysis_of(self.model).facets.labels)):
                raise DataError(f"facet must be a row of model.facets(), from 0, not {value!r}.")
            return int(value)
        return amount("σ" if name == "sigma" else "The cap", value)

    @tl.observe("model")
    def _adopt(self, change: Any) -> None:
        """Carry over what still makes sense for a new model, and start afresh on the rest."""
        new = change["new"].data
        old = change["old"].data if isinstance(change["old"], Model) else None
        same_units = old is not None and measurements_of(new).units.equals(
            measurements_of(old).units
        )
        own_doing = self._depth and old is not None
        with self._together():
            self.facet = None
            if not own_doing and new is not old:
                self._unedited, self._edits, self._draft, self._draft_error = new, {}, None, None
            if not same_units:
                self.focus = measurements_of(new).units[opening_row(self.model)]
            if old is None or not same_units or new.cap != old.cap or not _same_widths(old, new):
                self.sigma, self.cap = 0.0, new.cap

    @tl.observe("focus", *SHOWN)
    def _changed(self, change: Any) -> None:
        if self._depth:
            return
        loop = event_loop()
        if change["name"] == "sigma" and loop and len(self.model.data) > LIVE:
            if self._timer:
                self._timer.cancel()
            self._timer = loop.call_later(CALM_SECONDS, self._publish)
            self._publish(calm=False)
        else:
            self._publish()

    def _publish(self, calm: bool = True) -> None:
        shown = {name: getattr(self, name) for name in SHOWN}
        self._moment = Moment(
            self.model, measurements_of(self.model.data).position(self.focus), **shown
        )
        if calm:
            self._calm_sigma = self.sigma
        self._revision += 1

    @contextmanager
    def _together(self) -> Iterator[None]:
        """Make several changes, and tell the views once."""
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1
            if not self._depth:
                self._publish()

    @contextmanager
    def _attempt(self) -> Iterator[None]:
        """Do what a control asks. An error is shown, and the controls go back to the last state."""
        self._error = ""
        try:
            yield
        except (DataError, MemoryError) as error:
            self._error = str(error) or "There is not enough memory for that."
            self._publish()

    def _work(self, work: Callable[[], Any], use: Callable[[Any], None]) -> None:
        """Do `work` that may be long, and then `use` its result."""

        def finish(result: Callable[[], Any]) -> None:
            with self._attempt():
                use(result())

        self._jobs.run(work, finish)

    def _stop(self) -> None:
        self._jobs.stop()
        self._publish()

    def _rebuild(
        self,
        data: Callable[[], Dataset] | None = None,
        edits: Edits | None = None,
        draft: Draft | None = None,
        **options: Any,
    ) -> None:
        """Switch to other data, other what-if edits or other model options, if they are valid."""

        def work() -> tuple[Dataset, Edits, Model]:
            unedited = data() if data else self._unedited
            wanted = self._edits if edits is None else edits
            kept = {
                cell: value
                for cell, value in wanted.items()
                if cell[0] in measurements_of(unedited).units
                and cell[1] in measurements_of(unedited).columns
            }
            return (
                unedited,
                kept,
                _prepared(
                    Model(
                        _edited(unedited, kept),
                        **{n: getattr(self.model, n) for n in ("rts", "orientation", "floor")}
                        | options,
                    )
                ),
            )

        def use(result: tuple[Dataset, Edits, Model]) -> None:
            with self._together():
                if data:
                    self._draft, self._draft_error = draft, None
                self._unedited, self._edits, self.model = result

        self._work(work, use)

    def _edit(self, unit: Hashable, values: dict[Hashable, float]) -> None:
        changes = {(unit, column): float(value) for column, value in values.items()}
        self._rebuild(edits=self._edits | changes)

    def _propose(self, make: Callable[[], Draft], fresh: bool = False) -> None:
        """Put a draft on the Data tab, and analyse it if it is valid. `fresh` marks a new file."""
        self._work(make, lambda draft: self._analyse(draft, fresh))

    def _analyse(self, draft: Draft, fresh: bool) -> None:
        def hold(reason: DataError) -> None:
            self._draft, self._draft_error = draft, reason
            self._publish()

        def build() -> Dataset | DataError:
            try:
                return draft.build()
            except DataError as error:
                return error

        def use(data: Dataset | DataError) -> None:
            if isinstance(data, DataError):
                hold(data)
            else:
                self._rebuild(lambda: data, {} if fresh else None, draft)

        self._setting_up |= fresh
        self._work(build, use)
        if self._jobs.busy:  # The roles of a large table can be set without waiting for it.
            hold(Pending("This table is not analysed yet. Each change below starts on it afresh."))


def _same_widths(a: Dataset, b: Dataset) -> bool:
    frames = [isinstance(measurements_of(data).widths, pd.DataFrame) for data in (a, b)]
    return (
        all(frames) if any(frames) else bool(measurements_of(a).widths == measurements_of(b).widths)
    )


def _edited(data: Dataset, edits: Edits) -> Dataset:
    if not edits:
        return data
    frame = data.frame
    for cell, value in edits.items():
        frame.at[cell] = value
    edited = data.replace(frame=frame)
    changes = "; ".join(f"{quoted(c)} of {quoted(u)} is {v:g}" for (u, c), v in edits.items())
    edited = as_dataset(
        measurements_of(edited).with_origin(
            replace(
                measurements_of(data).origin,
                notes=(*measurements_of(data).origin.notes, f"What if: {changes}."),
            )
        )
    )
    return edited


def _prepared(model: Model) -> Model:
    analysis_of(model).prepared()
    return model
