"""Run the tests on the lowest versions that the jupyter extra allows: python3 run.py lowest."""

import os
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).parents[1]


def lowest_versions() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    needs = project["dependencies"] + project["optional-dependencies"]["jupyter"]
    # Where both name a library, the extra's bound is the higher. colab.py tests the lower one.
    bounds = dict(need.split(",")[0].split(">=") for need in needs)
    return [f"{name}=={version}" for name, version in bounds.items()]


def main(arguments: list[str]) -> int:
    with tempfile.TemporaryDirectory() as folder:
        venv.create(folder)
        scripts = Path(folder, "Scripts" if os.name == "nt" else "bin")
        python = str(scripts / "python")
        install = [sys.executable, "-m", "pip", "--python", python, "install", "--quiet"]
        subprocess.run(
            [*install, "--editable", ".[test]", *lowest_versions()], cwd=ROOT, check=True
        )
        environment = os.environ | {"PATH": f"{scripts}{os.pathsep}{os.environ['PATH']}"}
        tests = subprocess.run([python, "-m", "pytest", *arguments], cwd=ROOT, env=environment)
        return tests.returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
