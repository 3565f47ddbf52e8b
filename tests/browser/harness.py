"""A real Jupyter server on the loopback address, and Chromium to drive it."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

import nbformat
from playwright.sync_api import sync_playwright

from udea_widgets.command.main import environment as command_environment

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]

# Errors that these front ends log of their own accord, and that stop nothing. JupyterLab and
# Notebook 7 are each denied one format of their icon font once the other has had it.
HARMLESS = {
    "lab": (".woff2",),
    "notebook": (
        "undefined (reading 'schema')",
        "Failed to restore the file browser",
        "'filebrowser:open-path' not registered",
        ".woff2",
    ),
    "voila": ('"shareKey":"@jupyterlab/docregistry"',),
}


def find_chromium():
    names = [os.environ.get("CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, filter(None, names))), None)


class Session:
    def __init__(self, browser, folder, port, token):
        self.browser, self.folder, self.port, self.token = browser, folder, port, token
        self.address = f"http://127.0.0.1:{port}"
        self.errors = []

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
        self.errors = []
        address = f"http://127.0.0.1:{port}" if port else self.address
        context = self.browser.new_context(viewport={"width": width, "height": height})

        def refuse(route):
            self.errors.append(f"The page asked for {route.request.url}")
            route.abort()

        context.route(lambda url: not url.startswith((address, "blob:", "data:")), refuse)
        page = context.new_page()
        page.set_default_timeout(60_000)

        def note(error):
            if not any(known in error for known in HARMLESS[front_end]):
                self.errors.append(error)

        page.on("pageerror", lambda error: note(str(error)))
        page.on("console", lambda m: m.type == "error" and note(f"{m.text} {m.location['url']}"))
        route = {
            "lab": f"lab/workspaces/{secrets.token_hex(4)}/tree",
            "notebook": "notebooks",
            "voila": "voila/render",
        }[front_end]
        try:
            page.goto(f"{address}/{route}/{name}?token={self.token}{query}")
            if front_end != "voila":
                # A cell that is run before the kernel is ready is dropped without a word.
                page.wait_for_function(
                    "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
                    "?.status === 'idle'"
                )
            if front_end != "voila" and run:
                page.evaluate("() => { jupyterapp.commands.execute('notebook:run-all-cells') }")
            yield page
        finally:
            context.close()
            for kernel in self.api("kernels"):
                self.api(f"kernels/{kernel['id']}", "DELETE")


@contextmanager
def jupyter(folder, python=sys.executable):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token, home = secrets.token_hex(16), folder / ".jupyter"
    settings = home / "lab" / "user-settings" / "@jupyterlab"
    for plugin, values in {
        "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
        "notebook-extension/tracker": {"windowingMode": "none"},
    }.items():
        file = settings / f"{plugin}.jupyterlab-settings"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(values))
    environment = command_environment() | {
        f"JUPYTER_{kind}_DIR": str(home) for kind in ("CONFIG", "DATA", "RUNTIME")
    }
    environment["PATH"] = f"{Path(python).parent}{os.pathsep}{environment['PATH']}"
    command = [python, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"]
    command += [f"--port={port}", f"--IdentityProvider.token={token}"]
    command += ["--LabApp.expose_app_in_browser=True", "--LabApp.extension_manager=readonly"]
    command += ["--JupyterNotebookApp.expose_app_in_browser=True"]
    with (folder / "server.log").open("w") as log, sync_playwright() as playwright:
        server = subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
        try:
            browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)
            session = Session(browser, folder, port, token)
            _wait_for(session)
            yield session
        finally:
            server.terminate()
            server.wait(60)


def _wait_for(session):
    for _ in range(300):
        try:
            return session.api("status")
        except OSError:
            time.sleep(0.2)
    raise TimeoutError((session.folder / "server.log").read_text())
