"""Install udea_widgets into .venv beside this file, and then use it.

    python3 run.py [FILE]     open the explorer
    python3 run.py course     open the tutorials
    python3 run.py test       run the tests
    python3 run.py quick      run them with no browser, no notebooks and fewer seeds
    python3 run.py lowest     run them on the lowest versions of the libraries
    python3 run.py colab      test the widgets on Google Colab's versions of the libraries
    python3 run.py benchmark  measure speed and memory

Further arguments go to the udea command, pytest or the benchmarks. `python3 run.py explore --help`
lists the command's, such as --save. Nothing is installed outside this folder. The server and the
kernel share one environment, so both have the same widgets.
"""

from __future__ import annotations  # An old Python must get as far as the check of its version.

import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

WINDOWS = os.name == "nt"
ROOT = Path(__file__).resolve().parent
HOME = ROOT / ".venv"
SCRIPTS = HOME / ("Scripts" if WINDOWS else "bin")
PYTHON = str(SCRIPTS / ("python.exe" if WINDOWS else "python"))
OLDEST = (3, 11)

EXPLORE: tuple[str, ...] = ("jupyter", "udea_widgets")
TASKS: dict[str, tuple[str, ...]] = {
    "test": ("dev", "pytest", "--numprocesses=logical"),
    "quick": ("dev", "pytest", "--numprocesses=logical", "--quick"),
    "lowest": ("dev", "scripts.lowest", "--numprocesses=logical"),
    "colab": ("dev", "scripts.colab"),
    "benchmark": ("dev", "benchmarks"),
}
"""For each task, the extra that it needs, the module that it runs, and that module's arguments."""

INTERRUPTED = 130
"""The exit status that shells give to Ctrl-C."""

RUN_MODULE = f"""
import runpy, sys
try:
    runpy.run_module(sys.argv.pop(1), run_name="__main__", alter_sys=True)
except KeyboardInterrupt:
    sys.exit({INTERRUPTED})
"""
"""Like `python -m`, but Ctrl-C prints no traceback, even while the module is being imported."""


def succeeds(*command: str) -> bool:
    return subprocess.run(command, capture_output=True).returncode == 0


def pip_install(*arguments: str) -> None:
    """Run pip. Its messages wait until it has ended, as Ctrl-C can make it print a traceback."""
    command = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *arguments]
    pip = subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, text=True, errors="replace")
    try:
        print(pip.communicate()[1], end="", file=sys.stderr)
    except KeyboardInterrupt:
        pip.communicate()  # It has had the Ctrl-C too, and needs a moment to tidy up.
        raise
    if pip.returncode:
        sys.exit("The installation failed, for the reason above. Run this again to retry.")


def make_environment() -> None:
    # Ctrl-C may have left the one without the other.
    if not ((HOME / "pyvenv.cfg").exists() and os.path.exists(PYTHON)):
        venv.create(HOME, symlinks=not WINDOWS)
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
    # `--save -` prints the results on standard output, which must then hold nothing else.
    stream = sys.stderr if any(word.startswith("--save") for word in sys.argv) else sys.stdout
    print(f"Installing into {HOME}. This takes a few minutes, once.", file=stream, flush=True)
    make_environment()
    pip_install("--editable", f".[{extra}]")
    stamp.write_text(wanted)


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST:
        sys.exit(f"udea_widgets needs Python {OLDEST[0]}.{OLDEST[1]} or newer.")
    if arguments in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    extra, *task = EXPLORE
    if arguments and arguments[0] in TASKS:
        (extra, *task), arguments = TASKS[arguments[0]], arguments[1:]
        os.chdir(ROOT)
    elif arguments[:1] == ["explore"]:
        arguments = arguments[1:]
    try:
        install(extra)
    except KeyboardInterrupt:
        print("\nThe installation was stopped. Run this again to finish it.", file=sys.stderr)
        return INTERRUPTED
    environment = os.environ | {
        "PATH": f"{SCRIPTS}{os.pathsep}{os.environ.get('PATH', '')}",
        "JUPYTER_PREFER_ENV_PATH": "1",  # Not a "python3" kernel that the user has elsewhere.
    }
    command = [PYTHON, "-c", RUN_MODULE, *task, *arguments]
    if not WINDOWS:
        os.execve(PYTHON, command, environment)  # Ctrl-C and signals then reach the task itself.
    signal.signal(signal.SIGINT, lambda *_: None)  # The task gets Ctrl-C too. Wait for its end.
    return subprocess.run(command, env=environment).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
