"""What holds for all tests: the quick tier, how they are shared among workers, and nbval."""

import gc
import os
import sys
from collections import defaultdict
from pathlib import Path

import pytest

BROWSER = Path(__file__).parent / "tests" / "browser"

STRIDE = 7
"""The quick tier keeps every seventh case of a sweep. A prime keeps out of step with `seed % 4`."""

if "PYTEST_XDIST_WORKER" in os.environ:
    # The workers fill the cores already, and BLAS's idle threads spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_addoption(parser):
    parser.addoption(
        "--quick", action="store_true", help="no browser, no notebooks, and fewer seeds"
    )


def pytest_ignore_collect(collection_path, config):
    if collection_path == BROWSER / "test_colab.py":  # `run.py colab` names it, and so runs it.
        return True
    if config.option.quick and (collection_path == BROWSER or collection_path.suffix == ".ipynb"):
        return True
    return None


def pytest_collectstart(collector):
    """Keep from nbval what differs between runs: a still picture's id, and progress bars."""
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)
        os.environ["TQDM_DISABLE"] = "1"  # for the kernels that are yet to start


def pytest_collection_finish():
    """Spare the garbage collector the libraries' objects, which live to the end anyway."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(autouse=True, scope="module")
def close_widgets():
    yield
    if "ipywidgets" in sys.modules:
        sys.modules["ipywidgets"].Widget.close_all()


def too_slow(items):
    """Return the tests that the quick tier leaves out: the slow ones, and most of each sweep."""
    sweeps, spare = defaultdict(lambda: defaultdict(list)), []
    for item in items:
        parameters = item.callspec.params if hasattr(item, "callspec") else {}
        is_marked = bool(item.get_closest_marker("sweep"))
        if item.get_closest_marker("slow"):
            spare.append(item)
        elif is_marked or "seed" in parameters:
            case = item.name if is_marked else repr(parameters["seed"])
            sweeps[item.parent, item.originalname, is_marked][case].append(item)
    for (_, _, is_marked), sweep in sweeps.items():
        if is_marked or len(sweep) > STRIDE:  # A shorter list is of chosen seeds.
            for position, tests in enumerate(sweep.values()):
                if position % STRIDE:
                    spare += tests
    return spare


@pytest.hookimpl(tryfirst=True)  # xdist reads the groups in this same hook.
def pytest_collection_modifyitems(config, items):
    if config.option.quick:
        spare = too_slow(items)
        config.hook.pytest_deselected(items=spare)
        left_out = set(spare)
        items[:] = [item for item in items if item not in left_out]
    # One worker has all the browser's tests, so one browser runs at a time. They take longest, so
    # they start first. Any other file stays whole, as a notebook's cells must.
    items.sort(key=lambda item: BROWSER not in item.path.parents)
    for item in items:
        group = "browser" if BROWSER in item.path.parents else item.path.stem
        item.add_marker(pytest.mark.xdist_group(group))
