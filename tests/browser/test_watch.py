"""The harness fails a test on errors, without being asked to."""

import psutil
import pytest

from tests.browser.harness import open_file


@pytest.mark.parametrize(
    "html",
    [
        "<pre hidden>There was an error when executing cell [2]. Oops</pre>",
        '<div class="udea-error">Oops</div>',
        "<script>console.error('Oops')</script>",
        "<script>throw new Error('Oops')</script>",
    ],
)
def test_an_error_fails_the_test(browser, tmp_path, html):
    path = tmp_path / "page.html"
    path.write_text(f"<body>{html}")
    with pytest.raises(AssertionError, match="Oops"), open_file(browser, path):
        pass


def test_a_crash_of_the_browser_does_not_fail_the_next_test(browser, tmp_path):
    found = browser.running.new_browser_cdp_session().send("SystemInfo.getProcessInfo")
    (main,) = (each for each in found["processInfo"] if each["type"] == "browser")
    psutil.Process(main["id"]).kill()
    (tmp_path / "page.html").write_text("<p>Alive")
    with open_file(browser, tmp_path / "page.html") as page:
        assert page.inner_text("p") == "Alive"


def test_a_kernels_warning_and_traceback_fail_the_test_but_not_an_expected_error(server):
    cells = ["import sys; print('Known', file=sys.stderr)", "print('Odd', file=sys.stderr)", "1/0"]
    with (
        pytest.raises(AssertionError, match=r"(?s)Odd.*ZeroDivisionError") as failure,
        server.open(server.notebook(*cells), run=False) as page,
    ):
        server.expect_errors("Known")
        page.evaluate("() => { jupyterapp.commands.execute('notebook:run-all-cells') }")
        page.get_by_text("division by zero").first.wait_for()
    assert "Known" not in str(failure.value)
