"""The explorer in Chromium, on the loopback address and through a relay that imitates distance."""

import statistics
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tests.browser.actions import run_in_kernel
from tests.browser.harness import find_chromium, jupyter
from tests.browser.relay import Relay, relay_to

from .report import ROOT, duration, table

DELAY = 0.075

EXPLORE = """
import sys; sys.path.insert(0, {root!r})
import udea_widgets as udea
from benchmarks.cases import dataset, standard
assert udea.__file__.startswith({root!r})
app = udea.explore(dataset(standard({units})))
others = app.state.scores.loc[lambda scores: scores < 1].index
app
"""
BARE = "import sys; sys.path.insert(0, {root!r})\nfrom benchmarks import bare\nbare.figure{marks}"
WAIT = """
jobs = sys.modules["udea_widgets.widgets.jobs"]
for queue in "KEYFRAME_QUEUE", "SIMULATION_QUEUE", "KEYFRAME_QUEUE":
    getattr(jobs, queue).submit(int).result()
"""


@dataclass
class Page:
    page: Any
    relay: Relay

    def settle(self) -> None:
        """Wait until the kernel has sent all that it will."""
        self.page.wait_for_timeout(1000)
        run_in_kernel(self.page, WAIT)
        self.page.wait_for_timeout(1000)

    def look_at(self, look: str) -> None:
        run_in_kernel(self.page, f"app.state.sigma, app.state.look = 0, {look!r}")
        self.settle()

    def input_latency(self) -> float:
        seconds = []
        for _ in range(15):
            seconds.append(self.page.evaluate("bench.key()"))
            self.page.wait_for_timeout(200)
        return statistics.median(seconds)

    def frames_a_second(self) -> float:
        rate = self.page.evaluate("bench.framesASecond()")
        self.page.wait_for_timeout(1000)
        return rate

    def new_focus(self) -> tuple[float, int]:
        """Return the median seconds to the first picture, and the most bytes sent in all."""
        seconds, sizes = [], []
        for place in range(1, 6):
            before = self.relay.bytes_to_page
            seconds.append(
                self.page.evaluate("c => bench.run(c)", f"app.state.focus = others[{place}]")
            )
            self.settle()
            sizes.append(self.relay.bytes_to_page - before)
        return statistics.median(seconds), max(sizes)


@contextmanager
def _opened(session: Any, code: str, delay: float) -> Iterator[Page]:
    notebook = session.notebook(code)
    with relay_to(session.port, delay) as relay, session.open(notebook, port=relay.port) as page:
        page.wait_for_selector(".udea-frontier .object_grp", state="attached")
        page.evaluate(Path(__file__).with_name("page.js").read_text())
        page.wait_for_timeout(2000)
        yield Page(page, relay)


def _measure(session: Any, units: int) -> tuple[list[list[str]], list[str]]:
    code, looks = EXPLORE.format(root=str(ROOT), units=units), {"focus": "slice", "all": "league"}
    local, remote, rates, cut, marks = {}, {}, {}, {}, {}
    with _opened(session, code, 0.0) as page:
        for look in looks:
            page.look_at(look)
            local[look] = page.input_latency()
    with _opened(session, code, DELAY) as page:
        page.settle()
        first, size = page.new_focus()
        for look in looks:
            page.look_at(look)
            remote[look], marks[look] = (
                page.input_latency(),
                tuple(page.page.evaluate("bench.marks()")),
            )
            page.look_at(look)
            rates[look] = page.frames_a_second()
            page.look_at(look)
            page.relay.is_cut = True
            cut[look] = page.input_latency() < 1 and page.frames_a_second() > rates[look] / 2
            page.relay.is_cut = False
            page.settle()

    motion = []
    for look, picture in looks.items():
        with _opened(session, BARE.format(root=str(ROOT), marks=marks[look]), 0.0) as page:
            bare = page.frames_a_second()
        motion.append(
            [
                f"{units:,}, {picture}",
                *map(duration, (local[look], remote[look])),
                f"{rates[look]:.0f}",
                f"{bare:.0f}",
                "works" if cut[look] else "FAILS",
            ]
        )
    return motion, [f"{units:,}", duration(first), f"{size / 1000:.0f} kB"]


def motion() -> None:
    if not find_chromium():
        sys.exit("This part needs Chromium on the PATH.")
    with tempfile.TemporaryDirectory() as folder, jupyter(Path(folder)) as session:
        session.is_watched = False  # Searching the page for errors would cost frames.
        found = [_measure(session, units) for units in (70, 1000, 10_000)]
    head = ["units, picture", "latency, local", "latency, remote", "frames a second"]
    head += ["bare bqplot's", "with the link cut"]
    table("The slider and Play", head, (row for rows, _ in found for row in rows))
    head = ["units", "time to the first picture", "most data sent"]
    table("A new focus unit, over the remote link", head, (row for _, row in found))
