import os
import shutil
from pathlib import Path

import pytest

from tests.browser.harness import chromium, find_chromium, jupyter


@pytest.fixture(scope="package")
def browser():
    if not find_chromium():
        reason = "Chromium is not on the PATH. Install it, or name it in the variable CHROMIUM."
        (pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip)(reason)
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("jupyter")
    shutil.copytree(Path(__file__).parents[2] / "notebooks", folder, dirs_exist_ok=True)
    with jupyter(folder, browser=browser) as session:
        yield session
