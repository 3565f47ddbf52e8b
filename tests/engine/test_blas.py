"""The engine leaves the user's BLAS with as many threads as it found."""

import os
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from udea_widgets.engine.lp import batches


def blas_threads():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


def on_another_thread(function, *arguments):
    """While the thread that set a limit lives, threadpoolctl lets no other change it."""
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(function, *arguments).result()


@pytest.fixture(autouse=True)
def three_threads(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1}, raising=False)
    original = on_another_thread(threadpool_limits, 3, "blas")
    if blas_threads() != {3}:
        pytest.skip("This BLAS has no limit for the whole process.")
    yield
    on_another_thread(original.restore_original_limits)


def test_jobs_that_end_in_the_order_they_began_restore_the_threads():
    def job(began, may_end):
        with batches._workers(2):
            began.set()
            assert may_end.wait(30)

    with ThreadPoolExecutor(2) as pool:
        jobs = []
        for began, may_end in [(Event(), Event()), (Event(), Event())]:
            jobs.append((pool.submit(job, began, may_end), may_end))
            assert began.wait(30)
        seen = [min(blas_threads())]
        for future, may_end in jobs:
            may_end.set()
            future.result()
            seen.append(min(blas_threads()))
    assert seen == [1, 1, 3]


def test_an_interrupted_job_restores_the_threads():
    with pytest.raises(KeyboardInterrupt), batches._workers(2):
        assert 1 in blas_threads()
        raise KeyboardInterrupt
    assert blas_threads() == {3}
