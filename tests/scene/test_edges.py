"""Printed thresholds and ranges keep their promises, and the sentences hold at their edges."""

import re
from html import unescape

import numpy as np
import openpyxl
import pytest

import udea_widgets as udea
from tests.cases import dataset, paper, random_model, restricted
from udea_widgets.model.analysis import STANDINGS
from udea_widgets.model.model import analysis_of
from udea_widgets.scene.chart import keyframes
from udea_widgets.scene.plots.league import League
from udea_widgets.scene.snapshot import Snapshot
from udea_widgets.scene.text import listings, words
from udea_widgets.scene.text.answer import answer_frames
from udea_widgets.scene.text.details import focus_details
from udea_widgets.scene.text.numerals import range_text, threshold_text
from udea_widgets.scene.text.sensitivity import Sensitivity

pytestmark = pytest.mark.filterwarnings("ignore:.*widths")

NUMBER = r"\d[\d.]*(?:e[-+]\d+)?"


def snapshot_of(model, unit, sigma=0.0):
    return Snapshot(analysis_of(model), focus=unit, sigma=sigma)


def card(snapshot, *sigmas):
    """Return the standing, the three numbers and the sentence at each σ."""
    return [
        (
            re.search("</span> (.*?)</p>", frame.words["standing"])[1],
            [unescape(text) for text in re.findall("<b>(.*?)</b>", frame.words["numbers"])],
            unescape(frame.words["meaning"]),
        )
        for frame in answer_frames(snapshot)(np.array(sigmas, float))
    ]


def typed(text):
    """Return the σ nearest to a printed threshold at which its label promises a score of 1."""
    sigma = float(re.search(NUMBER, text)[0])
    if text.startswith(">") or text == "any error":
        return sigma * (1 + 1e-5) or 1e-5
    return sigma * (1 - 1e-5) if text.startswith("below") else sigma


@pytest.mark.parametrize("seed", range(5))
def test_each_printed_threshold_can_be_typed_in(seed):
    model = random_model(seed, units=5)
    model = restricted(model, seed) if seed % 4 == 3 else model
    units = model.data.frame.index
    for row, unit in enumerate(units):
        snapshot = snapshot_of(model, unit)
        case = "worst" if snapshot.efficient else "best"
        printed = card(snapshot, 0)[0][1][2]
        if np.isinf(snapshot.threshold):
            assert printed == ("any" if snapshot.efficient else "never")
            continue
        assert model.scores(typed(printed), case)[unit] == 1
        digits = re.search(NUMBER, printed)[0]
        assert float(digits) == pytest.approx(snapshot.threshold, rel=0.01)
        columns = {column.title: column for column in listings.unit_columns(snapshot)}
        column = columns["Stability" if snapshot.efficient else "σ* (efficient from)"]
        assert column.cells(np.array([row]))[0].removesuffix(", with slack") == printed
        assert digits in words.about_threshold(snapshot)
        if not snapshot.efficient:
            assert printed in League(snapshot).picture().static["thresholds"].texts

        at_stop = keyframes.slider_frames(snapshot)([snapshot.past_threshold])[0].words["typed"]
        shown, again = card(snapshot, snapshot.past_threshold, float(at_stop))
        assert shown[0] == again[0]

        found = Sensitivity.of(snapshot.analysis, row)
        for bar in found.bars:
            if bar.shape == "box" and 0 < bar.sigma < np.inf:
                text = "below " * bool(snapshot.efficient) + found.value_text(bar)
                assert bar.place is not None or digits in text
                names = snapshot.data.columns
                erring = names if bar.place is None else names[[bar.place]]
                assert model.scores(dict.fromkeys(erring, typed(text)), case)[unit] == 1


@pytest.mark.parametrize("seed", range(5))
def test_the_card_agrees_with_the_counts_and_the_scores_at_every_stop(seed):
    model = random_model(seed, units=4) if seed else paper((100, 8))
    for row, unit in enumerate(model.data.frame.index):
        snapshot = snapshot_of(model, unit)
        stops = snapshot.stops
        ranges = snapshot.analysis.score_ranges(np.array([row]), stops)[:, :, 0]
        for sigma, (worst, best), said in zip(stops, ranges, card(snapshot, *stops), strict=True):
            is_undecided = sigma >= snapshot.undecided_from[row]
            assert said[0] == STANDINGS[1 if is_undecided else 0 if snapshot.efficient else 2]
            ends = [float(end) for end in said[1][1].split(" to ")]
            assert (ends[0], ends[-1]) == pytest.approx((worst, best), abs=0.00501)
            assert (ends[0] == 1, ends[-1] == 1) == (worst == 1, best == 1)


