"""Version 0.1, to measure against in the same run."""

import subprocess
import sys
import zipfile
from pathlib import Path

from .report import ROOT

COMMIT = "c4b3661"


def first_release(folder: Path) -> str:
    """Unpack it from the history into a folder, and return the path to import it from."""
    archive = folder / "release.zip"
    if subprocess.run(["git", "archive", "-o", archive, COMMIT], cwd=ROOT).returncode:
        sys.exit("This part takes version 0.1 from the history, so it needs a full git clone.")
    with zipfile.ZipFile(archive) as files:
        files.extractall(folder / "release")
    return str(folder / "release")
