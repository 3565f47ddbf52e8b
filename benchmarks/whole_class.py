"""A class opens tutorial 1 at once on a JupyterHub, beside one student who is alone on it.

Chromium opens the tutorial once, to show that it works and to learn which files it loads. The
timed students are scripts that ask for the page and those files, since twenty browsers would take
the processors from the server that is being measured.
"""

import gzip
import os
import re
import sys
import tempfile
import time
import urllib.parse
import urllib.request
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil

from tests.browser.actions import click_unit, press, says
from tests.browser.harness import chromium, find_chromium

from .hub import Hub, documented_settings, install, running
from .report import duration, table, times

STUDENTS, PATIENCE = 20, 600
TUTORIAL = "voila/render/notebooks/01-what-is-efficient.ipynb"
WIDGET = "application/vnd.jupyter.widget-view+json"


def _try_in_browser(hub: Hub, name: str) -> tuple[list[str], int]:
    """Take the tutorial's first step. Return the files that it loads, and its number of widgets."""
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(120_000)
        replies = []
        page.on("response", lambda reply: replies.append(reply))
        page.goto(f"{hub.address}/hub/user-redirect/{TUTORIAL}")
        page.get_by_label("Username").fill(name)
        page.get_by_label("Password").fill(hub.password)
        page.keyboard.press("Enter")
        press(page, "F")
        says(page, "Now try it.", ".udea-prediction")
        click_unit(page, "F", ".udea-prediction")
        says(page, "and you were right", ".udea-why")
        home = f"{hub.address}/user/{name}/"
        own = [reply for reply in replies if reply.ok and reply.url.startswith(home)]
        kinds = {"script", "stylesheet", "font"}
        files = {reply.url for reply in own if reply.request.resource_type in kinds}
        html = next(reply for reply in own if TUTORIAL in reply.url).text()
    if WIDGET not in html:
        sys.exit("The widgets on the tutorial's page could not be counted.")
    return sorted(file.removeprefix(home) for file in files), html.count(WIDGET)


class Student:
    def __init__(self, hub: Hub, name: str, files: list[str], widgets: int) -> None:
        self._hub, self._name, self._files, self._widgets = hub, name, files, widgets
        self._home = f"/user/{name}/"
        self._client = urllib.request.build_opener(
            urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor()
        )
        self._client.addheaders = [("Accept-Encoding", "gzip")]

    def _ask(self, path: str, **form: str) -> tuple[str, str]:
        """Return the path at which a request ends, and the text that it gets."""
        data = urllib.parse.urlencode(form).encode() or None
        with self._client.open(self._hub.address + path, data, PATIENCE) as reply:
            body = reply.read()
            if reply.headers["Content-Encoding"] == "gzip":
                body = gzip.decompress(body)
            return urllib.parse.urlsplit(reply.url).path, body.decode(errors="replace")

    def log_in(self) -> None:
        """Log in, and wait until the student's own server answers."""
        (xsrf,) = re.findall(r'name="_xsrf" value="(.*?)"', self._ask("/hub/login")[1])
        form = {"username": self._name, "password": self._hub.password, "_xsrf": xsrf}
        self._ask("/hub/login?next=/hub/home", **form)
        onward, deadline = f"{self._name}?next={self._home}lab", time.monotonic() + PATIENCE
        path, _ = self._ask(f"/hub/spawn/{onward}")
        while not path.startswith(self._home):
            if time.monotonic() > deadline:
                sys.exit(f"The server of {self._name} did not start in {PATIENCE} s.")
            time.sleep(0.5)
            path, _ = self._ask(f"/hub/spawn-pending/{onward}")

    def open_tutorial(self) -> None:
        found = self._ask(self._home + TUTORIAL)[1].count(WIDGET)
        if found != self._widgets:
            sys.exit(f"The page of {self._name} has {found} of its {self._widgets} widgets.")
        for file in self._files:
            self._ask(self._home + file)

    def processes(self) -> list[psutil.Process]:
        """Return the student's server, and then her kernel."""
        servers = self._hub.process.children()
        (server,) = (each for each in servers if Path(each.cwd()).name == self._name)
        return [server, *server.children(recursive=True)]


def _megabytes(processes: list[psutil.Process]) -> float:
    """Return the proportional set size, which counts shared libraries once over all processes."""
    return sum(process.memory_full_info().pss for process in processes) / 1e6


def _wait_for_the_last(students: list[Student], action: Callable[[Student], None]) -> float:
    with ThreadPoolExecutor(len(students)) as pool:
        start = time.perf_counter()
        list(pool.map(action, students))
        return time.perf_counter() - start


def _lesson(hub: Hub, students: list[Student]) -> list[tuple[str, float, Callable[[float], str]]]:
    """Let the students log in together and then open the tutorial together. Return the figures."""

    def size(megabytes: float) -> str:
        return f"{megabytes:.0f} MB"

    logging_in = _wait_for_the_last(students, Student.log_in)
    opening = _wait_for_the_last(students, Student.open_tutorial)
    own, count = [student.processes() for student in students], len(students)
    servers = [server for server, *_ in own]
    kernels = [kernel for _, *rest in own for kernel in rest]
    seconds = sum(sum(process.cpu_times()[:2]) for process in servers + kernels)
    proxy = [each for each in hub.process.children() if each.cwd() == hub.process.cwd()]
    return [
        ("the last student's wait for her server", logging_in, duration),
        ("then the last student's wait for tutorial 1", opening, duration),
        ("processor time for each student, for both", seconds / count, duration),
        ("memory for each student", _megabytes(servers + kernels) / count, size),
        ("of which her kernel", _megabytes(kernels) / count, size),
        ("memory of the hub and its proxy", _megabytes([hub.process, *proxy]), size),
    ]


def at_once(count: int = STUDENTS) -> None:
    if not find_chromium():
        sys.exit("This part needs Chromium on the PATH.")
    install()
    names = [f"student{number}" for number in range(count)]
    with (
        tempfile.TemporaryDirectory() as folder,
        running(Path(folder), ["teacher", "alone", *names], documented_settings()) as hub,
    ):
        page = _try_in_browser(hub, "teacher")
        before = os.getloadavg()[0]
        alone = _lesson(hub, [Student(hub, "alone", *page)])
        together = _lesson(hub, [Student(hub, name, *page) for name in names])
        after = os.getloadavg()[0]
    rows = (
        [label, text(one), text(many), times(many / one)]
        for (label, one, text), (_, many, _) in zip(alone, together, strict=True)
    )
    table("A class on JupyterHub", ["", "one student", f"{count} at once", "ratio"], rows)
    print(f"\nThe load average was {before:.1f} before, and {after:.1f} at the end.")
