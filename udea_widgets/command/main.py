"""The `udea` command: it serves the explorer or the tutorials, saves results, or marks."""

import os
import shutil
import sys
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from itertools import takewhile
from pathlib import Path

from .. import __version__
from ..errors import DataError, DataWarning, joined
from ..model.spec import OPTIONS
from ..options import Given
from ..paths import expanded
from ..reading.source import opened
from ..writing import write_files
from . import flags
from .console import printable, say
from .flags import in_flags
from .marking import mark_folder
from .opening import for_explorer
from .process import run_until_stopped
from .saving import save_all

HERE = Path(__file__).parent
SETTINGS = HERE / "jupyter"
COURSE, START, EXPLORER = "udea-course", "00-start.ipynb", "explore.ipynb"


def notebooks() -> Path:
    """Return the folder of the tutorials: inside an installed package, or beside the source."""
    return HERE / "notebooks" if (HERE / "notebooks").is_dir() else HERE.parents[1] / "notebooks"


def copy_course(folder: Path) -> None:
    """Copy the tutorials that are not there yet."""
    folder.mkdir(exist_ok=True)
    missing = [
        each for each in notebooks().glob("*.ipynb") if not os.path.lexists(folder / each.name)
    ]
    write_files({folder / source.name: source.read_bytes() for source in missing})


def write_explorer(folder: Path, files: list[str], given: Given | None = None) -> str:
    """Write a notebook whose only cell opens the explorer, and return its name."""
    import nbformat

    paths = [str(expanded(file).resolve()) for file in files]
    arguments = [repr(paths if paths[1:] else paths[0])] if paths else []
    arguments += [f"{name}={value!r}" for name, value in (given or {}).items()]
    code = f"import udea_widgets as udea\n\napp = udea.explore({', '.join(arguments)})\napp"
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


def serve(folder: Path, page: str, options: list[str], store: str = "") -> int:
    """Run Jupyter in a folder, and open a notebook as a page, whose documents go in `store`."""
    command = [sys.executable, "-m", "jupyterlab", f"--ServerApp.root_dir={folder}"]
    command.append(f"--LabApp.default_url=/voila/render/{page}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--allow-root")
    return run_until_stopped([*command, *options], folder, environment() | {"UDEA_STORE": store})


@contextmanager
def _private_folder() -> Iterator[Path]:
    """Make a temporary folder that only this user can read."""
    folder = Path(tempfile.mkdtemp(prefix="udea-"))
    try:
        yield folder
    finally:
        # Windows cannot remove a folder that some process, such as a late kernel, still has open.
        shutil.rmtree(folder, ignore_errors=True)
        if folder.exists():
            say(f"udea: {folder} is still in use. You can delete it later.", sys.stderr)


def _serve(files: list[str], given: Given, for_jupyter: list[str]) -> int:
    if not (find_spec("jupyterlab") and find_spec("voila")):
        sys.exit(
            'udea needs Jupyter to open a page. Install the package with its extra: "udea-widgets'
            '[jupyter]". To write the results without it, use --save.'
        )
    if files == ["course"]:
        copy_course(Path(COURSE))
        return serve(Path(COURSE).resolve(), START, for_jupyter)
    if files:
        given = for_explorer(opened(files), given)
    with _private_folder() as store, _private_folder() as root:  # Jupyter serves only the root.
        return serve(root, write_explorer(root, files, given), for_jupyter, str(store))


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    say(f"udea: warning: {in_flags(message)}", sys.stderr)


def main(arguments: list[str] | None = None) -> int:
    """Run the command, and return its status. An error raises `SystemExit`."""
    parser = flags.parser()
    parsed, others = parser.parse_known_args(arguments)
    given = vars(parsed)
    if given.keys() & {"help", "version"}:
        say(__version__ if "version" in given else parser.format_help().rstrip(), sys.stdout)
        return 0
    target = others.pop(0) if others and not others[0].startswith("-") else None
    is_marking = target == "mark" and not os.path.isfile(target)
    if is_marking and (len(others) != 1 or given.keys() - {"save"}):
        parser.error("to mark worksheets, give their folder and at most --save: udea mark FOLDER.")
    files = [target] if target else []
    if target and target != "course" and not is_marking:
        files += takewhile(lambda word: not word.startswith("-"), others)
        others = others[len(files) - 1 :]
    if "save" in given and others and not is_marking:
        parser.error(f"with --save, these are not understood: {' '.join(others)}. See --help.")
    if target == "course" and given:
        parser.error(f"the course does not take {joined(map(flags.flag, given))}.")
    if not target and (need_file := [name for name in given if name not in (*OPTIONS, "sigma")]):
        parser.error(f"give a FILE first, to use {joined(map(flags.flag, need_file))}.")
    saves = given.pop("save", [])
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", DataWarning)
            warnings.showwarning = _show_warning
            if is_marking:
                return mark_folder(others[0], saves)
            given = flags.as_arguments(given)
            if target and saves:
                return save_all(files, given, saves)
            return _serve(files, given, others)
    except KeyboardInterrupt:
        return 130  # The status that shells give to Ctrl-C.
    except (DataError, OSError) as error:
        sys.exit(printable(f"udea: {in_flags(error)}", sys.stderr))
