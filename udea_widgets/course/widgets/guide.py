"""`Guide`: keeps a learner's part of a page in view, and remembers it over a reload."""

from collections.abc import Callable
from hashlib import sha256
from typing import Any

import traitlets as tl

from ...widgets.runtime.scripts import Scripted


class Guide(Scripted):
    """On a page of the course, the browser stores `saved`, and hands it to `restore` next time.

    `identity` tells this part from the others on its page. ``saved["done"]`` says if it is done.
    """

    name = tl.Unicode().tag(sync=True)
    saved = tl.Dict().tag(sync=True)

    def __init__(self, identity: object, restore: Callable[[dict[str, Any]], None]) -> None:
        super().__init__("guide", name=sha256(repr(identity).encode()).hexdigest()[:12])
        self.add_class("udea-guide")
        self._restore, self._is_restoring = restore, False
        self.on_msg(self._on_message)

    def reveal(self, css_class: str) -> None:
        """Scroll to the part that has this class, among the guide's own siblings."""
        if not self._is_restoring:
            self.send({"reveal": css_class})

    def point_to(self, css_class: str, words: str) -> None:
        """Offer a button that scrolls to a part. Scrolling at once could interrupt a drag."""
        if not self._is_restoring:
            self.send({"pointTo": css_class, "words": words})

    def _on_message(self, _: Any, saved: dict[str, Any], buffers: Any) -> None:
        self._is_restoring = True
        try:
            self._restore(saved)
        finally:
            self._is_restoring = False
