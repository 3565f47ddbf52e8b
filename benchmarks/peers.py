"""Other DEA packages, each in an environment of its own under .peers/."""

import json
import os
import subprocess
import sys
import venv
from pathlib import Path

import numpy as np

from .cases import standard
from .engine import cold_scores
from .report import ROOT, Rows, agreement, duration, table, times

PEERS = {"dealib": "1.0.0", "deapack": "2.0.1", "Pyfrontier": "1.1.1"}
HOME = ROOT / ".peers"


def _python_with(name: str) -> Path:
    python = HOME / name / ("Scripts" if os.name == "nt" else "bin") / "python"
    if not (HOME / name).exists():
        venv.create(HOME / name, symlinks=os.name != "nt")
    pip = [sys.executable, "-m", "pip", "--python", python, "install", f"{name}=={PEERS[name]}"]
    done = subprocess.run(pip, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{name} could not be installed:\n{done.stderr}")
    return python


def race() -> None:
    x, y = standard(1000)
    HOME.mkdir(exist_ok=True)
    np.savez(HOME / "data.npz", x=x, y=y)

    def rows() -> Rows:
        for name, version in PEERS.items():
            command = [_python_with(name), ROOT / "benchmarks" / "peer.py", name, HOME / "data.npz"]
            printed = subprocess.check_output(command, text=True)
            slow, theirs = json.loads(printed.splitlines()[-1])
            seconds, ours = cold_scores((x, y))
            gap = agreement(name, theirs, ours, 1e-5)  # Pyfrontier rounds to six decimals.
            took = duration(slow), duration(seconds), times(slow / seconds)
            yield f"{name} {version}", *took, gap

    head = ["package", "its time", "our time", "faster by", "largest difference"]
    table("Other packages: scores of 1,000 units", head, rows())
