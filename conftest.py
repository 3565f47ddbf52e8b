"""What holds for all tests: the quick tier, how they are shared among workers, and nbval."""

import os
from collections import defaultdict
from pathlib import Path

import pytest

BROWSER = Path(__file__).parent / "tests" / "browser"

STRIDE = 7
"""The quick tier keeps every seventh seed. A prime does not fall in step with `seed % 4`."""

SLOW_SWEEPS = {
    "test_40_seeds_agree_with_the_reference_and_no_mistake_passes",
    "test_a_seed_keeps_its_problem",
    "test_no_guess_pays_in_new_worksheets",
    "test_the_drawn_gap_is_the_score_and_ends_on_the_frontier",
    "test_the_frame_and_warm_starts_lose_nothing",
}
"""Slow sweeps that have no parameter `seed`. The quick tier keeps every seventh case of
each, and leaves out one that is a single case."""

if "PYTEST_XDIST_WORKER" in os.environ:
    # The workers fill the cores already, and BLAS's idle threads spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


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
    """Return the tests that the quick tier leaves out of each sweep over seeds."""
    sweeps, spare = defaultdict(lambda: defaultdict(list)), []
    for item in items:
        name = getattr(item, "originalname", None)
        parameters = item.callspec.params if hasattr(item, "callspec") else {}
        if "seed" in parameters:
            sweeps[item.parent, name][repr(parameters["seed"])].append(item)
        elif name in SLOW_SWEEPS:
            (sweeps[item.parent, name][item.name] if parameters else spare).append(item)
    for (_, name), sweep in sweeps.items():
        if len(sweep) > STRIDE or name in SLOW_SWEEPS:  # A shorter list is of chosen seeds.
            for position, tests in enumerate(sweep.values()):
                if position % STRIDE:
                    spare += tests
    return spare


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