def test_numbers_at_their_edges():
    up = [threshold_text(s, "percent", True) for s in (2.6, 5.8843, 9.999, 99.95, 12345, 0)]
    assert up == ["2.60%", "5.89%", "10.0%", "100%", "12400%", "0%"]
    down = [threshold_text(s, "data", False) for s in (0.1 + 0.2, 0.99999, 1.239e-7, np.inf)]
    assert down == ["0.300", "0.999", "1.23e-07", "∞"]
    assert range_text(0.619, 0.9991) == "0.62 to 0.999"
    assert range_text(0.8 - 1e-13, 0.9 + 1e-13) == "0.80 to 0.90"
    assert range_text(0.00047, 0.0041) == "0.0005 to 0.004"
    assert range_text(1 - 2e-9, 1) == "0.999999998 to 1.00"


def test_a_stability_that_is_not_attained_says_below(tmp_path):
    snapshot = snapshot_of(paper(), "D")
    assert words.about_threshold(snapshot) == "It stays efficient below σ = 0.500."
    assert card(snapshot, 0.5)[0][:2] == ("undecided", ["1.00", "0.62 to 1.00", "below 0.500"])
    assert "up to σ = 0.250." in words.about_threshold(snapshot_of(paper(), "B"))
    sheet = openpyxl.load_workbook(udea.save(paper(), tmp_path / "a.xlsx"))["Overview"]
    formats = {row[0].value: row[6].number_format for row in sheet.iter_rows()}
    assert (formats["D"], formats["B"]) == ('"below "0.000', "0.000")


def test_school_36_has_one_threshold_on_the_screen():
    model = udea.Model(udea.load("schools"))
    snapshot = snapshot_of(model, "School 36")
    assert snapshot.sigma_text(snapshot.threshold) == card(snapshot, 0)[0][1][2] == "5.89%"
    assert snapshot_of(model, "School 8").sigma_text(snapshot.threshold) == "5.89%"
    assert snapshot.sigma_text(5.8841) == "5.8841%"
    assert "at another σ, its peers can differ" in words.about_threshold(snapshot)


@pytest.mark.parametrize(
    ("model", "unit", "sigma", "said"),
    [
        (paper, "E", 0.5, "same results from about 82% of its inputs."),
        (paper, "A", 0, "No mix of other units gets the same results from less of all its inputs."),
        (lambda: paper(orientation="output"), "E", 0, "about 47% more of its outputs from"),
        (lambda: paper(rts="crs"), "F", 0, "A scaled mix of other units"),
        (paper, "E", 1.5, "E could be efficient"),
        (paper, "B", 4, "does better by any margin"),
        (
            lambda: udea.Model(dataset(np.array([[1.0, 1, 1], [2, 2, 1]]), 2, fixed="c1")),
            1,
            0,
            "about 50% of its inputs that are not fixed.",
        ),
    ],
)
def test_the_cards_sentence(model, unit, sigma, said):
    model = model()
    unit = unit if isinstance(unit, str) else model.data.frame.index[unit]
    assert said in card(snapshot_of(model, unit), sigma)[0][2]


def test_only_the_edited_unit_is_headed_edited():
    model = udea.Model(udea.load("paper").replace(edits={("B", "x"): 4}))
    assert "<th>Edited</th>" in focus_details(snapshot_of(model, "B"))
    assert "<th>Measured</th>" in focus_details(snapshot_of(model, "E"))


@pytest.mark.parametrize("seed", range(2))
def test_the_units_own_figure_changes_its_rating(seed):
    values = np.random.default_rng(seed).uniform(1, 10, (5, 3))
    model = udea.Model(dataset(values, 2, widths="percent" if seed % 2 else 1.0))
    checked = 0
    for row, (unit, score) in enumerate(model.scores().items()):
        sentence = Sensitivity.of(analysis_of(model), row).sentence
        if found := re.search(rf"a true (\S+) (above|below) ({NUMBER}) ", sentence):
            value = float(found[3]) * (1 + (1e-6 if found[2] == "above" else -1e-6))
            edited = udea.Model(model.data.replace(edits={(unit, found[1]): value}))
            assert (edited.scores()[unit] == 1) != (score == 1)
            checked += 1
    assert checked
