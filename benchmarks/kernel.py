"""The explorer in a real kernel, sent the messages that a browser would send."""

import ast
import json
import statistics
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import nbformat
import psutil
from jupyter_client.manager import start_new_kernel

from udea_widgets.widgets.explorer import TABS
from udea_widgets.widgets.overview import PANELS

from .loops import standard_baseline
from .report import ROOT, Rows, duration, table, timed, times

EXPLORE = """
import gc, ipywidgets as w, udea_widgets as udea
from ipywidgets.widgets.widget import _instances as live
from benchmarks.cases import dataset, standard
app = udea.explore({data})
def first(kind, **traits):
    alike = (each for each in live.values() if isinstance(each, kind))
    return next(each for each in alike if traits.items() <= each.get_state().items())
"""
# What the page's script does once it has loaded.
GREET = """
from udea_widgets.widgets.overview import Overview
from udea_widgets.widgets.runtime.player import Player, SliderPlayer
from udea_widgets.widgets.session import session_of
session = session_of(app.state)
for each in list(live.values()):
    if isinstance(each, Player) and not each.is_live:
        each._handle_custom_msg({"hello": "page"}, [])
        each._handle_custom_msg({"ready": "page"}, [])
"""


class Kernel:
    def __init__(self, client: Any, pid: int) -> None:
        self._client, self._process = client, psutil.Process(pid)

    def run(self, code: str, then: str = "None") -> Any:
        """Run `code`, and return the value of the expression `then`."""
        reply = self._client.execute_interactive(
            code, user_expressions={"it": then}, output_hook=lambda message: None, timeout=300
        )["content"]
        if reply["status"] != "ok":
            raise RuntimeError(f"{reply['ename']}: {reply['evalue']}")
        return ast.literal_eval(reply["user_expressions"]["it"]["data"]["text/plain"])

    def widget(self, kind: str) -> str:
        return self.run("", f"first({kind}).model_id")

    def set(self, widget: str, **state: Any) -> int:
        """Change a widget, wait for the kernel, and return the bytes that it sent meanwhile."""
        data = {"method": "update", "state": state, "buffer_paths": []}
        request = self._client.session.msg("comm_msg", {"comm_id": widget, "data": data})
        self._client.shell_channel.send(request)
        size = 0
        while True:
            message = self._client.get_iopub_msg(timeout=300)
            if message["msg_type"] == "error":
                raise RuntimeError(message["content"]["evalue"])
            buffers = message.pop("buffers")
            size += len(json.dumps(message, default=str)) + sum(map(len, buffers))
            ours = message["parent_header"].get("msg_id") == request["header"]["msg_id"]
            if ours and message["content"].get("execution_state") == "idle":
                return size

    def slider(self) -> tuple[Callable[[float], int], list[float]]:
        """Return a function that moves the slider, and the slider's steps."""
        self.run(GREET)
        slider, moves = self.widget("SliderPlayer"), self.run("", "session.moves")

        def move(sigma: float) -> int:
            return self.set(
                slider, slider_input={"page": "page", "sigma": sigma, "movesSeen": moves}
            )

        return move, self.run("", "session.snapshot.steps.tolist()")

    def megabytes(self) -> float:
        return self._process.memory_info().rss / 1e6


@contextmanager
def started() -> Iterator[Kernel]:
    manager, client = start_new_kernel(cwd=str(ROOT), stderr=subprocess.DEVNULL)
    try:
        yield Kernel(client, manager.provisioner.pid)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def ticks() -> None:
    slow = standard_baseline(1000)[0]

    def rows() -> Rows:
        with started() as kernel:
            kernel.run(EXPLORE.format(data="dataset(standard(1000))"))
            move, steps = kernel.slider()
            time.sleep(5)
            move(0.0)  # This takes in the frames, and the likely band, that were sent meanwhile.
            moves = [timed(lambda sigma=sigma: move(sigma)) for sigma in steps[1:41]]
            if kernel.run("", "app.state.sigma") != steps[40]:
                raise RuntimeError("The explorer did not follow the slider.")
            codes = [f"app.state.sigma = {0.13 + 0.1 * n}" for n in range(40)]  # between the steps
            settings = [timed(lambda code=code: kernel.run(code))[0] for code in codes]
        seconds, size = statistics.median(s for s, _ in moves), max(size for _, size in moves)
        yield "by the slider", duration(seconds), times(slow / seconds), f"{size / 1000:.0f} kB"
        seconds = statistics.median(settings)
        yield "by `state.sigma =`", duration(seconds), times(slow / seconds), ""

    head = ["σ is set", "time", "faster than the baseline by", "most data sent"]
    table("One change of σ in the kernel, 1,000 units", head, rows())


def memory() -> None:
    places = [*((tab, None) for tab in range(len(TABS))), *((0, panel) for panel in PANELS)]

    def go_to(kernel: Kernel, tab: int, panel: str | None) -> None:
        kernel.set(kernel.widget("w.Tab"), selected_index=tab)
        kernel.run(f"first(Overview).open_panel({panel!r})")

    def session(kernel: Kernel) -> None:
        kernel.run(GREET)
        picker = kernel.run("", "first(w.Dropdown, description='Data').model_id")
        for change in range(50):
            kernel.set(picker, index=(change + 1) % 6)
            while kernel.run("", "session.jobs.busy"):
                time.sleep(0.05)
            go_to(kernel, *places[change // 6 % len(places)])
            move, steps = kernel.slider()
            for sigma in steps[1:101:5]:
                move(sigma)
            time.sleep(0.5)  # The tables catch up.
        kernel.run("app.state.model = 'paper'; gc.collect()")
        for place in places:
            go_to(kernel, *place)

    def rows() -> Rows:
        with started() as kernel:
            kernel.run(EXPLORE.format(data=""))
            for rounds in (1, 2, 3):
                session(kernel)
                done = f"{1000 * rounds:,} slider steps, {50 * rounds} changes of dataset"
                yield done, f"{kernel.megabytes():.0f} MB", kernel.run("", "len(live)")

    def course() -> Rows:
        for path in sorted((ROOT / "notebooks").glob("0[1-9]*.ipynb")):
            with started() as kernel:
                for cell in nbformat.read(path, 4).cells:
                    if cell.cell_type == "code":
                        kernel.run(cell.source)
                yield path.stem, f"{kernel.megabytes():.0f} MB"

    table("Long use", ["after", "kernel's memory", "live widgets"], rows())
    table("A student's kernel", ["tutorial, run whole", "memory"], course())
