"""`Step`: a part of a lesson, in which a learner decides, tries it out, and then reads why."""

import re
from collections.abc import Sequence
from html import escape
from typing import Any

import ipywidgets as w

from ...scene.text import markup
from ...widgets.runtime.layout import control, dispose, show, text
from ...widgets.runtime.view import View
from ...widgets.session import Event, Session
from .guide import Guide


def prose(*texts: str) -> str:
    """Return paragraphs in which _a new word_ stands out."""
    marked = (re.sub(r"\b_(.+?)_\b", r"<b>\1</b>", escape(each)) for each in texts)
    return markup.paragraphs(map(markup.Html, marked))


class Step(View):
    """It shows the `question_views`, and then the `views`. `identity` is as for `Guide`."""

    follows = Event.MOVED

    def __init__(
        self,
        session: Session,
        identity: object,
        question_views: Sequence[w.Widget],
        views: Sequence[w.Widget],
    ) -> None:
        self._question_views, self._views = question_views, views
        self._decision: Any = None
        self._task, self._explanation = text("udea-question"), text("udea-why")
        self._trial = w.VBox(question_views).add_class("udea-trial")
        self._skip = control(w.Button, "Just tell me why", 150)
        self._guide = Guide(identity, self._guarded(self._restore))
        show(self._skip, False)
        super().__init__(session, [self._trial, self._explanation, self._skip, self._guide])
        self.add_class("udea-prediction").adopt(views)
        self._skip.on_click(self._skipped)

    def close(self) -> None:
        if getattr(self, "comm", None) is not None:
            for part in [self._task, *self._question_views, *self._views]:
                dispose(part)
        super().close()

    def _is_allowed(self, decision: Any) -> bool:
        raise NotImplementedError

    def _instruction(self) -> str:
        """Return what the learner is to do, once she has decided."""
        raise NotImplementedError

    def _is_tried(self) -> bool:
        raise NotImplementedError

    def _outcome(self) -> tuple[bool, str, str]:
        """Return whether the decision was right, and as HTML the reply and the explanation."""
        raise NotImplementedError

    def _decide(self, decision: Any) -> None:
        if self._decision is None and self._is_allowed(decision):
            self._decision = decision
            self._task.value = prose(self._instruction())
            self._trial.children = [self._task, *self._views]
            show(self._skip, True)
            self._save()
            self._guide.reveal("udea-trial")

    def _draw(self) -> None:
        if self._decision is not None and not self._explanation.value and self._is_tried():
            self._explain()
            self._guide.point_to("udea-why", "Read why")
        if self._decision is not None and self._event != Event.MOVED:
            self._save()

    def _skipped(self, _: w.Button) -> None:
        self._explain()
        self._guide.reveal("udea-why")

    def _explain(self) -> None:
        is_right, reply, why = self._outcome()
        kind = "udea-right" if is_right else "udea-notice"
        self._explanation.value = f'<div class="{kind}" role="status">{reply}</div>{why}'
        show(self._skip, False)
        self.add_class("udea-answered")  # The course's pages hold back the rest until then.
        self._save()

    def _save(self) -> None:
        snapshot, is_done = self._session.snapshot, bool(self._explanation.value)
        place = {"sigma": snapshot.sigma, "row": snapshot.row}
        self._guide.saved = {"decision": self._decision, "done": is_done, **place}

    def _restore(self, saved: dict[str, Any]) -> None:
        data = self._session.snapshot.data
        if self._decision is not None or not self._is_allowed(saved.get("decision")):
            return
        if saved["row"] < len(data):
            self.state.focus, self.state.sigma = data.unit_at(saved["row"]), saved["sigma"]
        self._decide(saved["decision"])
        if saved["done"]:
            self._explain()
