"""How the reader's time and memory grow with the rows of a file."""

import tempfile
from pathlib import Path

import udea_widgets as udea

from .cases import dataset, standard
from .report import Rows, duration, peak_megabytes, table, timed, times
from .scale import apart


def _write(path: Path, units: int) -> Path:
    frame = dataset(standard(units)).frame.round(4).rename(lambda row: f"Büro {row}")
    if path.suffix == ".xlsx":
        frame.to_excel(path, index_label="Name", engine="xlsxwriter")
    else:
        frame.to_csv(path, index_label="Name", sep=";", decimal=",", encoding="cp1252")
    return path


def _read(small: Path, path: Path) -> tuple[float, float]:
    roles = {"inputs": ["x1", "x2", "x3"], "outputs": ["y1", "y2"]}
    udea.read(small, **roles)  # What is loaded only once belongs to neither size.
    before = peak_megabytes()
    seconds, _ = timed(lambda: len(udea.read(path, **roles)))
    return seconds, peak_megabytes() - before


def growth() -> None:
    def rows(folder: Path) -> Rows:
        for suffix, kind in (("csv", "CSV, decimal commas, Windows-1252"), ("xlsx", "xlsx")):
            small, *files = (_write(folder / f"{n}.{suffix}", n) for n in (20, 20_000, 200_000))
            (time, memory), (more_time, more_memory) = (apart(_read, small, f) for f in files)
            yield (
                kind,
                f"{duration(time)}, {memory:.0f} MB",
                f"{duration(more_time)}, {more_memory:.0f} MB",
                times(more_time / time),
                times(more_memory / memory),
            )

    with tempfile.TemporaryDirectory() as folder:
        head = ["file", "20,000 rows", "200,000 rows", "time", "memory"]
        table("Reading ten times the rows", head, rows(Path(folder)))
