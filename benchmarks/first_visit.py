"""A first visit over a slow link: our pages, beside a Voilà page with one bare bqplot figure."""

import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from tests.browser.harness import find_chromium, jupyter
from tests.browser.relay import Relay, relay_to

from .report import ROOT, duration, table

DELAY, BITS_A_SECOND, REPEATS = 0.075, 2e6, 3

BARE = """
import bqplot as bq
scales = {side: bq.LinearScale() for side in "xy"}
points = bq.Scatter(x=[1, 3, 7, 10, 8, 6], y=[1, 4, 7, 8, 5, 2], scales=scales)
axes = [bq.Axis(scale=scales["x"]), bq.Axis(scale=scales["y"], side="left")]
bq.Figure(marks=[points], axes=axes)
"""
HAS_PLOT = "document.querySelector('.object_grp')?.checkVisibility()"


@contextmanager
def _visit(session: Any, notebook: str) -> Iterator[tuple[Any, Relay, float]]:
    """Yield the page, its link and the time of its request. Its cache is on, and starts empty."""
    with (
        relay_to(session.port, DELAY, BITS_A_SECOND) as relay,
        session.browser.new_context(viewport={"width": 1366, "height": 768}) as context,
    ):
        context.set_default_timeout(120_000)
        page = context.new_page()
        address = f"http://127.0.0.1:{relay.port}/voila/render/{notebook}?token={session.token}"
        start = time.perf_counter()
        page.goto(address, wait_until="commit")
        yield page, relay, start
    session.end_kernels()


def _until_plot(page: Any, relay: Relay, start: float) -> tuple[float, int]:
    """Return the seconds until a plot shows, and the bytes that come until the link is quiet."""
    page.wait_for_function(HAS_PLOT)
    seconds, size = time.perf_counter() - start, 0
    while size != relay.bytes_to_page:
        size = relay.bytes_to_page
        page.wait_for_timeout(1000)
    return seconds, size


def _directly(session: Any, notebook: str) -> tuple[float, int]:
    with _visit(session, notebook) as visit:
        return _until_plot(*visit)


def _from_the_start_page(session: Any) -> tuple[float, int]:
    with _visit(session, "00-start.ipynb") as (page, relay, _):
        page.wait_for_selector("#main #rendered_cells")
        page.wait_for_load_state("networkidle")
        start = time.perf_counter()
        page.get_by_role("link", name="What is efficient?").click()
        return _until_plot(page, relay, start)


def slow_link() -> None:
    if not find_chromium():
        sys.exit("This part needs Chromium on the PATH.")
    with tempfile.TemporaryDirectory() as folder, jupyter(Path(folder)) as session:
        shutil.copytree(ROOT / "notebooks", folder, dirs_exist_ok=True)
        pages = {
            "one bare bqplot figure": session.notebook(BARE),
            "the explorer": "explore.ipynb",
            "tutorial 1": "01-what-is-efficient.ipynb",
        }
        rounds = [[_directly(session, name) for name in pages.values()] for _ in range(REPEATS)]
        found = dict(zip(pages, zip(*rounds, strict=True), strict=True))
        found["tutorial 1, after the start page"] = (_from_the_start_page(session),)
    times = {name: statistics.median(time for time, _ in runs) for name, runs in found.items()}
    bare = times["one bare bqplot figure"]
    rows = (
        [
            name,
            duration(times[name]),
            f"{times[name] / bare:.2f} ×",
            f"{max(size for _, size in runs) / 1e6:.2f} MB",
        ]
        for name, runs in found.items()
    )
    head = ["page", "time to the first plot", "over the bare figure's", "data sent"]
    table("The first visit", head, rows)
