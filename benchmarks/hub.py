"""A real JupyterHub on the loopback address, set up as docs/hub.md says, under .peers/hub."""

import os
import re
import secrets
import shutil
import socket
import subprocess
import sys
import textwrap
import venv
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from tests.browser.harness import wait_until

from .report import ROOT

HOME = ROOT / ".peers" / "hub"
HUB, PROXY = "jupyterhub==6.1.1", "configurable-http-proxy@5.3.0"
CLONE_IN_DOCS = "/srv/udea_widgets"

# The simple spawner does not keep users apart, so this is no model for a class's own hub.
TRIAL = """
c.JupyterHub.bind_url = "http://127.0.0.1:{ports[0]}"
c.JupyterHub.hub_bind_url = "http://127.0.0.1:{ports[1]}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{ports[2]}"
c.JupyterHub.authenticator_class = "shared-password"
c.SharedPasswordAuthenticator.user_password = {password!r}
c.Authenticator.allowed_users = {names!r}
c.Authenticator.allow_all = False
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = {homes!r}
c.Spawner.ip = "127.0.0.1"
c.Spawner.cmd = [{server!r}]
c.Spawner.args = ["--allow-root", "--LabApp.extension_manager=readonly"]
"""


@dataclass
class Hub:
    address: str
    password: str
    process: psutil.Process


def install() -> None:
    """Install the hub, its proxy and the package as it now is, with Binder's versions."""
    if not (sys.platform == "linux" and shutil.which("npm")):
        sys.exit("This part needs Linux, and Node.js with npm for the hub's proxy.")
    if not HOME.exists():
        venv.create(HOME, symlinks=True)
    pip = [sys.executable, "-m", "pip", "--python", str(HOME / "bin" / "python"), "install"]
    for command in (
        [*pip, "-r", "binder/requirements.txt", HUB],
        ["npm", "install", "--no-audit", "--no-fund", "--prefix", str(HOME), PROXY],
    ):
        done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
        if done.returncode:
            sys.exit(f"{command[-1]} could not be installed:\n{done.stderr}")


def documented_settings() -> str:
    """Return the lines for jupyterhub_config.py in docs/hub.md, with this clone's path."""
    page = (ROOT / "docs" / "hub.md").read_text(encoding="utf-8")
    (block,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    block = textwrap.dedent(block)
    return block.replace(f'"{CLONE_IN_DOCS}"', repr(str(ROOT)))


def _free_ports(count: int) -> list[int]:
    with ExitStack() as stack:
        probes = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [probe.getsockname()[1] for probe in probes]


@contextmanager
def running(folder: Path, names: list[str], settings: str) -> Iterator[Hub]:
    """Run a hub in an empty folder. Each of the `names` has a home there, with the notebooks."""
    for name in names:
        shutil.copytree(ROOT / "notebooks", folder / name / "notebooks")
    ports, password, log = _free_ports(3), secrets.token_hex(16), folder / "hub.log"
    trial = TRIAL.format(
        ports=ports,
        password=password,
        names=set(names),
        homes=str(folder / "{username}"),
        server=str(HOME / "bin" / "jupyterhub-singleuser"),
    )
    (folder / "jupyterhub_config.py").write_text(settings + trial, encoding="utf-8")
    path = [HOME / "bin", HOME / "node_modules" / ".bin", os.environ["PATH"]]
    environment = {"PATH": os.pathsep.join(map(str, path)), "HOME": str(folder)}

    def is_up() -> bool:
        if hub.poll() is not None:
            raise RuntimeError(f"The hub ended at once:\n{log.read_text()}")
        return "JupyterHub is now running" in log.read_text()

    with log.open("w") as output:
        hub = psutil.Popen(
            [HOME / "bin" / "jupyterhub"], cwd=folder, env=environment, stdout=output, stderr=output
        )
    try:
        wait_until(is_up, "the hub runs")
        yield Hub(f"http://127.0.0.1:{ports[0]}", password, hub)
    finally:
        # Servers and kernels have sessions of their own, and could outlive a hub that is busy.
        family = [hub, *hub.children(recursive=True)] if hub.poll() is None else []
        for process in family:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        psutil.wait_procs(family, timeout=10)
