import os


def pytest_collectstart(collector):
    """Keep from nbval what differs between runs: a still picture's id, and progress bars."""
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)
        os.environ["TQDM_DISABLE"] = "1"  # for the kernels that are yet to start
