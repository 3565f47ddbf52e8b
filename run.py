"""Install udea_widgets into .venv beside this file, and then use it.

    python3 run.py [FILE]     open the explorer
    python3 run.py course     open the tutorials
    python3 run.py test       run the tests
    python3 run.py lowest     run them on the lowest versions of the libraries
    python3 run.py benchmark  measure speed and memory

Further arguments go to Jupyter, pytest or the benchmarks. Nothing is installed outside this
folder. The server and the kernel share one environment, so both have the same widgets.
"""

from __future__ import annotations  # An old Python must get as far as the check of its version.

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = ROOT / ".venv"
SCRIPTS = HOME / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(SCRIPTS / "python")
OLDEST = (3, 11)

EXPLORE = ("jupyter", "udea_widgets")
TASKS = {
    "test": ("dev", "pytest"),
    "lowest": ("dev", "scripts.lowest"),
    "benchmark": ("dev", "benchmarks"),
}
"""For each task, the extra that it needs and the module that it runs."""


def succeeds(*command: str) -> bool:
    return subprocess.run(command, capture_output=True).returncode == 0


def make_environment() -> None:
    if not (HOME / "pyvenv.cfg").exists():
        venv.create(HOME, symlinks=os.name != "nt")
    # Debian and Ubuntu leave ensurepip out. There, the system's pip can still fill another Python.
    if not (
        succeeds(PYTHON, "-m", "pip", "--version")
        or succeeds(PYTHON, "-m", "ensurepip")
        or succeeds(sys.executable, "-m", "pip", "--python", PYTHON, "install", "pip")
    ):
        sys.exit(
            "This Python cannot install pip. On Debian or Ubuntu: sudo apt install python3-venv"
        )


def install(extra: str) -> None:
    """Install the package with an `extra`, unless that was done for this pyproject.toml."""
    stamp = HOME / f"installed-{extra}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing into {HOME}. This takes a few minutes, once.", flush=True)
    make_environment()
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.run([*pip, "--editable", f".[{extra}]"], cwd=ROOT).returncode:
        sys.exit("The installation failed, for the reason above. Run this again to retry.")
    stamp.write_text(wanted)


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST:
        sys.exit(f"udea_widgets needs Python {OLDEST[0]}.{OLDEST[1]} or newer.")
    if arguments in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    extra, module = EXPLORE
    if arguments and arguments[0] in TASKS:
        (extra, module), arguments = TASKS[arguments[0]], arguments[1:]
        os.chdir(ROOT)
    elif arguments[:1] == ["explore"]:
        arguments = arguments[1:]
    install(extra)
    environment = os.environ | {
        "PATH": f"{SCRIPTS}{os.pathsep}{os.environ.get('PATH', '')}",
        "JUPYTER_PREFER_ENV_PATH": "1",  # Not a "python3" kernel that the user has elsewhere.
    }
    command = [PYTHON, "-m", module, *arguments]
    if os.name != "nt":
        os.execve(PYTHON, command, environment)  # Ctrl-C and signals then reach Jupyter itself.
    return subprocess.run(command, env=environment).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
