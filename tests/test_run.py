"""run.py, in a copy whose pip and whose package are stand-ins, and the quick tier."""

import os
import shutil
import signal
import subprocess
import sys
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
WAIT = "import time; print('waiting', flush=True); time.sleep(60)"

pytestmark = pytest.mark.skipif(os.name == "nt", reason="It sends POSIX signals.")


def prepare(folder, pip="pass", package=""):
    shutil.copy(ROOT / "run.py", folder)
    (folder / "pyproject.toml").touch()
    (folder / "pip.py").write_text(f"import sys\nif 'install' in sys.argv: {pip}")
    (folder / "udea_widgets").mkdir(exist_ok=True)
    (folder / "udea_widgets" / "__init__.py").write_text(package)
    (folder / "udea_widgets" / "__main__.py").write_text("import sys; print(sys.argv[1:])")


def run(folder, *arguments, ctrl_c=False, windows=False):
    """Return the exit status, the output and the errors."""
    code = f"""
import run, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job starts without it.
run.WINDOWS = {windows}
sys.exit(run.main(sys.argv[1:]))"""
    program = subprocess.Popen(
        [sys.executable, "-Bc", code, *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(folder), "PYTHONDONTWRITEBYTECODE": "1"},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    )
    if ctrl_c:
        assert "waiting\n" in program.stdout
        os.killpg(program.pid, signal.SIGINT)  # as a terminal does
    output, errors = program.communicate(timeout=30)
    return program.returncode, output, errors


def test_ctrl_c_during_the_installation_says_how_to_go_on(tmp_path):
    prepare(tmp_path, pip=WAIT)
    status, _, errors = run(tmp_path, ctrl_c=True)
    assert status == 130
    assert errors.strip() == "The installation was stopped. Run this again to finish it."
    prepare(tmp_path)
    (tmp_path / ".venv" / "bin" / "python").unlink()  # as if it had come sooner
    status, output, _ = run(tmp_path, "wards.xlsx", "--port=1")
    assert status == 0 and "Installing" in output and "['wards.xlsx', '--port=1']" in output


@pytest.mark.parametrize("windows", [False, True])
def test_ctrl_c_while_the_package_loads_prints_nothing(tmp_path, windows):
    prepare(tmp_path, package=WAIT)
    venv.create(tmp_path / ".venv", symlinks=True)
    status, _, errors = run(tmp_path, ctrl_c=True, windows=windows)
    assert (status, errors) == (130, "")


def test_a_failed_installation_shows_pips_reason(tmp_path):
    prepare(tmp_path, pip="sys.exit('No space left')")
    status, _, errors = run(tmp_path)
    assert status == 1 and errors.startswith("No space left\nThe installation failed")


def test_the_quick_tier_thins_only_long_sweeps_of_seeds(tmp_path):
    shutil.copy(ROOT / "conftest.py", tmp_path)
    (tmp_path / "tests" / "browser").mkdir(parents=True)
    (tmp_path / "tests" / "browser" / "test_page.py").write_text("def test_page(): ...")
    (tmp_path / "tests" / "test_sweeps.py").write_text("""
from pytest import mark
@mark.parametrize("seed", range(10))
@mark.parametrize("kind", "ab")
def test_long(seed, kind): ...
@mark.parametrize("seed", [5, 6])
def test_chosen(seed): ...
@mark.parametrize("size", range(10))
def test_other(size): ...
""")

    def collected(*options):
        command = [sys.executable, "-m", "pytest", "--collect-only", "-q", *options]
        environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
        lines = subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()
        return {line.partition("::test_")[2] for line in lines if "::test_" in line}

    others = {"chosen[5]", "chosen[6]", *(f"other[{size}]" for size in range(10))}
    assert collected("--quick") == others | {"long[a-0]", "long[a-7]", "long[b-0]", "long[b-7]"}
    assert collected() == others | {"page", *(f"long[{k}-{n}]" for k in "ab" for n in range(10))}
