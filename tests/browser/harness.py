"""Real Jupyter servers on the loopback address, and Chromium to drive them.

A page that is opened here fails its test on any error that it shows or logs: see watch.py.
"""

import json
import os
import re
import secrets
import shutil
import socket
import subprocess
import sys
import sysconfig
import time
import urllib.error
import urllib.request
from contextlib import contextmanager, nullcontext, suppress
from functools import partial
from pathlib import Path

import nbformat
from playwright.sync_api import Error, sync_playwright

from tests.browser.watch import HARMLESS, Watch
from udea_widgets.command.main import environment as command_environment

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]

LAB_SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "notebook-extension/tracker": {"windowingMode": "none"},
}


def find_chromium():
    names = [os.environ.get("CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, filter(None, names))), None)


class Chromium:
    """A browser that is launched again if it is gone, so that a crash fails only one test."""

    def __init__(self, playwright):
        self._launch = partial(playwright.chromium.launch, executable_path=find_chromium())
        self.running = self._launch(args=QUIET)

    def new_context(self, **options):
        try:
            return self.running.new_context(**options)
        except Error:  # Playwright learns of a crash only during a call.
            self.running.close()
            self.running = self._launch(args=QUIET)
            return self.running.new_context(**options)

    def new_page(self, **options):
        return self.new_context(**options).new_page()


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        yield Chromium(playwright)


def wait_until(condition, what, seconds=60):
    """Wait for a condition outside the page, and return its value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Waited {seconds} s in vain until {what}.")
        time.sleep(0.05)
    return value


@contextmanager
def open_file(browser, path, scripts=True):
    """Open an HTML file with no network."""
    with (
        browser.new_context(java_script_enabled=scripts, offline=True) as context,
        Watch().over(context, scripts),
    ):
        page = context.new_page()
        page.goto(path.as_uri())
        yield page


class Session:
    """A running server. Without `is_watched`, as for a benchmark, its pages are not checked.

    `base` is its base URL, with no slash at the end.
    """

    def __init__(self, browser, folder, port, token, base=""):
        self.browser, self.folder, self.port, self.token = browser, folder, port, token
        self.base, self.address = base, f"http://127.0.0.1:{port}{base}"
        self.log, self.pid = folder / "server.log", None
        self.is_watched, self._watch = True, Watch()

    @property
    def errors(self):
        """The unexpected errors of the page that was opened last."""
        return self._watch.errors

    def expect_errors(self, *texts):
        """From now on, let the open page show or log errors that contain one of these texts."""
        self._watch.expected += texts

    def api(self, path, method="GET"):
        url = f"{self.address}/api/{path}?token={self.token}"
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(urllib.request.Request(url, method=method), timeout=20) as reply:
            return json.loads(reply.read() or "null")

    def notebook(self, *cells):
        name = f"{secrets.token_hex(4)}.ipynb"
        book = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in cells])
        book.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(book, self.folder / name)
        return name

    @contextmanager
    def open(self, name, front_end="lab", height=768, width=1366, query="", port=None, run=True):
        """Open a notebook in "lab", "notebook" or "voila", and `run` it.

        A `port` is that of a relay to the server.
        """
        route = {
            "lab": f"lab/workspaces/{secrets.token_hex(4)}/tree",
            "notebook": "notebooks",
            "voila": "voila/render",
        }[front_end]
        with self._visit(f"{route}/{name}", query, front_end, height, width, port) as page:
            if front_end != "voila":
                # A cell that is run before the kernel is ready is dropped without a word.
                page.wait_for_function(
                    "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
                    "?.status === 'idle'"
                )
            if front_end != "voila" and run:
                page.evaluate("() => { jupyterapp.commands.execute('notebook:run-all-cells') }")
            yield page

    def open_start(self, height=768, width=1366, port=None):
        """Open the page that the `udea` command would open in the user's browser."""
        return self._visit("", "", "voila", height, width, port)

    @contextmanager
    def _visit(self, path, query, front_end, height, width, port):
        self._watch = watch = Watch(HARMLESS[front_end])
        address = f"http://127.0.0.1:{port}{self.base}" if port else self.address
        context = self.browser.new_context(viewport={"width": width, "height": height})
        context.set_default_timeout(60_000)

        def refuse(route):
            watch.note(f"The page asked for {route.request.url}")
            route.abort()

        # With a function for a pattern, every request would stall while the test is in Python.
        context.route(re.compile(f"^(?!{re.escape(address)}/|blob:|data:)"), refuse)
        try:
            with watch.over(context) if self.is_watched else nullcontext():
                page = context.new_page()
                page.goto(f"{address}/{path}?token={self.token}{query}")
                yield page
        finally:
            with suppress(Error):  # The kernels must end even if the browser has crashed.
                context.close()
            self.end_kernels()

    def end_kernels(self):
        for kernel in self.api("kernels"):
            try:
                self.api(f"kernels/{kernel['id']}", "DELETE")
            except urllib.error.HTTPError as error:
                if error.code != 404:  # A page that is closed ends its own kernel.
                    raise


@contextmanager
def jupyter(folder, python=sys.executable, browser=None):
    """Start JupyterLab in a folder, and Chromium too unless a `browser` is given."""
    environment = command_environment()
    environment["PATH"] = f"{Path(python).parent}{os.pathsep}{environment['PATH']}"
    command = [python, "-m", "jupyterlab", "--allow-root"]
    command += ["--JupyterNotebookApp.expose_app_in_browser=True"]
    with (
        nullcontext(browser) if browser else chromium() as browser,
        serve(command, folder, environment, browser) as session,
    ):
        yield session


def udea_command(browser, folder, *arguments):
    """Run the installed command in a folder: `udea`, `udea FILE` or `udea course`."""
    command = shutil.which("udea", path=sysconfig.get_path("scripts"))
    return serve([command, *map(str, arguments)], folder, dict(os.environ), browser)


@contextmanager
def serve(command, folder, environment, browser, base=""):
    """Run a command that starts a Jupyter server, whose settings are in `folder`/.jupyter."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token, home = secrets.token_hex(16), folder / ".jupyter"
    for plugin, values in LAB_SETTINGS.items():
        file = home / "lab" / "user-settings" / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(values))
    environment |= {f"JUPYTER_{kind}_DIR": str(home) for kind in ("CONFIG", "DATA", "RUNTIME")}
    command += ["--no-browser", "--ip=127.0.0.1", f"--port={port}", "--ServerApp.port_retries=0"]
    command += [f"--IdentityProvider.token={token}", "--LabApp.expose_app_in_browser=True"]
    command += ["--LabApp.extension_manager=readonly", f"--ServerApp.base_url={base}/"]
    session = Session(browser, folder, port, token, base)
    log = session.log

    def answers():
        if server.poll() is not None:
            raise RuntimeError(f"The server ended at once:\n{log.read_text()}")
        try:
            return session.api("status")
        except OSError:
            return None

    with log.open("w") as output:
        server = subprocess.Popen(
            command, cwd=folder, env=environment, stdout=output, stderr=output
        )
        session.pid = server.pid
        try:
            wait_until(answers, f"the server that writes {log} answers")
            yield session
        finally:
            server.terminate()
            server.wait(60)
