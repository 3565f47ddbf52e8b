"""A failure inside Qhull or a Rust library becomes a message, and never a wrong number."""

import asyncio
import threading
from itertools import count
from pathlib import Path

import clarabel
import pytest
import python_calamine
import scipy.spatial

import udea_widgets as udea
from tests.cases import paper
from udea_widgets.reading.source import Source
from udea_widgets.widgets import jobs
from udea_widgets.widgets.session import session_of


class PanicException(BaseException):
    """What PyO3 raises for a panic."""


def panic(*_):
    raise PanicException("index out of bounds")


def fail_qhull(monkeypatch, name, after=0):
    real, calls = getattr(scipy.spatial, name), count()

    def failing(*arguments, **options):
        if next(calls) >= after:
            raise scipy.spatial.QhullError("QH6154 initial simplex is flat")
        return real(*arguments, **options)

    monkeypatch.setattr(scipy.spatial, name, failing)


def test_facets_that_qhull_cannot_find_are_refused(monkeypatch):
    fail_qhull(monkeypatch, "ConvexHull")
    with pytest.raises(udea.DataError, match="facets cannot be listed"):
        paper().facets()


@pytest.mark.parametrize("rounds", [0, 1])
def test_a_norm_that_qhull_leaves_unfinished_is_refused(monkeypatch, rounds):
    fail_qhull(monkeypatch, "HalfspaceIntersection", rounds)
    with pytest.raises(udea.DataError, match="prove"):
        paper().least_uncertainty("E", "ellipsoid", 2)


def test_a_panic_in_clarabel_is_a_data_error(monkeypatch):
    monkeypatch.setattr(clarabel, "DefaultSolver", panic)
    with pytest.raises(udea.DataError, match=r"cone solver failed.*out of bounds"):
        paper().scores(0.3, shape="ellipsoid")


def test_a_panic_in_calamine_is_a_data_error(monkeypatch):
    class Book:
        sheets_metadata = ()
        get_sheet_by_name = panic

        @classmethod
        def from_filelike(cls, _):
            return cls()

    monkeypatch.setattr(python_calamine, "CalamineWorkbook", Book)
    source = Source(Path(__file__).parent / "samples/real-files/hidden-row.xlsx")
    with pytest.raises(udea.DataError, match="out of bounds"):
        source.first_column("Sheet1")


@pytest.mark.parametrize("is_queued", [False, True])
def test_a_panic_ends_its_job_and_is_shown(monkeypatch, is_queued):
    monkeypatch.setattr(jobs, "FOREGROUND_SECONDS", 0)
    session, go = session_of(udea.State("paper")), threading.Event()

    async def scenario():
        if is_queued:
            session.work_in_background(jobs.Jobs(queue=jobs.SIMULATION_QUEUE), panic, print)
        else:
            session.editor.read(lambda _: go.wait(30) and panic(), print)
            assert session.progress == ("Working", 0)
            go.set()
        while not session.error:
            await asyncio.sleep(0.01)

    asyncio.run(asyncio.wait_for(scenario(), 5))
    assert "out of bounds" in session.error and session.progress is None and not session.jobs.busy


def test_an_interrupt_ends_its_job_and_reaches_the_caller():
    def interrupt(_):
        raise KeyboardInterrupt

    session = session_of(udea.State("paper"))
    with pytest.raises(KeyboardInterrupt):
        session.editor.read(interrupt, print)
    assert not session.jobs.busy
