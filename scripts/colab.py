"""Test the widgets on Google Colab's versions of the libraries: python3 run.py colab.

Colab's versions go into .venv-colab, and the package is installed over them as a user would install
it. The tests run in this Python, and drive a server and kernels in that one. Further arguments go
to pytest.
"""

import hashlib
import json
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).parents[1]
HOME = ROOT / ".venv-colab"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

VERSIONS = {
    "anywidget": "0.9.21",
    "bqplot": "0.12.47",
    "ipykernel": "6.17.1",
    "ipython": "7.34.0",
    "ipywidgets": "7.7.1",
    "matplotlib": "3.10.0",
    "numpy": "2.1.3",
    "pandas": "2.2.3",
    "scipy": "1.16.3",
    "traitlets": "5.7.1",
}
"""From Colab's list of packages of August 2026."""

SERVER = ["notebook==6.5.7", "jupyter_client==7.4.9", "widgetsnbextension==3.6.10", "setuptools<80"]
"""A front end for ipywidgets 7. Colab's own runs only at Google."""


def pip(*arguments: str) -> str:
    command = [sys.executable, "-m", "pip", "--python", str(PYTHON), "--disable-pip-version-check"]
    return subprocess.check_output([*command, *arguments], cwd=ROOT, text=True)


def install() -> None:
    """Make the environment, unless that was done for these versions and this pyproject.toml."""
    pins = [*(f"{name}=={version}" for name, version in VERSIONS.items()), *SERVER]
    stamp, project = HOME / "installed", (ROOT / "pyproject.toml").read_bytes()
    wanted = hashlib.sha256(project + repr((pins, ROOT)).encode()).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing into {HOME}. This takes a few minutes, once.", flush=True)
    stamp.unlink(missing_ok=True)
    if not PYTHON.exists():
        venv.create(HOME, symlinks=os.name != "nt")
    pip("install", "--quiet", *pins)
    pip("install", "--quiet", "--editable", ".")  # With no pins, so pip is free to upgrade.
    stamp.write_text(wanted)


def replaced_versions() -> list[str]:
    listed = json.loads(pip("list", "--format=json"))
    installed = {each["name"].lower(): each["version"] for each in listed}
    return [
        f"{name} {version} by {installed.get(name, 'nothing')}"
        for name, version in VERSIONS.items()
        if installed.get(name) != version
    ]


def main(arguments: list[str]) -> int:
    install()
    if replaced := replaced_versions():
        sys.exit(f"Installing the package replaced {', '.join(replaced)}.")
    print(f"Installing the package kept all {len(VERSIONS)} of Colab's versions.", flush=True)
    command = [sys.executable, "-m", "pytest", "tests/browser/test_colab.py", *arguments]
    return subprocess.run(command, cwd=ROOT, env=os.environ | {"REQUIRE_BROWSER": "1"}).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
