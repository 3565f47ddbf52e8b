"""The harness fails a test on errors, without being asked to."""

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


def test_so_do_a_kernels_warning_and_traceback_but_not_an_expected_error(server):
    cells = ["import sys; print('Known', file=sys.stderr)", "print('Odd', file=sys.stderr)", "1/0"]
    with (
        pytest.raises(AssertionError, match=r"(?s)Odd.*ZeroDivisionError") as failure,
        server.open(server.notebook(*cells), run=False) as page,
    ):
        server.expect_errors("Known")
        page.evaluate("() => { jupyterapp.commands.execute('notebook:run-all-cells') }")
        page.get_by_text("division by zero").first.wait_for()
    assert "Known" not in str(failure.value)
