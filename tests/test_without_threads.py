"""Where no thread can start, as in Pyodide, all work is done on the caller's own."""

import asyncio
import os
import threading
from pathlib import Path

import numpy as np
import pytest

import udea_widgets as udea
from tests.cases import dataset
from tests.widgets.controls import words
from udea_widgets.engine.lp import batches
from udea_widgets.threads import Workers
from udea_widgets.widgets import jobs


def refuse_threads(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)


def test_a_workbook_is_read_with_its_formats(monkeypatch):
    refuse_threads(monkeypatch)
    file = Path(__file__).parent / "samples/real-files/hidden-row.xlsx"
    sheet = udea.reading.source.Source(file).sheet(udea.reading.options.ReadOptions())
    assert sheet.hidden_rows and not sheet.warnings


@pytest.mark.filterwarnings("error")
def test_many_chunks_give_the_same_scores(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1}, raising=False)
    monkeypatch.setattr(batches, "INVERSE_CELLS", 1)
    values = np.random.default_rng(0).uniform(1, 9, (80, 3))
    expected = udea.Model(dataset(values, 2)).scores()
    refuse_threads(monkeypatch)
    assert udea.Model(dataset(values, 2)).scores().tolist() == expected.tolist()


def test_the_explorer_opens_and_follows_sigma(monkeypatch):
    refuse_threads(monkeypatch)
    for queue in (jobs.KEYFRAME_QUEUE, jobs.SIMULATION_QUEUE):
        monkeypatch.setattr(queue, "submit", Workers(1).submit)

    async def scenario():
        app = udea.explore(sigma=0.1, focus="B")
        app.state.sigma = 0.3
        return words(app), words(udea.Chance(app.state))

    shown, chance = asyncio.run(scenario())
    assert "It stays efficient up to σ = 0.25" in shown and "all 1,000 draws" in chance
    assert "could not be worked out" not in shown and "not known yet" not in shown


def test_work_is_done_once_if_only_some_threads_start(monkeypatch):
    go, done = threading.Event(), []
    with Workers(2) as pool:
        pool.submit(go.wait, 30)
        refuse_threads(monkeypatch)
        pool.submit(done.append, 1)
        go.set()
    assert done == [1]


def test_an_error_waits_in_its_future_and_an_interrupt_does_not(monkeypatch):
    def interrupt():
        raise KeyboardInterrupt

    refuse_threads(monkeypatch)
    assert isinstance(Workers(1).submit(int, "x").exception(), ValueError)
    with pytest.raises(KeyboardInterrupt):
        Workers(1).submit(interrupt)
