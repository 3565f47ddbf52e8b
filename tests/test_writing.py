"""A save that fails leaves the earlier files whole, and nothing else behind."""

import os
import stat
from contextlib import contextmanager
from pathlib import Path

import pytest

import udea_widgets as udea
from tests.cases import paper
from udea_widgets.command.main import main

resource = pytest.importorskip("resource")


@pytest.fixture(autouse=True)
def folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


@contextmanager
def no_file_above(size):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


def files():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.filterwarnings("ignore::udea_widgets.DataWarning")
@pytest.mark.parametrize(
    "write",
    [
        lambda: udea.save(paper(), "old.csv"),
        lambda: udea.worksheets(["B", "C"], "new", "score", edition=2),
        lambda: main(["mark", "class", "--save", "old.html"]),
        lambda: main(["data.csv", "--save", "old.csv"]),
        lambda: main(["course"]),
    ],
)
@pytest.mark.usefixtures("capsys")  # Otherwise messages go to a file, which has the limit too.
def test_a_write_that_fails_part_way_changes_no_file(write):
    udea.worksheets(["A"], "class", "score", edition=2)
    for name in ("old.csv", "old.html", "data.csv"):
        Path(name).write_text("Ward,(I)Beds,(O)Visits\nA,1,2\nB,4,2")
    before = files()
    with pytest.raises((udea.DataError, SystemExit), match="too large"), no_file_above(100):
        write()
    assert files() == before


def test_links_and_permissions_are_kept():
    real, link = Path("real.csv"), Path("link.csv")
    real.write_text("earlier")
    real.chmod(0o640)
    link.symlink_to(real)
    udea.save(paper(), link)
    assert link.is_symlink() and stat.S_IMODE(real.stat().st_mode) == 0o640
    assert real.read_bytes() == udea.save(paper(), "new.csv").read_bytes()
    Path("plain").touch()
    assert Path("new.csv").stat().st_mode == Path("plain").stat().st_mode
    assert len(files()) == 4


def test_a_read_only_file_is_not_replaced(monkeypatch):
    Path("old.csv").write_text("earlier")
    monkeypatch.setattr(os, "access", lambda path, _: Path(path).is_dir())  # Root may write any.
    with pytest.raises(udea.DataError, match="permission is denied"):
        udea.save(paper(), "old.csv")
    assert files() == {Path("old.csv"): b"earlier"}


def test_a_pipe_is_written_to_and_not_replaced():
    os.mkfifo("pipe.csv")
    with open(os.open("pipe.csv", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        udea.save(paper(), "pipe.csv")
        assert b"score" in reader.read()
