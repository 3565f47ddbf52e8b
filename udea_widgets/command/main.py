"""Data Envelopment Analysis under uncertainty.

  udea             open the explorer
  udea FILE        open it on a CSV file or a workbook
  udea course      copy the tutorials to ./udea-course, and open them

Further options, such as --port=8899 or --no-browser, go to Jupyter. Ctrl-C stops it.
"""

import os
import shutil
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

from .. import __version__
from ..errors import DataError
from ..reading.draft import first_draft
from ..reading.options import ReadOptions
from ..reading.saved import saved_analysis
from ..reading.source import Source
from .process import run_until_stopped

HERE = Path(__file__).parent
SETTINGS = HERE / "jupyter"
COURSE, START, EXPLORER = "udea-course", "00-start.ipynb", "explore.ipynb"


def notebooks() -> Path:
    """Return the folder of the tutorials: inside an installed package, or beside the source."""
    return HERE / "notebooks" if (HERE / "notebooks").is_dir() else HERE.parents[1] / "notebooks"


def copy_course(folder: Path) -> None:
    """Copy the tutorials that are not there yet."""
    folder.mkdir(exist_ok=True)
    for source in notebooks().glob("*.ipynb"):
        if not os.path.lexists(folder / source.name):
            shutil.copyfile(source, folder / source.name)


def write_explorer(folder: Path, file: str | None) -> str:
    """Write a notebook whose only cell opens the explorer, and return its name."""
    import nbformat

    argument = repr(str(Path(file).expanduser().resolve())) if file else ""
    code = f"import udea_widgets as udea\n\napp = udea.explore({argument})\napp"
    book = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
    book.metadata.kernelspec = {"name": "python3", "display_name": "Python 3", "language": "python"}
    nbformat.write(book, folder / EXPLORER)
    return EXPLORER


def environment() -> dict[str, str]:
    def first(variable: str, folder: Path) -> str:
        return os.pathsep.join(filter(None, [str(folder), os.environ.get(variable)]))

    return os.environ | {
        "PATH": first("PATH", Path(sys.executable).parent),
        "JUPYTER_PATH": first("JUPYTER_PATH", SETTINGS),
        "JUPYTER_CONFIG_PATH": first("JUPYTER_CONFIG_PATH", SETTINGS),
        "JUPYTER_PREFER_ENV_PATH": "1",  # Not a "python3" kernel that the user has elsewhere.
    }


def serve(folder: Path, page: str, options: list[str]) -> int:
    """Run Jupyter in a folder, and open one of its notebooks as a page."""
    command = [sys.executable, "-m", "jupyterlab", f"--ServerApp.root_dir={folder}"]
    command.append(f"--LabApp.default_url=/voila/render/{page}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--allow-root")
    return run_until_stopped([*command, *options], folder, environment())


def _serve_explorer(file: str | None, options: list[str]) -> int:
    folder = Path(tempfile.mkdtemp(prefix="udea-"))
    try:
        return serve(folder, write_explorer(folder, file), options)
    finally:
        # Windows cannot remove a folder that some process, such as a late kernel, still has open.
        shutil.rmtree(folder, ignore_errors=True)
        if folder.exists():
            print(f"udea: {folder} is still in use. You can delete it later.", file=sys.stderr)


def _check_readable(file: str) -> None:
    """Raise a DataError now, so that an unreadable file is reported in the terminal."""
    source = Source(file)
    if not saved_analysis(source):
        first_draft(source, ReadOptions()).settled([], [])


def main(arguments: list[str] | None = None) -> int:
    options = list(sys.argv[1:] if arguments is None else arguments)
    if {"-h", "--help", "--version"} & set(options):
        print(__version__ if "--version" in options else __doc__)
        return 0
    if not (find_spec("jupyterlab") and find_spec("voila")):
        sys.exit('udea needs Jupyter. Install the package with its extra: "udea-widgets[jupyter]".')
    target = options.pop(0) if options and not options[0].startswith("-") else None
    try:
        if target == "course":
            copy_course(Path(COURSE))
            return serve(Path(COURSE).resolve(), START, options)
        if target:
            _check_readable(target)
        return _serve_explorer(target, options)
    except KeyboardInterrupt:
        return 130  # The status that shells give to Ctrl-C.
    except (DataError, OSError) as error:
        sys.exit(f"udea: {error}")
