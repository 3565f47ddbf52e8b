"""What holds for all tests: the quick tier, how they are shared among workers, and nbval."""

import os
from collections import defaultdict
from pathlib import Path

import pytest

BROWSER = Path(__file__).parent / "tests" / "browser"

STRIDE = 7
"""The quick tier keeps every seventh seed. A prime does not fall in step with `seed % 4`."""


def pytest_addoption(parser):
    parser.addoption(
        "--quick", action="store_true", help="no browser, no notebooks, and fewer seeds"
    )


def pytest_ignore_collect(collection_path, config):
    if config.option.quick and (collection_path == BROWSER or collection_path.suffix == ".ipynb"):
        return True
    return None


def pytest_collectstart(collector):
    """Keep from nbval what differs between runs: a still picture's id, and progress bars."""
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)
        os.environ["TQDM_DISABLE"] = "1"  # for the kernels that are yet to start


def spare_seeds(items):
    """Return the tests that the quick tier leaves out of each sweep over a parameter `seed`."""
    sweeps = defaultdict(lambda: defaultdict(list))
    for item in items:
        if hasattr(item, "callspec") and "seed" in item.callspec.params:
            sweeps[item.parent, item.originalname][repr(item.callspec.params["seed"])].append(item)
    return [
        item
        for sweep in sweeps.values()
        if len(sweep) > STRIDE  # A shorter list is of chosen cases.
        for position, tests in enumerate(sweep.values())
        if position % STRIDE
        for item in tests
    ]


@pytest.hookimpl(tryfirst=True)  # xdist reads the groups in this same hook.
def pytest_collection_modifyitems(config, items):
    if config.option.quick:
        spare = spare_seeds(items)
        config.hook.pytest_deselected(items=spare)
        left_out = set(spare)
        items[:] = [item for item in items if item not in left_out]
    # One worker has all the browser's tests, so one browser runs at a time. They take longest, so
    # they start first. Any other file stays whole, as a notebook's cells must.
    items.sort(key=lambda item: BROWSER not in item.path.parents)
    for item in items:
        group = "browser" if BROWSER in item.path.parents else item.path.stem
        item.add_marker(pytest.mark.xdist_group(group))
