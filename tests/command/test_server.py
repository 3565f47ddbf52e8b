"""The servers that `udea` and binder/start run: what they give to whom, and how they stop."""

import json
import os
import secrets
import signal
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import Mock

import pytest

from udea_widgets.command import process

ROOT = Path(__file__).parents[2]
PRIVATE = "the-users-own"
FILES = [f"plot.{kind}" for kind in ("png", "svg", "jpg", "gif", "csv", "xlsx", "html", "ipynb")]
FILE_ROUTES = ["voila/files", "voila/render", "voila/api/contents", "files", "api/contents"]
FILE_ROUTES += ["view", "edit", "lab/tree", "notebooks", "nbconvert/html", "static", "voila/static"]
LISTINGS = ["voila", "voila/tree", "voila/api/contents", "api/contents", "tree", "lab", "metrics"]
LISTINGS += ["api/kernels", "api/sessions", "api/terminals", "api/status", "lab/api/workspaces"]

posix_only = pytest.mark.skipif(os.name == "nt", reason="It sends POSIX signals.")


class Server:
    def __init__(self, program, info, log):
        self.program, self.info, self.log = program, info, log

    def ask(self, path, token=False, method="GET"):
        """Return the status and the text of the answer, and the address that it came from."""
        headers = {"Authorization": f"token {self.info['token']}"} if token else {}
        url = f"http://127.0.0.1:{self.info['port']}/{path}"
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            reply = direct.open(urllib.request.Request(url, None, headers, method=method), None, 60)
        except urllib.error.HTTPError as refusal:
            reply = refusal
        with reply:
            return reply.status, reply.read().decode(errors="replace"), reply.url

    def compresses(self):
        url = f"http://127.0.0.1:{self.info['port']}/voila/static/voila.js"
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        request = urllib.request.Request(url, None, {"Accept-Encoding": "gzip"})
        with direct.open(request, None, 60) as reply:
            return reply.headers["Content-Encoding"] == "gzip"

    def refuses(self, path, method="GET"):
        status, text, url = self.ask(path, method=method)
        return (status in (403, 404) or "/login?" in url) and PRIVATE not in text


def details_once_listening(home):
    """Return the server's details, or None. Jupyter writes and logs them before it listens."""
    try:
        info = json.loads(next(home.glob("jpserver-*.json")).read_text())
        socket.create_connection(("127.0.0.1", info["port"]), 60).close()
    except (StopIteration, json.JSONDecodeError, ConnectionError):
        return None
    return info


@contextmanager
def running(command, folder):
    home, log = folder / "home", folder / "log"
    home.mkdir()
    environment = os.environ | {
        f"JUPYTER_{k}_DIR": str(home) for k in ("CONFIG", "DATA", "RUNTIME")
    }
    environment |= {"TMPDIR": str(home), "PYTHONPATH": str(ROOT)}
    port = 20_000 + secrets.randbelow(10_000)  # Jupyter takes another if this one is in use.
    with log.open("w") as output:
        program = subprocess.Popen(
            [*command, "--no-browser", f"--port={port}"],
            cwd=folder,
            env=environment,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )
    try:
        deadline = time.monotonic() + 120
        while not (info := details_once_listening(home)):
            assert program.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.05)
        yield Server(program, info, log)
    finally:
        program.terminate()
        program.wait(60)


def check_that_all_needs_the_token(server):
    assert server.info["hostname"] == "localhost" and len(server.info["token"]) >= 32
    for name in FILES:
        Path(server.info["root_dir"], name).write_text(PRIVATE)
    assert server.ask("files/plot.png", token=True)[:2] == (200, PRIVATE)
    paths = LISTINGS + [f"{route}/{name}" for route in FILE_ROUTES for name in FILES]
    assert [path for path in paths if not server.refuses(path)] == []
    assert server.refuses("api/kernels", "POST") and server.refuses("api/shutdown", "POST")


@posix_only
@pytest.mark.slow
def test_udea_needs_its_token_culls_nothing_and_ends_cleanly_on_ctrl_c(tmp_path):
    with running([sys.executable, "-m", "udea_widgets"], tmp_path) as server:
        check_that_all_needs_the_token(server)
        assert server.ask("api/kernels", token=True, method="POST")[0] == 201
        os.killpg(server.program.pid, signal.SIGINT)  # as a terminal does
        assert server.program.wait(60) == 0
    log = server.log.read_text()
    assert "Culling kernels" not in log
    assert "Shutting down 1 kernel" in log
    assert not Path(server.info["root_dir"]).exists()


@posix_only
@pytest.mark.slow
def test_binder_needs_its_token_compresses_and_culls_after_an_hour(tmp_path):
    command = [ROOT / "binder" / "start", sys.executable, "-m", "jupyterlab", "--allow-root"]
    with running(command, tmp_path) as server:
        check_that_all_needs_the_token(server)
        assert server.ask("api/kernels", token=True, method="POST")[0] == 201
        assert server.compresses()
    assert "Culling kernels with idle durations > 3600 seconds" in server.log.read_text()


@pytest.mark.parametrize(("hangs", "kills"), [(False, 0), (True, 1)])
def test_on_windows_jupyter_has_time_to_shut_itself_down(monkeypatch, tmp_path, hangs, kills):
    """The server is a stand-in: Windows itself is not run."""

    def wait(timeout=None):
        if server.wait.call_count == 1:
            signal.raise_signal(signal.SIGINT)
            signal.raise_signal(signal.SIGINT)  # People press it twice for Jupyter.
        elif not hangs or server.kill.called:
            return 1
        raise subprocess.TimeoutExpired("jupyter", timeout)

    server, handler = Mock(wait=Mock(side_effect=wait)), signal.getsignal(signal.SIGINT)
    monkeypatch.setattr(process, "WINDOWS", True)
    monkeypatch.setattr(subprocess, "Popen", Mock(return_value=server))
    assert process.run_until_stopped(["jupyter"], tmp_path, {}) == 0
    assert (server.terminate.call_count, server.kill.call_count) == (0, kills)
    assert server.wait.call_args_list[1].args == (process.SHUTDOWN_SECONDS,)
    assert signal.getsignal(signal.SIGINT) is handler


def test_a_server_that_fails_gives_its_status(tmp_path):
    command = [sys.executable, "-c", "raise SystemExit(3)"]
    assert process.run_until_stopped(command, tmp_path, dict(os.environ)) == 3
