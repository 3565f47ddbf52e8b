"""binder/start as mybinder.org runs it: under a base URL, with its settings and little memory."""

import os
import shutil
import sys
import threading
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from tests.browser.harness import serve

ROOT = Path(__file__).parents[2]
BASE = "/binder/jupyter/user/someone-udea-x1y2z3"

SERVER_BYTES = 300e6
"""The server is killed if it holds more than this."""

PROCESS_BYTES = 2 * 2**30
"""On Linux, the system also refuses the server, and each kernel, more than this."""

# The calls of `append` and `update` matter. With jupyter_lsp loaded, traitlets merges such a
# setting into itself many times for each page, and a list doubles each time.
HOST_SETTINGS = """
c.ServerApp.extra_template_paths.append("host-templates")
c.ServerApp.jinja_template_vars.update({"binder_url": "launch"})
c.ServerApp.shutdown_no_activity_timeout = 600
c.MappingKernelManager.cull_idle_timeout = 600
c.MappingKernelManager.cull_connected = True
"""


@contextmanager
def capped(pid):
    """Kill a server that passes `SERVER_BYTES`, and then fail, whatever else has failed."""
    server, ended, peak = psutil.Process(pid), threading.Event(), 0
    if hasattr(psutil, "RLIMIT_DATA"):
        server.rlimit(psutil.RLIMIT_DATA, (PROCESS_BYTES, PROCESS_BYTES))

    def watch():
        nonlocal peak
        with suppress(psutil.NoSuchProcess):
            while peak <= SERVER_BYTES and not ended.wait(0.05):
                peak = max(peak, server.memory_info().rss)
            if peak > SERVER_BYTES:
                for process in [*server.children(recursive=True), server]:
                    process.kill()

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield
    finally:
        ended.set()
        watcher.join()
        print(f"The server held at most {peak / 1e6:.0f} MB.")
        assert peak <= SERVER_BYTES, f"The server was killed at {peak / 1e6:.0f} MB."


@contextmanager
def binder(browser, folder):
    """Serve a folder that has the course in notebooks/, as a clone of the repository has."""
    shutil.copytree(ROOT / "notebooks", folder / "notebooks")
    (folder / ".jupyter").mkdir()
    (folder / ".jupyter" / "jupyter_notebook_config.py").write_text(HOST_SETTINGS)
    command = [ROOT / "binder" / "start", sys.executable, "-m", "jupyterlab", "--allow-root"]
    command += ["--JupyterNotebookApp.expose_app_in_browser=True"]
    environment = os.environ | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "OPENBLAS_NUM_THREADS": "1",  # Each thread's buffer would count against the cap.
    }
    with serve(command, folder, environment, browser, BASE) as server, capped(server.pid):
        assert (
            "Will shut down after 600 seconds" in server.log.read_text()
        )  # The settings are read.
        yield server
