"""Errors or notes, with a button for each cure that one click can apply."""

from collections.abc import Callable, Iterable
from typing import Any

from ...errors import Message, SuggestedFix
from ...scene.text.controls import MODEL_LABELS, button_label, in_controls
from ...scene.text.markup import paragraphs
from ..runtime.layout import show
from .clickable import Clickable, button

Options = dict[str, Any]


def changes_the_model(cure: SuggestedFix) -> bool:
    return cure.options.keys() <= MODEL_LABELS.keys()


class MessageBox(Clickable):
    """It is hidden while it is empty. A click on a button calls `apply` with the cure's options."""

    def __init__(
        self,
        css_class: str,
        apply: Callable[[Options], None],
        can_apply: Callable[[SuggestedFix], bool],
    ) -> None:
        super().__init__(self._clicked)
        self._apply, self._can_apply = apply, can_apply
        self._cures: dict[str, SuggestedFix] = {}
        self.add_class(css_class).add_class("udea-messages")

    def draw(self, messages: Iterable[str | Exception]) -> None:
        shown = list(map(Message, messages))
        cures = {button_label(c): c for each in shown for c in each.cures if self._can_apply(c)}
        cures.pop("", None)
        # The key comes from the label, so a second click cannot apply a later message's cure.
        self._cures = {f"cure:{label.encode().hex()}": cure for label, cure in cures.items()}
        buttons = "".join(map(button, self._cures, cures))
        text = paragraphs(line for each in shown for line in in_controls(each).splitlines())
        buttons = buttons and f'<div class="udea-cures">{buttons}</div>'
        self.value = text and f'<div class="udea-message-text">{text}</div>{buttons}'
        show(self, text)

    def _clicked(self, key: str) -> None:
        if key in self._cures:
            self._apply(dict(self._cures[key].options))
