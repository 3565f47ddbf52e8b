"""`Store`: whole documents, drafts and files included, for as long as the `udea` command runs.

They are pickled, which suits a folder that one user's one version of the package writes and reads.
"""

import io
import pickle
import re
from dataclasses import fields, is_dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from ..errors import DataError
from ..writing import write_files
from .document import Document

MOST_BYTES = 200_000_000
PARTS = [each.name for each in fields(Document) if each.name not in ("view", "notices", "known")]


def has_same_parts(one: Document, other: Document | None) -> bool:
    """Say whether two documents differ in no more than their view."""
    return other is not None and all(getattr(one, name) is getattr(other, name) for name in PARTS)


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        if is_dataclass(type(value)) and hasattr(value, "__dict__"):
            # Cached results are left out. Dictionaries are copied, as another thread may fill one.
            held = {
                name: part.copy() if type(part) is dict else part
                for name, part in vars(value).copy().items()
                if not isinstance(getattr(type(value), name, None), cached_property)
            }
            return object.__new__, (type(value),), held
        return NotImplemented


class Store:
    """Each document has a `name` of hexadecimal digits, and a `note` of the caller's beside it."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._last: Document | None = None
        self._pickled = b""  # the parts of the last document, which a move of σ does not change

    def write(self, name: str, document: Document, note: Any) -> None:
        """Replace the document of this name. If that fails, no outdated one is left to be read."""
        try:
            if not has_same_parts(document, self._last):
                _Pickler(parts := io.BytesIO()).dump({n: getattr(document, n) for n in PARTS})
                self._last, self._pickled = document.changed(known=None), parts.getvalue()
            if len(self._pickled) > MOST_BYTES:
                raise DataError(f"It is too large: over {MOST_BYTES / 1e6:g} MB.")
            write_files({self._path(name): self._pickled + pickle.dumps((document.view, note))})
        except Exception:
            self._path(name).unlink(missing_ok=True)
            raise

    def read(self, name: str) -> tuple[Document, Any]:
        with self._path(name).open("rb") as file:
            parts, (view, note) = pickle.load(file), pickle.load(file)
        return Document(view=view, **parts), note

    def _path(self, name: str) -> Path:
        if not re.fullmatch("[0-9a-f]+", name):
            raise DataError("That is not the name of a stored document.")
        return self._folder / name
