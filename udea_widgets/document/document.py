"""`Document`: the source and how it was read, the data, the model and the view."""

import secrets
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ..data.measurements import Measurements
from ..errors import DataError
from ..model.analysis import Analysis
from ..model.spec import Spec
from ..reading.draft import Draft
from .view import ViewSettings, opening_view


@dataclass(frozen=True)
class Unanswered:
    """A draft that gives no results until the user mends it. The `error` says why."""

    draft: Draft
    error: DataError
    spec: Spec  # the model under which it was tried
    is_new: bool  # whether it is another table than that of the document's results


@dataclass(frozen=True, eq=False)
class Document:
    """It never changes. The loader makes one, and each function of `changes` makes the next."""

    data: Measurements
    spec: Spec
    view: ViewSettings
    draft: Draft | None = None  # what the data were read from, if that can be read in other ways
    unanswered: Unanswered | None = None  # a later draft, which the data do not follow yet
    is_setting_up: bool = False  # whether the user has yet to look over how a table was read
    notices: tuple[str, ...] = ()  # side effects of the step that made this document
    key: str = field(default_factory=secrets.token_hex)  # shared by all versions of one table
    known: Analysis | None = None  # an analysis to reuse, if it is of these data and this model

    @classmethod
    def of(cls, data: Measurements, spec: Spec, **fields: Any) -> "Document":
        """Return a document with the view that these data open on."""
        return cls(data, spec, opening_view(data), **fields)

    @cached_property
    def analysis(self) -> Analysis:
        """The results. This raises a `DataError` if the model does not suit the data."""
        if self.known and self.known.data is self.data and self.known.spec == self.spec:
            return self.known
        return Analysis(self.data, self.spec)

    @property
    def latest_draft(self) -> Draft | None:
        return self.unanswered.draft if self.unanswered else self.draft

    @property
    def awaits_roles(self) -> bool:
        """Whether the table being set up has no results, or only those of guessed roles."""
        is_guess = self.draft is not None and self.draft.is_guess
        return self.is_setting_up and bool(self.unanswered or is_guess)

    def check_finished(self) -> None:
        """Refuse to export results that the user has not confirmed, or has since moved on from."""
        if self.awaits_roles:
            raise DataError("This table has no results to export yet. Finish setting it up below.")
        if self.unanswered:
            raise DataError(
                "Nothing was exported, since the last change on the Data tab cannot be analysed "
                "yet. Mend that change, or discard it."
            )

    def changed(self, **changes: Any) -> "Document":
        known = vars(self).get("analysis", self.known)
        return replace(replace(self, known=known, notices=()), **changes)

    def with_view(self, **settings: Any) -> "Document":
        """Return the document with other view settings. A focus that it lacks is dropped."""
        view = self.view.changed(**settings)
        if view.focus not in self.data.units:
            view = view.changed(focus=None)
        return self.changed(view=view, notices=self.notices)
