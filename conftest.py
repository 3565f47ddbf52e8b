def pytest_collectstart(collector):
    """nbval compares what a cell says as text. A still picture's HTML holds a random id."""
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)
