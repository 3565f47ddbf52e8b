"""How the reader's time and memory grow with the rows of a file."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from .cases import dataset, standard
from .report import ROOT, Rows, duration, table, times

# It runs in a process of its own, so that the peak memory is the reader's.
READ = """
import sys
import udea_widgets as udea
from benchmarks.report import peak_megabytes, timed
roles = {"inputs": ["x1", "x2", "x3"], "outputs": ["y1", "y2"]}
udea.read(sys.argv[1], **roles)  # What is loaded only once belongs to neither size.
before = peak_megabytes()
seconds, _ = timed(lambda: len(udea.read(sys.argv[2], **roles)))
print([seconds, float(peak_megabytes() - before)])
"""


def _write(path: Path, units: int) -> Path:
    frame = dataset(standard(units)).frame.round(4).rename(lambda row: f"Büro {row}")
    if path.suffix == ".xlsx":
        frame.to_excel(path, index_label="Name", engine="xlsxwriter")
    else:
        frame.to_csv(path, index_label="Name", sep=";", decimal=",", encoding="cp1252")
    return path


def _read(small: Path, path: Path) -> tuple[float, float]:
    """Return the seconds and megabytes of reading `path`, at the best of three runs."""
    command = [sys.executable, "-c", READ, str(small), str(path)]
    return tuple(min(json.loads(subprocess.check_output(command, cwd=ROOT)) for _ in range(3)))


def growth() -> None:
    def rows(folder: Path) -> Rows:
        for suffix, kind in (("csv", "CSV, decimal commas, Windows-1252"), ("xlsx", "xlsx")):
            small, *files = (_write(folder / f"{n}.{suffix}", n) for n in (20, 20_000, 200_000))
            (time, memory), (more_time, more_memory) = (_read(small, f) for f in files)
            growth = times(more_time / time), times(more_memory / memory)
            yield kind, duration(more_time), f"{more_memory:.0f} MB", *growth

    with tempfile.TemporaryDirectory() as folder:
        head = ["file", "time", "memory", "time against 20,000 rows", "memory against 20,000 rows"]
        table("Reading 200,000 rows", head, rows(Path(folder)))
