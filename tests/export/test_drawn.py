"""What the exported plots show, read off their own axes."""

import pytest

import udea_widgets as udea
from tests.export.plots import assert_shows_the_paper, report_plot, saved_plot

READERS = {"html": lambda path: report_plot(path.read_text(encoding="utf-8")), "svg": saved_plot}


@pytest.mark.parametrize("kind", READERS)
@pytest.mark.parametrize("sigma", [0, 0.5, 11 / 14])
@pytest.mark.sweep
def test_e_is_to_the_right_of_the_frontier_and_on_it_at_its_threshold(tmp_path, kind, sigma):
    path = udea.save(udea.Model(udea.load("paper")), tmp_path / f"plot.{kind}", sigma, "E")
    assert_shows_the_paper(READERS[kind](path), sigma)


@pytest.mark.parametrize("kind", READERS)
def test_each_unit_has_the_mark_of_its_standing(tmp_path, kind):
    path = udea.save(udea.Model(udea.load("paper")), tmp_path / f"plot.{kind}")
    efficient, inefficient = [(1, 1), (3, 4), (7, 7), (10, 8)], [(8, 5), (6, 2)]
    READERS[kind](path).assert_units(
        {"surely efficient": efficient, "surely inefficient": inefficient}
    )
