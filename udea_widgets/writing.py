"""Writing a user's files, so that a failure part way leaves the earlier ones whole."""

import os
import secrets
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from .errors import DataError, quoted

CLOSE_IT = "If it is open in Excel or another program, close it and try again"


def unwritable(path: Path, cause: str) -> DataError:
    return DataError(f"{quoted(path)} cannot be written: {cause}.")


def check_writable(path: Path) -> None:
    """Raise a `DataError` if it is plain already that a file cannot be written."""
    with _explained(path):
        if not path.parent.is_dir():
            raise unwritable(path, f"there is no folder {quoted(path.parent)}")
        if path.is_dir():
            raise unwritable(path, "it is a folder")
        if not os.access(path if path.exists() else _real(path).parent, os.W_OK):
            raise unwritable(path, "permission is denied")
        if path.is_file():
            os.close(os.open(path, os.O_WRONLY))  # Windows refuses this while Excel has it open.


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Write each file beside its place, and rename them once all are whole.

    A file keeps its permissions, and a symbolic link goes on pointing to it. A pipe, or a file in
    a folder that takes no new ones, can only be written in place.
    """
    drafts: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            check_writable(path)
            with _explained(path):
                real = _real(path)
                if not path.exists() or (path.is_file() and os.access(real.parent, os.W_OK)):
                    drafts[path] = real.with_name(f".udea-{secrets.token_hex(6)}.tmp")
                    _write_draft(drafts[path], content, real)
        for path, content in contents.items():
            with _explained(path):
                if path in drafts:
                    os.replace(drafts[path], _real(path))
                else:
                    path.write_bytes(content)
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))


def _write_draft(draft: Path, content: bytes, earlier: Path) -> None:
    replaces = earlier.exists()
    with draft.open("xb") as file:
        if replaces:
            _copy_permissions(earlier, draft)
        file.write(content)
        if replaces:  # Some disks say only now that they are full.
            file.flush()
            os.fsync(file.fileno())


def _copy_permissions(earlier: Path, draft: Path) -> None:
    """Copy what the system allows: only root can give a file away, and some disks have no modes."""
    status = earlier.stat()
    if hasattr(os, "chown"):
        for owner in (-1, status.st_uid):
            with suppress(OSError):
                os.chown(draft, owner, status.st_gid)
    with suppress(OSError):
        shutil.copymode(earlier, draft)


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        may_be_open = isinstance(error, PermissionError) and os.path.isfile(path)
        cause = str(error.strerror or error).rstrip(".")
        raise unwritable(path, f"{cause}. {CLOSE_IT}" if may_be_open else cause) from None
