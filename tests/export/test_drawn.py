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


@pytest.mark.parametrize(
    ("view", "said"),
    [
        ("league", ">Score (1 is efficient: no mix of others does better)<"),
        ("curve", ">best possible<"),
        ("ranking", "least σ"),
    ],
)
def test_any_view_is_saved(tmp_path, view, said):
    model = udea.Model(udea.load("paper"))
    assert said in udea.save(model, tmp_path / "a.svg", 0.5, view=view).read_text("utf-8")


def test_a_pdf_has_no_type_3_font_and_a_workbook_is_no_view(tmp_path):
    model = udea.Model(udea.load("paper"))
    content = udea.save(model, tmp_path / "a.pdf").read_bytes()
    assert content.startswith(b"%PDF") and b"/Type3" not in content and b"/CIDFontType2" in content
    with pytest.raises(udea.DataError, match="png, svg or pdf"):
        udea.save(model, tmp_path / "a.xlsx", view="league")
